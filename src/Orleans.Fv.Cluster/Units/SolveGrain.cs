using System.Diagnostics;
using Orleans.Concurrency;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// One work unit of one run on the caller's silo; the key is the unit's index and the run's id. Every question names its model,
/// so the grain can rebuild whatever it has lost.
/// </summary>
[Alias("fv.unit")]
internal interface ISolveGrain : IGrainWithIntegerCompoundKey
{
    /// <param name="terms">The unit's memory and rank.</param>
    /// <param name="question">What to compute.</param>
    /// <param name="trace">The span that the work belongs to.</param>
    [Alias("answer"), ResponseTimeout("30.00:00:00")]
    Task<UnitAnswer> AnswerAsync(UnitTerms terms, Question question, string? trace);

    /// <summary>Frees the solution, since the unit has moved to another silo.</summary>
    [Alias("leave"), OneWay]
    Task LeaveAsync();
}

// A stateless worker is local and needs no entry in the directory, which suits a grain whose state is only a cache.
[GrainType("fv.unit"), StatelessWorker(1, removeIdleWorkers: false)]
internal sealed class SolveGrain(SiloWorkshop workshop) : Grain, ISolveGrain
{
    private Residence residence = new();
    private CancellationTokenRegistration? untilClosed;

    public async Task<UnitAnswer> AnswerAsync(UnitTerms terms, Question question, string? trace)
    {
        WorkUnit? unit = null;
        try
        {
            _ = this.GetPrimaryKeyLong(out var runId);
            var run = workshop[Guid.Parse(runId!)];
            unit = (await run.Plan).Units[terms.Unit];
            untilClosed ??= StayUntil(run.Closed);
            var (model, direction, data) =
                (await Resolve(question.Model), await Resolve(question.Direction), await Resolve(question.DataVector));
            var claim = new Claim(residence, question.Model?.Name, terms.PeakBytes, terms.Rank) { Share = run.Share };
            return await workshop.Scheduler.RunAsync(claim, Work, run.Closed);

            async Task<double[]?> Resolve(ArrayHandle? array) => array is null ? null : await run.Arrays.ResolveAsync<double>(array);

            UnitAnswer Work()
            {
                using var span = Telemetry.Spans.StartActivity("unit", ActivityKind.Internal, trace)?.SetTag("fv.unit", unit.Name);
                if (residence.Solution is null || residence.Model != question.Model?.Name)
                {
                    residence.Replace(unit.Solve(model, residence.Solution, terms.MemoryLimit), question.Model?.Name);
                }

                var answer = Ask(residence.Solution!, direction, data is null ? null : Array.ConvertAll(unit.DataIndices, at => data[at]));
                if (model is null)
                {
                    residence.Clear();
                }

                return answer;
            }
        }
        catch (Exception error)
        {
            return new([], [], [], Failure.Of(error, $"The unit \"{unit?.Name}\""));
        }
    }

    public Task LeaveAsync()
    {
        workshop.Scheduler.Release(residence);
        residence = new();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        untilClosed?.Unregister();
        workshop.Scheduler.Release(residence);
        return Task.CompletedTask;
    }

    private static UnitAnswer Ask(UnitSolution solution, double[]? direction, double[]? data)
    {
        var image = direction is not null ? solution.Multiply(direction) : data is null ? solution.Data : [];
        var term = data is null ? [] : solution.MultiplyTransposed(direction is null ? data : [.. data.Zip(image, (a, b) => a * b)]);
        return new(image, term, Array.ConvertAll(solution.TakeSolves(), UnitSolve.Of));
    }

    private CancellationTokenRegistration StayUntil(CancellationToken closed)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        return closed.Register(() =>
        {
            workshop.Scheduler.Release(residence);
            GrainContext.Deactivate(new(DeactivationReasonCode.ApplicationRequested, "The run has ended."));
        });
    }
}
