using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A job through the public plan and operator.</summary>
public sealed class LibraryJobTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fv-library-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task A_plan_has_the_units_of_the_job_and_refuses_what_a_run_would()
    {
        var job = RealJobs.Inverse([.. Enumerable.Repeat(1.0, 10)], startResistivity: 40);

        var plan = await RunPlan.CreateAsync(job, new() { Threads = 1 }, Token);

        Assert.Equal(job.Simulation.Mesh, Assert.Single(plan.Meshes));
        Assert.Equal([0, 0, 0, 0], plan.Units.Select(unit => unit.Mesh));
        Assert.Equal((10 * 8 * 5, 2), (plan.Model!.FreeCells.Length, plan.Iterations));
        Assert.InRange(plan.PeakBytes, plan.Units.Max(unit => unit.PeakBytes), long.MaxValue);
        Assert.InRange(plan.IterationSeconds, double.Epsilon, plan.Seconds / 2);
        await Assert.ThrowsAsync<InputException>(() => RunPlan.CreateAsync(job, new() { MemoryBytes = 1000 }, Token));
        await Assert.ThrowsAsync<InputException>(() => RunPlan.CreateAsync(job, new() { Silos = 0 }, Token));
    }

    [Fact]
    public async Task The_problem_of_a_job_file_on_its_operator_is_the_inversion_of_that_job()
    {
        string PathOf(string name) => Path.Combine(folder.FullName, name);
        var mesh = new TensorMesh(Axis.Uniform(-125, 125, 6), Axis.Uniform(-100, 100, 6), Axis.Uniform(-120, 90, 7));
        new ModelFile(mesh, [new("active", [.. Enumerable.Range(0, mesh.CellCount).Select(cell => cell % 6 == 0 ? 0.0 : 1)])])
            .Write(PathOf("mask.mod"));
        var stations = new MtSurvey(
            [new("s1", new(3, 4, 0))],
            [new(0, 900, MtComponent.Zxy), new(0, 900, MtComponent.Zyx) { Quantity = MtQuantity.ApparentResistivity }]);
        SurveyFile.Write(PathOf("mt.csv"), [stations with { Observed = new([0.3, 0.31, 25, 0], [0.01, 0.01, 1, 1]) }]);
        await File.WriteAllTextAsync(
            PathOf("job.yaml"),
            """
            mesh: {file: mask.msh}
            model: {layers: [{top: 0, resistivity: 40}]}
            survey: {method: mt, data: mt.csv}
            inversion: {iterations: 2, optimiser: gauss-newton, region: {z: [-90, 0]}, mask: mask.mod, bounds: [22, 60]}
            """,
            Token);
        var file = JobFile.Load(PathOf("job.yaml"));
        await using var runner = await JobRunner.StartEmbeddedAsync(new(PathOf("state")) { Threads = 1 }, Token);
        var expected = (await runner.RunAsync(file.Job, null, Token)).Inversion!;

        await using var forward = runner.Open(file);
        var found = await forward.CreateProblem().SolveAsync(forward, null, Token);

        Assert.Equal([0.3, 0.31, 25, 0], forward.Observed!.Values);
        Assert.Equal(5 * 6 * 3, forward.FreeCells.Length);
        Assert.InRange(found.Rms, 0, found.Iterations[0].Rms / 2);
        Assert.Equal(expected.Iterations[^1].Rms, found.Rms, 1e-4);
        var model = forward.FreeCells.Select(cell => Math.Log(expected.Conductivity[cell]));
        Assert.Equal(model, found.Model, (one, other) => Math.Abs(one - other) < 1e-4);
    }
}
