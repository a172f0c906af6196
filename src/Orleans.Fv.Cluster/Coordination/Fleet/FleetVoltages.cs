using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Solves the voltages of an inversion's ip rows. It uses the units that found the resistivity, and so their fields, unless those also
/// solve inductive surveys, or the model has chargeable ground that their painting lacks.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="steering">The operator of its own units.</param>
/// <param name="check">Their check; null without one.</param>
/// <param name="open">Opens the units for a shift: those of the check, or those that steer.</param>
/// <param name="context">Takes the solves.</param>
internal sealed class FleetVoltages(
    InversionJob job,
    IForwardOperator steering,
    FleetCheck? check,
    Func<double, bool, CancellationToken, Task<DividedFleet>> open,
    RunContext context) : IVoltageSolver, IAsyncDisposable
{
    private readonly bool isChargeable = job.Simulation.Earth.IsChargeable();
    private readonly bool hasOtherUnits = job.Simulation.Surveys.Any(survey => survey is not DcSurvey);
    private readonly Dictionary<double, FleetCheck> ownChecks = [];
    private (DividedFleet Fleet, IForwardOperator Operator)? ownSteering;

    public IEnumerable<FleetCheck> Checks => ownChecks.Values;

    public async Task<IForwardOperator> SteeringAsync(CancellationToken cancellation)
    {
        if (hasOtherUnits && ownSteering is null)
        {
            var fleet = await open(0, false, cancellation);
            ownSteering = (fleet, new DividedOperator(fleet, context.Log));
        }

        return ownSteering?.Operator ?? steering;
    }

    public async Task<double[]> SolveAsync(double shift, double[] model, CancellationToken cancellation)
    {
        if (shift == 0 || !isChargeable)
        {
            return await (await SteeringAsync(cancellation)).PredictAsync(model, cancellation);
        }

        await using var fleet = await open(shift, false, cancellation);
        return await new DividedOperator(fleet, context.Log).PredictAsync(model, cancellation);
    }

    public async Task<double[]?> CheckAsync(double shift, double[] model, CancellationToken cancellation)
    {
        if (check is null)
        {
            return null;
        }

        var painted = isChargeable ? shift : 0;
        var isShared = painted == 0 && !hasOtherUnits && job.Simulation.Tolerance is null;
        var own = isShared
            ? check
            : ownChecks.GetValueOrDefault(painted) ?? (ownChecks[painted] = new(stop => open(painted, true, stop), context));
        return await own.SolveAsync(model, cancellation) is { } result ? [.. result.Data] : null;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var own in ownChecks.Values)
        {
            await own.DisposeAsync();
        }

        await (ownSteering?.Fleet.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
