using System.Numerics;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The figures of one spread of electrodes.</summary>
internal sealed class ElectrodeFigures
{
    private const int MostPatches = 5000, MostFiguresOfLevels = 4;

    // The part of the values that may lie beyond each end of the colours.
    private const double Tail = 0.01;

    // In standard deviations: the colours of the misfit reach at least so far, so that noise looks pale.
    private const double LeastMisfitRange = 3;

    private readonly ElectrodeSpread spread;
    private readonly DcSurvey survey;
    private readonly string name;
    private readonly PlottedValue apparent;
    private readonly Dictionary<DataRow, double> factors;
    private readonly DataRow[] shown;

    public ElectrodeFigures(Prediction prediction, ElectrodeSpread spread, string name)
    {
        (this.spread, this.name, survey) = (spread, name, (DcSurvey)prediction.Survey);
        factors = spread.Rows.ToDictionary(
            row => row, row => survey.IsPolarised ? 1 : prediction.Input.Format.Derive(survey, row.Index, [1], prediction.Earth)[0]);
        Scale scale = !survey.IsPolarised ? Scale.Log("Apparent resistivity (Ωm)")
            : survey.Frequencies.IsEmpty ? "Apparent chargeability (mV/V)"
            : "Phase (mrad)";
        apparent = new(scale, (row, value) => factors[row] * value.Real, row => Math.Abs(factors[row]) * row.Deviation);

        // Where reciprocals share a place, the worse lies on top.
        shown = [.. Thinning.Keep(spread.Rows, MostPatches, row => row.Misfit).OrderBy(row => row.Misfit)];
    }

    public IEnumerable<CaptionedPlot> All()
    {
        double[] ValuesOf(Func<DataRow, Complex> datum) => Array.ConvertAll(shown, row => apparent.Of(row, datum(row)));
        var (predicted, observed) = (ValuesOf(row => row.Predicted), survey.Observed is null ? [] : ValuesOf(row => row.Observed!.Value));
        var colours = survey.IsPolarised
            ? ColourScale.OfPolarisation(apparent.Scale.Title, [.. observed, .. predicted], Tail)
            : ColourScale.Logarithmic(apparent.Scale.Title, [.. observed, .. predicted], Tail);
        return observed is []
            ? [Section("Predicted", predicted, colours) with { Width = HalfWidth }, .. Profiles()]
            : [ByElectrode(), Section("Observed", observed, colours), Section("Predicted", predicted, colours), Misfit(), .. Profiles()];
    }

    private CaptionedPlot Section(string kind, double[] values, ColourScale colours)
    {
        var remark = survey.IsPolarised
            ? values.Count(value => value < 0) is > 0 and var below ? $" Negative values are green: {below} of {values.Length}." : ""
            : values.Count(value => !(value > 0)) is > 0 and var left ? $" {left} values that are not positive are left out." : "";
        var layout = spread.IsLine
            ? "Each array is drawn at its middle, and a fifth of its length down."
            : "Each pair of electrodes has a number, in the order of their places.";
        return Patches($"{kind}: {name}. {layout}{remark}", values, colours, spread.Describe);
    }

    /// <summary>Its sign is that of the apparent value, whichever way round the electrodes are.</summary>
    private CaptionedPlot Misfit()
    {
        double Signed(DataRow row) => (factors[row] < 0 ? -1 : 1) * (row.Observed!.Value - row.Predicted).Real / row.Deviation;
        var misfits = Array.ConvertAll(shown, Signed);
        var reach = Math.Max(LeastMisfitRange, shown[^(1 + (int)(Tail * shown.Length))].Misfit);
        string Label(DataRow row) => $"{spread.Describe(row)}; observed {Figure(apparent.Of(row, row.Observed!.Value), 4)} ± " +
            $"{Figure(apparent.ErrorOf(row), 2)}, predicted {Figure(apparent.Of(row, row.Predicted), 4)}";
        var colours = new ColourScale("(observed − predicted) / std", "diverging", IsLog: false, -reach, reach);
        return Patches($"The misfit: {name}. Red is where the observed value is higher than the predicted one.", misfits, colours, Label);
    }

    private CaptionedPlot Patches(string caption, double[] values, ColourScale colours, Func<DataRow, string> labelOf)
    {
        var scale = new Scale("", colours.IsLog);
        DataRow[] rows = [.. shown.Where((_, index) => scale.Shows(values[index]))];
        var (x, y) = spread.IsLine
            ? (Array.ConvertAll(rows, spread.MiddleOf), Array.ConvertAll(rows, row => Pseudosections.DepthOfLength * spread.LengthOf(row)))
            : (PairNumbers(rows, 0), PairNumbers(rows, 2));
        var plot = spread.IsLine
            ? new Plot(spread.DistanceTitle, new("Pseudo-depth (m)") { IsReversed = true }) { Colours = colours }
            : new Plot(new("Current pair") { IsWhole = true }, new("Potential pair") { IsWhole = true }) { Colours = colours };
        plot.Add(new(SeriesKind.Patches, x, y)
        {
            Values = [.. values.Where(scale.Shows)],
            Labels = [.. rows.Select(labelOf)],
            Mark = Symbol.Square,
            Size = Math.Clamp((survey.Observed is null ? 150 : 220) / Math.Sqrt(shown.Length), 4, 18),
        });
        var remark = shown.Length < spread.Rows.Length ? $" It is thinned to {shown.Length} of {spread.Rows.Length} data." : "";
        return new(caption + remark, plot, FullWidth, spread.IsLine ? Gallery.FigureHeight : Gallery.SingleHeight);
    }

    /// <summary>For each row, the rank of its pair of current or of potential electrodes among all such pairs.</summary>
    private double[] PairNumbers(DataRow[] rows, int firstPole)
    {
        (int, int) PairOf(DataRow row) => (spread.NumbersOf(row)[firstPole], spread.NumbersOf(row)[firstPole + 1]);
        var ranks = shown.Select(PairOf).Distinct().Order().Index().ToDictionary(one => one.Item, one => one.Index + 1.0);
        return Array.ConvertAll(rows, row => ranks[PairOf(row)]);
    }

    private CaptionedPlot ByElectrode()
    {
        MapMark[] Marks(Range poles) => [.. spread.Rows
            .SelectMany(row => spread.NumbersOf(row)[poles].Where(number => number > 0), (row, number) => (Row: row, Number: number))
            .GroupBy(use => use.Number, use => use.Row).OrderBy(own => own.Key).Select(own =>
            {
                var at = spread.Electrodes[own.Key - 1];
                var x = spread.IsLine || spread.HasBoreholes ? spread.DistanceOf(at) : own.Key;
                return new MapMark($"Electrode {RowFacts.Name(at)}, in {own.Count()} arrays", new(x, at.Z, 0), DataRow.RmsOf(own), 0);
            })];
        var caption = $"The misfit by electrode: {name}.";
        if (spread.HasBoreholes)
        {
            var marks = Marks(..);
            var section = new Plot(spread.DistanceTitle, "Elevation (m)") { Colours = SurveyMap.ColoursOf(marks) };
            section.Add(SurveyMap.SeriesOf(marks, Symbol.Circle, Colour(0)) with { Picks = null });
            return new(caption, section, Height: Gallery.FigureHeight);
        }

        var plot = new Plot(spread.IsLine ? spread.DistanceTitle : "Electrode, from west to east", "RMS");
        foreach (var (index, (role, poles)) in new[] { ("as A or B", ..2), ("as M or N", 2..) }.Index())
        {
            var marks = Thinning.Keep(Marks(poles), MostPoints, mark => mark.Rms);
            plot.Add(new(SeriesKind.Line, Array.ConvertAll(marks, mark => mark.At.X), Array.ConvertAll(marks, mark => mark.Rms))
            {
                Name = role,
                Colour = Colour(index),
                Mark = Symbol.Circle,
                Labels = Array.ConvertAll(marks, mark => mark.Name),
            });
        }

        return new(caption, plot, Height: Gallery.FigureHeight);
    }

    /// <summary>A sounding curve, or a curve along the line for each shape of array, or else all data in a row.</summary>
    private IEnumerable<CaptionedPlot> Profiles()
    {
        const double Still = 0.01;
        var curves = new Curves(spread.DistanceTitle, spread.MiddleOf, spread.ShapeOf) { LabelOf = spread.Describe, Width = FullWidth };
        DataRow[] rows = [.. spread.Rows.OrderBy(row => spread.IsLine ? spread.LengthOf(row) : 0)];
        if (spread.IsLine && rows.Max(spread.MiddleOf) - rows.Min(spread.MiddleOf) < Still * spread.LengthOf(rows[^1]))
        {
            curves = curves with { X = Scale.Log("Length of the array (m)"), Along = spread.LengthOf, NameOf = _ => "" };
            return [curves.Draw($"The sounding curve: {name}.", apparent, rows)];
        }

        var levels = rows.GroupBy(spread.ShapeOf).ToArray();
        if (spread.IsLine && levels.Length <= Math.Min(MostFiguresOfLevels * ColourCount, rows.Length / 2))
        {
            var caption = $"Along {name}, for each shape of array. The legend has the order of its electrodes, and the steps between them.";
            return levels.Chunk(ColourCount).Select(some => curves.Draw(caption, apparent, some.SelectMany(level => level)));
        }

        var order = (spread.IsLine ? levels.SelectMany(level => level.OrderBy(spread.MiddleOf)) : rows).Index()
            .ToDictionary(one => one.Item, one => one.Index + 1.0);
        curves = curves with { X = new("Datum") { IsWhole = true }, Along = row => order[row], NameOf = _ => "" };
        var sorting = spread.IsLine ? "from the shortest arrays to the longest" : "in the order of the table";
        return [curves.Draw($"All data, {sorting}: {name}.", apparent, rows)];
    }
}
