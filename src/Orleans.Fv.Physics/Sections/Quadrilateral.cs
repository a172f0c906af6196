using System.Runtime.CompilerServices;

namespace Orleans.Fv.Physics;

/// <summary>
/// A cell with upright sides, of which one may have no length. Its nine shapes are products of 1 − t, t and the bubble 4t (1 − t) along
/// ξ and η, numbered with ξ fastest. Any shape with a bubble can be left out, and the field stays continuous.
/// </summary>
/// <param name="Width">The distance between the sides.</param>
/// <param name="Left">The height of the first side.</param>
/// <param name="Right">The height of the second.</param>
/// <param name="Rise">How much higher the foot of the second is.</param>
internal readonly record struct Quadrilateral(double Width, double Left, double Right, double Rise)
{
    public const int ShapeCount = 9, Bubble = 2;

    // Simpson's rule. With exact integrals, what a source's cell cannot resolve would ring through its neighbours, and fall only to a
    // sixth in each.
    private static readonly (double At, double Weight)[] Rule = [(0, 1.0 / 6), (0.5, 4.0 / 6), (1, 1.0 / 6)];

    public static double Value(int shape, double xi, double eta) => Factor(shape % 3, xi) * Factor(shape / 3, eta);

    public double HeightAt(double xi) => ((1 - xi) * Left) + (xi * Right);

    /// <summary>A shape's derivatives along the line and upward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Along, double Up) Gradient(int shape, double xi, double eta)
    {
        var up = Factor(shape % 3, xi) * Slope(shape / 3, eta) / HeightAt(xi);
        return (((Slope(shape % 3, xi) * Factor(shape / 3, eta)) - ((Rise + (eta * (Right - Left))) * up)) / Width, up);
    }

    /// <summary>For each two shapes u and v in turn: ∫ ∂ₓu ∂ₓv, ∫ ∂z u ∂z v and ∫ u v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ElementTerms[] Integrate(int[] shapes)
    {
        var integrals = new ElementTerms[shapes.Length * shapes.Length];
        Span<ElementTerms> values = stackalloc ElementTerms[shapes.Length];
        foreach (var (xi, ofXi) in Rule)
        {
            if (HeightAt(xi) == 0)
            {
                continue;
            }

            foreach (var (eta, ofEta) in Rule)
            {
                for (var a = 0; a < shapes.Length; a++)
                {
                    var (along, up) = Gradient(shapes[a], xi, eta);
                    values[a] = new(along, up, Value(shapes[a], xi, eta));
                }

                var (area, entry) = (ofXi * ofEta * Width * HeightAt(xi), 0);
                foreach (var u in values)
                {
                    foreach (var v in values)
                    {
                        ref var sum = ref integrals[entry++];
                        sum = new(
                            sum.Along + (area * u.Along * v.Along), sum.Up + (area * u.Up * v.Up), sum.Mass + (area * u.Mass * v.Mass));
                    }
                }
            }
        }

        return integrals;
    }

    private static double Factor(int kind, double t) => kind == 0 ? 1 - t : kind == 1 ? t : 4 * t * (1 - t);

    private static double Slope(int kind, double t) => kind == 0 ? -1 : kind == 1 ? 1 : 4 - (8 * t);
}

/// <summary>One number for each term of −∂ₓ(a ∂ₓu) − ∂z(b ∂z u) + c u: its coefficient, or its integral over a cell.</summary>
internal readonly record struct ElementTerms(double Along, double Up, double Mass)
{
    public double Stiffness(ElementTerms coefficients) => (Along * coefficients.Along) + (Up * coefficients.Up);
}
