using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One survey's rows with their predicted values: keys, values, std, the input's other columns, then derived ones.</summary>
internal sealed class PredictedTable
{
    private const int DerivedDigits = 8;

    private readonly SurveyTable input;
    private readonly Simulation simulation;
    private readonly Survey survey;
    private readonly ImmutableArray<double> values;
    private readonly bool hasStd;
    private readonly int[] carried;

    /// <param name="file">The job.</param>
    /// <param name="index">Which of its surveys.</param>
    /// <param name="data">The values of all surveys.</param>
    public PredictedTable(JobFile file, int index, ImmutableArray<double> data)
    {
        (input, simulation) = (file.Tables[index], file.Job.Simulation);
        survey = simulation.Surveys[index];
        values = data.Slice(simulation.Surveys.Take(index).Sum(earlier => earlier.ValueCount), survey.ValueCount);
        hasStd = input.Errors is not null || input.Holds(SurveyFormat.StdColumn);

        var (format, names) = (input.Format, input.Table.Columns);
        string[] own = [.. format.KeyColumns, .. format.ValueColumns, SurveyFormat.StdColumn, .. format.DerivedColumns];
        carried = [.. Enumerable.Range(0, names.Count).Where(column => !own.Contains(names[column], StringComparer.OrdinalIgnoreCase))];
        Columns =
        [
            .. format.KeyColumns, .. format.ValueColumns, .. hasStd ? [SurveyFormat.StdColumn] : Array.Empty<string>(),
            .. carried.Select(column => names[column]), .. format.DerivedColumns,
        ];
    }

    private string[] Columns { get; }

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
        double[] datum = [.. values.AsSpan(row * survey.ValuesPerRow, survey.ValuesPerRow)];
        var given = input.Table.Rows[row];
        return
        [
            .. input.Format.KeyFields(survey, row),
            .. datum.Select(value => Numbers.Format(value)),
            .. hasStd ? [Deviation(row, datum)] : Array.Empty<string>(),
            .. carried.Select(column => given.Fields[column]),
            .. input.Format.Derive(survey, row, datum, simulation.Earth).Select(value => Numbers.Format(value, DerivedDigits)),
        ];
    }

    private string Deviation(int row, double[] datum)
    {
        var given = input.Table.Rows[row][SurveyFormat.StdColumn];
        var deviation = survey.Observed?.StandardDeviations[row * survey.ValuesPerRow] ?? input.Errors?.Of(datum);
        return deviation is { } known ? Numbers.Format(known) : Numbers.TryParse(given, out var parsed) ? Numbers.Format(parsed) : given;
    }
}
