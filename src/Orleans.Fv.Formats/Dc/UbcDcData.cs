using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// UBC-GIF DC data. A line with A, B and a count is followed by that many lines with M, N, and perhaps a value in V/A and its
/// standard deviation. A pole repeats its electrode. An electrode is 'x y z', 'x y' on the surface, 'x z' on a line, or 'x' on the
/// surface of a line. The simple 2D format has A, B, M and N on each line.
/// </summary>
internal static class UbcDcData
{
    private const int MostTitleLines = 50;

    public static bool Recognises(TextFile file) =>
        UbcText.Lines(file).Take(MostTitleLines).FirstOrDefault(line => !IsTitle(line)).Words?.Length is >= 3 and <= 7;

    public static Table Read(TextFile file)
    {
        UbcLine[] lines = [.. UbcText.Lines(file)];
        var next = Array.FindIndex(lines, line => !IsTitle(line));
        var title = lines[..next];
        foreach (var flag in title.Where(line => line.Words[0].StartsWith("IPTYPE", StringComparison.OrdinalIgnoreCase)))
        {
            file.Warn(
                $"line {flag.Place.Line} has {flag.Quoted}, which marks induced polarisation. The values were read as DC data in V/A.");
        }

        var isMarked = title.Any(line => line.Words[0].Equals("COMMON_CURRENT", StringComparison.OrdinalIgnoreCase));
        var totals = !isMarked && HasTotals(lines.AsSpan(next)) ? lines[next++] : default;
        var body = lines[next..];
        var isSimple = !isMarked && totals.Words is null && IsSimple(body);
        var axes = isSimple ? "x" : body[0].Words.Length switch { 3 => "x", 5 => isMarked ? "xz" : "xy", _ => "xyz" };
        var table = new Table(body[0].Place, DcRows.Columns) { IsOnSurface = !axes.Contains('z') };
        var sources = isSimple ? ReadSimple(table, body) : ReadBlocks(table, body, axes);
        if (axes == "xy")
        {
            file.Warn(
                "it was read as 3D data on the surface, with x and y. If its electrodes are x and z on a line, put COMMON_CURRENT on top.");
        }

        if (totals.Words is not null &&
            (totals.Number(0, "the source count") != sources || (axes != "x" && totals.Number(2, "the data count") != table.Rows.Count)))
        {
            file.Warn(
                $"line {totals.Place.Line} announces {totals.Quoted}, but the file holds {sources} sources and {table.Rows.Count} data.");
        }

        return table.Rows.Count > 0 ? table : throw file.Error("no source has a receiver. Add at least one.");
    }

    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(TextWriter writer, Table table)
    {
        var (data, values) = (table.Rows.ConvertAll(DcRows.Datum), table.Whole("value"));
        double[][] columns = [.. new[] { values, values is null ? null : table.Whole(SurveyFormat.StdColumn) }.OfType<double[]>()];
        IEnumerable<double> Dipole(Vector3D one, Vector3D? other) =>
            new[] { one, other ?? one }.SelectMany(at => table.IsOnSurface ? [at.X, at.Y] : new[] { at.X, at.Y, at.Z });
        writer.WriteLine($"! {(table.IsOnSurface ? "Surface" : "General")} format, written by Orleans.Fv");
        for (var row = 0; row < data.Count;)
        {
            var (a, b, _, _) = data[row];
            var end = data.FindIndex(row, datum => (datum.A, datum.B) != (a, b)) is >= 0 and var next ? next : data.Count;
            writer.WriteNumbers([.. Dipole(a, b), end - row]);
            for (; row < end; row++)
            {
                writer.WriteNumbers([.. Dipole(data[row].M, data[row].N), .. columns.Select(column => column[row])]);
            }
        }

        return DcRows.Columns[..(DcRows.KeyColumns.Length + columns.Length)];
    }

    private static bool IsTitle(UbcLine line) => line.NumberCount <= 4 && (line.NumberCount < line.Words.Length || line.Words.Length < 3);

    /// <summary>Three numbers above the first source count the sources. In 2D the other two are flags.</summary>
    private static bool HasTotals(ReadOnlySpan<UbcLine> lines) => lines is [{ Words: [_, var second, var third] }, var next, _, ..] &&
        (next.Words.Length is 5 or 7 ||
            (next.Words.Length == 3 && second is "0" or "1" && third is "0" or "1" && next.Words[2].All(char.IsAsciiDigit)));

    /// <summary>With five numbers on a line, the fifth is a value unless it can be a count of the lines that follow.</summary>
    private static bool IsSimple(UbcLine[] lines) => lines[0].Words.Length is 4 or 6 ||
        (lines[0].Words.Length == 5 && !lines[0].Words[4].All(char.IsAsciiDigit) && lines.All(line => line.Words.Length == 5));

    private static int ReadSimple(Table table, UbcLine[] lines)
    {
        foreach (var line in lines)
        {
            Add(table, line.Words.Length == lines[0].Words.Length
                ? line with { Words = line.Words[2..] }
                : throw line.Place.Error($"found {line.Quoted}, but the first row has {lines[0].Words.Length} numbers. Give each the x of A, B, M and N, and the same values."),
                Electrodes(line, "x"), "x");
        }

        return lines.Length;
    }

    private static int ReadBlocks(Table table, UbcLine[] lines, string axes)
    {
        var (coordinates, sources) = (2 * axes.Length, 0);
        for (var next = 0; next < lines.Length; sources++)
        {
            var source = lines[next++];
            if (source.Words.Length != coordinates + 1)
            {
                throw source.Place.Error(
                    $"found {source.Quoted} where a source should be: A, B and a receiver count. Check the count of the source before.");
            }

            var count = source.Count(coordinates, "the receiver count", 0, int.MaxValue);
            if (count > lines.Length - next)
            {
                throw source.Place.Error(
                    $"the source has {count} receivers, but only {lines.Length - next} lines follow. Is the file cut short?");
            }

            var current = Electrodes(source, axes);
            Array.ForEach(lines[next..(next += count)], receiver => Add(table, receiver, current, axes));
        }

        return sources;
    }

    private static void Add(Table table, UbcLine receiver, Vector3D?[] current, string axes)
    {
        var coordinates = 2 * axes.Length;
        if (receiver.Words.Length < coordinates || receiver.Words.Length > coordinates + 2)
        {
            throw receiver.Place.Error($"found {receiver.Quoted} where a receiver should be: M, N, a value and its standard deviation.");
        }

        double? Optional(int index, string what) =>
            coordinates + index < receiver.Words.Length ? receiver.Number(coordinates + index, what) : null;
        table.Add(
            receiver.Place, [.. current, .. Electrodes(receiver, axes)], Optional(0, "the value"), Optional(1, "the standard deviation"));
    }

    private static Vector3D?[] Electrodes(UbcLine line, string axes)
    {
        Vector3D At(int first)
        {
            double Along(char axis) => axes.Contains(axis) ? line.Number(first + axes.IndexOf(axis), "a coordinate") : 0;
            return new(Along('x'), Along('y'), Along('z'));
        }

        var (one, other) = (At(0), At(axes.Length));
        return [one, one == other ? null : other];
    }
}
