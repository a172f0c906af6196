using System.Collections.Immutable;
using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// One survey's rows with their predicted values: keys, values, std, the input's other columns, derived ones, the elevations used,
/// those that allow for the terrain, then the modelling error.
/// </summary>
internal sealed class PredictedTable
{
    private const int DerivedDigits = 8, ErrorDigits = 3, ElevationDigits = 10;

    private const string MisfitColumn = "misfit";

    private readonly Prediction prediction;
    private readonly SurveyTable input;
    private readonly Survey survey;
    private readonly bool hasStd;
    private readonly int[] carried;
    private readonly ErrorReview? errors;

    /// <param name="prediction">The survey.</param>
    /// <param name="keepsReleasedColumns">Whether a plain DC table goes without its modelling errors.</param>
    public PredictedTable(Prediction prediction, bool keepsReleasedColumns = false)
    {
        (this.prediction, input, survey, hasStd) = (prediction, prediction.Input, prediction.Survey, prediction.Input.HasErrors);
        var format = input.Format;
        carried = Carried(input);
        Columns =
        [
            .. input.KeyColumns, .. format.ValueColumns, .. hasStd ? [SurveyFormat.StdColumn] : Array.Empty<string>(),
            .. carried.Select(column => input.Table.Columns[column]), .. format.DerivedColumns,
            .. survey.Observed is null ? Array.Empty<string>() : [MisfitColumn], .. format.ElevationColumns, .. format.TerrainColumns,
        ];
        LeadingColumns = Columns[..^(format.ElevationColumns.Length + format.TerrainColumns.Length)];
        ColumnsBeforeTerrain = prediction.IsPlainDc ? LeadingColumns : Columns[..^format.TerrainColumns.Length];
        Columns = prediction.IsPlainDc ? LeadingColumns : Columns;
        errors = prediction.IsPlainDc && keepsReleasedColumns ? null : prediction.Errors;
    }

    private string[] Columns { get; }

    private string[] ColumnsBeforeTerrain { get; }

    private string[] LeadingColumns { get; }

    /// <summary>The columns of a table that results pass on as they are.</summary>
    public static int[] Carried(SurveyTable input)
    {
        var (format, names) = (input.Format, input.Table.Columns);
        string[] own = [.. input.KeyColumns, .. format.ValueColumns, SurveyFormat.StdColumn, MisfitColumn, .. format.ComputedColumns];
        return [.. Enumerable.Range(0, names.Count).Where(column => !own.Contains(names[column], StringComparer.OrdinalIgnoreCase))];
    }

    /// <summary>Writes surveys one after another under all their columns. A row is empty under the columns of another survey.</summary>
    public static void Write(TextWriter writer, params PredictedTable[] tables)
    {
        // The elevations and terrain columns of all surveys come last, so that the others keep the places that release 0.1.0 gave them.
        var first = tables[0].LeadingColumns;
        var all = tables.SelectMany(table => table.LeadingColumns).Concat(tables.SelectMany(table => table.ColumnsBeforeTerrain))
            .Concat(tables.SelectMany(table => table.Columns));
        string[] columns = [.. first, .. all.Except(first, StringComparer.OrdinalIgnoreCase)];
        var hasErrors = Array.Exists(tables, table => table.errors is not null);
        writer.WriteRow(hasErrors ? columns.Append(SurveyFormat.ErrorColumn) : columns);
        foreach (var table in tables)
        {
            int[] positions = [.. columns.Select((name, position) => table == tables[0] && position < first.Length
                ? position
                : Array.FindIndex(table.Columns, own => own.Equals(name, StringComparison.OrdinalIgnoreCase)))];
            for (var row = 0; row < table.survey.RowCount; row++)
            {
                var fields = table.Fields(row);
                var placed = positions.Select(position => position < 0 ? "" : fields[position]);
                writer.WriteRow(hasErrors ? placed.Append(Numbers.Format(table.errors?.Error(row) ?? double.NaN, ErrorDigits)) : placed);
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
            .. prediction.ElevationsUsed(row).Select(z => Numbers.Format(z, ElevationDigits)),
            .. input.Format.DeriveOverTerrain(prediction, row).Select(value => Numbers.Format(value, DerivedDigits)),
        ];
    }
}
