namespace Orleans.Fv.Formats;

/// <summary>
/// What Prosys II and III export of an IRIS Syscal. The older names are Spa.1 to Spa.12 for the x, then y, then z of A, B, M and N,
/// Vp in mV and In in mA; the newer ones are 'xA (m)', 'VMN (mV)' and 'IAB (mA)'.
/// </summary>
internal static class SyscalData
{
    private const int MostTitleLines = 10, Windows = 20;

    public static bool Recognises(TextFile file) => Header(file) is not null;

    public static Table Read(DataInput input)
    {
        var (file, header) = (input.File, Header(input.File)!.Value);
        var columns = Columns(file, header);
        var hasGlobal = columns.Holds("globalxa") || columns.Holds("globalxm");
        var coordinates = Array.ConvertAll(DcRows.KeyColumns, key =>
        {
            var (pole, axis) = ("abmn".IndexOf(key[0]), "xyz".IndexOf(key[1]));
            var local = columns.Take(DcUnits.Length, "m", $"{key[1]}{key[0]}", $"spa.{(4 * axis) + pole + 1}");
            var global = columns.Take(DcUnits.Length, "m", $"global{key[1]}{key[0]}");
            return (Local: local, Global: hasGlobal ? global : null);
        });
        if (Enumerable.Range(0, 4).FirstOrDefault(pole => coordinates[3 * pole].Local is null, -1) is >= 0 and var lost)
        {
            throw header.Place.Error($"the export has no x of electrode {"ABMN"[lost]}. Export it with all four positions.");
        }

        if (coordinates.Any(one => one is { Local: { } local, Global: { } global } && columns.Differ(local, global)))
        {
            file.Warn("its global coordinates differ from its local ones, which were used. Give the true places as 'electrodes'.");
        }

        string[] unused = [.. columns.Names.Where(name => InstrumentColumns.Stem(name) is var stem && columns.Holds(stem) &&
            (stem.StartsWith("depth", StringComparison.Ordinal) || stem.StartsWith("water", StringComparison.Ordinal)))];
        if (unused.Length > 0)
        {
            file.Warn(
                $"'{string.Join("', '", unused)}' is carried, but not applied. Put depths into 'electrodes', and water into the model.");
        }

        var ip = columns.Holds("m") ? columns.Take("m") : null;
        var ipUnit = ip is null ? "" : InstrumentColumns.Unit(columns.Names[ip.Position]) is [_, ..] unit ? IpUnits.Of(unit) : "mV/V";
        columns.Rename("dev.", InstrumentLayout.StackDeviation);
        columns.Rename("dev.rho", InstrumentLayout.StackDeviation);
        columns.Rename("dev.m", "ip_stack_deviation");
        for (var window = 1; window <= Windows; window++)
        {
            columns.Rename($"m{window}", $"{DcRows.Ip}_{window}");
        }

        var hasVoltage = columns.Holds("vp") || columns.Holds("vmn");
        var layout = new InstrumentLayout([.. coordinates.Select(one => one.Local)])
        {
            Voltage = hasVoltage ? columns.Take(DcUnits.Voltage, "mV", "vp", "vmn") : null,
            Current = columns.Take(DcUnits.Current, "mA", "in", "iab"),
            ApparentResistivity = columns.Take(DcUnits.Resistivity, "", "rho"),
            Numbers = input.Survey["electrodes"] is null ? null : ElectrodeNumbers(columns),
            Overload = columns.Take("overload"),
            Ip = ip,
            IpUnit = ipUnit,
        };
        string[] widths = [.. columns.Names.Where(name => InstrumentColumns.Stem(name) is ['t', 'm', >= '1' and <= '9', ..])];
        return columns.ToTable(layout, file)
            .WithDuration(row => 1e-3 * widths.Sum(name => row.NumberOrNaN(name) is > 0 and var width ? width : 0));
    }

    private static TextLine? Header(TextFile file) => file.Lines().Take(MostTitleLines).Cast<TextLine?>().FirstOrDefault(line =>
        line!.Value.Text.Replace(" ", "").ToLowerInvariant() is var text &&
        ((text.Contains("spa.1") && text.Contains("spa.3")) ||
            (text.Contains("xa(") && text.Contains("xm(") && (text.Contains("el-array") || text.Contains("vmn(")))));

    private static InstrumentColumns Columns(TextFile file, TextLine header)
    {
        var separator = InstrumentColumns.SeparatorOf(header.Text);
        var (names, lines) = (InstrumentColumns.Split(header, separator), file.Lines().Skip(header.Place.Line));
        var isSpaced = separator == FieldSplitter.Blanks;
        if (isSpaced)
        {
            // Between blanks, the array's name and the date take any number of fields. Only the numbers between them can be told apart.
            names = names.Any(name => name.StartsWith('('))
                ? throw header.Place.Error("blanks stand both in and between the names of the columns. Export it as CSV from Prosys.")
                : [.. names.SkipWhile(name => name == "El-array").TakeWhile(name => name is not ("Name" or "Date"))];
        }

        var columns = new InstrumentColumns(header.Place, names, separator);
        foreach (var line in lines.Where(line => line.Text != header.Text))
        {
            var fields = InstrumentColumns.Split(line, separator);
            columns.Add(line, isSpaced ? [.. fields.SkipWhile(field => !field.Any(char.IsAsciiDigit)).Take(names.Length)] : fields);
        }

        return columns;
    }

    /// <summary>Prosys III has columns such as 'N° electrode A', which are zero unless it was told the numbers.</summary>
    private static InstrumentColumn[]? ElectrodeNumbers(InstrumentColumns columns)
    {
        string[] stems = [.. DcRows.NumberColumns.SelectMany(pole => columns.Names.Select(InstrumentColumns.Stem)
            .Where(stem => stem.EndsWith($"electrode{pole}", StringComparison.Ordinal)).Take(1))];
        return stems is [var a, _, _, _] && columns.Holds(a) ? Array.ConvertAll(stems, stem => columns.Take(stem)!) : null;
    }
}
