using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Finds the line on the map along which a profile's first column counts.</summary>
internal static class ProfileLine
{
    private const double MostWidthOfASurveyLine = 0.15;

    /// <summary>The cosine of 2°, within which a line runs along an axis.</summary>
    private const double Parallel = 0.9994;

    private const string Remedy = "If it lies otherwise, give the surface a 'line: {from: [x, y], to: [x, y]}'.";

    public static PlanLine Read(JobNode line)
    {
        Vector3D End(string key)
        {
            var items = line.WithKeys("from", "to").Required(key, "[512000, 6712000]").Items(2, "two numbers: [x, y]");
            return new(items[0].Number(), items[1].Number(), 0);
        }

        return End("to") != End("from")
            ? new(End("from"), (End("to") - End("from")).Normalised())
            : throw line.Error("ends where it starts. Give the place of distance 0, and any other place further along the line.");
    }

    public static PlanLine Find(SurfaceData profile, Footprint survey, TextFile file)
    {
        if (profile.Profile is ProfileAxis.X or ProfileAxis.Y)
        {
            return profile.Profile == ProfileAxis.X ? PlanLine.AlongX : PlanLine.AlongY;
        }

        if (PlanLine.Through(survey.Places, MostWidthOfASurveyLine) is not { } line)
        {
            file.Warn($"it is a profile, but the survey is no single line, so it is laid along x and holds for every y. {Remedy}");
            return PlanLine.AlongX;
        }

        var given = PlanLine.AlongX.Span(profile.Points);
        foreach (var axis in (PlanLine[])[PlanLine.AlongX, PlanLine.AlongY])
        {
            var span = axis.Span(survey.Places);
            var overlap = Math.Min(span.Max, given.Max) - Math.Max(span.Min, given.Min);
            if (Math.Abs(axis.Direction.Dot(line.Direction)) > Parallel && overlap >= Math.Min(span.Length, given.Length) / 2)
            {
                return axis;
            }
        }

        file.Warn(
            $"its distances are counted from the survey's end at x = {Numbers.Format(Math.Round(line.Start.X, 2))}, " +
            $"y = {Numbers.Format(Math.Round(line.Start.Y, 2))}, towards {Numbers.Format(Math.Round(line.Azimuth, 1))}°. {Remedy}");
        return line;
    }
}
