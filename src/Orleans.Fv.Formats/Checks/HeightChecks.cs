using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>
/// Finds a survey that lies under the ground or over it as a whole, as when its heights and the model's count from different levels.
/// Planning does the same for each magnetotelluric station, and refuses an electrode in the air.
/// </summary>
internal static class HeightChecks
{
    // Finding the ground is slow in a model of cells, and a sample tells as much.
    private const int MostSampled = 200;

    // An electrode's depth matters from this part of the spacing, and a coil's from this many metres.
    private const double NotablePartOfSpacing = 0.1, NotableDepth = 1;

    // In metres: no system is flown higher, and no wider loop is flown at all.
    private const double HighestFlight = 250, WidestFlownLoop = 60, NotableHeight = 5;

    private const string Remedy = "If z counts from the ground, add 'elevation: relative' to the survey. " +
        "Otherwise check that z and the model's top or topography count from the same level.";

    public static void Run(SurveyTable input, EarthModel earth, ICollection<string> warnings)
    {
        var survey = input.Survey;
        if (survey.IsRelativeToSeafloor || survey is MtSurvey or DcSurvey { IsRelativeToGround: true })
        {
            return;
        }

        // A survey that is made up for a model of cells is often put below its steps on purpose.
        if (survey is not DcSurvey && earth.Grid is not null && !input.Holds(input.Format.ValueColumns[0]))
        {
            return;
        }

        Vector3D[] places = [.. survey.Places.Distinct()];
        if (places.Length > 0 && (Buried(survey, earth, places) ?? Aloft(survey, earth, places)) is { } finding)
        {
            var remedy = survey.IsRelativeToGround ? "With 'elevation: relative', z is the height above the ground." : Remedy;
            warnings.Add($"{survey.Origin!.File}: {finding} {remedy}");
        }
    }

    /// <summary>Above the ground or the sea; not finite in a model without air.</summary>
    public static double Height(Survey survey, EarthModel earth, Vector3D at) =>
        survey.IsRelativeToSeafloor ? double.NaN : survey.IsRelativeToGround ? at.Z : at.Z - earth.GroundAt(at.X, at.Y);

    private static Vector3D[] Sample(Vector3D[] places) => [.. places.Where((_, i) => i % (1 + (places.Length / MostSampled)) == 0)];

    private static string? Buried(Survey survey, EarthModel earth, Vector3D[] places)
    {
        // Boreholes have several sensors under one place, and a coil pair has two.
        var isInBoreholes = places.CountBy(at => (at.X, at.Y)).Any(column => column.Value > (survey is DcSurvey ? 1 : 2));
        if (isInBoreholes)
        {
            return null;
        }

        var sample = Sample(places);
        static double Spacing(DcDatum datum) => Math.Min((datum.M - datum.A).Length(), (datum.M - datum.N)?.Length() ?? double.MaxValue);
        var notable = survey is DcSurvey dc ? NotablePartOfSpacing * dc.Data.Min(Spacing) : NotableDepth;
        double[] depths =
        [
            .. sample.Select(at => survey.IsRelativeToGround ? -at.Z : earth.SolidGroundAt(at.X, at.Y) - at.Z)
                .Where(depth => depth > notable && double.IsFinite(depth)),
        ];

        // A terrain model and surveyed heights that disagree leave a few electrodes at the surface by chance.
        var isMost = survey is DcSurvey && earth.Topography is not null && 2 * depths.Length > sample.Length;
        var count = depths.Length == sample.Length ? "all" : "most of the";
        var sensors = survey is DcSurvey ? "electrodes" : "sources and receivers";
        return depths.Length == sample.Length || isMost
            ? $"{count} {sensors} are underground, {Range(depths)} below the model's surface, and are modelled as buried."
            : null;
    }

    private static string? Aloft(Survey survey, EarthModel earth, Vector3D[] places)
    {
        if (survey is DcSurvey)
        {
            return null;
        }

        double[] Heights(Vector3D[] points) => [.. Sample(points).Select(at => Height(survey, earth, at))];
        static bool AreAbove(double[] heights, double limit) =>
            heights.Length > 0 && Array.TrueForAll(heights, height => height > limit && double.IsFinite(height));
        var all = Heights(places);
        var ofLoops = Heights([.. survey.Transmitters.Select(one => one.Source).OfType<Wire>()
            .Where(wire => wire.IsInductive() && wire.Length() > Math.PI * WidestFlownLoop).SelectMany(wire => wire.Path)]);
        return AreAbove(all, HighestFlight) ? $"all sources and receivers are in the air, {Range(all)} above the model's surface."
            : AreAbove(ofLoops, NotableHeight) ? $"loops too large to fly are in the air, {Range(ofLoops)} above the ground."
            : null;
    }

    private static string Range(double[] metres) =>
        string.Join(" to ", new[] { metres.Min(), metres.Max() }.Select(one => Invariant($"{one:G4}")).Distinct()) + " m";
}
