using System.Globalization;

namespace Orleans.Fv.Formats;

/// <summary>The look that all plots share.</summary>
internal static class Plots
{
    // More points than this in a series are thinned, which bounds the page's size.
    public const int MostPoints = 1200;

    // In pixels.
    public const int FullWidth = 1130, HalfWidth = 560, UsualHeight = 360;

    /// <summary>The palette of Okabe and Ito, which the colour-blind can tell apart.</summary>
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#444444", "#8C6D31"];

    /// <summary>Breaks a line.</summary>
    public static (double X, double Y) Gap => (double.NaN, double.NaN);

    public static int ColourCount => Colours.Length;

    public static string Colour(int index) => Colours[index % Colours.Length];

    /// <summary>At most so many items, evenly spread.</summary>
    public static T[] Thinned<T>(IEnumerable<T> items, int most = MostPoints)
    {
        T[] all = [.. items];
        return all.Length <= most ? all : [.. Enumerable.Range(0, most).Select(i => all[(int)(i * (all.Length - 1L) / (most - 1))])];
    }

    public static string Figure(double value, int digits = 3) => Math.Abs(value) is >= 1e-3 and < 1e8
        ? Numbers.Format(double.Parse(Numbers.Format(value, digits), CultureInfo.InvariantCulture))
        : Numbers.Format(value, digits).Replace("e+0", "e").Replace("e-0", "e-");
}
