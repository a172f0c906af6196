using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>One round of calls to solve grains.</summary>
/// <param name="Activity">What the user is told.</param>
/// <param name="Ask">Makes the call to a unit, given its index.</param>
/// <param name="Add">Takes the answers one at a time, in the order of the plan.</param>
internal sealed record Round(string Activity, Func<int, ISolveGrain, UnitTerms, Task<UnitAnswer>> Ask, Action<int, UnitAnswer> Add)
{
    /// <summary>The size of one answer, where that limits how many may wait to be added.</summary>
    public long AnswerBytes { get; init; } = 1;
}

/// <summary>The solve grains of one run, spread over the silos. Disposing it stops them and frees their memory.</summary>
internal sealed class UnitFleet(SimulationPlan plan, SiloWorkshop workshop, Placement placement, ProgressBoard board) : IAsyncDisposable
{
    private const long WaitingAnswerBytes = 128 << 20;

    private readonly Guid run = Guid.NewGuid();
    private readonly SiloAddress[] silos = placement.Silos();
    private (ISolveGrain Grain, SiloAddress Silo, UnitTerms Terms)[] members = [];
    private int threadCount;

    public SimulationPlan Plan => plan;

    public SharedArrays Arrays => workshop[run].Arrays;

    /// <summary>Gives each unit its memory and its silo, and brings the job to the silos. Solves nothing.</summary>
    /// <exception cref="InputException">A unit is too large.</exception>
    public async Task OpenAsync(byte[] encodedJob, CancellationToken cancellation)
    {
        workshop.Open(run, plan, placement.ArraysFrom(placement.Here, run));
        SiloBudget[] budgets =
            [workshop.Budget, .. await Task.WhenAll(silos[1..].Select(silo => placement.CallAsync(silo, grain => grain.GetBudgetAsync())))];
        threadCount = budgets.Sum(budget => budget.Threads);
        var memoryBytes = budgets.Min(budget => budget.MemoryBytes);
        var allowances = await workshop.Pool.RunAsync(() => UnitAllowance.Allot(plan, memoryBytes, silos.Length), cancellation)
            .WaitAsync(cancellation);

        int[] costliestFirst = [.. Enumerable.Range(0, allowances.Length).OrderByDescending(unit => allowances[unit].Forecast.Seconds)];
        var chosen = Placement.Assign(costliestFirst, allowances, budgets);
        members = new (ISolveGrain, SiloAddress, UnitTerms)[allowances.Length];
        for (var rank = 0; rank < members.Length; rank++)
        {
            var unit = costliestFirst[rank];
            var terms = new UnitTerms(allowances[unit].MemoryLimit, allowances[unit].Forecast.PeakBytes, rank);
            members[unit] = (placement.SolveGrain(run, unit), silos[chosen[unit]], terms);
        }

        var job = Arrays.Publish(ArrayRole.Job, "job", encodedJob);
        var failures = await Task.WhenAll(silos[1..]
            .Where((_, other) => chosen.Contains(other + 1))
            .Select(silo => placement.CallAsync(silo, grain => grain.OpenAsync(run, placement.Here, job))));
        if (Array.Find(failures, failure => failure is not null) is { } first)
        {
            throw first.ToException();
        }
    }

    /// <summary>Asks the units, the costliest first, and adds their answers in the order of the plan. One failure ends the round.</summary>
    public async Task RunAsync(Round round, int[] units, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        board.Begin(round.Activity, members.Length - units.Length, members.Length);
        var broken = new TaskCompletionSource<UnitAnswer>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var onCancellation = cancellation.Register(() => broken.TrySetCanceled(cancellation));

        var window = (int)Math.Min(units.Length, Math.Max(2 * threadCount, WaitingAnswerBytes / round.AnswerBytes));
        var calls = new Dictionary<int, Task<UnitAnswer>>(window);
        foreach (var unit in units[..window].OrderBy(unit => members[unit].Terms.Rank))
        {
            calls[unit] = AskAsync(unit);
        }

        for (var i = 0; i < units.Length; i++)
        {
            calls.Remove(units[i], out var call);
            var answer = await await Task.WhenAny(broken.Task, call!);
            if (i + window < units.Length)
            {
                calls[units[i + window]] = AskAsync(units[i + window]);
            }

            round.Add(units[i], answer);
        }

        async Task<UnitAnswer> AskAsync(int unit)
        {
            try
            {
                var (grain, silo, terms) = members[unit];
                var answer = await Placement.On(silo, () => round.Ask(unit, grain, terms));
                if (answer.Failure is { } failure)
                {
                    throw failure.ToException();
                }

                board.CountUnit();
                return answer;
            }
            catch (Exception error)
            {
                broken.TrySetException(error);
                throw;
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        // A silo that does not answer is gone, and its memory with it.
        await Task.WhenAll(silos[1..].Select(silo => placement.CloseAsync(silo, run)))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        workshop.Close(run);
    }
}
