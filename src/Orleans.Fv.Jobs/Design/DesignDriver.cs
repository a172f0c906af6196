using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Jobs;

/// <summary>The end of a design: the chosen survey, and what the user should know.</summary>
internal sealed record DesignOutcome(DesignResult Result, ImmutableArray<string> Warnings);

/// <summary>Chooses a design's data one at a time, and compares them with other surveys on the same budget.</summary>
/// <param name="design">What to choose from.</param>
/// <param name="table">What the design's solving units gave.</param>
/// <param name="pool">The threads of the comparison.</param>
internal sealed class DesignDriver(DesignSpace design, double[] table, WorkerPool pool)
{
    /// <param name="findBest">Gives the best offer of all the scoring units.</param>
    /// <param name="beforeComparing">Is told when the choice has been made.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">No candidate gains anything.</exception>
    public async Task<DesignOutcome> RunAsync(BestOfferSearch findBest, Action beforeComparing, CancellationToken cancellation)
    {
        var survey = design.Survey;
        var choice = Among(survey.Candidates);
        var (chosen, curve) = await choice.ChooseAsync(findBest, cancellation);
        if (chosen.Length == 0)
        {
            throw new InputException(design.Job.Target == DesignTarget.Scenarios
                ? $"No {survey.Basic.Method} candidate tells design.scenarios from the model. Let them differ in what that method senses."
                : $"No candidate senses design.region ({design.Job.Region}) above its noise. Move the region, or lower the errors.");
        }

        beforeComparing();
        var others = await pool.RunAsync(Compare, cancellation);
        return new(new(survey.Choose(chosen), [.. chosen], survey.Candidates.Count, [curve, .. others]), [.. Warnings(curve)]);

        GainCurve[] Compare() =>
        [
            .. survey.Usual(chosen.Length).Select(usual => Among(usual.Candidates).Curve(usual.Name, usual.Order)),
            .. choice.Random(chosen.Length),
        ];
    }

    private static IEnumerable<string> Warnings(GainCurve curve)
    {
        if (curve.Gains.Length >= SurveyChoice.MostData)
        {
            yield return $"The design ended at its limit of {SurveyChoice.MostData} data. Give each datum a cost, or lower the budget.";
        }

        // That is the gain of one datum whose signal equals its noise.
        if (curve.Gains[^1] < 0.5)
        {
            yield return "The design gains under half a bit, so its target is lost in the noise. Lower the errors, or add candidates.";
        }
    }

    private SurveyChoice Among(Candidates candidates) => new(design.Scenarios(table, candidates), design.Job.Budget, pool);
}
