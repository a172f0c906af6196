namespace Orleans.Fv.Formats;

/// <summary>
/// One survey's rows with their predicted values: keys, values, std, any phase, the input's other columns, derived ones, the elevations
/// used, those that allow for the terrain, the measured IP values, the modelling error, then the values that an inversion fitted.
/// </summary>
internal sealed class PredictedTable
{
    private const int DerivedDigits = 8, ErrorDigits = 3, ElevationDigits = 10, MisfitDigits = 4;

    private const string MisfitColumn = "misfit";

    private readonly Row[] rows;
    private readonly Column[] all;

    // The names of ever more of its columns, ending with all. In a table of several surveys, each stage of all comes before the next.
    private readonly string[][] stages;

    /// <param name="parts">The survey; or the parts of one of complex resistivity, with its phases in the order of its amplitudes.</param>
    /// <param name="keepsReleasedColumns">Whether a plain DC table goes without the columns that release 0.1.0 did not have.</param>
    private PredictedTable(Prediction[] parts, bool keepsReleasedColumns)
    {
        var (first, input) = (parts[0], parts[0].Input);
        var (format, phases) = (input.Format, Array.FindAll(parts, part => part.Input.Format is PhaseFormat));
        rows =
        [
            .. parts.Except(phases)
                .SelectMany((part, at) => part.Input.Table.Rows.Select((_, row) => new Row(part, phases.ElementAtOrDefault(at), row)))
                .OrderBy(row => row.Of.Input.RowsInSurvey?[row.Index] ?? row.Index),
        ];
        var isReleased = first.IsPlainDc && keepsReleasedColumns;
        var (isObserved, hasPhases) = (first.Survey.Observed is not null, phases.Length > 0);
        static Column[] If(bool holds, string name, Func<Row, string> field) => holds ? [new([name], row => [field(row)])] : [];
        var carried = Carried(input);

        // Measured IP values among predictions would look like a perfect fit. Their column keeps its place, for those who count them.
        var ip = format is DcFormat && input.Holds(DcRows.Ip) ? input.Table.Position(DcRows.Ip) : -1;
        Column[] leading =
        [
            new(input.KeyColumns, row => row.Of.Input.KeyFields(row.Index)),
            new(format.ValueColumns, row => row.Datum.Select(value => Numbers.Format(value))),
            .. If(input.HasErrors, SurveyFormat.StdColumn, row => Deviation(row.Of, row.Index)),
            .. If(hasPhases, PhaseFormat.Phase, row => Numbers.Format(row.Phases!.Datum(row.Index)[0])),
            .. If(hasPhases && phases[0].Input.HasErrors, PhaseFormat.Std, row => Deviation(row.Phases!, row.Index)),
            .. If(hasPhases, PhaseFormat.UnitColumn, _ => IpUnits.Milliradians),
            new([.. carried.Select(at => input.Table.Columns[at])], row => carried.Select(at => at == ip ? "" : row.Given.Fields[at])),
            Numeric(format.DerivedColumns, DerivedDigits, row => format.Derive(row.Of.Survey, row.Index, row.Datum, row.Of.Earth)),
            .. If(isObserved, MisfitColumn, row => Numbers.Format(row.Of.Misfit(row.Index), MisfitDigits)),
            .. If(isObserved && hasPhases, PhaseFormat.Misfit, row => Numbers.Format(row.Phases!.Misfit(row.Index), MisfitDigits)),
        ];
        Column[] ofElevations =
            first.IsPlainDc ? [] : [Numeric(format.ElevationColumns, ElevationDigits, row => row.Of.ElevationsUsed(row.Index))];
        Column[] ofTerrain =
            first.IsPlainDc ? [] : [Numeric(format.TerrainColumns, DerivedDigits, row => format.DeriveOverTerrain(row.Of, row.Index))];
        string[] observedNames = [.. format.ValueColumns.Select(name => name + SurveyFormat.ObservedSuffix)];
        Column[] observed = !isObserved ? [] :
        [
            new(observedNames, row => row.Of.Observed(row.Index)!.Select(value => Numbers.Format(value))),
            .. If(hasPhases, PhaseFormat.Phase + SurveyFormat.ObservedSuffix, row => Numbers.Format(row.Phases!.Observed(row.Index)![0])),
        ];
        Column[] ofErrors = If(!isReleased && first.Errors is not null, SurveyFormat.ErrorColumn, row => ModellingError(row.Of, row.Index));
        Column[] beforeErrors =
        [
            .. leading, .. ofElevations, .. ofTerrain,
            .. If(ip >= 0 && !isReleased && !input.Table.Has(DcRows.IpObserved), DcRows.IpObserved, row => row.Given.Fields[ip]),
            .. If(hasPhases && phases[0].Errors is not null, PhaseFormat.ModellingError, row => ModellingError(row.Phases!, row.Index)),
        ];
        all = [.. beforeErrors, .. ofErrors, .. observed];
        static string[] NamesOf(Column[] columns) => [.. columns.SelectMany(column => column.Names)];
        stages = Array.ConvertAll([leading, [.. leading, .. ofElevations], beforeErrors, [.. beforeErrors, .. ofErrors], all], NamesOf);
    }

    /// <summary>One for each survey of the job file.</summary>
    public static PredictedTable[] Of(Prediction[] predictions, bool keepsReleasedColumns) =>
        [.. predictions.GroupBy(one => one.Input.Number).Select(parts => new PredictedTable([.. parts], keepsReleasedColumns))];

    /// <summary>The columns of a table that results pass on as they are.</summary>
    public static int[] Carried(SurveyTable input)
    {
        var (format, names) = (input.Format, input.Table.Columns);
        string[] own =
        [
            .. input.KeyColumns, .. format.ValueColumns, SurveyFormat.StdColumn, MisfitColumn, .. format.ComputedColumns,
            .. format.WithheldColumns,
        ];
        return [.. Enumerable.Range(0, names.Count).Where(column => !own.Contains(names[column], StringComparer.OrdinalIgnoreCase))];
    }

    /// <summary>Writes surveys one after another under all their columns. A row is empty under the columns of another survey.</summary>
    public static void Write(TextWriter writer, params PredictedTable[] tables)
    {
        // The elevations and terrain columns of all surveys come last, so that the others keep the places that release 0.1.0 gave them.
        var first = tables[0].stages[0];
        var named = tables[0].stages.SelectMany((_, stage) => tables.SelectMany(table => table.stages[stage]));
        string[] columns = [.. first, .. named.Except(first, StringComparer.OrdinalIgnoreCase)];
        writer.WriteRow(columns);
        foreach (var table in tables)
        {
            int[] positions = [.. columns.Select((name, position) => table == tables[0] && position < first.Length
                ? position
                : Array.FindIndex(table.stages[^1], own => own.Equals(name, StringComparison.OrdinalIgnoreCase)))];
            foreach (var row in table.rows)
            {
                string[] fields = [.. table.all.SelectMany(column => column.Fields(row))];
                writer.WriteRow(positions.Select(position => position < 0 ? "" : fields[position]));
            }
        }
    }

    private static Column Numeric(string[] names, int digits, Func<Row, double[]> values) =>
        new(names, row => values(row).Select(value => Numbers.Format(value, digits)));

    private static string Deviation(Prediction prediction, int row) =>
        prediction.Deviation(row) is { } known ? Numbers.Format(known) : prediction.Input.Table.Rows[row][SurveyFormat.StdColumn];

    private static string ModellingError(Prediction prediction, int row) =>
        Numbers.Format(prediction.Errors?.Error(row) ?? double.NaN, ErrorDigits);

    /// <summary>One column, or several whose fields are found together.</summary>
    private sealed record Column(string[] Names, Func<Row, IEnumerable<string>> Fields);

    private readonly record struct Row(Prediction Of, Prediction? Phases, int Index)
    {
        public double[] Datum => Of.Datum(Index);

        public TableRow Given => Of.Input.Table.Rows[Index];
    }
}
