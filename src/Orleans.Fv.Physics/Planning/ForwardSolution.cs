using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Data, with nothing kept for sensitivities.</summary>
internal sealed class ForwardSolution : UnitSolution
{
    public ForwardSolution(double[] data, List<SolveRecord> records)
    {
        Data = data;
        Record(records);
    }

    public override double[] Data { get; }

    public override long Bytes => sizeof(double) * (long)Data.Length;

    public override double[] Multiply(double[] modelVector) => throw NoSensitivities();

    public override double[] MultiplyTransposed(double[] dataVector) => throw NoSensitivities();

    public override void Dispose()
    {
    }

    private static InvalidOperationException NoSensitivities() => new("A forward run keeps no sensitivities.");
}
