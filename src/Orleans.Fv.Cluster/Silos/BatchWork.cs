using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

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

    public BatchWork(Batch batch, SiloRun run, int threads, IGrainFactory grains)
    {
        (this.batch, this.grains) = (batch, grains);
        Outcome = Task.Run(() => RunAsync(run, threads));
    }

    public Task<BatchStatus> Outcome { get; }

    public int UnitsDone => unitsDone;

    /// <summary>Starts no further unit.</summary>
    public void Abandon() => broken.TrySetResult(new([], [], [], Failure.Of(new OperationCanceledException(), "The batch")));

    private async Task<BatchStatus> RunAsync(SiloRun run, int threads)
    {
        try
        {
            var (plan, units, question) = (await run.Plan, batch.Units, batch.Question);
            await Task.WhenAll(batch.Departed.Select(unit => Grain(unit).LeaveAsync()));
            var window = (int)Math.Min(units.Length, Math.Max(2 * threads, WaitingAnswerBytes / (1 + (8L * question.ModelAnswerCount))));
            var calls = units[..window].OrderBy(unit => unit.Rank).ToDictionary(unit => unit.Unit, AskAsync);

            var dataCount = question.HasDataAnswer ? units.Sum(unit => plan.Units[unit.Unit].DataIndices.Length) : 0;
            var (values, solves, next) = (new double[dataCount + question.ModelAnswerCount], new UnitSolve[units.Length][], 0);
            var (offers, terrainData, terrainCounts) = (new List<UnitOffer>(), new List<double>(), new int[units.Length]);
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
                    calls[units[i + window].Unit] = AskAsync(units[i + window]);
                }

                answer.InDataSpace.CopyTo(values, next);
                TensorPrimitives.Add(values.AsSpan(dataCount), answer.InModelSpace, values.AsSpan(dataCount));
                (next, solves[i]) = (next + answer.InDataSpace.Length, answer.Solves);
                terrainData.AddRange(answer.TerrainData);
                terrainCounts[i] = answer.TerrainData.Length;
                if (answer.Offer is { } offer)
                {
                    offers.Add(offer);
                }
            }

            values = terrainData.Count == 0 ? values : [.. values, .. terrainData];
            return new(unitsDone, new(values.Length, PackedVector.Of(values), solves, [.. offers], terrainCounts));
        }
        catch (Exception error)
        {
            return new(unitsDone, Failure: Failure.Of(error, "A silo"));
        }
    }

    /// <summary>Bad input and a solve that does not converge would only fail again. Any other fault may pass.</summary>
    private async Task<UnitAnswer> AskAsync(UnitTerms terms)
    {
        for (var tries = 1; ; tries++)
        {
            var answer = await (batch.Question is ScoringQuestion scoring
                ? Grain(terms.Unit).ScoreAsync(terms, scoring, batch.Trace)
                : Grain(terms.Unit).AnswerAsync(terms, (SolveQuestion)batch.Question, batch.Trace));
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
