namespace Orleans.Fv.Formats;

/// <summary>The time over which an instrument integrated a decay, and the one value that stands for all of its windows.</summary>
internal static class IpWindows
{
    public const string Key = "ip-window";

    /// <summary>The column of that time, in seconds. A table that has it holds windowed values, even where it is empty.</summary>
    public const string Duration = "ip_duration";

    /// <summary>In seconds. A longer time was given in milliseconds.</summary>
    public const double Longest = 30;

    private const int Digits = 12;

    /// <summary>The table with each row's time, if it has IP values.</summary>
    public static Table WithDuration(this Table table, Func<TableRow, double> seconds)
    {
        if (!table.Has(DcRows.Ip))
        {
            return table;
        }

        table = table.With(Duration);
        table.Rows.ForEach(row => row.Set(Duration, seconds(row) is > 0 and <= Longest and var time ? time : double.NaN, Digits));
        return table;
    }

    /// <summary>The table with an IP value over all windows: the sum of integrals in ms, or else the mean over time.</summary>
    public static Table WithTotal(this Table table, (string Column, double Seconds)[] windows, string unit)
    {
        var time = windows.Sum(window => window.Seconds);
        if (!(time > 0))
        {
            return table;
        }

        table = table.With(DcRows.Ip).With(DcRows.IpUnit);
        foreach (var row in table.Rows)
        {
            var total = windows.Sum(window => row.NumberOrNaN(window.Column) * (unit == IpUnits.Milliseconds ? 1 : window.Seconds / time));
            row.Set(DcRows.Ip, total, Digits);
            row.Fields[table.Position(DcRows.IpUnit)] = unit;
        }

        return table.WithDuration(_ => time);
    }
}
