using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// UBC-GIF DC data. A line with A, B and a count is followed by that many lines with M, N, and perhaps a value in V/A and its
/// standard deviation. A pole repeats its electrode. An electrode is 'x y z', 'x y' on the surface, 'x z' on a line, or 'x' on the
/// surface of a line. The simple 2D format has A, B, M and N on each line.
/// </summary>
internal static class UbcDcData
{
    private const int MostTitleLines = 50, LinesLookedAt = 200;

    // SimPEG writes this for the elevations that it does not know.
    private const double NoElevation = 9999;

    private static readonly string[] Marks = ["COMMON_CURRENT", "IPTYPE", "UBC", "DCIP"], Layouts = ["simple", "surface", "general"];

    /// <summary>A file is marked as UBC's, or starts with a source and its receivers, or with rows that could be potentials.</summary>
    public static bool Recognises(TextFile file)
    {
        UbcLine[] top = [.. UbcText.Lines(file).Take(MostTitleLines + LinesLookedAt)];
        var start = Array.FindIndex(top, line => !IsTitle(line));
        if (start is < 0 or >= MostTitleLines || top[start].Words.Length is < 3 or > 7)
        {
            return false;
        }

        var body = top[start..];
        if (IsMarked(file, body[0]) ||
            (HasTotals(body) && (body[1].Words.Length > 3 ? body[1].Words[^1].All(char.IsAsciiDigit) : StartsWithBlocks(body[1..]))))
        {
            return true;
        }

        return IsSimple(body) ? !HasHeader(file, body[0]) && AreArrays(body) : StartsWithBlocks(body);
    }

    public static Table Read(DataInput input)
    {
        var file = input.File;
        UbcLine[] lines = [.. UbcText.Lines(file)];
        var next = Array.FindIndex(lines, line => !IsTitle(line));
        var title = lines[..next];
        var isMarked = title.Any(line => line.Words[0].Equals("COMMON_CURRENT", StringComparison.OrdinalIgnoreCase));
        var totals = !isMarked && HasTotals(lines.AsSpan(next)) ? lines[next++] : default;
        var body = lines[next..];
        var isSimple = !isMarked && totals.Words is null && IsSimple(body);
        var axes = isSimple ? "x" : body[0].Words.Length switch { 3 => "x", 5 => isMarked ? "xz" : "xy", _ => "xyz" };
        var table = new Table(body[0].Place, DcRows.Columns) { IsOnSurface = !axes.Contains('z') };
        var sources = isSimple ? ReadSimple(table, body) : ReadBlocks(table, body, axes);
        if (isSimple && !IsMarked(file, body[0]))
        {
            file.Warn(
                "nothing names its columns, which were taken as in UBC's simple format: the x of A, B, M and N, V/A and its " +
                "standard deviation. Confirm that with a line '! UBC simple' on top, or give it a header.");
        }

        if (axes == "xy")
        {
            file.Warn(
                "it was read as 3D data on the surface, with x and y. If its electrodes are x and z on a line, put COMMON_CURRENT on top.");
        }

        var data = table.Rows.Count + table.Dropped.Count;
        totals = isMarked ? title.LastOrDefault(line => line is { Words.Length: 1, NumberCount: 1 }) : totals;
        if (totals.Words is not null && (totals.Number(0, "the source count") != sources ||
            (!isMarked && axes != "x" && totals.Number(2, "the data count") != data)))
        {
            file.Warn($"line {totals.Place.Line} announces {totals.Quoted}, but the file holds {sources} sources and {data} data.");
        }

        if (table.Rows is [_, ..] && table.Rows.TrueForAll(row => row.Number("az") == NoElevation && row.Number("mz") == NoElevation))
        {
            file.Warn($"all its elevations are {NoElevation}, which stands for none. Give the true places as 'electrodes'.");
        }

        return data > 0
            ? UbcDcValues.Interpreted(table.WithSomeRow(), title, input)
            : throw file.Error("no source has a receiver. Add at least one.");
    }

    /// <summary>A file has potentials or IP values, so a table with both becomes two.</summary>
    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(DataOutput output, Table table)
    {
        if (table.Whole(DcRows.Ip) is null || table.Rows.Select(row => row[DcRows.IpUnit]).Distinct().ToArray() is not [var unit])
        {
            return Write(output.Text, table, "value", SurveyFormat.StdColumn);
        }

        var (hasBoth, path) = (table.Holds("value"), $"{Path.ChangeExtension(output.Path, null)}-ip{Path.GetExtension(output.Path)}");
        var potentials = hasBoth ? Write(output.Text, table, "value", SurveyFormat.StdColumn) : [];
        var writer = hasBoth ? output.Open(path) : output.Text;
        writer.WriteLine(
            unit == IpUnits.SecondaryPotential ? "IPTYPE=2" : unit.Length > 0 ? $"! IP values in {unit}\nIPTYPE=1" : "IPTYPE=1");
        return [.. potentials, .. Write(writer, table, DcRows.Ip, DcRows.IpStd), DcRows.IpUnit];
    }

    private static string[] Write(TextWriter writer, Table table, string value, string deviation)
    {
        var (data, values) = (table.Rows.ConvertAll(DcRows.Datum), table.Whole(value));
        double[][] columns = [.. new[] { values, values is null ? null : table.Whole(deviation) }.OfType<double[]>()];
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

        return [.. DcRows.KeyColumns, .. new[] { value, deviation }.Take(columns.Length)];
    }

    private static IEnumerable<string> Above(TextFile file, UbcLine line) =>
        file.Lines().Take(line.Place.Line - 1).Select(above => above.Text.Trim()).Where(text => text.Length > 0);

    private static bool IsMarked(TextFile file, UbcLine first) => file.Extension == ".obs" || Above(file, first).Any(text =>
        Marks.Any(mark => text.Contains(mark, StringComparison.OrdinalIgnoreCase)) ||
        (text[0] == '!' && Layouts.Any(layout => text.Contains(layout, StringComparison.OrdinalIgnoreCase))));

    /// <summary>Whether a name stands above each column, as in some other table.</summary>
    private static bool HasHeader(TextFile file, UbcLine first) => Above(file, first).LastOrDefault() is [not '!', ..] text &&
        text.TrimStart('#').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length == first.Words.Length;

    /// <summary>The counts lead from source to source, and the receivers' lines cannot be taken for further sources.</summary>
    private static bool StartsWithBlocks(UbcLine[] lines)
    {
        var width = lines[0].Words.Length;
        int? Receivers(UbcLine line) =>
            line.Words.Length == width && DcRows.Measured(line.Words[^1]) is >= 0 and <= int.MaxValue and var count &&
            double.IsInteger(count)
                ? (int)count
                : null;
        var first = Array.FindIndex(lines, line => Receivers(line) != 0);
        if (width % 2 == 0 || first < 0 || Receivers(lines[first]) is not { } receivers)
        {
            return false;
        }

        UbcLine[] block = [.. lines.Skip(first + 1).Take(receivers)];
        return block.Any(line => Receivers(line) is null) && Math.Abs(block[0].Words.Length - width) <= 1 &&
            (block[0].Words.Length != width || lines.Skip(first + 1).Skip(receivers).Take(1).All(line => Receivers(line) is not null));
    }

    /// <summary>Whether rows have four electrodes that they share, and values with the signs of potentials.</summary>
    private static bool AreArrays(UbcLine[] lines)
    {
        if (lines.Any(line => line.Words.Length != lines[0].Words.Length))
        {
            return false;
        }

        var rows = Array.ConvertAll(lines, line => Array.ConvertAll(line.Words, DcRows.Measured));
        if (rows.Any(row => row[..2].Intersect(row[2..4]).Any()))
        {
            return false;
        }

        static Vector3D?[] Pair(double one, double other) => [new(one, 0, 0), one == other ? null : new(other, 0, 0)];
        static bool HasSign(double[] row) => row[4] * DcRows.OfUnitGround([.. Pair(row[0], row[1]), .. Pair(row[2], row[3])]) > 0;
        bool Share(int one, int other) => rows.Select(row => row[one]).Intersect(rows.Select(row => row[other])).Any();
        return rows[0].Length == 4
            ? Share(2, 3) || Share(0, 2)
            : !rows.All(row => double.IsInteger(row[4])) && rows.Count(HasSign) > rows.Length / 2;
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
                : throw line.Place.Error(
                    $"found {line.Quoted}, but the first row has {lines[0].Words.Length} numbers. " +
                    "Give each the x of A, B, M and N, and the same values."),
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

        var values = receiver.Words[coordinates..];
        table.Add(
            receiver.Place,
            [.. current, .. Electrodes(receiver, axes)],
            values is [var value, ..] ? DcRows.Measured(value) : null,
            values is [_, var deviation] ? receiver.Place.Number(deviation, "the standard deviation") : null);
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
