using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>One question to many units.</summary>
/// <param name="Activity">What the user is told.</param>
/// <param name="Question">What is asked.</param>
/// <param name="Add">Takes the answers one at a time, as they come: the units, and what a silo made of them. It is given
/// units again if their silo was lost before their terms in model space were added.</param>
internal sealed record Round(string Activity, Question Question, Action<UnitTerms[], BatchAnswer> Add)
{
    /// <summary>How many units the progress counts, with those that are not asked again. Null stands for those that give data.</summary>
    public int? Total { get; init; }
}

/// <summary>The units of one run, spread over whatever silos there are. Disposing it stops them and frees their memory.</summary>
internal sealed class UnitFleet(
    JobPlan plan, SiloResources resources, Placement placement, ProgressBoard board, ILogger<UnitFleet> log)
    : IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly Guid id = Guid.NewGuid();
    private readonly SiloRoster roster = new(placement, resources.Budget);
    private readonly HashSet<SiloAddress> visited = [];
    private readonly UnitAllowance[] allowances = new UnitAllowance[plan.UnitCount];
    private SiloBudget[] budgets = [];
    private UnitTerms[] terms = [];
    private UnitHomes? homes;
    private ArrayRoutes? routes;
    private RunHandle? run;
    private string? lastModel;
    private long batchCount;

    public JobPlan Plan => plan;

    /// <summary>For the silos that there were at the latest model.</summary>
    public JobForecast Forecast { get => field ?? throw new InvalidOperationException("The fleet is not open."); private set; }

    public SharedArrays Arrays => resources[id].Arrays;

    public SiloRoster Roster => roster;

    public UnitAllowance[] Allowances => allowances;

    public LossLedger Losses { get; init; } = new();

    public RoomSearch Room { get; init; } = new();

    private UnitSuspects Suspects => field ??= new(plan, Losses, placement.Here);

    /// <summary>Gives each unit its memory. Solves nothing.</summary>
    /// <param name="jobId">The job's id, for the log.</param>
    /// <param name="encodedInput">The <see cref="PlanInput"/> that the plan came from, for the other silos.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">A unit is too large.</exception>
    public async Task OpenAsync(string jobId, byte[] encodedInput, CancellationToken cancellation)
    {
        resources.Open(id, () => new(placement.Here, plan));
        run = new(id, jobId, placement.Here, Arrays.Publish(ArrayRole.PlanInput, "input", encodedInput));
        await Losses.NoteAsync(null);
        await Room.UntilFitsAsync(() => AllotAsync(cancellation), roster, board, cancellation);
        (homes, routes) = (plan.Space is null ? null : new(allowances), new(roster));
    }

    /// <summary>The silos that there are now. Ask between rounds.</summary>
    public async Task<SiloBudget[]> SilosAsync()
    {
        await roster.GatherAsync();
        return roster.Budgets;
    }

    /// <summary>Asks the units. Those of a silo that leaves are asked elsewhere; a failure of a unit ends the round.</summary>
    /// <returns>The sum of their terms in model space.</returns>
    public async Task<double[]> RunAsync(Round round, int[] units, CancellationToken cancellation)
    {
        if (homes is not null && lastModel != round.Question.Basis?.Name)
        {
            await FollowSilosAsync(cancellation);
        }

        var (sum, firstBatch) = (new RoundSum(id, round.Question.ModelAnswerCount, roster, placement), batchCount + 1);
        var (open, pending) = (new OpenUnits(units.Select(unit => terms[unit]), allowances, homes, Suspects), new List<SentBatch>());
        var total = round.Total ?? plan.Units.Length;
        var (done, isNewModel) = (total - units.Length, lastModel != round.Question.Basis?.Name);
        lastModel = round.Question.Basis?.Name;
        var (work, finishedWork, clock) = (units.Sum(unit => allowances[unit].Seconds), 0.0, Stopwatch.StartNew());
        var (pace, earlierShare) = (new RoundPace(work, Forecast.RoundSeconds(units)), (double)done / Math.Max(1, total));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            for (; ; isNewModel = false)
            {
                cancellation.ThrowIfCancellationRequested();
                if (open.IsEmpty && pending.Count == 0 && await sum.TryAddUpAsync(PollInterval, cancellation) is { } added)
                {
                    board.Show(round.Activity, done, total, shareDone: 1);
                    return added;
                }

                roster.Refresh();
                Array.ForEach(roster.TakeLost(), lost => Suspects.CountLoss(lost, pending));
                foreach (var sent in sum.TakeLost())
                {
                    PutBack(sent, open);
                    (done, finishedWork) = (done - sent.Batch.Units.Length, finishedWork - SecondsOf(sent));
                }

                var takers = Suspects.ChooseTakers(roster.Members, allowances);
                homes?.Settle(takers, mayMove: isNewModel);
                Dispatch(round.Question, open, pending, firstBatch, stop.Token);
                var activity = pending.Count > 0
                    ? round.Activity
                    : Suspects.Pause ?? $"waiting for a silo with room for \"{plan.NameOf(open.First.Unit)}\"";
                var (finished, running) = WorkIn(pending);
                board.Show(
                    activity,
                    done + pending.Sum(sent => sent.UnitsDone),
                    total,
                    double.Lerp(earlierShare, 1, (finishedWork + finished) / work),
                    pending.Count > 0 ? pace.SecondsLeft(clock.Elapsed.TotalSeconds, finishedWork + finished, running) : null);

                // An inversion deals all its units at once, so it has nothing to do before the last silo has answered.
                Task[] outcomes = [.. pending.Select(sent => sent.Outcome)];
                outcomes = homes is not null && open.IsEmpty ? [Task.WhenAll(outcomes)] : outcomes;
                await Task.WhenAny([.. outcomes, Task.Delay(PollInterval, stop.Token)]);
                foreach (var sent in pending.FindAll(sent => sent.Outcome.IsCompleted))
                {
                    pending.Remove(sent);
                    if (await sent.Outcome is { } answer)
                    {
                        Suspects.Clear(sent);
                        round.Add(sent.Batch.Units, answer);
                        sum.Add(sent, answer);
                        (done, finishedWork) = (done + sent.Batch.Units.Length, finishedWork + SecondsOf(sent));
                    }
                    else
                    {
                        PutBack(sent, open);
                    }
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        // A silo that does not answer is gone, and its memory with it.
        var closing = visited.Where(silo => placement.StatusOf(silo) == SiloStatus.Active)
            .Select(silo => placement.CallAsync(silo, grain => grain.CloseAsync(id)));
        await Task.WhenAll(closing).WaitAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        resources.Close(id);
    }

    private async Task AllotAsync(CancellationToken cancellation)
    {
        var now = budgets = roster.Budgets;
        (await resources.Pool.RunAsync(() => UnitAllowance.Allot(plan, now), cancellation).WaitAsync(cancellation)).CopyTo(allowances, 0);
        Forecast = new(plan, allowances, now);
        terms =
        [
            .. allowances.Index().OrderByDescending(unit => unit.Item.Seconds)
                .Select((unit, rank) => new UnitTerms(unit.Index, unit.Item.MemoryLimit, unit.Item.Forecast.PeakBytes, rank))
                .OrderBy(unit => unit.Unit),
        ];
    }

    /// <summary>Shares out the memory of the silos that there are now. Only a new model is solved within the new shares.</summary>
    private async Task FollowSilosAsync(CancellationToken cancellation)
    {
        roster.Refresh();
        try
        {
            await (roster.Budgets.SequenceEqual(budgets) ? Task.CompletedTask : AllotAsync(cancellation));
        }
        catch (InputException)
        {
            // The old shares stay, and the unit that fits nowhere waits for a silo with room.
        }
    }

    private double SecondsOf(SentBatch sent) => sent.Batch.Units.Sum(unit => allowances[unit.Unit].Seconds);

    /// <summary>The forecast seconds of the batches' finished units, and of each running one. A silo takes the costliest first.</summary>
    private (double Finished, double[] Running) WorkIn(List<SentBatch> pending)
    {
        var (finished, running, busy) = (0.0, new List<double>(), pending.ToLookup(sent => sent.Silo.Address));
        foreach (var sent in pending)
        {
            double[] seconds = [.. sent.Batch.Units.Select(unit => allowances[unit.Unit].Seconds).OrderDescending()];
            var (done, threads) = (sent.UnitsDone, sent.Silo.Budget.Threads / busy[sent.Silo.Address].Count());
            finished += seconds.Take(done).Sum();
            running.AddRange(seconds.Skip(done).Take(Math.Max(1, threads)));
        }

        return (finished, [.. running]);
    }

    /// <summary>Deals batches round the silos until none takes more.</summary>
    private void Dispatch(Question question, OpenUnits open, List<SentBatch> pending, long firstBatch, CancellationToken cancellation)
    {
        var threads = roster.Members.Sum(member => member.Budget.Threads);
        for (var before = -1; before < pending.Count && !open.IsEmpty;)
        {
            before = pending.Count;
            var busy = pending.ToLookup(sent => sent.Silo);
            foreach (var silo in roster.Members)
            {
                if (open.Take(silo, [.. busy[silo]], threads) is [var first, ..] units)
                {
                    var batch = new Batch(run!, ++batchCount, question, units)
                    {
                        // Silos may hold terms until the round ends.
                        OldestWanted = question.ModelAnswerCount > 0 ? firstBatch : pending.FirstOrDefault()?.Batch.Number ?? batchCount,
                        Departed = homes?.TakeDeparted(silo) ?? [],
                        Trace = Activity.Current?.Id,
                    };
                    var noted = Suspects.AnnounceAsync(batch, silo);
                    batch = routes!.Route(batch, silo.Address, Arrays);
                    visited.UnionWith([silo.Address, .. batch.Above]);
                    pending.Add(new(batch, silo, placement, noted, Suspects.GoesAlone(first.Unit, silo), cancellation));
                }
            }
        }
    }

    private void PutBack(SentBatch lost, OpenUnits open)
    {
        log.Moving(run!.JobId, lost.Batch.Units.Length, lost.Silo.Address.Endpoint);
        Telemetry.Retries.Add(lost.Batch.Units.Length);
        open.PutBack(lost.Batch.Units);
    }
}
