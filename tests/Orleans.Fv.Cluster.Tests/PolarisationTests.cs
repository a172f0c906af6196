using MathNet.Numerics.Distributions;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>Data of blocks are solved in three dimensions, and inverted on a section.</summary>
public sealed class PolarisationTests(TwoSilos silos) : IClassFixture<TwoSilos>, IDisposable
{
    private const double Noise = 0.03, IpNoise = 1;

    private static readonly Material Host = Material.FromResistivity(60) with { Chargeability = 0.005, TimeConstant = 0.1, Exponent = 0.5 };
    private static readonly Box Ore = Box.All with { X = new(5, 10), Z = new(-4, -1) }, Clay = Ore with { X = new(16, 21) };
    private static readonly EarthModel Start = new() { Layers = [new(0, Material.FromResistivity(60))] };

    private static readonly EarthModel Truth = new()
    {
        Layers = [new(0, Host)],
        Bodies =
        [
            new BoxBody(Ore, Host with { Chargeability = 0.15 }),
            new BoxBody(Clay, Host with { Conductivity = SymmetricTensor.Isotropic(0.1) }),
        ],
    };

    private static readonly DcSurvey Line = new([..
        from gap in Enumerable.Range(1, 6)
        from first in Enumerable.Range(0, 12 - gap)
        select new DcDatum(At(first + 1), At(first), At(first + 1 + gap), At(first + 2 + gap))]);

    private static readonly Lazy<DcSurvey[]> Measured = new(() => [Measure(Line), Measure(Line with { IsPolarised = true })]);

    private readonly StateFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_chargeable_block_without_contrast_is_found_and_none_is_invented_at_a_conductor()
    {
        // The ip survey lacks some rows of the dc survey, and has some of its own.
        int[] rows = [.. Enumerable.Range(0, Line.RowCount)];
        Survey[] surveys = [Measured.Value[1].Only(rows[..^3]), Measured.Value[0].Only(rows[2..])];

        var result = await silos.RunAsync(Section(surveys));

        var found = result.Inversion!;
        Assert.Equal(StopReason.TargetReached, found.Stop);
        Assert.Equal(RmsOf(surveys, result), found.Rms, 1e-9);
        Assert.InRange(Mean(found, found.Chargeability, Ore), 0.07, 0.2);
        Assert.InRange(Mean(found, found.Chargeability, Clay), 0, 0.012);
        Assert.InRange(1 / Mean(found, found.Conductivity, Ore), 45, 80);
        Assert.InRange(1 / Mean(found, found.Conductivity, Clay), 5, 25);
        Assert.Equal(found.FreeCells.Length, found.IpDoiIndex.Length);
        Assert.Equal(result.Data.Length, result.ModellingErrors.Length);
    }

    [Fact]
    public async Task Ip_data_alone_take_the_model_and_the_chargeability_of_the_ground_that_is_not_free()
    {
        var region = new FreeRegion { Dimensions = 2, Box = Box.All with { X = new(13, 100) } };

        var result = await silos.RunAsync(
            new InversionJob(new(Truth, [Measured.Value[1]])) { Region = region, Settings = new() { Iterations = 0 } });

        // Nearly all of the anomaly comes from the ore, which is not free. Without it the RMS would be above 20.
        Assert.InRange(RmsOf([Measured.Value[1]], result), 0.5, 4);
        Assert.InRange(Mean(result.Inversion!, result.Inversion!.Chargeability, Ore), 0.14, 0.16);
        Assert.All(result.Inversion.Iterations, iteration => Assert.True(iteration.IsOfPolarisation));
    }

    [Fact]
    public async Task Amplitudes_and_phases_are_inverted_for_both()
    {
        const double Frequency = 2;
        var line = Line with { Frequencies = [.. Line.Data.Select(_ => Frequency)] };
        var phases = Measure(line with { IsPolarised = true }, IpNoise / 5);
        Survey[] surveys = [Measured.Value[0] with { Frequencies = line.Frequencies }, phases];

        var result = await folder.RunAsync(Section(surveys), folder.Options);

        var (found, ofOre) = (result.Inversion!, 1000 * Truth.Bodies[0].Material.ColeCole.Factor(Frequency).Phase);
        Assert.InRange(RmsOf(surveys, result), 0.5, 1.01);
        Assert.InRange(Mean(found, found.Phase, Ore) / ofOre, 0.5, 1.3);
        Assert.InRange(Mean(found, found.Phase, Clay) / ofOre, 0, 0.1);
        Assert.Empty(found.Chargeability);
    }

    [Fact]
    public async Task A_run_that_goes_on_from_either_stage_equals_an_undisturbed_one()
    {
        var job = new InversionJob(new(Start, [.. Measured.Value]) { ChecksMeshes = false }) { Region = new() { Dimensions = 2 } };
        var whole = (await folder.RunAsync(job, folder.Options)).Inversion!;
        var ofResistivity = whole.Iterations.Count(iteration => !iteration.IsOfPolarisation) - 1;
        Assert.True(whole.Iterations[^1].Number > ofResistivity, "The second limit must stop the ip data alone.");

        await folder.RunAsync(job with { Settings = new() { Iterations = 1 } }, folder.Options with { Restart = true });
        await folder.RunAsync(job with { Settings = new() { Iterations = ofResistivity } }, folder.Options);
        var resumed = (await folder.RunAsync(job, folder.Options)).Inversion!;

        Assert.Equal(whole.Iterations.Length, resumed.Iterations.Length);
        Assert.All(whole.Chargeability.Zip(resumed.Chargeability), pair => Assert.Equal(1, pair.First / pair.Second, 1e-4));
    }

    private static Vector3D At(int electrode) => new(2 * electrode, 0, 0);

    private static DcSurvey Measure(DcSurvey survey, double ipNoise = IpNoise)
    {
        var (data, random) = (new double[survey.RowCount], new Random(3));
        foreach (var unit in SimulationPlan.Create(new(Truth, [survey]) { Accuracy = Accuracy.Coarse }, region: null).Units)
        {
            using var solution = unit.Solve(null, null, 1L << 31);
            unit.DataIndices.Zip(solution.Data).ToList().ForEach(value => data[value.First] = value.Second);
        }

        var deviations = Array.ConvertAll(data, value => survey.IsPolarised ? ipNoise : Noise * Math.Abs(value));
        var noisy = data.Zip(deviations, (value, std) => Normal.Sample(random, value, 0.8 * std));
        return survey with { Observed = new([.. noisy], [.. deviations]) };
    }

    private static double RmsOf(Survey[] surveys, JobResult result) => Math.Sqrt(surveys
        .SelectMany(survey => survey.Observed!.Values.Zip(survey.Observed.StandardDeviations))
        .Zip(result.Data, (observed, predicted) => Math.Pow((observed.First - predicted) / observed.Second, 2)).Average());

    private static double Mean(InversionResult result, IList<double> values, Box box) =>
        Enumerable.Range(0, result.Mesh.CellCount).Where(cell => box.Contains(result.Mesh.CellCentre(cell))).Average(cell => values[cell]);

    private static InversionJob Section(Survey[] surveys) => new(new(Start, [.. surveys])) { Region = new() { Dimensions = 2 } };
}
