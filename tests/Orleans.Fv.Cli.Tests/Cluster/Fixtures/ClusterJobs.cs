using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cli.Tests;

/// <summary>A survey of six units, and an inversion of it that lasts long enough to be disturbed.</summary>
internal static class ClusterJobs
{
    public const int Iterations = 6;

    private static readonly Lazy<Task<(Job Job, JobResult Result)>> Undisturbed = new(async () =>
    {
        var data = (await RunEmbeddedAsync(new ForwardJob(Survey(bodyResistivity: 9)))).Data;
        var start = Survey(bodyResistivity: 60);
        var observed = new Observations(data, [.. data.Select((_, i) => 1e-5 * double.Hypot(data[i & ~1], data[i | 1]))]);
        var job = new InversionJob(start with { Surveys = [start.Surveys[0] with { Observed = observed }] })
        {
            Settings = new() { Iterations = Iterations },
        };
        return (job, await RunEmbeddedAsync(job));
    });

    public static Task<(Job Job, JobResult Result)> InversionAsync() => Undisturbed.Value;

    public static Simulation Survey(double bodyResistivity, int frequencies = 6)
    {
        var earth = new EarthModel
        {
            Layers = [new(0, Material.FromResistivity(60))],
            Bodies = [new BoxBody(new(new(-20, 40), new(-40, 20), new(-60, -20)), Material.FromResistivity(bodyResistivity))],
        };
        FdemDatum[] data = [.. Enumerable.Range(0, 4 * frequencies).Select(
            row => new FdemDatum(0, 30 * Math.Pow(2, row / 4), new(-10 + (22 * (row % 4)), 7, 0), FdemComponent.Ex))];
        return new(earth, [new FdemSurvey([new Wire("tx", [new(-90, -5, 0), new(-60, 4, 0)], 2.5)], [.. data])])
        {
            Mesh = new TensorMesh(Axis.Uniform(-140, 140, 14), Axis.Uniform(-100, 100, 10), Axis.Uniform(-140, 60, 10)),
            Solver = SolverType.Direct,
        };
    }

    public static async Task<JobResult> RunEmbeddedAsync(Job job)
    {
        using var folder = new Workspace();
        await using var runner = await JobRunner.StartEmbeddedAsync(new(folder["state"]));
        return await runner.RunAsync(job);
    }

    /// <summary>To the solvers' tolerance, since the silos' sums are added in another order.</summary>
    public static void AssertSame(JobResult expected, JobResult actual)
    {
        Assert.Equal(expected.Data, actual.Data, (a, b) => Math.Abs(a - b) <= 1e-6 * Math.Abs(a));
        Assert.Equal(expected.Inversion?.Iterations.Length, actual.Inversion?.Iterations.Length);
        Assert.Equal(expected.Inversion?.Conductivity ?? [], actual.Inversion?.Conductivity ?? [], (a, b) => Math.Abs(a - b) <= 1e-6 * a);
    }
}
