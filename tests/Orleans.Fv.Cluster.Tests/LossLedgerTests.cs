using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

[Quick]
public sealed class LossLedgerTests
{
    private const string Work = "solved the unit \"toy 2\"";

    private byte[]? stored;

    [Fact]
    public async Task Coordinators_that_are_lost_only_under_one_unit_fail_the_job_with_its_name()
    {
        await LoseAsync(6, ledger => ledger.NoteAsync(Work));
        Assert.Contains($"lost while it {Work}", (await Assert.ThrowsAsync<SilosLostException>(TakeOverAsync)).Message);
    }

    [Fact]
    public async Task A_report_of_scarce_memory_fails_it_sooner_and_with_the_figure()
    {
        await LoseAsync(4, ledger => Task.WhenAll(ledger.NoteAsync(null), ledger.NoteMemoryAsync(7_300_000_000)));
        Assert.Contains("running out, at 7.3 GB", (await Assert.ThrowsAsync<SilosLostException>(TakeOverAsync)).Message);
    }

    [Fact]
    public async Task Coordinators_that_are_also_lost_with_nothing_to_solve_never_fail_it()
    {
        for (var round = 0; round < 10; round++)
        {
            await LoseAsync(3 + round, ledger => ledger.NoteAsync(Work));
            await LoseAsync(1, ledger => ledger.NoteAsync(null));
        }

        Assert.True((await TakeOverAsync()).IsWary);
    }

    [Fact]
    public async Task Neither_a_hand_over_nor_a_loss_after_a_checkpoint_makes_the_next_coordinator_wary()
    {
        await LoseAsync(9, ledger => ledger.LeaveAsync());
        Assert.False((await TakeOverAsync()).IsWary);
        await LoseAsync(9, ledger => ledger.AdvanceAsync());
        Assert.False((await TakeOverAsync()).IsWary);
    }

    private async Task LoseAsync(int coordinators, Func<LossLedger, Task> lastDeed)
    {
        for (var lost = 0; lost < coordinators; lost++)
        {
            await lastDeed(await TakeOverAsync());
        }
    }

    private async Task<LossLedger> TakeOverAsync()
    {
        var ledger = new LossLedger(TimeSpan.Zero, mark => Task.FromResult(stored = Codec.Encode(mark)));
        await ledger.TakeOverAsync(stored is null ? null : Codec.Decode<CoordinatorMark>(stored), new(), Token);
        return ledger;
    }
}
