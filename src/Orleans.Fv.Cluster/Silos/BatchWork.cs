using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>Asks the solve grains of a batch, the costliest first, and adds their answers in the order of the plan.</summary>
internal sealed class BatchWork
{
    // Answers wait until those before them in the plan have been added, so only so many units are asked ahead.
    private const long WaitingAnswerBytes = 128 << 20;
    private const int MostTries = 3;

    private readonly Batch batch;
    private readonly IGrainFactory grains;
    private readonly TaskCompletionSource<UnitAnswer> broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int unitsDone;

    public BatchWork(Batch batch, SiloRun run, ArraySource? source, SiloResources resources, IGrainFactory grains)
    {
        (this.batch, this.grains) = (batch, grains);
        Outcome = Task.Run(() => RunAsync(run, source, resources));
    }

    public Task<BatchStatus> Outcome { get; }

    public int UnitsDone => unitsDone;

    /// <summary>The sum of the units' terms in model space, once they have all answered.</summary>
    public Patch? Term { get; private set; }

    /// <summary>Starts no further unit.</summary>
    public void Abandon() => broken.TrySetResult(new([], null, [], Failure.Of(new OperationCanceledException(), "The batch")));

    private static async Task<Operands> FetchAsync(Question question, SharedArrays arrays, ArraySource? source, BatchScope scope)
    {
        if (question is not SolveQuestion(var model, var direction, var dataVector))
        {
            return new(await arrays.ResolveAsync<double>(question.Basis!, source));
        }

        Task<IndexRuns> Parameters() => scope.ParametersAsync(model!.Count);
        var fetched = await Task.WhenAll(Fetch(model, Parameters), Fetch(direction, Parameters), Fetch(dataVector, scope.DataAsync));
        return new(fetched[0], fetched[1], fetched[2]);

        async Task<double[]?> Fetch(ArrayHandle? array, Func<Task<IndexRuns>> wanted) =>
            array is null ? null : await arrays.ResolveAsync<double>(array, source, wanted);
    }

    private async Task<BatchStatus> RunAsync(SiloRun run, ArraySource? source, SiloResources resources)
    {
        try
        {
            var (plan, units, question) = (await run.Plan, batch.Units, batch.Question);
            await Task.WhenAll(batch.Departed.Select(unit => Grain(unit).LeaveAsync()));
            var scope = run.ScopeOf(plan, Array.ConvertAll(units, unit => unit.Unit), resources.Pool);
            var operands = await FetchAsync(question, run.Arrays, source, scope);
            var waiting = WaitingAnswerBytes / (1 + (8L * question.ModelAnswerCount));
            var window = (int)Math.Min(units.Length, Math.Max(2 * resources.Budget.Threads, waiting));
            var calls = units[..window].OrderBy(unit => unit.Rank).ToDictionary(unit => unit.Unit, unit => AskAsync(unit, operands));

            var dataCount = question.HasDataAnswer ? units.Sum(unit => plan.Units[unit.Unit].DataIndices.Length) : 0;
            var (values, solves, next) = (new double[dataCount], new UnitSolve[units.Length][], 0);
            var (offers, terrainData, terrainCounts) = (new List<UnitOffer>(), new List<double>(), new int[units.Length]);
            var sum = units.Length > 1 && question.ModelAnswerCount > 0
                ? Patch.Zero(await scope.ParametersAsync(question.ModelAnswerCount))
                : null;
            for (var i = 0; i < units.Length; i++)
            {
                calls.Remove(units[i].Unit, out var call);
                var answer = await await Task.WhenAny(broken.Task, call!);
                if (answer.Failure is { } failure)
                {
                    return new(unitsDone, Failure: failure);
                }

                if (i + window < units.Length)
                {
                    calls[units[i + window].Unit] = AskAsync(units[i + window], operands);
                }

                answer.InDataSpace.CopyTo(values, next);
                if (sum is null)
                {
                    Term = answer.InModelSpace;
                }
                else
                {
                    answer.InModelSpace?.AddTo(sum);
                }

                (next, solves[i]) = (next + answer.InDataSpace.Length, answer.Solves);
                terrainData.AddRange(answer.TerrainData);
                terrainCounts[i] = answer.TerrainData.Length;
                if (answer.Offer is { } offer)
                {
                    offers.Add(offer);
                }
            }

            values = terrainData.Count == 0 ? values : [.. values, .. terrainData];
            Term ??= sum;
            var whole = new BatchAnswer(values.Length, new(values), solves, [.. offers], terrainCounts);
            return new(unitsDone, batch.HoldsTerm ? whole : whole with { Term = Term });
        }
        catch (Exception error) when (error is SiloUnavailableException or OrleansMessageRejectionException)
        {
            // This silo is stopping and takes no more calls. That is no fault of the units, which the coordinator asks elsewhere.
            return new(unitsDone, Failure: Failure.Of(new OperationCanceledException(), "A silo"));
        }
        catch (Exception error)
        {
            return new(unitsDone, Failure: Failure.Of(error, "A silo"));
        }
    }

    /// <summary>Bad input and a solve that does not converge would only fail again. Any other fault may pass.</summary>
    private async Task<UnitAnswer> AskAsync(UnitTerms terms, Operands operands)
    {
        for (var tries = 1; ; tries++)
        {
            var answer = await (batch.Question is ScoringQuestion scoring
                ? Grain(terms.Unit).ScoreAsync(terms, scoring, operands, batch.Trace)
                : Grain(terms.Unit).AnswerAsync(terms, (SolveQuestion)batch.Question, operands, batch.Trace));
            if (answer.Failure is null)
            {
                Interlocked.Increment(ref unitsDone);
                return answer;
            }

            if (answer.Failure.Kind != FailureKind.Fault || tries == MostTries)
            {
                broken.TrySetResult(answer);
                return answer;
            }

            Telemetry.Retries.Add(1);
        }
    }

    private ISolveGrain Grain(int unit) => grains.GetGrain<ISolveGrain>(unit, batch.Run.Id.ToString("N"));
}
