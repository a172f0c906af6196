using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>A survey of resistivity or polarisation: each line at each frequency, and the arrays that lie on no line.</summary>
internal sealed class ElectrodeGallery(Prediction prediction, DataRow[] rows)
{
    private readonly DcSurvey survey = Pseudosections.WithoutRemotes((DcSurvey)prediction.Survey);

    public Gallery Make()
    {
        var (choices, picks) = (new List<Choice>(), new int[rows.Length]);
        foreach (var (name, own, along) in Spreads())
        {
            var byFrequency = own.GroupBy(row => survey.Frequencies.IsEmpty ? 0 : survey.Frequencies[row.Index]);
            foreach (var same in byFrequency.OrderBy(same => same.Key))
            {
                var title = name + (same.Key > 0 ? $", at {Figure(same.Key)} Hz" : "");
                IEnumerable<CaptionedPlot> Figures() => new ElectrodeFigures(prediction, new(survey, [.. same], along), title).All();
                Array.ForEach([.. same], row => picks[row.Index] = choices.Count);
                choices.Add(new(char.ToUpperInvariant(title[0]) + title[1..], same, Figures)
                {
                    Places = ElectrodeSpread.ElectrodesOf(survey, same).Distinct(),
                });
            }
        }

        MapMark[] marks = [.. rows.SelectMany(row => survey.Data[row.Index].Poles().OfType<Vector3D>(), (row, at) => (Row: row, At: at))
            .GroupBy(use => use.At, use => use.Row, (at, own) =>
                new MapMark($"Electrode {RowFacts.Name(at)}", at, DataRow.RmsOf(own), own.Min(row => picks[row.Index])))];
        var caption = survey.Observed is null ? "The electrodes." : "The misfit of all arrays that use each electrode.";
        return new("Line", [.. choices], SurveyMap.Of($"{caption} Click one for its line.", Gallery.FigureHeight, marks));
    }

    /// <summary>Each has the direction of its line, if it is one. Together they have every row.</summary>
    private (string Name, DataRow[] Rows, Vector3D? Along)[] Spreads()
    {
        if (new Trace(survey.Places) is { IsOneLine: true } trace)
        {
            return [("the line", rows, new(double.SinPi(trace.Azimuth / 180), double.CosPi(trace.Azimuth / 180), 0))];
        }

        var lines = Pseudosections.StraightLines(survey).Select((line, index) => (
            $"line {index + 1}, through {RowFacts.Name(survey.Data[line.Rows[0]].A)}",
            Rows: Array.ConvertAll(line.Rows, row => rows[row]),
            (Vector3D?)line.Along)).ToArray();
        DataRow[] rest = [.. rows.Except(lines.SelectMany(line => line.Rows))];
        return rest is [] ? lines : [.. lines, (lines is [] ? "all arrays" : "the arrays off the lines", rest, null)];
    }
}
