using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The matrices that an inversion has found on the stations' electric fields.</summary>
internal static class DistortionPlots
{
    private const int MostDrawn = 300, MostListed = 8, Corners = 24;

    // That of an undistorted station's circle, as a part of the usual distance between stations.
    private const double RadiusOfSpacing = 0.25;

    public static bool AreIn(JobResult result) => result.Inversion?.Nuisances.Any(one => one.Nuisance.Kind == Distortion.Kind) == true;

    public static void Write(HtmlPage page, InversionResult inversion)
    {
        Station[] stations = [.. inversion.Nuisances.Where(one => one.Nuisance.Kind == Distortion.Kind)
            .GroupBy(one => (one.Nuisance.Name, one.Nuisance.At), (key, own) => Station.Of(key.Name, key.At, own))];
        page.Paragraph(
            "Each station measures C E, where E is the model's electric field. distortion.csv has every C, with x north and y east.");
        page.Figure(
            "What C makes of a circle of fields (grey), and of a field that points north (the spoke). The colour is its determinant, " +
            "the mean factor on the apparent resistivity.",
            Map(Thinned(stations, MostDrawn)), width: 700, height: 600);
        page.Table(
            ["Most distorted", "Factor on ρxy", "Factor on ρyx", "Ex turned clockwise by", "Ey turned clockwise by"],
            stations.OrderByDescending(station => station.Departure).Take(MostListed).Select(station => new[]
            {
                station.Name, Figure(station.Xx * station.Xx), Figure(station.Yy * station.Yy),
                Angle(station.Yx, station.Xx), Angle(-station.Xy, station.Yy),
            }));
    }

    private static string Angle(double across, double along) =>
        $"{Numbers.Format(Math.Round(double.RadiansToDegrees(Math.Atan2(across, along))) + 0.0)}°";

    private static Plot Map(Station[] stations)
    {
        double GapOf(Station station) => stations.Select(other => ((other.At - station.At) with { Z = 0 }).Length())
            .Where(gap => gap > 0).DefaultIfEmpty(1 / RadiusOfSpacing).Min();
        var radius = RadiusOfSpacing * stations.Select(GapOf).Median();
        var colours = ColourScale.Logarithmic("Determinant", [0.5, 2, .. stations.Select(station => station.Determinant)]);
        var plot = new Plot("East (m)", "North (m)") { IsMap = true, Colours = colours };
        plot.Add(Series.Of(SeriesKind.Line, [.. stations.SelectMany(station =>
            (station with { Xx = 1, Xy = 0, Yx = 0, Yy = 1 }).Outline(radius).Append(Gap))]) with
        { Colour = "lightgrey" });
        plot.Add(Series.Of(SeriesKind.Line, [.. stations.SelectMany(station =>
            station.Outline(radius).Prepend((station.At.X, station.At.Y)).Append(Gap))]) with
        { Colour = Colour(6) });
        return plot.Patches(stations.Select(station => (station.At.X, station.At.Y, station.Determinant)), Symbol.Circle, 10);
    }

    private sealed record Station(string Name, Vector3D At, double Xx, double Xy, double Yx, double Yy)
    {
        public double Determinant => (Xx * Yy) - (Xy * Yx);

        /// <summary>The squared sizes of C − I and of C⁻¹ − I, so that a gain counts as much as a loss.</summary>
        public double Departure => FromIdentity(1, Xx, Yy) + FromIdentity(1 / Determinant, Yy, Xx);

        public static Station Of(string name, Vector3D at, IEnumerable<FoundNuisance> found)
        {
            double Element(int index, double otherwise) =>
                found.FirstOrDefault(one => one.Nuisance.Component == Distortion.Components[index])?.Value ?? otherwise;
            return new(name, at, Element(0, 1), Element(1, 0), Element(2, 0), Element(3, 1));
        }

        /// <summary>The image of a circle on the map, beginning with that of north.</summary>
        public IEnumerable<(double X, double Y)> Outline(double radius) =>
            from corner in Enumerable.Range(0, Corners + 1)
            let unit = double.SinCosPi(2.0 * corner / Corners)
            select (At.X + (radius * ((Yx * unit.CosPi) + (Yy * unit.SinPi))), At.Y + (radius * ((Xx * unit.CosPi) + (Xy * unit.SinPi))));

        private double FromIdentity(double scale, double first, double second) =>
            Math.Pow((scale * first) - 1, 2) + Math.Pow((scale * second) - 1, 2) + (scale * scale * ((Xy * Xy) + (Yx * Yx)));
    }
}
