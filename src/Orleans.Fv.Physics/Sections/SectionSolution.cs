using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The data of a section, and their sensitivities, which are stored whole.</summary>
internal sealed class SectionSolution(double[] data, SolveRecord record, SectionParameters parameters) : UnitSolution
{
    private SolveRecord[] solves = [record];
    private JacobianRows? transposed;

    public override double[] Data => data;

    public override double[]? TerrainData => Terrain;

    public double[]? Terrain { get; init; }

    /// <summary>Jᵀ, which has a row for each parameter. The solution owns it.</summary>
    public JacobianRows? Transposed { init => transposed = value; }

    /// <summary>Or the fields from which it is made at the first product, and the function that does so.</summary>
    public (FieldProducts Fields, Func<JacobianRows> Differentiate)? Pending { get; set; }

    public override long Bytes => (transposed?.Bytes ?? 0) + (Pending?.Fields.Bytes ?? 0);

    public override double[] Multiply(double[] modelVector) => Rows().MultiplyTransposed(parameters.Runs.Pack<double>(modelVector));

    public override double[] MultiplyTransposed(double[] dataVector) =>
        MultiplyTransposed(dataVector, IndexRuns.Between(0, parameters.SpaceCount));

    public override double[] MultiplyTransposed(double[] dataVector, IndexRuns places)
    {
        var product = new double[places.Count];
        parameters.Runs.Add(Rows().Multiply(dataVector), places, product);
        return product;
    }

    public override SolveRecord[] TakeSolves()
    {
        (var taken, solves) = (solves, []);
        return taken;
    }

    public override void Dispose()
    {
        transposed?.Dispose();
        Pending?.Fields.Dispose();
    }

    private JacobianRows Rows()
    {
        if (Pending is var (fields, differentiate))
        {
            (transposed, Pending) = (differentiate(), null);
            fields.Dispose();
        }

        return transposed ?? throw new InvalidOperationException("A check of the fit keeps no sensitivities.");
    }
}
