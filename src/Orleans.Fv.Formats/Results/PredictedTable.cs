using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One survey's rows with their predicted values: keys, values, std, the input's other columns, then derived ones.</summary>
internal sealed class PredictedTable
{
    private const int DerivedDigits = 8;

    private const string MisfitColumn = "misfit";

    private readonly Prediction prediction;
    private readonly SurveyTable input;
    private readonly Survey survey;
    private readonly bool hasStd;
    private readonly int[] carried;

    public PredictedTable(Prediction prediction)
    {
        (this.prediction, input, survey, hasStd) = (prediction, prediction.Input, prediction.Survey, prediction.Input.HasErrors);
        var format = input.Format;
        carried = Carried(input);
        Columns =
        [
            .. input.KeyColumns, .. format.ValueColumns, .. hasStd ? [SurveyFormat.StdColumn] : Array.Empty<string>(),
            .. carried.Select(column => input.Table.Columns[column]), .. format.DerivedColumns,
            .. survey.Observed is null ? Array.Empty<string>() : [MisfitColumn],
        ];
    }

    private string[] Columns { get; }

    /// <summary>The columns of a table that results pass on as they are.</summary>
    public static int[] Carried(SurveyTable input)
    {
        var (format, names) = (input.Format, input.Table.Columns);
        string[] own = [.. input.KeyColumns, .. format.ValueColumns, SurveyFormat.StdColumn, .. format.DerivedColumns, MisfitColumn];
        return [.. Enumerable.Range(0, names.Count).Where(column => !own.Contains(names[column], StringComparer.OrdinalIgnoreCase))];
    }

    /// <summary>Writes surveys one after another under all their columns. A row is empty under the columns of another survey.</summary>
    public static void Write(TextWriter writer, params PredictedTable[] tables)
    {
        var columns = tables[0].Columns;
        columns = [.. columns, .. tables.SelectMany(table => table.Columns).Except(columns, StringComparer.OrdinalIgnoreCase)];
        writer.WriteRow(columns);
        foreach (var table in tables)
        {
            int[] positions = [.. columns.Select((name, position) => table == tables[0] && position < table.Columns.Length
                ? position
                : Array.FindIndex(table.Columns, own => own.Equals(name, StringComparison.OrdinalIgnoreCase)))];
            for (var row = 0; row < table.survey.RowCount; row++)
            {
                var fields = table.Fields(row);
                writer.WriteRow(positions.Select(position => position < 0 ? "" : fields[position]));
            }
        }
    }

    private string[] Fields(int row)
    {
        var (datum, given) = (prediction.Datum(row), input.Table.Rows[row]);
        return
        [
            .. input.KeyFields(row),
            .. datum.Select(value => Numbers.Format(value)),
            .. hasStd
            ? [prediction.Deviation(row) is { } known ? Numbers.Format(known) : given[SurveyFormat.StdColumn]]
            : Array.Empty<string>(),
            .. carried.Select(column => given.Fields[column]),
            .. input.Format.Derive(survey, row, datum, prediction.Earth).Select(value => Numbers.Format(value, DerivedDigits)),
            .. survey.Observed is null ? Array.Empty<string>() : [Numbers.Format(prediction.Misfit(row), 4)],
        ];
    }
}
