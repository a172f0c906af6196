using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

[GrainType("fv.unit")]
internal sealed class SolveGrain(SiloWorkshop workshop) : Grain, ISolveGrain
{
    private readonly Residence residence = new();
    private CancellationTokenRegistration? untilClosed;

    public Task<UnitAnswer> PredictAsync(UnitTerms terms, ArrayHandle? model) =>
        AnswerAsync(terms, model, direction: null, (solution, _) => (solution.Data, null));

    public Task<UnitAnswer> MultiplyAsync(UnitTerms terms, ArrayHandle model, ArrayHandle direction, PackedVector? weights) =>
        AnswerAsync(terms, model, direction, (solution, vector) =>
        {
            var image = solution.Multiply(vector!);
            return (image, weights is null ? null : solution.MultiplyTransposed(Weighted(image, weights.Values)));
        });

    public Task<UnitAnswer> MultiplyTransposedAsync(UnitTerms terms, ArrayHandle model, PackedVector dataVector) =>
        AnswerAsync(terms, model, direction: null, (solution, _) => (null, solution.MultiplyTransposed(dataVector.Values)));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        untilClosed?.Unregister();
        workshop.Scheduler.Release(residence);
        return Task.CompletedTask;
    }

    private static double[] Weighted(double[] values, double[] weights)
    {
        var weighted = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            weighted[i] = weights[i] * values[i];
        }

        return weighted;
    }

    private async Task<UnitAnswer> AnswerAsync(
        UnitTerms terms, ArrayHandle? model, ArrayHandle? direction, Func<UnitSolution, double[]?, (double[]?, double[]?)> ask)
    {
        WorkUnit? unit = null;
        try
        {
            var index = (int)this.GetPrimaryKeyLong(out var runId);
            var run = workshop[Guid.Parse(runId!)];
            unit = run.Plan.Units[index];
            untilClosed ??= StayUntil(run.Closed);
            var parameters = model is null ? null : await run.Arrays.ResolveAsync<double>(model);
            var vector = direction is null ? null : await run.Arrays.ResolveAsync<double>(direction);
            return await workshop.Scheduler.RunAsync(new(residence, model?.Name, terms.PeakBytes, terms.Rank), Work, run.Closed);

            UnitAnswer Work()
            {
                if (residence.Solution is null || residence.Model != model?.Name)
                {
                    residence.Replace(unit.Solve(parameters, residence.Solution, terms.MemoryLimit), model?.Name);
                }

                var (inDataSpace, inModelSpace) = ask(residence.Solution!, vector);
                var solves = Array.ConvertAll(residence.Solution!.TakeSolves(), UnitSolve.Of);
                if (model is null)
                {
                    residence.Clear();
                }

                return new() { InDataSpace = Pack(inDataSpace), InModelSpace = Pack(inModelSpace), Solves = solves };
            }
        }
        catch (Exception error)
        {
            return new() { Failure = Failure.Of(error, $"The unit \"{unit?.Name}\"") };
        }
    }

    private static PackedVector? Pack(double[]? values) => values is null ? null : PackedVector.Of(values);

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
