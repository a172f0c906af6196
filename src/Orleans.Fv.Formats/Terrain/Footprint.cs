using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Where a job's sources and receivers are. Its surfaces are placed, thinned and checked by this.</summary>
internal sealed class Footprint(IReadOnlyList<Survey> surveys)
{
    public IReadOnlyList<Survey> Surveys => surveys;

    /// <summary>Each place in plan once, in the order of the surveys, and with z = 0.</summary>
    public Vector3D[] Places => field ??=
        [.. surveys.SelectMany(survey => survey.Places).Select(at => at with { Z = 0 }).Distinct().DefaultIfEmpty()];

    /// <summary>The sensors whose z is an elevation.</summary>
    public Vector3D[] Levelled => field ??= [.. surveys.Where(survey => !survey.IsRelative).SelectMany(survey => survey.Places).Distinct()];

    public Box Bounds => Box.Around(Places);

    public static string Describe(Box box) =>
        $"x from {Numbers.Format(box.X.Min, 8)} to {Numbers.Format(box.X.Max, 8)} and " +
        $"y from {Numbers.Format(box.Y.Min, 8)} to {Numbers.Format(box.Y.Max, 8)}";
}
