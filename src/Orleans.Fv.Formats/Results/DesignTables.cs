using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Writes what a design has chosen, and what it gains.</summary>
internal static class DesignTables
{
    /// <summary>The rows in the order of their choice, so that the first of them are the design for a smaller budget.</summary>
    public static void WriteSurvey(TextWriter writer, SurveyTable input, DesignJob job, DesignResult design)
    {
        int[] kept = [.. job.StandardDeviations.IsEmpty
            ? Array.Empty<int>()
            : [input.Table.Position(SurveyFormat.StdColumn)], .. PredictedTable.Carried(input)];
        writer.WriteRow([.. input.KeyColumns, .. kept.Select(column => input.Table.Columns[column])]);
        foreach (var (place, row) in design.Rows.Index())
        {
            // The arrays that a design makes up are in no table.
            var keys = job.Permutes ? DcFormat.KeyFields(((DcSurvey)design.Survey).Data[place]) : input.KeyFields(row);
            writer.WriteRow([.. keys, .. kept.Select(column => input.Table.Rows[row].Fields[column])]);
        }
    }

    public static void WriteGains(TextWriter writer, DesignResult design)
    {
        writer.WriteRow(["survey", "data", "cost", "gain"]);
        foreach (var curve in design.Curves)
        {
            for (var i = 0; i < curve.Gains.Length; i++)
            {
                writer.WriteRow([curve.Name, $"{i + 1}", Numbers.Format(curve.Costs[i], 10), Numbers.Format(curve.Gains[i], 8)]);
            }
        }
    }
}
