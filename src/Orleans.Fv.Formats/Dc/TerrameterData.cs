namespace Orleans.Fv.Formats;

/// <summary>
/// The text export of an ABEM Terrameter LS: the settings, a header with A(x) to N(z), the readings, and below a rule the log.
/// </summary>
internal static class TerrameterData
{
    // The settings are listed anew each time that the operator changed one.
    private const int MostSettingLines = 20_000;

    private static readonly string[] OtherParts = ["---", "Measurement log", "Filename:", "Project name:", "Task name:"];

    public static bool Recognises(TextFile file) =>
        file.Bytes.AsSpan().Contains((byte)'(') && file.Lines().Take(MostSettingLines).Any(IsHeader);

    public static Table Read(TextFile file)
    {
        var header = file.Lines().First(IsHeader);
        var separator = InstrumentColumns.SeparatorOf(header.Text) is not FieldSplitter.Blanks and var found
            ? found
            : throw header.Place.Error("blanks stand between the columns, so empty ones cannot be told. Export it again, with tabs.");
        var columns = new InstrumentColumns(header.Place, InstrumentColumns.Split(header, separator), separator);
        var isData = true;
        foreach (var line in file.Lines().Skip(header.Place.Line))
        {
            if (IsHeader(line))
            {
                isData = line.Text == header.Text
                    ? true
                    : throw line.Place.Error($"a task starts with other columns than in line {header.Place.Line}. Give each its own file.");
            }
            else if (isData = isData && !EndsReadings(line.Text))
            {
                columns.Add(line, InstrumentColumns.Split(line, separator));
            }
        }

        columns.Rename("var", InstrumentLayout.StackDeviation);
        var ip = columns.Holds("ip#1") && !columns.Holds("ip#2") ? columns.Take("ip#1") : null;
        var layout = new InstrumentLayout(Array.ConvertAll(DcRows.KeyColumns, key => columns.Take($"{key[0]}({key[1]})")))
        {
            Resistance = columns.Take(DcUnits.Resistance, "", "r", "res"),
            Voltage = columns.Take(DcUnits.Voltage, "V", "u", "voltage"),
            Current = columns.Take(DcUnits.Current, "mA", "i"),
            ApparentResistivity = columns.Take(DcUnits.Resistivity, "", "rho-a", "rhoa", "app.r"),
            LeavesRemotesEmpty = true,
            Ip = ip,
            IpUnit = ip is null ? "" : IpUnits.Of(InstrumentColumns.Unit(columns.Names[ip.Position])),
        };
        return layout.Coordinates.Chunk(3).All(axes => axes[0] is not null)
            ? WithWindows(columns.ToTable(layout, file), Widths(file))
            : throw header.Place.Error("the export lacks one of A(x), B(x), M(x) and N(x). Export it with all four positions.");
    }

    /// <summary>Those of the windows of a decay in seconds, if all tasks have the same. The setting starts with the delay.</summary>
    private static double[] Widths(TextFile file) =>
        file.Lines().Select(line => line.Text.Split("IP_WindowSecList:")).Where(parts => parts.Length == 2)
            .Select(parts => parts[1].Trim(' ', '\t', ',', ';', '"')).Distinct().ToArray() is [var only]
            ? [.. only.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(word => DcRows.Measured(word.Replace(',', '.')))]
            : [];

    private static Table WithWindows(Table table, double[] widths)
    {
        (string Column, double Seconds)[] windows =
        [
            .. from column in table.Columns
               let number = InstrumentColumns.Stem(column) is ['i', 'p', '#', .. var digits] ? DcRows.Measured(digits) : 0
               where number >= 1
               select (column, number <= widths.Length ? widths[(int)number - 1] : double.NaN),
        ];
        return windows is [var (first, _), ..]
            ? table.WithTotal(windows, IpUnits.Of(InstrumentColumns.Unit(first)))
            : table.WithDuration(_ => widths.FirstOrDefault());
    }

    private static bool IsHeader(TextLine line) =>
        line.Text.Contains("A(x)", StringComparison.OrdinalIgnoreCase) && line.Text.Contains("M(x)", StringComparison.OrdinalIgnoreCase);

    private static bool EndsReadings(string text) =>
        OtherParts.Any(start => text.TrimStart('"', ' ').StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
