using MathNet.Numerics.Integration;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// What a point of a sensor reads of one mode's wave along the horizontal unit vector û: a part of the mode times
/// λ^Power (i Scalar + û·Vector). As a source it drives the mode with the conjugate of that.
/// </summary>
/// <param name="Mode">The mode.</param>
/// <param name="At">The point, whose z is a level.</param>
/// <param name="Part">What it takes of the mode.</param>
/// <param name="Power">That of λ.</param>
/// <param name="Scalar">The strength that is the same for all directions.</param>
/// <param name="Vector">The strength along each; only its horizontal part counts.</param>
internal readonly record struct Element(LayerMode Mode, Vector3D At, ModePart Part, int Power, double Scalar, Vector3D Vector)
{
    private const LayerMode Te = LayerMode.TransverseElectric, Tm = LayerMode.TransverseMagnetic;

    private static readonly GaussLegendreRule OnAPanel = new(0, 1, 5);

    /// <summary>The power of iωμ₀ that it is multiplied by.</summary>
    public int Inductions { get; init; }

    /// <summary>A point at which a current enters the ground.</summary>
    public static Element Pole(Vector3D at, double current) => new(Tm, at, ModePart.Field, -1, -current, default);

    /// <param name="sensor">A dipole or a wire, placed among the layers.</param>
    /// <param name="stack">The layers.</param>
    /// <param name="scale">For a point of a wire, the length over which the other sensor's field is smooth there.</param>
    public static IEnumerable<Element> Of(Source sensor, LayerStack stack, Func<Vector3D, double> scale) => (sensor switch
    {
        MagneticDipole coil => (IEnumerable<Element>)OfCoil(coil.At, coil.Moment * coil.Direction.Normalised()),
        ElectricDipole dipole => OfCurrent(dipole.At, dipole.Moment * dipole.Direction.Normalised()),
        _ => OfWire((Wire)sensor, stack, scale),
    }).Where(element => element.Scalar != 0 || element.Vector.X != 0 || element.Vector.Y != 0);

    private static Element[] OfCoil(Vector3D at, Vector3D moment) =>
    [
        new(Te, at, ModePart.Field, 1, moment.Z, default),
        new(Te, at, ModePart.Flux, 0, 0, -1 * moment),
        new(Tm, at, ModePart.Flux, 0, 0, Across(moment)) { Inductions = 1 },
    ];

    private static Element[] OfCurrent(Vector3D at, Vector3D moment) =>
    [
        Inducing(at, moment),
        new(Tm, at, ModePart.Field, 0, 0, moment),
        new(Tm, at, ModePart.FluxOverConductivity, 1, -moment.Z, default),
    ];

    private static Element Inducing(Vector3D at, Vector3D moment) => new(Te, at, ModePart.Field, 0, 0, Across(moment));

    /// <summary>Its product with û is that of the moment with ẑ × û.</summary>
    private static Vector3D Across(Vector3D moment) => new(moment.Y, -moment.X, 0);

    /// <summary>Along a level piece the magnetic mode is a gradient, so it takes only the ends. A level loop has none of it.</summary>
    private static List<Element> OfWire(Wire wire, LayerStack stack, Func<Vector3D, double> scale)
    {
        var (elements, poles) = (new List<Element>(), new Dictionary<Vector3D, double>());
        void Integrate(Vector3D start, Vector3D end)
        {
            // The vertical field jumps at an interface.
            var (middle, step) = (0.5 * (start + end), end - start);
            var crossed = step.Z == 0 ? -1 : Array.FindIndex(stack.Tops, top => (top - start.Z) * (top - end.Z) < 0);
            if (crossed >= 0 || step.Length() > scale(middle))
            {
                var cut = crossed < 0
                    ? middle
                    : (start + ((stack.Tops[crossed] - start.Z) / step.Z * step)) with { Z = stack.Tops[crossed] };
                Integrate(start, cut);
                Integrate(cut, end);
                return;
            }

            for (var i = 0; i < OnAPanel.Order; i++)
            {
                var (at, moment) = (start + (OnAPanel.GetAbscissa(i) * step), OnAPanel.GetWeight(i) * wire.Current * step);
                elements.AddRange(step.Z == 0 ? [Inducing(at, moment)] : OfCurrent(at, moment));
            }
        }

        foreach (var (start, end) in wire.Segments())
        {
            Integrate(start, end);
            if (start.Z == end.Z)
            {
                poles[start] = poles.GetValueOrDefault(start) - wire.Current;
                poles[end] = poles.GetValueOrDefault(end) + wire.Current;
            }
        }

        elements.AddRange(poles.Select(pole => Pole(pole.Key, pole.Value)));
        return elements;
    }
}
