using System.Numerics.Tensors;

namespace Orleans.Fv.Formats;

/// <summary>What the target of one case does to one row.</summary>
/// <param name="Case">Its index.</param>
/// <param name="Background">The survey's data without the target.</param>
/// <param name="Row">The row.</param>
/// <param name="Difference">The size of the change.</param>
internal readonly record struct Anomaly(int Case, Prediction Background, int Row, double Difference)
{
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
               select new Anomaly(
                   index, pair.Second, row, TensorPrimitives.Distance<double>(pair.First.Datum(row), pair.Second.Datum(row)));
    }

    public static void Write(TextWriter writer, JobFile file, JobResult result)
    {
        string[] keys = [.. file.Tables.SelectMany(table => table.KeyColumns).Distinct()];
        string[] own = [.. keys, "offset", "background", "anomaly", "detectability"];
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
            ]);
        }
    }
}
