using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>
/// The .stg file of an AGI SuperSting: three lines on the instrument and the unit of length, then a record on each line. After its 21
/// fixed fields a record may have 'IP:' with nine numbers, and settings such as 'Gain=10'.
/// </summary>
internal static partial class SuperStingData
{
    private const int MostTitleLines = 6, Fixed = 21, IpFields = 9, Windows = 6;

    private const string Width = "ip_window (ms)";

    // The file counts its error in tenths of a percent, and its chargeabilities in seconds.
    private const double ErrorsInAPercent = 10, Milliseconds = 1e3;

    public static bool Recognises(TextFile file) => file.Lines().Take(MostTitleLines).ToArray() is var top &&
        top.Any(line => line.Text.Contains("Sting", StringComparison.OrdinalIgnoreCase)) && top.Any(line => UnitLine().IsMatch(line.Text));

    public static Table Read(TextFile file)
    {
        var header = file.Lines().First(line => UnitLine().IsMatch(line.Text));
        var metres = DcUnits.Length.Scale(UnitLine().Match(header.Text).Groups[1].Value, "Unit", header.Place);
        TextLine[] lines = [.. file.Lines().Skip(header.Place.Line).Where(line => line.Text.Any(char.IsLetterOrDigit))];
        var separator = InstrumentColumns.SeparatorOf(lines.FirstOrDefault().Text ?? "");
        var columns = new InstrumentColumns(
            header.Place,
            [
                "record", "user", "date", "time", "resistance", InstrumentLayout.StackDeviation, "current (mA)", "rho", "command",
                .. DcRows.KeyColumns, Width, "ip_time (ms)", .. Enumerable.Range(1, Windows).Select(window => $"ip_{window}"), "total",
                "settings",
            ],
            separator);
        foreach (var line in lines)
        {
            var fields = InstrumentColumns.Split(line, separator);
            columns.Add(line, fields.Length >= Fixed || line != lines[0] ? Arranged(fields) : throw line.Place.Error(
                $"the record has {fields.Length} fields, but one with x, y and z of four electrodes has {Fixed}. " +
                "Export it from AGI's Administrator as a Res2DInv file."));
        }

        var announced = file.Lines().Take(header.Place.Line).Select(line => RecordCount().Match(line.Text))
            .FirstOrDefault(one => one.Success);
        if (announced?.Groups[1].Value is { } count && DcRows.Measured(count) != lines.Length)
        {
            file.Warn($"it announces {count} records, but holds {lines.Length}.");
        }

        var layout = new InstrumentLayout(Array.ConvertAll(DcRows.KeyColumns, key => columns.Take(key)! with { Scale = metres }))
        {
            Resistance = columns.Take("resistance"),
            ApparentResistivity = metres == 1 ? columns.Take("rho") : null,
            Ip = columns.Holds("total") ? columns.Take("total") : null,
            IpUnit = "ms",
        };
        return columns.ToTable(layout, file).WithDuration(row => Windows * row.NumberOrNaN(Width) / Milliseconds);
    }

    private static string[] Arranged(string[] fields)
    {
        if (fields.Length < Fixed)
        {
            return fields;
        }

        static string Scaled(string field, double scale) => Numbers.Format(scale * DcRows.Measured(field.Replace(',', '.')), 12);
        var hasIp = fields.Length > Fixed + IpFields && fields[Fixed].StartsWith("IP", StringComparison.OrdinalIgnoreCase);
        var ip = hasIp
            ? fields[(Fixed + 1)..(Fixed + 1 + IpFields)].Select((field, index) => Scaled(field, index < 2 ? 1 : Milliseconds))
            : Enumerable.Repeat("", IpFields);
        return
        [
            .. fields[..5], Scaled(fields[5], 1 / ErrorsInAPercent), .. fields[6..Fixed], .. ip,
            string.Join(' ', fields[(hasIp ? Fixed + 1 + IpFields : Fixed)..]).Trim(),
        ];
    }

    [GeneratedRegex(@"^\W*Unit:\s*(\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitLine();

    [GeneratedRegex(@"Records:\s*(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex RecordCount();
}
