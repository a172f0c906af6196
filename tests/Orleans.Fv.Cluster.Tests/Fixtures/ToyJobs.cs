using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

internal static class ToyJobs
{
    public static StateCodec Codec { get; } = new(typeof(ToySurvey).Assembly);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static ForwardJob Forward(Probe probe, int units = 5, bool isLong = false) =>
        new(Over(new ToySurvey(probe.Name, units) { IsLong = isLong }, cellsAlongX: 5));

    public static InversionJob Inverse(Probe probe, int cellsAlongX = 5)
    {
        var survey = new ToySurvey(probe.Name, Units: 4);
        double[] truth = [.. Enumerable.Range(0, 12 * cellsAlongX).Select(cell => Math.Log(0.05) + Math.Sin(0.09 * cell))];
        var values = Enumerable.Range(0, survey.RowCount).Select(datum => ToySurvey.Datum(datum, truth)).ToArray();
        return new(Over(survey with { Observed = new([.. values], [.. values.Select(value => 0.02 * value)]) }, cellsAlongX));
    }

    public static double[] ForwardData(int units = 5) => [.. Enumerable.Range(0, 3 * units).Select(datum => ToySurvey.Kernel(datum, 0))];

    public static double[] TerrainFactors(int units) =>
        [.. Enumerable.Range(0, 3 * units).Select(datum => datum % units % 2 == 0 ? double.NaN : 1 / ToySurvey.Kernel(datum, 7))];

    /// <summary>Lets so many solves through, then cancels the run.</summary>
    public static async Task InterruptAsync(Probe probe, int solves, Func<CancellationToken, Task> run)
    {
        using var interrupt = new CancellationTokenSource();
        var started = 0;
        probe.BeforeSolve = _ =>
        {
            if (Interlocked.Increment(ref started) > solves)
            {
                interrupt.CancelAfter(TimeSpan.Zero);
                Probe.Hang();
            }
        };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run(interrupt.Token));
        probe.BeforeSolve = null;
        probe.Solves.Clear();
    }

    public static void AssertSameInversion(JobResult expected, JobResult actual)
    {
        Assert.Equal<double>(expected.Data, actual.Data);
        Assert.Equal<double>(expected.TerrainFactors, actual.TerrainFactors);
        Assert.Equal<double>(expected.Inversion!.Conductivity, actual.Inversion!.Conductivity);
        Assert.Equal(expected.Inversion.Iterations.ToArray(), actual.Inversion.Iterations.ToArray());
    }

    /// <summary>Each silo adds up its own units, so the last bits differ from a run on other silos.</summary>
    public static void AssertSameToRoundOff(JobResult expected, JobResult actual)
    {
        Assert.Equal(expected.Data, actual.Data, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a));
        Assert.Equal(expected.Inversion!.Conductivity, actual.Inversion!.Conductivity, (a, b) => Math.Abs(a - b) <= 1e-9 * a);
        Assert.Equal(expected.Inversion.Iterations.Length, actual.Inversion.Iterations.Length);
    }

    private static Simulation Over(Survey survey, int cellsAlongX) =>
        new(new() { Layers = [new(0, Material.FromResistivity(70))] }, [survey])
        {
            Mesh = new TensorMesh(Axis.Uniform(-30, 45, cellsAlongX), Axis.Uniform(10, 62, 4), Axis.Uniform(-33, 0, 3)),
        };
}
