using System.Diagnostics;
using Orleans.Concurrency;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// One unit of one run on the caller's silo; the key is the unit's index and the run's id. Every question names its basis,
/// so the grain can rebuild whatever it has lost.
/// </summary>
[Alias("fv.unit")]
internal interface ISolveGrain : IGrainWithIntegerCompoundKey
{
    /// <param name="terms">The unit's memory and rank.</param>
    /// <param name="question">What to compute.</param>
    /// <param name="operands">The arrays that the question names.</param>
    /// <param name="trace">The span that the work belongs to.</param>
    [Alias("answer"), ResponseTimeout("30.00:00:00")]
    Task<UnitAnswer> AnswerAsync(UnitTerms terms, SolveQuestion question, Operands operands, string? trace);

    /// <summary>Gives the best offer of a scoring unit.</summary>
    [Alias("score"), ResponseTimeout("30.00:00:00")]
    Task<UnitAnswer> ScoreAsync(UnitTerms terms, ScoringQuestion question, Operands operands, string? trace);

    /// <summary>Frees the solution, since the unit has moved to another silo.</summary>
    [Alias("leave"), OneWay]
    Task LeaveAsync();
}

// A stateless worker is local and needs no entry in the directory, which suits a grain whose state is only a cache.
[GrainType("fv.unit"), StatelessWorker(1, removeIdleWorkers: false)]
internal sealed class SolveGrain(SiloResources resources) : Grain, ISolveGrain
{
    private UnitCache cache = new();
    private CancellationTokenRegistration? untilClosed;

    public Task<UnitAnswer> AnswerAsync(UnitTerms terms, SolveQuestion question, Operands operands, string? trace) =>
        WorkAsync(terms, question, trace, plan =>
        {
            var (unit, model) = (plan.Units[terms.Unit], operands.Basis);
            if (!cache.IsFor(question.Model?.Name) || (cache.Solution!.IsDraft && question.NeedsFinishedFields))
            {
                var solution = question.IsDraft
                    ? unit.Draft(model!, cache.Solution, terms.MemoryLimit)
                    : unit.Solve(model, cache.Solution, terms.MemoryLimit);
                cache.Replace(solution, question.Model?.Name);
            }

            var answer = Ask(unit, cache.Solution!, operands);
            if (model is null)
            {
                cache.Clear();
            }

            return answer;
        });

    public Task<UnitAnswer> ScoreAsync(UnitTerms terms, ScoringQuestion question, Operands operands, string? trace) =>
        WorkAsync(terms, question, trace, plan =>
        {
            if (!cache.IsFor(question.Table.Name))
            {
                cache.Replace(plan.Scorer(terms.Unit).Score(operands.Basis!), question.Table.Name);
            }

            return new([], null, []) { Offer = UnitOffer.Of(cache.Scores!.Best(question.Chosen, question.PriceShare)) };
        });

    public Task LeaveAsync()
    {
        resources.Scheduler.Release(cache);
        cache = new();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        untilClosed?.Unregister();
        resources.Scheduler.Release(cache);
        return Task.CompletedTask;
    }

    private static UnitAnswer Ask(WorkUnit unit, UnitSolution solution, Operands operands)
    {
        var (model, direction, data) = operands;
        var image = direction is not null ? solution.Multiply(direction) : data is null ? solution.Data : [];
        Patch? term = null;
        if (data is not null)
        {
            double[] weights = [.. unit.DataIndices.Select((at, own) => data[at] * (direction is null ? 1 : image[own]))];
            var places = unit.Seen ?? IndexRuns.Between(0, model!.Length);
            term = new(places.Bounds, new(solution.MultiplyTransposed(weights, places)));
        }

        return new(image, term, Array.ConvertAll(solution.TakeSolves(), UnitSolve.Of))
        {
            TerrainData = direction is null && data is null ? solution.TerrainData ?? [] : [],
        };
    }

    /// <summary>Does some work on a thread of the silo, when the unit's memory is free.</summary>
    private async Task<UnitAnswer> WorkAsync(UnitTerms terms, Question question, string? trace, Func<JobPlan, UnitAnswer> work)
    {
        string? name = null;
        try
        {
            _ = this.GetPrimaryKeyLong(out var runId);
            var run = resources[Guid.Parse(runId!)];
            var plan = await run.Plan;
            name = plan.NameOf(terms.Unit);
            untilClosed ??= StayUntil(run.Closed);
            var claim = new Claim(cache, question.Basis?.Name, terms.PeakBytes, terms.Rank) { Share = run.Share, RowBytes = plan.RowBytes };
            return await resources.Scheduler.RunAsync(claim, Traced, run.Closed);

            UnitAnswer Traced()
            {
                using var span = Telemetry.Spans.StartActivity("unit", ActivityKind.Internal, trace)?.SetTag("fv.unit", name);
                return work(plan);
            }
        }
        catch (Exception error)
        {
            return new([], null, [], Failure.Of(error, $"The unit \"{name}\""));
        }
    }

    private CancellationTokenRegistration StayUntil(CancellationToken closed)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        return closed.Register(() =>
        {
            resources.Scheduler.Release(cache);
            GrainContext.Deactivate(new(DeactivationReasonCode.ApplicationRequested, "The run has ended."));
        });
    }
}
