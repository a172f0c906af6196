using Orleans.Fv.Meshes;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>A mark on a map, with the misfit there and the choice that a click on it picks.</summary>
internal sealed record MapMark(string Name, Vector3D At, double Rms, int Pick);

/// <summary>The overview of a gallery.</summary>
internal static class SurveyMap
{
    private const int MostMarks = 6000;

    public static CaptionedPlot Of(string caption, int height, MapMark[] marks, MapMark[]? sources = null)
    {
        var plot = new Plot("East (m)", "North (m)") { IsMap = true, Colours = ColoursOf([.. marks, .. sources ?? []]) };
        plot.Add(SeriesOf(marks, Symbol.Circle, Colour(0)));
        plot.Add(SeriesOf(sources ?? [], Symbol.Triangle, Colour(1)));
        var remark = Math.Max(marks.Length, sources?.Length ?? 0) > MostMarks ? $" The map is thinned to {MostMarks} marks of a kind." : "";
        return new(caption + remark, plot, HalfWidth, height);
    }

    /// <summary>Null without observations.</summary>
    public static ColourScale? ColoursOf(MapMark[] marks) => Array.Exists(marks, mark => mark.Rms >= 0)
        ? ColourScale.Logarithmic("RMS", [0.5, 2, .. marks.Select(mark => Math.Max(0.5, mark.Rms))])
        : null;

    /// <summary>The worst-fitted lie on top.</summary>
    public static Series SeriesOf(MapMark[] marks, Symbol symbol, string colourIfUnobserved)
    {
        // A perfect fit has no place on a logarithmic scale.
        const double LeastRms = 1e-6;
        MapMark[] shown = [.. Thinning.Keep(marks, MostMarks, mark => mark.Rms).OrderBy(mark => mark.Rms)];
        var isObserved = Array.Exists(shown, mark => mark.Rms >= 0);
        var kind = isObserved ? SeriesKind.Patches : SeriesKind.Dots;
        return new(kind, Array.ConvertAll(shown, mark => mark.At.X), Array.ConvertAll(shown, mark => mark.At.Y))
        {
            Values = isObserved ? Array.ConvertAll(shown, mark => Math.Max(LeastRms, mark.Rms)) : null,
            Labels = Array.ConvertAll(shown, mark => mark.Name),
            Picks = Array.ConvertAll(shown, mark => mark.Pick),
            Colour = colourIfUnobserved,
            IsFilled = true,
            Mark = symbol,
            Size = Math.Clamp(90 / Math.Sqrt(shown.Length + 1), 5, 12) * (symbol == Symbol.Triangle ? 1.2 : 1),
        };
    }
}
