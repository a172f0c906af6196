using Orleans.Storage;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

public sealed class StorageTroubleTests
{
    private readonly MemoryStorage storage = new();

    [Fact]
    public async Task A_write_or_a_deletion_whose_answer_is_lost_counts_as_done()
    {
        var slot = new StoredSlot(storage, "slot");
        storage.AfterChange = () => throw new TimeoutException();
        await slot.WriteAsync([1]);
        await slot.WriteAsync([2]);
        Assert.Equal([2], await slot.ReadAsync());
        await slot.DeleteAsync();
        Assert.Empty(storage.Keys);
    }

    [Fact]
    public async Task A_repeated_write_does_not_take_over_what_another_wrote_meanwhile()
    {
        StoredSlot old = new(storage, "slot"), successor = new(storage, "slot");
        storage.AfterChange = () =>
        {
            storage.AfterChange = null;
            Assert.True(successor.ReadAsync().IsCompletedSuccessfully && successor.WriteAsync([2]).IsCompletedSuccessfully);
            throw new TimeoutException();
        };
        await Assert.ThrowsAsync<InconsistentStateException>(() => old.WriteAsync([1]));
        await Assert.ThrowsAsync<InconsistentStateException>(() => old.WriteAsync([3]));
        Assert.Equal([2], await successor.ReadAsync());
    }

    [Fact]
    public async Task A_full_store_refuses_a_job_plainly_and_lets_an_ended_one_be_removed()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), 100 * ToySurvey.UnitBytes);
        var (client, probe) = (cluster.Client, new Probe { BeforeSolve = _ => Probe.Hang() });
        var id = await client.SubmitAsync(Forward(probe), "first", Token);
        Assert.Contains("fv cancel", (await Assert.ThrowsAsync<InputException>(() => client.RemoveAsync(id, Token))).Message);
        await client.CancelAsync(id, Token);
        await client.RemoveAsync(id, Token);
        Assert.Equal(["queue"], cluster.Storage.Keys);

        await cluster.RunAsync(Forward(new()));
        await cluster.UntilAsync(async queue => !Codec.Decode<QueueState>(await queue.ListAsync(null, default)).Jobs[0].HasCoordinator);

        // It fills up while the job is being stored.
        cluster.Storage.AfterChange = () => cluster.Storage.IsFull = true;
        var error = await Assert.ThrowsAsync<ComputationException>(() => client.SubmitAsync(Forward(new()), "third", Token));
        Assert.StartsWith("The job was not queued. Redis is full", error.Message);

        await client.RemoveAsync(Assert.Single(await client.ListAsync(Token)).Id, Token);
        Assert.Empty(await client.ListAsync(Token));
        Assert.Equal(["queue"], cluster.Storage.Keys);
    }
}
