using System.Numerics;
using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

public sealed class DistortionTests
{
    // By rows. Each has its inverse among them, so that on the whole they say nothing of the ground's level.
    private static readonly double[][] Matrices =
        [[2, 0, 0, 0.8], [0.5, 0, 0, 1.25], [1, 0.5, -0.4, 0.8], [0.8, -0.5, 0.4, 1]];

    /// <summary>The data are those of a half-space in closed form, as impedances, and as resistivities and phases.</summary>
    [Theory, InlineData(Optimiser.GaussNewton, false), InlineData(Optimiser.Lbfgs, true)]
    public async Task Gains_twists_and_shears_are_found_and_leave_the_ground_uniform(Optimiser optimiser, bool isDivided)
    {
        var job = JobOf(start: 50, dimensions: 3) with { Settings = new() { Optimiser = optimiser, Appraises = false } };
        job = job with { Simulation = job.Simulation with { ChecksMeshes = isDivided } };
        using var folder = new StateFolder();
        await using var cluster = isDivided ? await QueueCluster.StartAsync(new(), 1 << 30, 1 << 30, 1 << 30) : null;
        var result = await (cluster?.RunAsync(job) ?? folder.RunAsync(job));
        var (inversion, observed) = (result.Inversion!, Survey().Observed!);

        Assert.Equal(StopReason.TargetReached, inversion.Stop);
        Assert.Equal(Matrices.SelectMany(matrix => matrix), inversion.Nuisances.Select(one => one.Value), (a, b) => Math.Abs(a - b) < 0.15);
        Assert.All(inversion.FreeCells, cell => Assert.InRange(1 / inversion.Conductivity[cell], 40, 62));

        // Each station and frequency has two complex data and four real ones.
        var squares = result.Data.Select((value, i) => Math.Pow((value - observed.Values[i]) / observed.StandardDeviations[i], 2));
        Assert.Equal(Math.Sqrt(squares.Sum() / (Matrices.Length * 2 * 8)), inversion.Iterations[^1].Rms, 1e-9);
    }

    [Fact]
    public async Task A_wrong_start_is_not_taken_for_a_shift_of_all_stations()
    {
        using var folder = new StateFolder();
        var inversion = (await folder.RunAsync(JobOf(start: 400, dimensions: 1))).Inversion!;
        var determinants = inversion.Nuisances.Select(one => one.Value).Chunk(4).Select(c => (c[0] * c[3]) - (c[1] * c[2]));

        Assert.Equal(StopReason.TargetReached, inversion.Stop);
        Assert.InRange(Math.Exp(determinants.Average(Math.Log)), 0.9, 1.1);
    }

    private static InversionJob JobOf(double start, int dimensions)
    {
        var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(start))] };
        return new(new(earth, [Survey()]) { Accuracy = Accuracy.Coarse })
        {
            Region = new() { FindsDistortion = true, Dimensions = dimensions },
        };
    }

    private static MtSurvey Survey()
    {
        var rows = (
            from station in Matrices.Index()
            from frequency in new[] { 1.0, 10 }
            let z = Complex.Sqrt(new(0, 8e-7 * Math.PI * Math.PI * frequency * 50))
            let c = station.Item
            from row in new (MtComponent Component, MtQuantity Quantity, Complex Value, double Std)[]
            {
                (MtComponent.Zxx, default, -c[1] * z, 0.02 * z.Magnitude),
                (MtComponent.Zxy, MtQuantity.ApparentResistivity, 50 * c[0] * c[0], 2 * c[0] * c[0]),
                (MtComponent.Zxy, MtQuantity.Phase, 45, 1),
                (MtComponent.Zyy, default, c[2] * z, 0.02 * z.Magnitude),
                (MtComponent.Zyx, MtQuantity.ApparentResistivity, 50 * c[3] * c[3], 2 * c[3] * c[3]),
                (MtComponent.Zyx, MtQuantity.Phase, 225, 1),
            }
            select (Datum: new MtDatum(station.Index, frequency, row.Component) { Quantity = row.Quantity }, row.Value, row.Std)).ToArray();
        return new(
            [.. Matrices.Select((_, i) => new MtStation($"s{i}", new(512_000 + (2000 * (i % 2)), 6_200_000 + (2000 * (i / 2)), 0)))],
            [.. rows.Select(row => row.Datum)])
        {
            Observed = new(
                [.. Jacobian.Flatten([.. rows.Select(row => row.Value)], true)], [.. rows.SelectMany(row => new[] { row.Std, row.Std })]),
        };
    }
}
