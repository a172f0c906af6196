using System.Numerics.Tensors;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>What the target of one case does to one row.</summary>
/// <param name="Case">Its index.</param>
/// <param name="Target">The survey's data with the target.</param>
/// <param name="Background">Those without it.</param>
/// <param name="Row">The row.</param>
internal readonly record struct Anomaly(int Case, Prediction Target, Prediction Background, int Row)
{
    /// <summary>The size of the change.</summary>
    public double Difference => TensorPrimitives.Distance<double>(Target.Datum(Row), Background.Datum(Row));

    /// <summary>The change with its sign, or NaN for a complex datum.</summary>
    public double Change => Target.Datum(Row) is [var value] ? value - Background.Datum(Row)[0] : double.NaN;

    public double Size => TensorPrimitives.Norm<double>(Background.Datum(Row));

    /// <summary>The change in standard deviations of the background's datum.</summary>
    public double Detectability => Difference / Background.Deviation(Row) ?? double.NaN;
}

/// <summary>How far a study's target stands above the noise, for every case and row.</summary>
internal static class StudyTable
{
    public static IEnumerable<Anomaly> Anomalies(JobFile file, JobResult result)
    {
        var count = file.Job.Simulation.Surveys.Sum(survey => survey.ValueCount);
        Prediction[] Part(int index) => Prediction.Of(file, result.Data.Slice(index * count, count));
        return from index in Enumerable.Range(0, file.Study!.Values.Length)
               from pair in Part(2 * index).Zip(Part((2 * index) + 1))
               from row in Enumerable.Range(0, pair.First.Survey.RowCount)
               select new Anomaly(index, pair.First, pair.Second, row);
    }

    /// <summary>Tells the two parts of a complex resistivity from dc and ip.</summary>
    public static string MethodOf(Survey survey) =>
        survey is DcSurvey { Frequencies.IsEmpty: false } dc ? dc.IsPolarised ? "phase" : "amplitude" : survey.Method;

    public static void Write(TextWriter writer, JobFile file, JobResult result)
    {
        string[] keys = [.. file.Tables.SelectMany(table => table.KeyColumns).Distinct()];

        // The rows of ip have the keys of dc, and their background is often zero, of which an anomaly can be no part.
        var hasIp = file.Tables.Any(table => table.Survey is DcSurvey { IsPolarised: true });
        string[] ofIp = hasIp ? ["method", "change"] : [];
        string[] own = [.. keys, "offset", "background", "anomaly", "detectability", .. ofIp];
        writer.WriteRow(
            [.. file.Study!.Names.Select(name => own.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"${name}" : name), .. own]);
        foreach (var anomaly in Anomalies(file, result))
        {
            var (input, survey) = (anomaly.Background.Input, anomaly.Background.Survey);
            var fields = input.KeyFields(anomaly.Row);
            double[] figures =
                [survey.Describe(anomaly.Row).Offset, anomaly.Size, anomaly.Difference / anomaly.Size, anomaly.Detectability];
            writer.WriteRow(
            [
                .. file.Study.Values[anomaly.Case].Select(value => Numbers.Format(value)),
                .. keys.Select(key => fields.ElementAtOrDefault(Array.IndexOf(input.KeyColumns, key)) ?? ""),
                .. figures.Select(figure => Numbers.Format(figure, 7)),
                .. hasIp ? [MethodOf(survey), Numbers.Format(anomaly.Change, 7)] : Array.Empty<string>(),
            ]);
        }
    }
}
