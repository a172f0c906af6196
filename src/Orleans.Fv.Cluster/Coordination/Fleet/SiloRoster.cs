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
internal sealed class SiloRoster
{
    private static readonly TimeSpan GatherTimeout = TimeSpan.FromSeconds(2);

    private readonly Dictionary<SiloAddress, Task<SiloBudget>> asked = [];
    private readonly List<Member> lost = [];
    private readonly Placement placement;
    private readonly SiloBudget own;

    public SiloRoster(Placement placement, SiloBudget own)
    {
        (this.placement, this.own, Home) = (placement, own, new(placement.Here, own));
        Members = [Home];
    }

    /// <summary>The coordinator's own silo.</summary>
    public Member Home { get; private set; }

    /// <summary>The coordinator's own silo first.</summary>
    public List<Member> Members { get; }

    /// <summary>The whole of each, with nothing set aside.</summary>
    public SiloBudget[] Budgets => [.. Members.DefaultIfEmpty(Home).Select(member => member == Home ? own : member.Budget)];

    /// <summary>Whether every silo had said what it has at the last refresh, and this one is not stopping.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Takes the coordinator's own memory from what its silo has for units. No unit may have been placed yet.</summary>
    public void SetAsideAtHome(long bytes)
    {
        Members.Remove(Home);
        Home = Home with { Budget = own with { MemoryBytes = own.MemoryBytes - bytes } };
        Members.Insert(0, Home);
    }

    /// <summary>The silos that were lost without notice since the last call.</summary>
    public Member[] TakeLost()
    {
        Member[] taken = [.. lost];
        lost.Clear();
        return taken;
    }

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
            var isInOrder = placement.StatusOf(member.Address) == SiloStatus.ShuttingDown;
            member.Leave(isInOrder);
            Members.Remove(member);
            lost.AddRange(isInOrder ? [] : [member]);
        }

        IsSettled = Members.Contains(Home);
        foreach (var silo in placement.ActiveSilos().Except(Members.Select(member => member.Address)).Order().ToArray())
        {
            var budget = asked.GetValueOrDefault(silo);
            IsSettled &= budget is { IsCompletedSuccessfully: true };
            if (budget is null || budget.IsFaulted || budget.IsCanceled)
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
