using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// How a model departs from the start on the cells of one mesh: σ = S σ₀ S, where S = diag(exp(p/2)). With two components the
/// horizontal p of all cells come first, and then the vertical ones. Air never changes.
/// </summary>
/// <param name="Exponents">p, or null for the start itself.</param>
/// <param name="Components">The values of p in a cell: 1 or 2.</param>
internal sealed record ConductivityChange(double[]? Exponents, int Components)
{
    public static ConductivityChange None { get; } = new(null, 1);

    public TensorValues Apply(TensorValues start)
    {
        if (Exponents is null)
        {
            return start;
        }

        var horizontal = Factors(start, component: 0);
        var vertical = Components == 1 ? horizontal : Factors(start, component: 1);
        var diagonal = start.Diagonal.Select(values => Product(values, horizontal));
        diagonal = Components == 1 ? diagonal : diagonal with { Z = Product(start.Diagonal.Z, vertical) };
        if (start.Couplings is not var (xy, xz, yz))
        {
            return new(diagonal);
        }

        double[] mixed = [.. horizontal.Zip(vertical, (one, other) => Math.Sqrt(one * other))];
        return new(diagonal, new(Product(xy, horizontal), Product(xz, mixed), Product(yz, mixed)));
    }

    /// <summary>The changed conductivity with zero in air, which is its derivative by a p that acts along all axes.</summary>
    public TensorValues Slope(TensorValues start)
    {
        var (diagonal, couplings) = Apply(start);
        double[] InGround(double[] values) => [.. values.Select((value, cell) => start.IsAir(cell) ? 0 : value)];
        return new(diagonal.Select(InGround), couplings?.Select(InGround));
    }

    /// <summary>The derivative of a cell's conductivity by one entry of p, given the <see cref="Slope"/>.</summary>
    public SymmetricTensor Derivative(TensorValues slope, int entry)
    {
        var (component, cell) = Math.DivRem(entry, slope.Count);
        var sigma = slope[cell];
        return Components == 1 ? sigma
            : component == 0 ? sigma with { Zz = 0, Xz = sigma.Xz / 2, Yz = sigma.Yz / 2 }
            : new(0, 0, sigma.Zz, 0, sigma.Xz / 2, sigma.Yz / 2);
    }

    private static double[] Product(double[] values, double[] factors)
    {
        var product = new double[values.Length];
        TensorPrimitives.Multiply<double>(values, factors, product);
        return product;
    }

    private double[] Factors(TensorValues start, int component) => [.. Enumerable.Range(0, start.Count)
        .Select(cell => start.IsAir(cell) ? 1 : Math.Exp(Exponents![(component * start.Count) + cell]))];
}
