using System.Collections.Immutable;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.ReceiverColumns;
using static Orleans.Fv.Physics.SimulationChecks;

namespace Orleans.Fv.Formats;

/// <summary>Spells surveys that were built in code as the tables that their formats would read them from.</summary>
internal static class SurveySpelling
{
    /// <param name="surveys">The amplitudes and the phases of the same rows share a table.</param>
    /// <param name="values">Those of all surveys, or null for the observed ones.</param>
    /// <exception cref="InputException">A survey does not hold together.</exception>
    public static List<(Table Table, SurveyFormat Format)> Tables(IReadOnlyList<Survey> surveys, IReadOnlyList<double>? values)
    {
        Require(surveys.Count > 0, $"There is no survey to write. Give one.");
        var count = surveys.Sum(survey => survey.ValueCount);
        Require(values is null || values.Count == count, $"The surveys have {count} real numbers, but {values?.Count} values are given.");
        var (tables, first) = (new List<(Table Table, SurveyFormat Format)>(), 0);
        foreach (var (index, survey) in surveys.Index())
        {
            CheckLengths(survey);
            if (!HoldsPhasesOf(survey, surveys.ElementAtOrDefault(index - 1)))
            {
                var format = survey is DcSurvey { Frequencies.IsEmpty: false }
                    ? ComplexFormat.Instance
                    : SurveyFormat.ByMethod[survey.Method];
                tables.Add((Unmeasured(survey, format), format));
            }

            Measure(tables[^1].Table, tables[^1].Format, survey, values?.Skip(first).Take(survey.ValueCount).ToArray());
            first += survey.ValueCount;
        }

        return tables.ConvertAll(one => (WithoutBlanks(one.Table, one.Format), one.Format));
    }

    private static void CheckLengths(Survey survey)
    {
        var (rows, count) = (survey.RowCount, survey.ValueCount);
        Require(rows > 0, $"The {survey.Method} survey has no data. Add at least one row.");
        Require(
            survey.LineNames.IsEmpty || survey.LineNames.Length == rows,
            $"The {survey.Method} survey has {rows} rows and {survey.LineNames.Length} names of lines. Give one for each row.");
        Require(
            survey.Observed is not { } observed || (observed.Values.Length == count && observed.StandardDeviations.Length == count),
            $"The {survey.Method} survey has {count} real numbers, but its observations do not. Give a value and an error for each.");
    }

    private static bool HoldsPhasesOf(Survey survey, Survey? before) =>
        survey is DcSurvey { IsPolarised: true, Frequencies.IsEmpty: false } phases &&
        before is DcSurvey { IsPolarised: false } amplitudes &&
        phases.Data.SequenceEqual(amplitudes.Data) && phases.Frequencies.SequenceEqual(amplitudes.Frequencies) &&
        SurveyKeys.Of(phases).SequenceEqual(SurveyKeys.Of(amplitudes));

    private static Table WithoutBlanks(Table table, SurveyFormat format) =>
        table.Without([.. table.Columns.Except(format.KeyColumnsOf(table)).Where(column => !table.Holds(column))]);

    /// <summary>The table with every column that the survey may need, and no values yet.</summary>
    private static Table Unmeasured(Survey survey, SurveyFormat format)
    {
        var header = new Place($"{survey.Method} survey", 0);
        static string[] OfReceivers(string channel) => ["source", channel, .. PointColumns, WireColumn, "component", .. DirectionColumns];
        (string[] Columns, Func<int, string[]> Fields, ImmutableArray<Source> Sources) keys = survey switch
        {
            DcSurvey { Frequencies.IsEmpty: true } dc => (format.KeyColumns, row => DcFormat.KeyFields(dc.Data[row]), []),
            DcSurvey dc => ([.. format.KeyColumns, PhaseFormat.UnitColumn], row => Fields(dc, row), []),
            MtSurvey mt => ([.. format.KeyColumns, MtTable.AzimuthColumn], row => Fields(mt, row), []),
            FdemSurvey fdem => (OfReceivers("frequency"), row => Fields(fdem, row), fdem.Sources),
            TdemSurvey tdem => ([.. OfReceivers("time"), TdemFormat.GateEnd], row => Fields(tdem, row), tdem.Sources),
            _ => throw new InputException($"A {survey.Method} survey has no table."),
        };
        string[] measured = [.. format.ValueColumns, SurveyFormat.StdColumn, PhaseFormat.Phase, PhaseFormat.Std];
        var table = new Table(header, [.. keys.Columns, .. measured, "line"])
        {
            Sources = survey is FdemSurvey or TdemSurvey ? SurveyKeys.Sources(header, keys.Sources) : null,
            ImpliedKeys = [.. SurveyKeys.Of(survey)],
        };
        for (var row = 0; row < survey.RowCount; row++)
        {
            table.Add(row + 1, [.. keys.Fields(row), .. measured.Select(_ => ""), survey.LineNames.ElementAtOrDefault(row) ?? ""]);
        }

        return table;
    }

    private static void Measure(Table table, SurveyFormat format, Survey survey, double[]? values)
    {
        var (columns, std) = survey is DcSurvey { IsPolarised: true, Frequencies.IsEmpty: false }
            ? ([PhaseFormat.Phase], PhaseFormat.Std)
            : (format.ValueColumns, SurveyFormat.StdColumn);
        values ??= survey.Observed?.Values.ToArray();
        foreach (var (index, row) in table.Rows.Index())
        {
            void Set(string column, double value) => row.Fields[table.Position(column)] = double.IsInfinity(value)
                ? throw new InputException($"{survey.Locate(index)}: {column} is infinite. Give a number, or NaN if there is none.")
                : Numbers.Format(value);
            var first = index * columns.Length;
            foreach (var (part, column) in columns.Index())
            {
                Set(column, values?[first + part] ?? double.NaN);
            }

            if (survey.Observed?.StandardDeviations is { } errors)
            {
                Require(
                    errors[first].Equals(errors[first + survey.MeasuredValuesOf(index) - 1]),
                    $"{survey.Locate(index)}: its two parts have different errors, but a file holds one. Give both the same.");
                Set(std, errors[first]);
            }
        }
    }

    private static string[] Fields(DcSurvey survey, int row) => survey.Frequencies.Length == survey.RowCount
        ? [.. DcFormat.KeyFields(survey.Data[row]), Numbers.Format(survey.Frequencies[row]), IpUnits.Milliradians]
        : throw new InputException($"The survey has {survey.RowCount} rows and {survey.Frequencies.Length} frequencies. Give one each.");

    private static string[] Fields(MtSurvey survey, int row)
    {
        var datum = survey.Data[row];
        var (name, at) = Item(survey, row, "station", survey.Stations, datum.Station);
        var azimuth = datum.Azimuth == 0 ? "" : Numbers.Format(datum.Azimuth);
        return [name, .. SurveyKeys.Fields(at), Numbers.Format(datum.Frequency), datum.Kind.Name, azimuth];
    }

    private static string[] Fields(FdemSurvey survey, int row) =>
        Fields(survey, row, survey.Sources, survey.Wires, survey.Data[row].Frequency, survey.Data[row].Measurement);

    private static string[] Fields(TdemSurvey survey, int row)
    {
        var datum = survey.Data[row];
        var end = datum.Duration == 0 ? "" : Numbers.Format(datum.Time + datum.Duration);
        return [.. Fields(survey, row, survey.Sources, survey.Wires, datum.Time, datum.Measurement), end];
    }

    private static string[] Fields(
        Survey survey, int row, ImmutableArray<Source> sources, ImmutableArray<ReceiverWire> wires, double channel, Measurement measured)
    {
        var (source, at, known, azimuth, dip, wire) = measured;
        var component = known ?? throw new InputException($"{survey.Locate(row)}: the component is not known. Give a member of its enum.");
        string[] receiver = component.TakesWire
            ? ["", "", "", Item(survey, row, "wire", wires, wire).Name]
            : [.. SurveyKeys.Fields(at), ""];
        string[] direction = component.TakesDirection ? [Numbers.Format(azimuth), Numbers.Format(dip)] : ["", ""];
        return [Item(survey, row, "source", sources, source).Name, Numbers.Format(channel), .. receiver, component.Name, .. direction];
    }

    private static T Item<T>(Survey survey, int row, string kind, ImmutableArray<T> items, int index) => index >= 0 && index < items.Length
        ? items[index]
        : throw new InputException($"{survey.Locate(row)}: it names {kind} {index}, but there are {items.Length}. Count from zero.");
}
