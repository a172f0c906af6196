using static System.FormattableString;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Keeps a model within its bounds by a change of variables. The optimiser's parameter is ln σ itself between the bounds, and may run
/// on beyond one while ln σ levels off there.
/// </summary>
internal sealed class ModelBounds(InverseProblem problem)
{
    // The width of the bend in ln σ, and how many of those a start on a bound lies beyond it.
    private const double WidestBend = 0.15;
    private const double FarthestStart = 2;

    private readonly double low = problem.ParameterBounds?.Min ?? -Math.Log(problem.Settings.Bounds.Max);
    private readonly double high = problem.ParameterBounds?.Max ?? -Math.Log(problem.Settings.Bounds.Min);
    private readonly int cellParameters = problem.ConductivityBlocks * problem.FreeCells.Length;

    private bool IsOpen => !double.IsFinite(low) && !double.IsFinite(high);

    private double Bend => Math.Min(WidestBend, (high - low) / 12);

    /// <exception cref="InputException">The bounds contradict each other, the start or the reference.</exception>
    public void Check()
    {
        var bounds = problem.Settings.Bounds;
        if (!(low < high))
        {
            throw new InputException(Invariant(
                $"inversion.bounds runs from {bounds.Min} to {bounds.Max} Ωm, which leaves no resistivity. Give the lower bound first, and none below zero."));
        }

        foreach (var (name, model) in new[] { ("starting", problem.Start ?? problem.Reference), ("reference", problem.Reference) })
        {
            if (FirstOutside(model) is { } i)
            {
                var value = model[i] - Shift(i);
                throw new InputException(Invariant(
                    $"inversion.bounds runs from {bounds.Min} to {bounds.Max} Ωm, but the {name} model has {Math.Exp(-value):G4} Ωm at {problem.Mesh.CellCentre(problem.FreeCells[i % problem.FreeCells.Length])}. Widen the bounds, change the model, or leave that place out of inversion.region."));
            }
        }
    }

    /// <summary>The first parameter that is out of bounds, if any is.</summary>
    public int? FirstOutside(double[] model)
    {
        const double Rounding = 1e-6;
        return Enumerable.Range(0, cellParameters).Where(i => model[i] - Shift(i) < low - Rounding || model[i] - Shift(i) > high + Rounding)
            .Cast<int?>().FirstOrDefault();
    }

    /// <summary>The problem in the optimiser's parameters.</summary>
    public InverseProblem Unbounded() => IsOpen
        ? problem
        : problem with { Reference = ToParameters(problem.Reference), Start = problem.Start is { } start ? ToParameters(start) : null };

    public IForwardOperator Unbounded(IForwardOperator forward) => IsOpen ? forward : new Operator(this, forward);

    public double[] ToModel(double[] parameters) =>
        IsOpen ? parameters : [.. parameters.Select((p, i) => i < cellParameters ? Shift(i) + Clamp(p - Shift(i)) : p)];

    private static double Ramp(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    private double Shift(int parameter) => problem.GroundShares is { } shares ? Math.Log(shares[parameter % shares.Length]) : 0;

    private double Clamp(double p) => p + (Bend * (Ramp((low - p) / Bend) - Ramp((p - high) / Bend)));

    private double Slope(double p) => 1 - (1 / (1 + Math.Exp((p - low) / Bend))) - (1 / (1 + Math.Exp((high - p) / Bend)));

    private double[] Slopes(double[] parameters) => [.. parameters.Select((p, i) => i < cellParameters ? Slope(p - Shift(i)) : 1)];

    private double[] ToParameters(double[] model) => [.. model.Select((value, i) =>
    {
        var p = value - Shift(i);
        for (var step = 0; step < 12 && i < cellParameters; step++)
        {
            p = Math.Clamp(p - ((Clamp(p) - value + Shift(i)) / Slope(p)), low - (FarthestStart * Bend), high + (FarthestStart * Bend));
        }

        return p + Shift(i);
    })];

    private sealed class Operator(ModelBounds bounds, IForwardOperator forward) : IForwardOperator
    {
        private (double[] Parameters, double[] Model, double[] Slopes)? last;

        public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) =>
            forward.PredictAsync(At(model).Model, cancellation);

        public Task<double[]> DraftAsync(double[] model, CancellationToken cancellation) =>
            forward.DraftAsync(At(model).Model, cancellation);

        public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
            forward.MultiplyAsync(At(model).Model, modelVector.Times(At(model).Slopes), cancellation);

        public async Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
            (await forward.MultiplyTransposedAsync(At(model).Model, dataVector, cancellation)).Times(At(model).Slopes);

        public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
            double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
        {
            var (_, bounded, slopes) = At(model);
            var (image, normal) = await forward.MultiplyNormalAsync(bounded, modelVector.Times(slopes), weights, cancellation);
            return (image, normal.Times(slopes));
        }

        private (double[] Parameters, double[] Model, double[] Slopes) At(double[] parameters) => (last = last?.Parameters == parameters
            ? last
            : (parameters, bounds.ToModel(parameters), bounds.Slopes(parameters))).Value;
    }
}
