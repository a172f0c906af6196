using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Makes the table of an ip survey of a DC table: its IP values become the values, in mV/V, and it says how.</summary>
internal sealed class IpValues(JobNode survey, InputFiles files)
{
    /// <summary>The column that keeps the DC value of a reading, for edits to select by.</summary>
    public const string Resistance = "resistance";

    private const string Std = SurveyFormat.StdColumn;

    private const string OfWindow =
        "A chargeability over a window of the decay is less than that at its first instant, and so the model's is that of the window too.";

    /// <summary>The way back: a table in which the values are those of dc, and the IP values have their own columns.</summary>
    public static Table AsDcTable(Table table)
    {
        var dc = table.Renamed(("value", DcRows.Ip), (Std, DcRows.IpStd)).Renamed((Resistance, "value")).With(DcRows.IpUnit);
        dc.Rows.ForEach(row => row.Fields[dc.Position(DcRows.IpUnit)] = IpUnits.MillivoltsPerVolt);
        return dc;
    }

    /// <param name="readings">A complete DC table, which is left as it is.</param>
    /// <param name="unitIfNone">The unit that goes without saying, if any does.</param>
    public Table Of(Table readings, string unitIfNone = "")
    {
        var table = readings.Without(Std).Renamed(("value", Resistance));
        DecimalMarks.Normalise(table, [DcRows.Ip, DcRows.IpStd, IpWindows.Duration], likelyMark: '.');
        foreach (var rows in IpUnits.RowsByUnit(table, DcRows.Ip, survey, files.Warnings))
        {
            Convert(table, [.. rows], rows.Key.Length > 0 ? rows.Key : unitIfNone);
        }

        if (table.Rows.Exists(row => row[DcRows.Ip].Length > 0))
        {
            table.Remove(table.Rows.FindAll(row => row[DcRows.Ip].Length == 0), "the reading has no IP value", Describe);
        }

        return table.Without(DcRows.IpUnit, IpWindows.Duration, DcRows.IpObserved).Renamed((DcRows.Ip, "value"), (DcRows.IpStd, Std));
    }

    private static string Describe(TableRow row) => row.Describe(SurveyFormat.ByMethod["ip"]);

    private static void Scale(TableRow row, double factor, double? factorOfError = null)
    {
        row.Scale(DcRows.Ip, factor);
        row.Scale(DcRows.IpStd, Math.Abs(factorOfError ?? factor));
    }

    private void Convert(Table table, List<TableRow> rows, string unit)
    {
        void Tell(string text) => files.Warnings.Add($"{table.Header.File}: {text}");
        if (unit != IpUnits.Milliseconds && survey[IpWindows.Key] is { } idle)
        {
            throw idle.Error($"converts IP values in ms, but these are not. Remove it, or add '{IpUnits.Key}: ms'.");
        }

        switch (unit)
        {
            case "":
                Tell($"it does not give the unit of its IP values, which were taken as mV/V. Give the survey '{IpUnits.Key}: mV/V', " +
                    "or V/V, %, ms, PFE or mrad.");
                break;
            case IpUnits.MillivoltsPerVolt when table.Has(IpWindows.Duration):
                Tell($"its IP values are in mV/V, and were taken as they are. {OfWindow}");
                break;
            case IpUnits.MillivoltsPerVolt:
                break;
            case IpUnits.VoltsPerVolt or IpUnits.Percent:
                var factor = unit == IpUnits.Percent ? 10 : 1000;
                rows.ForEach(row => Scale(row, factor));
                Tell($"its IP values are in {unit}, and were multiplied by {factor} to give mV/V.");
                break;
            case IpUnits.Milliseconds:
                rows.ForEach(row => Scale(row, 1 / Window(row)));
                var times = string.Join(" or ", rows.Select(row => Numbers.Format(Window(row), 4)).Distinct().Take(4));
                Tell($"its IP values are in ms, and were divided by their window of {times} s to give mV/V. {OfWindow}");
                break;
            case IpUnits.FrequencyEffect:
                rows.ForEach(FromFrequencyEffect);
                Tell("its IP values are per cent frequency effects f, which became 1000 f / (100 + f) mV/V. The effect between two " +
                    "frequencies is less than the whole, and so the model's chargeability is that of their band.");
                break;
            case IpUnits.SecondaryPotential:
                FromSecondaryPotentials(table, rows);
                Tell("its IP values are secondary potentials in V/A, and were divided by the dc values of the same arrays to give mV/V.");
                break;
            default:
                rows.ForEach(row => Scale(row, IpUnits.MilliradiansIn(unit)!.Value));
                Tell($"its IP values are phases in {unit}, and each mrad was taken as 1 mV/V. The model's chargeability is then a phase " +
                    "in radians, which is at most about half the true one. To model phases, give a dc survey their 'frequency' instead.");
                break;
        }
    }

    private double Window(TableRow row) => survey[IpWindows.Key] is { } given
        ? given.Positive() <= IpWindows.Longest ? given.Positive() : throw given.Error($"is {given.Text}. Give seconds, and not ms.")
        : row[IpWindows.Duration].Length > 0 ? row.Positive(IpWindows.Duration)
        : throw row.Place.Error(
            "the IP value is in ms, an integral of the decay, and the file does not say over how long. " +
            $"Give the survey that time in seconds, such as '{IpWindows.Key}: 0.8'.");

    private static void FromFrequencyEffect(TableRow row)
    {
        var sum = 100 + row.Number(DcRows.Ip) is > 0 and var positive ? positive : throw row.Place.Error(
            $"the frequency effect is {row[DcRows.Ip]} %, and none is -100 % or less. Correct or remove the row.");
        Scale(row, 1000 / sum, 1e5 / (sum * sum));
    }

    private void FromSecondaryPotentials(Table table, List<TableRow> rows)
    {
        var epoch = survey["epoch"]?.Text;
        var primaries = files.DcSurveys.Where(dc => dc.Survey.Epoch == epoch).SelectMany(dc => dc.Table.Rows)
            .Select(row => (Order: Repeats.Ordered(row.Datum()), Value: row.NumberOrNaN("value")))
            .Where(reading => double.IsFinite(reading.Value))
            .ToLookup(reading => reading.Order.Array, reading => reading.Order.Sign * reading.Value);
        double Primary(TableRow row)
        {
            var (array, sign) = Repeats.Ordered(row.Datum());
            var same = primaries.Contains(array) ? primaries[array] : primaries[new DcDatum(array.M, array.N, array.A, array.B)];
            return row[Resistance].Length > 0 ? row.Number(Resistance) : sign * same.DefaultIfEmpty(0).Average();
        }

        var bare = rows.FindAll(row => Primary(row) == 0);
        if (bare.Count == rows.Count)
        {
            throw (table.Header with { Line = 0 }).Error(
                "its IP values are secondary potentials, which give chargeabilities only with the dc values of the same arrays. " +
                (primaries.Count == 0
                    ? $"Add those to the job as a survey{(epoch is null ? "" : " of the same epoch")}: '{{method: dc, data: FILE}}'."
                    : Invariant($"None of the job's {primaries.Count} dc arrays is among them. Give both surveys the same electrodes.")));
        }

        foreach (var row in rows.Except(bare))
        {
            Scale(row, 1000 / Primary(row));
        }

        table.Remove(bare, "a secondary potential has no dc value to be divided by", Describe);
    }
}
