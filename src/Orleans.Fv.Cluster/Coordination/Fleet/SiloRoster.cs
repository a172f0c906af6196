namespace Orleans.Fv.Cluster;

/// <summary>A silo that a run may use.</summary>
internal sealed record Member(SiloAddress Address, SiloBudget Budget)
{
    private readonly TaskCompletionSource<bool> leaving = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends when the silo leaves, and says whether it did so in good order.</summary>
    public Task<bool> Left => leaving.Task;

    public void Leave(bool inOrder) => leaving.TrySetResult(inOrder);
}

/// <summary>Follows the cluster's membership for one run.</summary>
internal sealed class SiloRoster(Placement placement, SiloBudget own)
{
    private static readonly TimeSpan GatherTimeout = TimeSpan.FromSeconds(2);

    private readonly Dictionary<SiloAddress, Task<SiloBudget>> asked = [];

    /// <summary>The coordinator's own silo first.</summary>
    public List<Member> Members { get; } = [new(placement.Here, own)];

    /// <summary>Gives the silos a moment to answer. One that is slower joins later.</summary>
    public async Task GatherAsync()
    {
        Refresh();
        await ((Task)Task.WhenAll(asked.Values)).WaitAsync(GatherTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Refresh();
    }

    /// <summary>Never waits.</summary>
    public void Refresh()
    {
        foreach (var member in Members.Where(member => placement.StatusOf(member.Address) != SiloStatus.Active).ToArray())
        {
            // Stopping is the state of a silo that is going down without grace.
            member.Leave(inOrder: placement.StatusOf(member.Address) == SiloStatus.ShuttingDown);
            Members.Remove(member);
        }

        foreach (var silo in placement.ActiveSilos().Except(Members.Select(member => member.Address)).Order().ToArray())
        {
            if (!asked.TryGetValue(silo, out var budget) || budget.IsFaulted || budget.IsCanceled)
            {
                (asked[silo] = placement.CallAsync(silo, grain => grain.GetBudgetAsync())).Ignore();
            }
            else if (budget.IsCompletedSuccessfully && budget.Result.Release == own.Release)
            {
                Members.Add(new(silo, budget.Result));
            }
        }
    }
}
