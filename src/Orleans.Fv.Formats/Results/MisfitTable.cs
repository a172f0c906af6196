using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The misfit of some rows that have one thing in common.</summary>
/// <param name="By">The kind of thing: survey, source, station, frequency, time or component.</param>
/// <param name="Name">The thing.</param>
/// <param name="Data">How many rows.</param>
/// <param name="Rms">Theirs.</param>
/// <param name="At">The place of the first one's receiver.</param>
internal sealed record MisfitGroup(string By, string Name, int Data, double Rms, Meshes.Vector3D At);

/// <summary>The misfit by survey, source, station, frequency or time, and component.</summary>
internal static class MisfitTable
{
    /// <summary>The RMS of a forward run's data against the values in its tables; null without such, and for any other job.</summary>
    public static double? OfForwardRun(JobFile file, JobResult result) => file is { Kind: JobKind.Forward, Measured: not null }
        ? Math.Sqrt(Prediction.Compared(file, result).SelectMany(one => one.Residuals()).Average(residual => residual * residual))
        : null;

    public static IEnumerable<MisfitGroup> Groups(Prediction prediction)
    {
        var survey = prediction.Survey;
        var name = prediction.Input.Format.Quantity + (prediction.Input.RowsInSurvey is null ? "" : $" {survey.Epoch}");
        var rows = Enumerable.Range(0, survey.RowCount)
            .Select(row => (Facts: survey.Describe(row), Values: survey.MeasuredValuesOf(row), Square: Math.Pow(prediction.Misfit(row), 2)))
            .ToArray();
        (string By, Func<RowFacts, string?> Name)[] kinds =
        [
            ("survey", _ => name), ("source", facts => facts.Source), ("station", facts => facts.Station),
            (survey is TdemSurvey ? "time" : "frequency", facts => facts.Channel is { } channel ? Numbers.Format(channel) : null),
            ("component", facts => facts.Component),
        ];
        return from kind in kinds
               from same in rows.GroupBy(row => kind.Name(row.Facts))
               where !string.IsNullOrEmpty(same.Key)
               let rms = Math.Sqrt(same.Sum(row => row.Values * row.Square) / same.Sum(row => row.Values))
               select new MisfitGroup(kind.By, same.Key!, same.Count(), rms, same.First().Facts.At);
    }

    public static void Write(TextWriter writer, Prediction[] predictions)
    {
        writer.WriteRow(["survey", "by", "name", "data", "rms"]);
        foreach (var prediction in predictions)
        {
            foreach (var group in Groups(prediction))
            {
                // The amplitudes and the phases of a survey have the same sources and stations.
                var by = prediction.Input.Format is PhaseFormat && group.By != "survey" ? $"{group.By} (phase)" : group.By;
                writer.WriteRow([$"{prediction.Input.Number}", by, group.Name, $"{group.Data}", Numbers.Format(group.Rms, 6)]);
            }
        }
    }
}
