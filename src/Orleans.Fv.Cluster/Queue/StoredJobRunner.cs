using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Runs a job from a cluster's storage, and keeps its <see cref="CoordinatorMark"/> there.</summary>
internal sealed class StoredJobRunner(
    IGrainStorage storage, StateCodec codec, JobExecutor executor, QueueRules rules, ILogger<StoredJobRunner> log)
{
    private const string MarkName = "coordinator";

    private static readonly TimeSpan GaugeInterval = TimeSpan.FromMilliseconds(250);

    /// <exception cref="OperationCanceledException">The job was stopped, or lost its storage, and may be started again.</exception>
    public async Task<byte[]> RunAsync(string id, ProgressBoard board, CancellationToken cancellation)
    {
        using var store = new ClusterJobStore(storage, codec, id);
        try
        {
            using var amendments = new Amendments(storage, codec, id);
            var names = await store.ListAsync(id);
            var last = names.Contains(MarkName) ? codec.Decode<CoordinatorMark>(await store.ReadAsync(id, MarkName)) : null;
            var isResumed = last is not null || names.Any(name => name.StartsWith(StoredJob.CheckpointPrefix, StringComparison.Ordinal));
            var ledger = new LossLedger(rules.FirstPause, mark => store.WriteAsync(id, MarkName, codec.Encode(mark)));
            var goesOn = false;
            using var gauge = new PeriodicTimer(GaugeInterval);
            try
            {
                var takingOver = ledger.TakeOverAsync(last, board, cancellation);
                log.Coordinating(id);
                await takingOver;
                WatchMemoryAsync(gauge, ledger).Ignore();
                return await executor.RunAsync(
                    new(id, await store.ReadAsync(id, StoredJob.JobName), store, board)
                    {
                        Terms = await amendments.ReadTermsAsync(),
                        Losses = ledger,
                        Room = new(isResumed),
                        MayMove = true,
                    },
                    cancellation);
            }
            catch (Exception error) when (error is OperationCanceledException || IsOfStorage(error))
            {
                goesOn = true;
                throw;
            }
            finally
            {
                gauge.Dispose();
                await (goesOn ? ledger.LeaveAsync() : store.DeleteAsync(id, MarkName));
            }
        }
        catch (Exception error) when (IsOfStorage(error))
        {
            throw new OperationCanceledException(null, error);
        }
    }

    private static bool IsOfStorage(Exception error) => error is InconsistentStateException || Retry.IsPassing(error);

    private static async Task WatchMemoryAsync(PeriodicTimer gauge, LossLedger ledger)
    {
        while (await gauge.WaitForNextTickAsync())
        {
            await ledger.NoteMemoryAsync(MemoryGauge.ScarceBytes);
        }
    }
}
