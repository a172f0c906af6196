using System.Globalization;
using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A checkpoint of format 1 holds only a fingerprint of its mesh. Every expected figure here is from release 0.1.0.</summary>
public sealed class Format1Tests : IDisposable
{
    private const string CheckpointName = "checkpoint-00000002";

    private static readonly string Samples = Path.Combine(AppContext.BaseDirectory, "Samples", "version-1");

    private readonly StateFolder folder = new();
    private readonly StateCodec codec = new();

    public static IEnumerable<TheoryDataRow<string, int, int, double>> Meshes =>
        from line in File.ReadLines(Path.Combine(Samples, "meshes.txt"))
        where !line.StartsWith('#')
        let columns = line.Split('|', StringSplitOptions.TrimEntries)
        select new TheoryDataRow<string, int, int, double>(
            columns[0],
            int.Parse(columns[1], CultureInfo.InvariantCulture),
            int.Parse(columns[2], CultureInfo.InvariantCulture),
            double.Parse(columns[3], CultureInfo.InvariantCulture));

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Meshes))]
    public void The_rebuilt_mesh_and_its_free_cells_are_those_of_the_release(string name, int cells, int freeCells, double signature)
    {
        var job = Format1Jobs.Named(name);
        var mesh = Format1Meshes.Design(job.Simulation, job.Region);

        Assert.Equal(cells, mesh.CellCount);
        Assert.Equal(signature, Format1Jobs.Signature(mesh), 1e-9);
        Assert.Equal(freeCells, job.PlanOn(mesh).Space!.FreeCells.Length);
    }

    /// <summary>A new stored property of a mesh would change these, and so orphan every checkpoint of format 1.</summary>
    [Theory]
    [InlineData("tensor", "F6D687F3736B880FFA0EF3DA1E42D19B")]
    [InlineData("curvilinear", "5679495C22D6C6EEFA1092FDC342444B")]
    [InlineData("octree", "D14C967359663EEBB86653CEA7EBCAA9")]
    [InlineData("cylindrical", "A6A1A69564A7D11BA82C746FBEFC131C")]
    public void Each_kind_of_mesh_has_the_fingerprint_that_the_release_gave_it(string kind, string fingerprint) =>
        Assert.Equal(fingerprint, codec.Format1Fingerprint(new(SampleMeshes.OfKind(kind), [2, 5])));

    /// <summary>The sample is a dipole-dipole line over a conductor, on a designed mesh. It was killed after its first iteration.</summary>
    [Fact]
    public async Task An_inversion_that_the_release_began_goes_on_to_its_target()
    {
        var (job, checkpoint) = (Interrupted("job"), Interrupted(CheckpointName));
        await folder.StoreAsync(("job", job), (CheckpointName, checkpoint));

        var result = (await folder.RunAsync(codec.Decode<Job>(job))).Inversion!;

        Assert.Equal(codec.Decode<InversionCheckpoint>(checkpoint).State.Iterations.ToArray(), result.Iterations[..2].ToArray());
        Assert.Equal(StopReason.TargetReached, result.Stop);
        var newest = codec.Decode<InversionCheckpoint>(File.ReadAllBytes(folder.Records("checkpoint*")[^1]));
        Assert.Equal(codec.Decode<InversionCheckpoint>(checkpoint).Cells, codec.Format1Fingerprint(newest.ModelCells!));
    }

    [Fact]
    public async Task An_inversion_of_the_release_takes_new_limits_again_and_again()
    {
        await folder.StoreAsync(("job", Interrupted("job")), (CheckpointName, Interrupted(CheckpointName)));
        var latest = (await JobRunner.LatestAsync(folder.Options.StateFolder, ToyJobs.Token)).Inversion!;
        Assert.Equal((StopReason.Unfinished, 2), (latest.Stop, latest.Iterations.Length));

        var job = (InversionJob)SampleJob(namesTensor: false);

        // A job file that names an accuracy is now read so.
        job = job with { Simulation = job.Simulation with { DesignsMeshes = true } };
        foreach (var limit in new[] { 1, 2 })
        {
            var result = await folder.RunAsync(job with { Settings = job.Settings with { Iterations = limit, Appraises = false } });
            Assert.Equal(limit, result.Inversion!.Iterations[^1].Number);
            Assert.Equal(latest.Iterations.ToArray(), result.Inversion.Iterations[..2].ToArray());
        }
    }

    [Fact]
    public async Task A_checkpoint_whose_mesh_cannot_be_rebuilt_is_refused_and_kept()
    {
        var job = Interrupted("job");
        var other = codec.Decode<InversionCheckpoint>(Interrupted(CheckpointName)) with { Cells = "0F3A" };
        await folder.StoreAsync(("job", job), (CheckpointName, codec.Encode(other)));

        var refusal = await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(codec.Decode<Job>(job)));

        Assert.Contains("the one rebuilt for it is not the same. Finish it with the release that began it", refusal.Message);
        Assert.Single(folder.Records("checkpoint*"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_of_the_release_goes_on_with_tensor_meshes_whether_or_not_its_job_file_names_them(bool namesTensor)
    {
        await folder.StoreAsync(("job", Interrupted("job")));
        using var store = new FolderJobStore(folder.Options.StateFolder);
        var (archive, job) = (new JobArchive(store, codec, JobRunner.EmbeddedJobId), SampleJob(namesTensor));

        await archive.OpenAsync(job);

        Assert.True(archive.AsBegun(job).Simulation.KeepsTensorMesh);
        await Assert.ThrowsAsync<InputException>(() =>
            archive.OpenAsync(job with { Simulation = job.Simulation with { MeshKind = MeshKind.Octree } }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task In_a_later_format_it_is_a_change_of_the_job_to_name_tensor_meshes_or_to_cease_to(bool namesTensor)
    {
        await folder.StoreAsync(("job", codec.Encode(SampleJob(namesTensor))));
        using var store = new FolderJobStore(folder.Options.StateFolder);
        var archive = new JobArchive(store, codec, JobRunner.EmbeddedJobId);

        await archive.OpenAsync(SampleJob(namesTensor));

        Assert.Equal(namesTensor, archive.AsBegun(SampleJob(namesTensor)).Simulation.KeepsTensorMesh);
        await Assert.ThrowsAsync<InputException>(() => archive.OpenAsync(SampleJob(!namesTensor)));
    }

    private Job SampleJob(bool namesTensor)
    {
        var job = codec.Decode<Job>(Interrupted("job"));
        return job with { Simulation = job.Simulation with { KeepsTensorMesh = namesTensor } };
    }

    private static byte[] Interrupted(string record) => File.ReadAllBytes(Path.Combine(Samples, "interrupted", record + ".msgpack"));
}
