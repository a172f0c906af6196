namespace Orleans.Fv.Physics;

/// <summary>
/// The work that each optimiser is expected to take over a whole inversion, counted in solves of one cell. It depends on the plan
/// alone, and not on the machine or its memory, so a job has the same optimiser everywhere.
/// </summary>
internal readonly record struct OptimiserCost(double GaussNewton, double Lbfgs)
{
    // Typical runs. Only their ratio counts, which lay between 4 and 10 where both optimisers reached the same target.
    private const double GaussNewtonSteps = 8, LbfgsSteps = 45;

    // The models that a step solves for, with those that its line search rejects.
    private const double GaussNewtonTrials = 1.3, LbfgsTrials = 1.1;

    // In solves. A receiver's has a looser tolerance than a source's; with the fields of all electrodes, a product needs none.
    private const double ReceiverSolve = 0.7, ReciprocalProduct = 0.03;

    // Making an entry of the Jacobian, and using it in all the products of a step.
    private const double RowEntry = 0.01;

    // An experiment with more entries than this, 4 GB, is taken to do without rows.
    private const double MostRowEntries = 1e9;

    // Gauss-Newton holds the trade-off better and ends in a smoother model, so it has the benefit of the doubt.
    private const double Margin = 1.25;

    public bool FavoursLbfgs => Margin * Lbfgs < GaussNewton;

    public static OptimiserCost Of(IEnumerable<WorkUnit> units, ModelSpace space)
    {
        OptimiserCost[] costs = [.. units.OfType<SurveyUnit>().SelectMany(unit => unit.Parts).Select(part => Of(part, space))];
        return new(costs.Sum(cost => cost.GaussNewton), costs.Sum(cost => cost.Lbfgs));
    }

    private static OptimiserCost Of(Experiment experiment, ModelSpace space)
    {
        var arrangement = experiment.Arrangement;
        var cells = (double)arrangement.Domain.Mesh.CellCount;
        var model = cells * arrangement.Sources.Length;
        var (gradient, sensitivities) = (0.0, 0.0);
        if (arrangement.Space is not null && experiment is LinearExperiment linear)
        {
            // An experiment sees about as many parameters as it has cells, at most. A complex value has two rows.
            var entries = (arrangement.IsReciprocal ? 1 : 2) * linear.Rule.Count * Math.Min(space.Count, arrangement.Blocks * cells);
            var byRows = (ReceiverSolve * linear.ReceiverCount * cells) + (RowEntry * entries);
            gradient = arrangement.IsReciprocal ? ReciprocalProduct * model : model;
            sensitivities = Math.Min(SolveBudget.ProductsInAStep * gradient, entries <= MostRowEntries ? byRows : double.PositiveInfinity);
        }
        else if (arrangement.Space is not null && experiment is TransientExperiment)
        {
            // Its rows come with its values, for either optimiser.
            return new(GaussNewtonSteps * GaussNewtonTrials * model, LbfgsSteps * LbfgsTrials * model);
        }

        return new(GaussNewtonSteps * ((GaussNewtonTrials * model) + sensitivities), LbfgsSteps * ((LbfgsTrials * model) + gradient));
    }
}
