namespace Orleans.Fv.Physics;

/// <summary>Warns where the kinds of a survey's data, with or without distortion, would mislead an inversion.</summary>
internal static class MtFitWarnings
{
    public static void Give(MtSurvey survey, PlanningContext context)
    {
        if (context is not { IsCheck: false, Region.FindsDistortion: var findsDistortion } || survey.Observed is null)
        {
            return;
        }

        if (!findsDistortion && !survey.Data.Any(datum => datum.Quantity == MtQuantity.PhaseTensor))
        {
            StaticShifts.Warn(survey, context);
        }

        static bool FixesLevel(MtDatum datum) => datum.Kind.FeelsDistortion && datum.Quantity != MtQuantity.Phase;
        if (survey.Data.Any(datum => datum.Kind.IsReal) &&
            context.Simulation.Surveys.All(one => one is MtSurvey mt && !mt.Data.Any(FixesLevel)))
        {
            const string Consequence = "so the model's resistivities and depths follow those of the start";
            const string Remedy = "Choose the start with care, or add impedances or apparent resistivities.";
            context.Warn("no level", $"Phases and phase tensors hardly fix the level of the resistivity, {Consequence}. {Remedy}");
        }
    }
}
