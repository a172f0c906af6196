using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A recovered model is solved again as a forward job, on meshes that the inversion has never seen.</summary>
public sealed class HonestFitTests
{
    private const double Noise = 0.02;

    // Transients and E at a point are measured less well, and on coarse meshes they are modelled less well too.
    private const double NoiseOfRoughData = 0.05;

    private static readonly EarthModel Start = new() { Layers = [new(0, Material.FromResistivity(60))] };

    private static readonly EarthModel Truth = Start with
    {
        Bodies = [new BoxBody(new(new(-25, 15), new(-30, 30), new(-35, -6)), Material.FromResistivity(12))],
    };

    // The tests of one class take turns, so each of these is computed once.
    private static readonly ConcurrentDictionary<string, Task<InversionJob>> Jobs = new();
    private static readonly ConcurrentDictionary<string, Task<JobResult>> Results = new();

    [Theory, InlineData("dc"), InlineData("fdem"), InlineData("electric"), InlineData("tdem"), InlineData("mt")]
    public async Task The_reported_misfit_holds_on_other_meshes(string method)
    {
        var job = await JobAsync(method);
        var result = await ResultAsync(method);
        var reported = result.Inversion!.Iterations[^1].Rms;

        Assert.Equal(StopReason.TargetReached, result.Inversion.Stop);
        Assert.Equal(reported, Rms(job, result), 1e-9);
        Assert.Equal(result.Data.Length, result.ModellingErrors.Length);
        Assert.InRange(await RefitAsync(job, result), 0, 1.2 * reported);
    }

    [Fact]
    public async Task Without_the_check_an_inversion_fits_the_errors_of_its_mesh()
    {
        var job = await JobAsync("dc");
        var result = await RunAsync(job with { Simulation = job.Simulation with { ChecksMeshes = false } });

        Assert.Empty(result.ModellingErrors);
        Assert.InRange(await RefitAsync(job, result), 1.2 * result.Inversion!.Iterations[^1].Rms, double.MaxValue);
    }

    [Fact]
    public async Task A_run_that_stops_at_its_limit_reports_accurate_data_and_goes_on_as_if_it_had_not_stopped()
    {
        var job = await JobAsync("dc");
        var whole = await ResultAsync("dc");
        using var folder = new StateFolder();
        for (var limit = 1; limit < whole.Inversion!.Iterations[^1].Number; limit++)
        {
            var part = await folder.RunAsync(job with { Settings = job.Settings with { Iterations = limit } });
            Assert.Equal(part.Inversion!.Iterations[^1].Rms, Rms(job, part), 1e-9);
            Assert.NotEmpty(part.ModellingErrors);
        }

        var resumed = await folder.RunAsync(job);
        Assert.Equal(whole.Inversion.Iterations.Length, resumed.Inversion!.Iterations.Length);
        Assert.All(whole.Data.Zip(resumed.Data), pair => Assert.Equal(1, pair.First / pair.Second, Noise / 100));
    }

    /// <summary>Three silos divide the steering and the checking units, and a fourth that joins has them divided again.</summary>
    [Theory, InlineData("dc", Optimiser.GaussNewton), InlineData("mt", Optimiser.Lbfgs)]
    public async Task A_cluster_gives_the_embedded_runs_data_to_a_hundredth_of_their_errors(string method, Optimiser optimiser)
    {
        var job = await JobAsync(method);
        job = job with { Settings = job.Settings with { Optimiser = optimiser, Iterations = 2 } };
        var alone = await RunAsync(job);
        await using var cluster = await QueueCluster.StartAsync(new(), 1 << 30, 1 << 30, 1 << 30);
        var running = cluster.RunAsync(job);
        await cluster.AddSiloAsync();
        var divided = await running;

        var deviations = job.Simulation.Surveys[0].Observed!.StandardDeviations;
        Assert.All(alone.Data.Zip(divided.Data, deviations), value => Assert.Equal(value.First, value.Second, value.Third / 100));
    }

    private static async Task<JobResult> RunAsync(Job job)
    {
        using var folder = new StateFolder();
        return await folder.RunAsync(job);
    }

    private static Task<JobResult> ResultAsync(string method) =>
        Results.GetOrAdd(method, async _ => await RunAsync(await JobAsync(method)));

    private static Task<InversionJob> JobAsync(string method) => Jobs.GetOrAdd(method, CreateJobAsync);

    private static async Task<InversionJob> CreateJobAsync(string method)
    {
        var survey = SurveyOf(method);
        var data = (await RunAsync(new ForwardJob(new(Truth, [survey]) { Accuracy = Accuracy.Coarse, ChecksMeshes = false }))).Data;
        var noise = method is "tdem" or "electric" ? NoiseOfRoughData : Noise;
        var deviations = data.Chunk(survey.ValuesPerRow).SelectMany(datum => datum.Select(_ => noise * Math.Sqrt(datum.Sum(x => x * x))));
        var random = new Random(5);
        var noisy = data.Zip(deviations, (value, deviation) => value + Normal.Sample(random, 0, deviation));
        return new(new(Start, [survey with { Observed = new([.. noisy], [.. deviations]) }]) { Accuracy = Accuracy.Coarse })
        {
            Settings = new() { Appraises = false },
        };
    }

    private static async Task<double> RefitAsync(InversionJob job, JobResult result)
    {
        var (mesh, survey) = (result.Inversion!.Mesh, job.Simulation.Surveys[0]);

        // The data of a model of cells are the same without the estimate of their errors.
        var again = new Simulation(new() { Grid = new(mesh, result.Inversion.Conductivity) }, [survey]) { ChecksMeshes = false };
        again = survey is DcSurvey ? again with { Mesh = mesh.Halved() } : again with { DesignsMeshes = true };
        return Rms(job, await RunAsync(new ForwardJob(again)));
    }

    private static double Rms(InversionJob job, JobResult result)
    {
        var (values, deviations) = job.Simulation.Surveys[0].Observed!;
        return Math.Sqrt(values.Select((value, i) => Math.Pow((value - result.Data[i]) / deviations[i], 2)).Average());
    }

    private static Survey SurveyOf(string method)
    {
        Vector3D[] line = [.. Enumerable.Range(0, 7).Select(i => new Vector3D((15 * i) - 45, 0, 0))];
        Vector3D[] few = [line[1], line[3], line[5]];
        return method switch
        {
            "dc" => new DcSurvey([.. from n in Enumerable.Range(1, 4)
                                     from i in Enumerable.Range(0, line.Length - n - 2)
                                     select new DcDatum(line[i + 1], line[i], line[i + n + 1], line[i + n + 2])]),
            "fdem" => new FdemSurvey(
                [new MagneticDipole("tx", new(-110, 10, 0), new(0, 0, 1), 1)],
                [.. few.Select(at => new FdemDatum(0, 3000, at, FdemComponent.Hz))]),
            "electric" => new FdemSurvey(
                [new Wire("tx", [new(-150, 5, 0), new(-110, 5, 0)], 1)],
                [.. line[1..^1].Select(at => new FdemDatum(0, 40, at, FdemComponent.Ex))]),
            "tdem" => new TdemSurvey(
                [new MagneticDipole("tx", line[0], new(0, 0, 1), 1)],
                [.. line[3..].SelectMany(at => new[] { 1e-4, 2e-4 }.Select(time => new TdemDatum(0, time, at, TdemComponent.Dbzdt)))]),
            _ => new MtSurvey(
                [.. few.Select((at, i) => new MtStation($"s{i}", at))],
                [.. few.SelectMany((_, i) => new MtDatum[] { new(i, 2000, MtComponent.Zxy), new(i, 2000, MtComponent.Zyx) })]),
        };
    }
}
