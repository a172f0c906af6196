using Microsoft.Extensions.DependencyInjection;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>An inversion that was begun on another mesh than is designed for it now, as by an earlier release.</summary>
public sealed class StoredMeshTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private static readonly TensorMesh BegunOn = new(
        new Axis([-300, -90, -40, -10, 20, 50, 110, 300]), new Axis([-280, -45, 0, 45, 280]), new Axis([-250, -70, -30, -12, 0]));

    private static readonly InversionJob Job = new(
        new(new() { Layers = [new(0, Material.FromResistivity(70))] }, [Poles(y: -9), Poles(y: 13)])
        {
            Accuracy = Accuracy.Coarse,
            Solver = SolverType.Direct,
        })
    {
        Settings = new() { Iterations = 2, Target = 0.01, Appraises = false },
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task It_resumes_on_its_own_mesh_to_the_undisturbed_result(bool onTwoSilos)
    {
        var (undisturbed, checkpoint) = await RunUndisturbedAsync();
        using var folder = new StateFolder();
        var id = Guid.NewGuid().ToString();
        await (onTwoSilos ? silos.StoreAsync(id, Records(checkpoint)) : folder.StoreAsync(Records(checkpoint)));

        var resumed = (await (onTwoSilos ? silos.RunAsync(Job, id) : folder.RunAsync(Job))).Inversion!;

        Assert.NotEqual(BegunOn.CellCount, Job.Plan().Space!.Mesh.CellCount);
        Assert.Equal(Codec.Encode<Mesh>(BegunOn), Codec.Encode(resumed.Mesh));
        Assert.Equal((2, 3), (checkpoint.State.Iterations.Length, resumed.Iterations.Length));
        Assert.Equal(undisturbed.Conductivity, resumed.Conductivity, (a, b) => Math.Abs(a - b) <= 1e-9 * a);
    }

    [Fact]
    public async Task It_is_refused_if_other_cells_of_that_mesh_are_free_now()
    {
        var state = SampleState.InversionCheckpoint.State;
        using var folder = new StateFolder();
        await folder.StoreAsync(Records(new(new(BegunOn, [3, 4]), state, [], 1)));

        var refusal = await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(Job));

        Assert.Contains("has 2 free cells, and they are not the 112 that this release finds on its mesh", refusal.Message);
    }

    private static DcSurvey Poles(double y)
    {
        // Ground of about 40 Ωm.
        double[] offsets = [21, 44, 68];
        double[] potentials = [.. offsets.Select(offset => (38 + (offset / 20)) / (2 * Math.PI * offset))];
        return new([.. offsets.Select(offset => new DcDatum(new(-33, y, 0), null, new(-33 + offset, y, 0), null))])
        {
            Observed = new([.. potentials], [.. potentials.Select(potential => 0.02 * potential)]),
        };
    }

    private static (string Name, byte[] Bytes)[] Records(InversionCheckpoint checkpoint) =>
        [(JobArchive.JobName, Codec.Encode<Job>(Job)), (JobArchive.CheckpointPrefix + "00000002", Codec.Encode(checkpoint))];

    /// <summary>The result on that mesh, and the checkpoint after the first iteration.</summary>
    private async Task<(InversionResult Result, InversionCheckpoint Checkpoint)> RunUndisturbedAsync()
    {
        var input = new PlanInput(Job, BegunOn);
        var plan = input.Plan();
        await using var fleet = ActivatorUtilities.CreateInstance<UnitFleet>(silos.FirstSilo, plan, new ProgressBoard());
        await fleet.OpenAsync("undisturbed", Codec.Encode(input), Token);
        using var pool = new WorkerPool(1);
        var states = new List<OptimiserState>();
        var run = new FitRun(plan.Space!.NeedsGradientsOnly ? Optimiser.Lbfgs : Optimiser.GaussNewton, from: null, Keep, pool);
        var outcome = await new InversionDriver(Job, plan.Space).RunAsync(new FleetOperator(fleet, new()), accurate: null, run, Token);

        // With fewer units, the second silo would have nothing to do.
        Assert.True(plan.Units.Length >= 2);
        return (outcome.Result, new(ModelCells.Of(plan.Space!), states[1], [], 1));

        Task Keep(OptimiserState state)
        {
            states.Add(state);
            return Task.CompletedTask;
        }
    }
}
