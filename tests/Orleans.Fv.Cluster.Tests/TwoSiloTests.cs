using Microsoft.Extensions.DependencyInjection;
using Orleans.Fv.Physics;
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
        Assert.Equal(2, probe.Solves.DistinctBy(solve => solve.Pool).Count());
    }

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
        await fleet.OpenAsync("test", Codec.Encode<Job>(job), Token);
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
}
