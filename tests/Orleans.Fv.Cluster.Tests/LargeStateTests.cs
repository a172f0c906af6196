using Orleans.Fv.Inversion;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>L-BFGS on 60 parameters, whose vectors count as large and are stored in two pieces each.</summary>
public sealed class LargeStateTests : IDisposable
{
    private const int VectorBytes = 60 * sizeof(double);

    private static readonly StateCodec Small = new(typeof(ToySurvey).Assembly) { LeastBlobBytes = VectorBytes, PieceBytes = 300 };

    private readonly StateFolder folder = new();
    private readonly Probe probe = new();

    private InversionJob Job =>
        Inverse(probe) with { Settings = new() { Optimiser = Optimiser.Lbfgs, Target = 1e-9, Iterations = 3, Appraises = false } };

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_inversion_resumes_from_blobs_even_if_one_is_damaged_and_leaves_none_that_no_record_names(bool damages)
    {
        using var other = new StateFolder();
        var undisturbed = await other.RunAsync(Job);
        await InterruptAsync(probe, undisturbed.Solves.Length - 1, RunAsync);
        if (damages)
        {
            var checkpoints = Array.ConvertAll(folder.Records("checkpoint*"), NamedBy);
            var piece = folder.Records(checkpoints[1].Except(checkpoints[0]).First() + "*")[0];
            File.WriteAllBytes(piece, new byte[new FileInfo(piece).Length]);
        }

        var resumed = await RunAsync(Token);

        AssertSameInversion(undisturbed, resumed);
        Assert.Equal(damages, resumed.Warnings.Any(warning => warning.Contains("is not whole")));
        Assert.True(probe.Solves.Count < undisturbed.Solves.Length);
        Assert.Equal(
            folder.Records("checkpoint*").Concat(folder.Records("result*")).SelectMany(NamedBy).Distinct().Order(),
            folder.Records("array*").Select(file => Blob.NameOf(Path.GetFileName(file))).Distinct().Order());
        AssertSameInversion(undisturbed, await RunAsync(Token));

        static string[] NamedBy(string file) => [.. StateCodec.BlobsIn(File.ReadAllBytes(file)).Select(named => named.Blob.Name)];
    }

    [Fact]
    public async Task A_cluster_stores_a_pair_once_and_the_next_coordinator_reads_it()
    {
        var (storage, pairs, keys) = (new MemoryStorage(), new List<StepPair>(), new HashSet<string>());
        storage.BeforeWrite = key => keys.Add(key);
        for (var step = 1; step <= 4; step++)
        {
            using var store = new ClusterJobStore(storage, Small, "job");
            var archive = new JobArchive(store, Small, "job");
            await archive.OpenAsync(Job);
            await archive.BeginAsync(Small.Encode<Job>(Job), JobTerms.Of(Job), []);
            var read = await archive.ReadCheckpointsAsync<QuasiNewtonMemory>().FirstOrDefaultAsync(Token);
            Assert.Equal(pairs.TakeLast(2).Select(pair => pair.Dual), read?.Pairs.Select(pair => pair.Dual) ?? []);

            pairs.Add(new(Testing.Samples.Random(60, step), Testing.Samples.Random(60, 10 + step)));
            await archive.AddCheckpointAsync(new QuasiNewtonMemory([], [.. pairs.TakeLast(2)], step));
            await archive.KeepNewestCheckpointsAsync(2);
        }

        // Beside the index and the job, four checkpoints and four pairs were written. Two checkpoints and three pairs are left.
        Assert.Equal((2 + 4 + (4 * 4), 2 + 2 + (3 * 4)), (keys.Count, storage.Keys.Length));
    }

    [Fact]
    public async Task Fewer_pairs_are_kept_if_they_do_not_fit_and_a_job_that_cannot_fit_gets_the_figures()
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(Job, With(vectors: 38)));
        Assert.Contains("needs about 3.028 MB of memory, with 0.028 MB for the optimiser, but the limit is 3.027 MB", refusal.Message);

        var result = await folder.RunAsync(Job, With(vectors: 45));
        Assert.Contains(result.Warnings, warning => warning.StartsWith("L-BFGS remembered 4 steps in place of 20"));
        Assert.Equal(4, Codec.Decode<InversionCheckpoint>(File.ReadAllBytes(folder.Records("checkpoint*")[^1])).State.Memory!.Pairs.Length);

        EmbeddedOptions With(int vectors) => folder.Options with { MemoryBytes = ToySurvey.UnitBytes + (vectors * VectorBytes * 3 / 2) };
    }

    private async Task<JobResult> RunAsync(CancellationToken cancellation)
    {
        await using var runner = await JobRunner.StartEmbeddedAsync(folder.Options, Small, Token);
        return await runner.RunAsync(Job, null, cancellation);
    }
}
