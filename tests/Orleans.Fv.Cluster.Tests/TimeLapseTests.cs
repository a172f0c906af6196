using MathNet.Numerics.Distributions;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

public sealed class TimeLapseTests : IDisposable
{
    private const double Noise = 0.03;

    private static readonly FreeRegion Section = new() { Dimensions = 2 };
    private static readonly EarthModel Start = new() { Layers = [new(0, Material.FromResistivity(60))] };

    private readonly StateFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Two_noisy_surveys_show_their_change_better_together_than_apart()
    {
        var line = Dipoles();
        var plan = SimulationPlan.Create(Simulation(line), Section);
        Vector3D[] cells = [.. plan.Space!.FreeCells.Select(plan.Space.Mesh.CellCentre)];
        static double Geology(Vector3D at) => at is { X: > 6 and < 14, Z: > -3 } ? 1.5 : at.Z < -4 ? -1 : 0;
        static double Wetting(Vector3D at) => at is { X: > 18 and < 24, Z: > -2.5 } ? 0.15 : 0;
        Survey Measured(string epoch, int seed, Func<Vector3D, double> ground)
        {
            double[] model = [.. plan.Space.Start.Zip(cells, (start, at) => start + ground(at))];
            return line with { Epoch = epoch, Observed = Observe(plan, model, seed) };
        }

        Survey before = Measured("before", 1, Geology), after = Measured("after", 2, at => Geology(at) + Wetting(at));

        var together = await InvertAsync(before, after);
        var (first, second) = (await InvertAsync(before), await InvertAsync(after));

        double Error(IList<double> earlier, IList<double> later) => Math.Sqrt(cells.Index()
            .Where(cell => cell.Item is { X: > 0 and < 30, Z: > -6 })
            .Average(cell => Math.Pow(Math.Log(later[cell.Index] / earlier[cell.Index]) - Wetting(cell.Item), 2)));
        var (joint, apart) =
            (Error(together.Epochs[0].Conductivity, together.Epochs[1].Conductivity), Error(first.Conductivity, second.Conductivity));
        var ofNoChange = Error(first.Conductivity, first.Conductivity);
        TestContext.Current.TestOutputHelper?.WriteLine($"Together {joint:F3}, apart {apart:F3}, and {ofNoChange:F3} for no change");
        Assert.Equal(["before", "after"], together.Epochs.Select(epoch => epoch.Name));
        Assert.Equal(StopReason.TargetReached, together.Stop);
        Assert.InRange(joint, 0, 0.8 * Math.Min(apart, ofNoChange));
    }

    private static DcSurvey Dipoles()
    {
        static Vector3D At(int electrode) => new(2 * electrode, 0, 0);
        return new([..
            from gap in Enumerable.Range(1, 6)
            from first in Enumerable.Range(0, 14 - gap)
            select new DcDatum(At(first + 1), At(first), At(first + 1 + gap), At(first + 2 + gap))]);
    }

    private static Simulation Simulation(params Survey[] surveys) => new(Start, [.. surveys]) { ChecksMeshes = false };

    private static Observations Observe(SimulationPlan plan, double[] model, int seed)
    {
        using var solution = Assert.Single(plan.Units).Solve(model, null, 1L << 30);
        var random = new Random(seed);
        double[] data = [.. plan.Units[0].DataIndices.Zip(solution.Data).Order().Select(value => value.Second)];
        return new([.. data.Select(value => value * Normal.Sample(random, 1, Noise))], [.. data.Select(value => Noise * Math.Abs(value))]);
    }

    private async Task<InversionResult> InvertAsync(params Survey[] surveys)
    {
        var job = new InversionJob(Simulation(surveys)) { Region = Section, Settings = new() { Appraises = false } };
        return (await folder.RunAsync(job, folder.Options with { Restart = true })).Inversion!;
    }
}
