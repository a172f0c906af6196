using Orleans.Fv.Meshes;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>What a picture shows of one place.</summary>
/// <param name="Value">That of the scene's quantity, or NaN where nothing is shown.</param>
/// <param name="Fade">How little the data say there, from 0 to 1.</param>
/// <param name="Cell">That of the inversion's mesh, if the place is in one.</param>
internal readonly record struct Spot(double Value, double Fade, int? Cell = null)
{
    public static Spot Blank => new(double.NaN, 0);

    public bool LooksLike(Spot other) =>
        Value.Equals(other.Value) && Fade == other.Fade && Cell.GetValueOrDefault(-1) == other.Cell.GetValueOrDefault(-1);
}

/// <summary>Pixels that follow each other and show the same.</summary>
internal sealed class Streak(Spot spot)
{
    public Spot Spot => spot;

    public int Length { get; set; }
}

/// <summary>A section or a slice of a model. It is sampled point by point, so every kind of mesh is drawn alike.</summary>
internal sealed class Cut
{
    // More would hide the model.
    private const int MostMarks = 400;

    private readonly Interval across, up;
    private readonly int columns, rows;
    private readonly List<Streak> streaks = [];

    /// <param name="isSlice">Whether it is a map, and no section.</param>
    /// <param name="across">The range from left to right.</param>
    /// <param name="up">That from the bottom to the top.</param>
    /// <param name="sample">For a place across, what is at each place up.</param>
    public Cut(bool isSlice, Interval across, Interval up, Func<double, Func<double, Spot>> sample)
    {
        (IsSlice, this.across, this.up, (columns, rows)) = (isSlice, across, up, isSlice ? (280, 200) : (480, 120));
        for (var column = 0; column < columns; column++)
        {
            var at = sample(double.Lerp(across.Min, across.Max, (column + 0.5) / columns));
            for (var step = 0; step < rows; step++)
            {
                var spot = at(double.Lerp(up.Max, up.Min, (RowOf(column, step) + 0.5) / rows));
                if (streaks.Count == 0 || !spot.LooksLike(streaks[^1].Spot))
                {
                    streaks.Add(new(spot));
                }

                streaks[^1].Length++;
            }
        }
    }

    public bool IsSlice { get; }

    /// <summary>All its pixels, column by column.</summary>
    public IReadOnlyList<Streak> Streaks => streaks;

    public required string Caption { get; init; }

    /// <summary>The title of a section's axis from left to right.</summary>
    public string Along { get; init; } = "Distance (m)";

    /// <summary>The sensors. A section thins those that are too many, and a slice has none then.</summary>
    public IEnumerable<(double X, double Y)> Marks
    {
        get;
        init => field = value.Distinct().ToArray() is var all && (all.Length <= MostMarks || !IsSlice) ? all : [];
    } = [];

    /// <summary>The line of the depth of investigation.</summary>
    public (double X, double Y)[] Limit { get; init; } = [];

    public void Draw(HtmlPage page, string lead, Func<Spot, double> value, ColourScale colours)
    {
        var (values, fades, pixel) = (new double[columns * rows], new double[columns * rows], 0);
        foreach (var streak in streaks)
        {
            var shown = double.IsNaN(streak.Spot.Value) ? double.NaN : value(streak.Spot);
            for (var end = pixel + streak.Length; pixel < end; pixel++)
            {
                var place = (RowOf(pixel / rows, pixel % rows) * columns) + (pixel / rows);
                (values[place], fades[place]) = (shown, Math.Round(streak.Spot.Fade, 2));
            }
        }

        static double[] Centres(double from, double to, int count) =>
            [.. Enumerable.Range(0, count).Select(i => double.Lerp(from, to, (i + 0.5) / count))];
        var raster = new Series(SeriesKind.Raster, Centres(across.Min, across.Max, columns), Centres(up.Max, up.Min, rows));
        var plot = new Plot(Scale.Within(IsSlice ? "East (m)" : Along, across), Scale.Within(IsSlice ? "North (m)" : "Elevation (m)", up))
        {
            Colours = colours,
            HidesGrid = true,
        };
        plot.Add(raster with { Values = values, Fades = fades }).Dots(Marks, "#E4572E", most: MostMarks).Line(Limit, Colour(6));
        var width = IsSlice ? HalfWidth : FullWidth;
        page.Figure(
            lead + Caption, plot, width, (int)Math.Clamp(((width - 170) * up.Length / across.Length) + 70, 260, IsSlice ? 560 : 400));
    }

    /// <summary>The columns are taken to and fro, since each search of a curvilinear mesh starts where the last one ended.</summary>
    private int RowOf(int column, int step) => column % 2 == 0 ? step : rows - 1 - step;
}
