using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Jobs;

/// <summary>Data, with nothing kept for sensitivities.</summary>
internal sealed class ForwardSolution(double[] data, SolveRecord[] solves, double[]? terrainData = null, double[]? transformErrors = null)
    : UnitSolution
{
    public override double[] Data => data;

    public override double[]? TerrainData => terrainData;

    public override double[]? TransformErrors => transformErrors;

    public override long Bytes => sizeof(double) * (long)data.Length;

    public override double[] Multiply(double[] modelVector) => throw NoSensitivities();

    public override double[] MultiplyTransposed(double[] dataVector) => throw NoSensitivities();

    public override SolveRecord[] TakeSolves() => Interlocked.Exchange(ref solves, []);

    public override void Dispose()
    {
    }

    private static InvalidOperationException NoSensitivities() => new("A forward run keeps no sensitivities.");
}
