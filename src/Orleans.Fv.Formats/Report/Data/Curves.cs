using System.Numerics;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Draws predicted data as lines, and observed data as marks with error bars.</summary>
/// <param name="X">The axis along the curves.</param>
/// <param name="Along">A row's place on it.</param>
/// <param name="NameOf">That of a row's curve.</param>
internal sealed record Curves(Scale X, Func<DataRow, double> Along, Func<DataRow, string> NameOf)
{
    // A browser draws so many marks with error bars in about a second.
    private const int MostCurves = 40, MostMarks = 6000;

    private const int SparsePoints = 40, CrowdedMarks = 300;

    /// <summary>Whether a line joins receivers that do not measure alike, as those of an instrument that turns with its heading.</summary>
    public bool JoinsAll { get; init; }

    /// <summary>Whether a line ends at zero on the axis, as at a source, where the field exceeds that on either side.</summary>
    public bool BreaksAtZero { get; init; }

    /// <summary>Data of this sign are dashed or filled, unless it is zero.</summary>
    public int MarkedSign { get; init; }

    public Func<DataRow, int>? PickOf { get; init; }

    public Func<DataRow, string>? LabelOf { get; init; }

    public int Width { get; init; } = HalfWidth;

    public int Height { get; init; } = Gallery.FigureHeight;

    /// <summary>The sign that is against that of the earliest gates, if any gate has it, observed or predicted; else zero.</summary>
    public static int ReversedSign(DataRow[] gates)
    {
        var earliest = gates.Min(row => row.Channel);
        static double[] Values(DataRow row) => row.Observed is { } observed ? [row.Predicted.Real, observed.Real] : [row.Predicted.Real];
        var sign = gates.Where(row => row.Channel == earliest).SelectMany(Values).Sum(value => value < 0 ? -1 : 1) < 0 ? 1 : -1;
        return gates.SelectMany(Values).Any(value => sign * value > 0) ? sign : 0;
    }

    public CaptionedPlot Draw(string caption, PlottedValue value, IEnumerable<DataRow> rows)
    {
        DataRow[][] all = [.. rows.GroupBy(NameOf, (_, same) => same.OrderBy(Along).ToArray())];
        var curves = Thinning.Keep(all, MostCurves, DataRow.RmsOf);
        var isObserved = curves[0][0].Observed is not null;
        var most = isObserved ? Math.Min(MostPoints, MostMarks / curves.Length) : MostPoints;
        var plot = new Plot(X, value.Scale);
        foreach (var (index, curve) in curves.Index())
        {
            var look = new Series(SeriesKind.Line, [], []) { Name = NameOf(curve[0]), Colour = ColourOf(index, curves.Length) };
            var (predicted, observed) = (Thinned(curve), Thinning.Keep(curve, most, row => row.Misfit));
            foreach (var isMarked in MarkedSign == 0 ? [false] : new[] { false, true })
            {
                plot.Add(Predicted(look, value, predicted, isMarked));
                if (isObserved)
                {
                    var size = curves.Length * observed.Length > CrowdedMarks ? 4 : 7;
                    plot.Add(Observed(look with { Size = size }, value, observed, isMarked));
                }
            }
        }

        var remarks = (MarkedSign == 0 ? "" : $" {(MarkedSign < 0 ? "Negative" : "Positive")} values are dashed" +
                (isObserved ? ", or filled triangles if observed." : ".")) +
            (all.Length > curves.Length ? $" These are {curves.Length} of {all.Length} curves." : "") +
            (Array.Exists(curves, curve => curve.Length > most) ? $" Each curve is thinned to {most} data." : "");
        return new(caption + remarks, plot, Width, Height);
    }

    /// <summary>More curves than the palette has colours go from blue over green to red, in their order.</summary>
    private static string ColourOf(int index, int count) =>
        count <= ColourCount ? Colour(index) : $"hsl({270 - (270 * index / (count - 1))},75%,{(index % 2 == 0 ? 34 : 48)}%)";

    private double Shown(PlottedValue value, DataRow row, Complex datum, bool ofMarked) =>
        (MarkedSign * datum.Real > 0) == ofMarked && value.Of(row, datum) is var shown && value.Scale.Shows(shown) ? shown : double.NaN;

    private Series Predicted(Series look, PlottedValue value, DataRow[] curve, bool isMarked)
    {
        // Null is a gap: between receivers that do not measure alike, and where a phase wraps around.
        List<DataRow?> points = [];
        var strokes = curve.GroupBy(row => BreaksAtZero && Along(row) < 0)
            .SelectMany(side => side.GroupBy(row => JoinsAll ? null : row.Receiver)).ToArray();
        foreach (var row in strokes.SelectMany(stroke => stroke.Prepend(null)).Skip(1))
        {
            if (value.IsAngle && row is not null && points is [.., { } last] &&
                Math.Abs(value.Of(row, row.Predicted) - value.Of(last, last.Predicted)) > 180)
            {
                points.Add(null);
            }

            points.Add(row);
        }

        return At(look, points) with
        {
            Y = [.. points.Select(row => row is null ? double.NaN : Shown(value, row, row.Predicted, isMarked))],
            Mark = curve.Length < SparsePoints || strokes.Length > 1 ? Symbol.Circle : null,
            IsDashed = isMarked,
            IsUnlisted = isMarked,
        };
    }

    private Series Observed(Series look, PlottedValue value, DataRow[] curve, bool isMarked)
    {
        double Of(DataRow row) => Shown(value, row, row.Observed!.Value, isMarked);

        // A phase stays beside its prediction where the two lie on either side of the wrap.
        double Beside(DataRow row) =>
            value.IsAngle && value.Of(row, row.Predicted) is var near && double.IsFinite(near) ? MtKind.PhaseNear(Of(row), near) : Of(row);
        var shown = Array.FindAll(curve, row => double.IsFinite(Of(row)));
        return At(look, [.. shown]) with
        {
            Kind = SeriesKind.Dots,
            Y = Array.ConvertAll(shown, Beside),
            Errors = [.. shown.Select(value.ErrorOf)],
            Mark = isMarked ? Symbol.Triangle : Symbol.Circle,
            IsFilled = isMarked,
            IsUnlisted = true,
        };
    }

    private Series At(Series look, List<DataRow?> points) => look with
    {
        X = [.. points.Select(row => row is null ? double.NaN : Along(row))],
        Picks = PickOf is null ? null : [.. points.Select(row => row is null ? 0 : PickOf(row))],
        Labels = LabelOf is null ? null : [.. points.Select(row => row is null ? "" : LabelOf(row))],
    };
}
