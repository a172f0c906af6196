using Microsoft.Extensions.DependencyInjection;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Testing;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

public sealed class TwoSiloTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private readonly Probe probe = new();

    [Fact]
    public async Task Both_silos_work_on_a_forward_job()
    {
        var result = await silos.RunAsync(Forward(probe));

        Assert.Equal(ForwardData(), result.Data);
        Assert.Equal(TerrainFactors(units: 5), result.TerrainFactors);
        Assert.Equal(2, probe.Solves.DistinctBy(solve => solve.Pool).Count());
    }

    [Fact]
    public async Task An_inversion_has_the_terrain_factors_of_the_units_on_both_silos() =>
        Assert.Equal(TerrainFactors(units: 4), (await silos.RunAsync(Inverse(probe))).TerrainFactors);

    [Fact]
    public async Task An_inversion_equals_the_embedded_one_and_its_units_stay_on_their_silos()
    {
        using var folder = new StateFolder();

        AssertSameToRoundOff(await folder.RunAsync(Inverse(new())), await silos.RunAsync(Inverse(probe)));
        Assert.Equal(2, probe.Solves.DistinctBy(solve => solve.Pool).Count());
        Assert.Equal(4, probe.Solves.DistinctBy(solve => (solve.Unit, solve.Pool)).Count());
        Assert.Equal(0, probe.LiveBytes);
    }

    [Fact]
    public async Task A_real_dc_and_fdem_inversion_equals_the_embedded_one()
    {
        using var folder = new StateFolder();
        var observed = await silos.RunAsync(new ForwardJob(RealJobs.Over(resistivity: 40)));
        var job = RealJobs.Inverse([.. observed.Data], startResistivity: 70);

        var onTwo = await silos.RunAsync(job);

        AssertSameToRoundOff(await folder.RunAsync(job), onTwo);
        Assert.True(onTwo.Inversion!.Iterations[^1].Rms < onTwo.Inversion.Iterations[0].Rms / 2);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(90_000)] // The model and the vectors are longer than one chunk.
    public async Task The_products_across_silos_are_those_of_the_Jacobian_and_its_adjoint(int cellsAlongX)
    {
        var job = Inverse(probe, cellsAlongX);
        var plan = job.Plan();
        await using var fleet = ActivatorUtilities.CreateInstance<UnitFleet>(silos.FirstSilo, plan, new ProgressBoard());
        await fleet.OpenAsync("test", Codec.Encode(new PlanInput(job)), Token);
        var forward = new FleetOperator(fleet, new());
        var random = new Random(3);
        var (model, v, w) = (Draw(plan.Space!.Count), Draw(plan.Space.Count), Draw(plan.DataCount));

        var image = await forward.MultiplyAsync(model, v, Token);
        var back = await forward.MultiplyTransposedAsync([.. model], w, Token);
        var (normalImage, normal) = await forward.MultiplyNormalAsync(model, v, w, Token);

        Assert.Equal(1, image[7] / v.Select((value, j) => ToySurvey.Kernel(7, j) * Math.Exp(model[j]) * value).Sum(), 1e-10);
        Assert.Equal(1, Dot(image, w) / Dot(v, back), 1e-10);
        Assert.Equal(image, normalImage);
        Assert.Equal(1, Dot(v, normal) / image.Zip(w, (value, weight) => weight * value * value).Sum(), 1e-10);
        Assert.Equal(4, probe.Solves.Count);

        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.3)];
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
    }

    [Fact]
    public async Task A_job_longer_than_one_chunk_reaches_both_silos()
    {
        var job = Forward(probe);
        var origin = new RowOrigin("long.csv", [.. new int[Chunk.MaxLength / 3]]);
        var simulation = job.Simulation with { Surveys = [job.Simulation.Surveys[0] with { Origin = origin }] };
        var result = await silos.RunAsync(job with { Simulation = simulation });

        Assert.Equal(ForwardData(), result.Data);
    }

    // The two costliest units are on different silos, and the other one never ends.
    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task An_exception_on_either_silo_ends_the_job_and_reaches_the_caller_as_its_kind(int failing)
    {
        Assert.Equal("no contact", (await FailAsync<InputException>(new InputException("no contact"))).Message);
        Assert.Equal("no convergence", (await FailAsync<ComputationException>(new ComputationException("no convergence"))).Message);
        Assert.Equal(
            $"The unit \"toy {failing}\" failed with FormatException: a bug",
            (await FailAsync<ComputationException>(new FormatException("a bug"))).Message);

        Task<T> FailAsync<T>(Exception error)
            where T : Exception
        {
            probe.BeforeSolve = unit =>
            {
                if (unit == failing)
                {
                    throw error;
                }

                if (unit >= 3)
                {
                    Probe.Hang();
                }
            };
            return Assert.ThrowsAsync<T>(() => silos.RunAsync(Forward(probe)));
        }
    }

    [Fact]
    public async Task A_cancelled_inversion_resumes_to_the_undisturbed_result()
    {
        var undisturbed = await silos.RunAsync(Inverse(new()));
        await InterruptAsync(probe, undisturbed.Solves.Length - 1, interrupt => silos.RunAsync(Inverse(probe), probe.Name, interrupt));

        AssertSameInversion(undisturbed, await silos.RunAsync(Inverse(probe), probe.Name));
        Assert.True(probe.Solves.Count < undisturbed.Solves.Length);
    }

    [Fact]
    public async Task An_operator_gives_data_and_products_to_a_client_and_outlives_its_coordinator()
    {
        await using var forward = silos.Open(Inverse(probe).Simulation);
        var (model, v, w) =
            (Samples.Random(forward.Start.Length, 1), Samples.Random(forward.Start.Length, 2), Samples.Random(forward.DataCount, 3));

        Assert.Equal(w.Select((_, datum) => ToySurvey.Datum(datum, model)), await forward.PredictAsync(model, Token));
        var image = await forward.MultiplyAsync(model, v, Token);
        Assert.Equal(4, probe.Solves.Count);

        await silos.ForgetAsync();
        var product = await forward.MultiplyTransposedAsync(model, w, Token);
        Assert.Equal(1, image.Zip(w, (a, b) => a * b).Sum() / product.Zip(v, (a, b) => a * b).Sum(), 1e-10);
        Assert.Contains(
            $"Give {model.Length} finite", (await Assert.ThrowsAsync<InputException>(() => forward.PredictAsync([1], Token))).Message);
    }

    /// <summary>Each silo scores one half of the candidates, on a table of random sensitivities.</summary>
    [Fact]
    public async Task The_best_offer_across_silos_is_the_best_of_all_candidates()
    {
        var line = Enumerable.Range(0, 41).Select(i => new DcDatum(new(-82 + (4 * i), 0, 0), null, new(-78 + (4 * i), 0, 0), null));
        var simulation = RealJobs.Over(resistivity: 40) with { Surveys = [new DcSurvey([.. line])] };
        var job = new DesignJob(simulation, Box.All with { X = new(-80, 80), Z = new(-60, 0) }, Budget: 9)
        {
            Permutes = true,
            KeepsUnstable = true,
            LargestFactor = 1e9,
            Blocks = [3, 1, 2],
            Noise = new(0, 0.3),
        };
        var plan = job.Plan();
        var (candidates, table) = (plan.Design!.Survey.Candidates, Samples.Random(plan.DataCount, 5));
        var all = new CandidateScores(Scenario.In(table, candidates, parameters: 6), 0, candidates.Count, job.Budget);
        await using var fleet = ActivatorUtilities.CreateInstance<UnitFleet>(silos.FirstSilo, plan, new ProgressBoard());
        await fleet.OpenAsync("test", Codec.Encode(new PlanInput(job)), Token);
        var scorer = new FleetScorer(fleet, table);

        var chosen = new List<int>();
        while (await scorer.FindBestAsync([.. chosen], 1, Token) is { Candidate: >= 0 } offer)
        {
            Assert.Equal(all.Best([.. chosen], 1), offer);
            chosen.Add(offer.Candidate);
        }

        Assert.Equal((2, 9), (plan.Scorers.Length, chosen.Count));
        Assert.Equal(2, chosen.DistinctBy(candidate => candidate < candidates.Count / 2).Count());
    }

    /// <summary>The dense Jacobian is that of the chosen arrays themselves, by differences of forward runs.</summary>
    [Fact]
    public async Task A_design_from_the_rows_of_poles_gains_what_its_own_arrays_do()
    {
        var line = Enumerable.Range(0, 6).Select(i => new DcDatum(new(-50 + (20 * i), 0, 0), null, new(-30 + (20 * i), 0, 0), null));
        var across = Axis.FromWidths(-240, [100, 50, .. Enumerable.Repeat(10.0, 20), 50, 100]);
        var simulation = RealJobs.Over(resistivity: 40) with
        {
            Surveys = [new DcSurvey([.. line])],
            Mesh = new TensorMesh(across, new([-200, -70, -20, -8, 0, 8, 20, 70, 200]), new([-200, -80, -30, -20, -10, -5, 0])),
        };
        var job = new DesignJob(simulation, Box.All with { X = new(-40, 60), Z = new(-30, 0) }, 4)
        {
            Permutes = true,
            Blocks = [2, 1, 1],
            Noise = new(0, 1e-3)
        };
        var design = (await silos.RunAsync(job)).Design!;

        async Task<double[]> Predict(double west, double change) => [.. (await silos.RunAsync(new ForwardJob(simulation with
        {
            Surveys = [design.Survey],
            Earth = simulation.Earth with { Bodies =
                [new BoxBody(job.Region with { X = new(west, west + 50) }, Material.FromResistivity(40 / Math.Exp(change)))] },
        }))).Data];
        async Task<double[]> Column(double west) =>
            [.. (await Predict(west, 0.01)).Zip(await Predict(west, -0.01), (up, down) => job.Spread * (up - down) / 0.02 / 1e-3)];
        var (one, other) = (await Column(-40), await Column(10));
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

        Assert.Equal(4, design.Rows.Length);
        Assert.Equal(Math.Log2(((1 + Dot(one, one)) * (1 + Dot(other, other))) - Math.Pow(Dot(one, other), 2)) / 2,
            design.Curves[0].Gains[^1], 0.05);
    }
}
