using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// How a model departs from the start on the cells of one mesh: σ = S σ₀ S, where S = diag(exp(p/2)). With two components the
/// horizontal p of all cells come first, and then the vertical ones. A block of steps of the chargeability may follow. Air never changes.
/// </summary>
/// <param name="Exponents">p, or null for the start itself.</param>
/// <param name="Components">The values of p in a cell that scale its conductivity: 1 or 2.</param>
internal sealed record ConductivityChange(double[]? Exponents, int Components)
{
    public static ConductivityChange None { get; } = new(null, 1);

    /// <summary>Whether the last block of p holds the steps of <see cref="ColeCole.Stepped"/>.</summary>
    public bool HasChargeability { get; init; }

    /// <summary>Whether the ground keeps its conductivity at rest, as it must at a frequency that only stands for zero.</summary>
    public bool IsAtRest { get; init; }

    public int Blocks => Components + (HasChargeability ? 1 : 0);

    private ReadOnlyMemory<double> Steps => HasChargeability ? Exponents.AsMemory(Exponents!.Length / Blocks * Components) : default;

    public TensorValues Apply(TensorValues start) => Scaling(start)(start);

    /// <summary>The changed conductivity at a frequency.</summary>
    public ComplexTensors Apply(CellProperties start, double frequency) =>
        (start.Dispersion?.At(IsAtRest ? 0 : frequency, Steps) ?? new(start.Conductivity, null)).Select(Scaling(start.Conductivity));

    /// <summary>The changed conductivity with zero in air, which is its derivative by a p that acts along all axes.</summary>
    public TensorValues Slope(TensorValues start) => InGround(Apply(start), start);

    /// <summary>The derivative of a cell's conductivity by one entry of p, given the <see cref="Slope"/>.</summary>
    public SymmetricTensor Derivative(TensorValues slope, int entry)
    {
        var (component, cell) = Math.DivRem(entry, slope.Count);
        var sigma = slope[cell];
        return Components == 1 ? sigma
            : component == 0 ? sigma with { Zz = 0, Xz = sigma.Xz / 2, Yz = sigma.Yz / 2 }
            : new(0, 0, sigma.Zz, 0, sigma.Xz / 2, sigma.Yz / 2);
    }

    /// <summary>For each block of p, the derivative of every cell's conductivity at a frequency by its own entry.</summary>
    public ComplexTensors[] Derivatives(CellProperties start, double frequency)
    {
        var slope = Apply(start, frequency).Select(part => InGround(part, start.Conductivity));
        ComplexTensors[] byConductivity = Components == 1 ? [slope] : [.. Enumerable.Range(0, Components).Select(component => slope.Select(
            part => TensorValues.Of([.. Enumerable.Range(component * part.Count, part.Count).Select(entry => Derivative(part, entry))])))];
        return !HasChargeability ? byConductivity :
        [
            .. byConductivity,
            start.Dispersion?.SlopeAt(IsAtRest ? 0 : frequency, Steps).Select(Scaling(start.Conductivity))
                ?? new(TensorValues.Isotropic(0, start.Conductivity.Count), null),
        ];
    }

    private static TensorValues InGround(TensorValues tensors, TensorValues start) =>
        tensors.Select(values => start.ClearedInAir([.. values]));

    private static double[] Product(double[] values, double[] factors)
    {
        var product = new double[values.Length];
        TensorPrimitives.Multiply<double>(values, factors, product);
        return product;
    }

    /// <summary>Gives S T S for any tensors T on the cells of a start.</summary>
    private Func<TensorValues, TensorValues> Scaling(TensorValues start)
    {
        if (Exponents is null)
        {
            return tensors => tensors;
        }

        var horizontal = Factors(start, component: 0);
        var vertical = Components == 1 ? horizontal : Factors(start, component: 1);
        return tensors =>
        {
            var diagonal = tensors.Diagonal.Select(values => Product(values, horizontal));
            diagonal = Components == 1 ? diagonal : diagonal with { Z = Product(tensors.Diagonal.Z, vertical) };
            if (tensors.Couplings is not var (xy, xz, yz))
            {
                return new(diagonal);
            }

            double[] mixed = [.. horizontal.Zip(vertical, (one, other) => Math.Sqrt(one * other))];
            return new(diagonal, new(Product(xy, horizontal), Product(xz, mixed), Product(yz, mixed)));
        };
    }

    private double[] Factors(TensorValues start, int component)
    {
        var factors = start.ClearedInAir(Exponents.AsSpan(component * start.Count, start.Count).ToArray());
        TensorPrimitives.Exp<double>(factors, factors);
        return factors;
    }
}
