namespace Orleans.Fv.Formats;

/// <summary>
/// UBC-GIF 3D DC data in the general format. A line with A, B and a count is followed by that many lines with M, N,
/// and perhaps a value in V/A and its standard deviation. A pole repeats its electrode.
/// </summary>
internal static class UbcDcData
{
    private const int Coordinates = 6;
    private const int MostNumbersInATitle = 4;
    private const int MostTitleLines = 50;

    /// <summary>Whether the first line below the title is a source line, and no table header stands above it.</summary>
    public static bool Recognises(TextFile file) =>
        UbcText.Lines(file).Take(MostTitleLines).TakeWhile(line => !IsTableHeader(line)).FirstOrDefault(line => !IsTitle(line))
            .Words?.Length == Coordinates + 1;

    /// <param name="file">The data.</param>
    /// <param name="columns">The names of the twelve coordinates, the value and the standard deviation.</param>
    public static Table Read(TextFile file, string[] columns)
    {
        UbcLine[] lines = [.. UbcText.Lines(file)];
        var next = Array.FindIndex(lines, line => !IsTitle(line));
        var (title, first) = (lines[..next], lines[next]);
        foreach (var flag in title.Where(line => line.Words[0].StartsWith("IPTYPE", StringComparison.OrdinalIgnoreCase)))
        {
            file.Warn(
                $"line {flag.Place.Line} has {flag.Quoted}, which marks induced polarisation. The values were read as DC data in V/A.");
        }

        var table = new Table(first.Place, columns);
        while (next < lines.Length)
        {
            var source = lines[next++];
            if (source.Words.Length != Coordinates + 1)
            {
                throw source.Place.Error(
                    $"found {source.Quoted} where a source should be: A, B and a receiver count. Check the count of the source before.");
            }

            var count = source.Count(Coordinates, "the receiver count", 0, int.MaxValue);
            if (count > lines.Length - next)
            {
                throw source.Place.Error(
                    $"the source has {count} receivers, but only {lines.Length - next} lines follow. Is the file cut short?");
            }

            var current = Electrodes(source);
            foreach (var receiver in lines.AsSpan(next, count))
            {
                if (receiver.Words.Length is < Coordinates or > Coordinates + 2)
                {
                    throw receiver.Place.Error(
                        $"found {receiver.Quoted} where a receiver should be: M, N, a value and its standard deviation.");
                }

                string Optional(int index) => receiver.Words.ElementAtOrDefault(Coordinates + index) ?? "";
                table.Add(receiver.Place.Line, [.. current, .. Electrodes(receiver), Optional(0), Optional(1)]);
            }

            next += count;
        }

        if (title is [.., { NumberCount: 3, Words: [_, _, var total] } totals] && totals.Number(2, "the data count") != table.Rows.Count)
        {
            file.Warn($"line {totals.Place.Line} announces {total} data, but the file holds {table.Rows.Count}.");
        }

        return table.Rows.Count > 0 ? table : throw file.Error("no source has a receiver. Add at least one.");
    }

    private static bool IsTableHeader(UbcLine line) =>
        line.Words.Any(word => word.Trim(',', ';', '"').Equals("ax", StringComparison.OrdinalIgnoreCase));

    private static bool IsTitle(UbcLine line) => line.NumberCount <= MostNumbersInATitle;

    private static string[] Electrodes(UbcLine line)
    {
        double[] values = [.. Enumerable.Range(0, Coordinates).Select(index => line.Number(index, "a coordinate"))];
        return values.AsSpan(..3).SequenceEqual(values.AsSpan(3..)) ? [.. line.Words[..3], "", "", ""] : line.Words[..Coordinates];
    }
}
