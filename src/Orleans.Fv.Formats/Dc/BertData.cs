using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// The unified data format of BERT and pyGIMLi: a count of electrodes and their positions, then a count of data and their rows.
/// A comment after each count names the columns. Electrodes count from 1, and 0 is remote.
/// </summary>
internal static class BertData
{
    private static readonly string[] Used = ["a", "b", "m", "n", "r", "u", "i", "rhoa", "k", "err"];

    public static bool Recognises(TextFile file) =>
        UbcText.Lines(file).Take(2).ToArray() is [{ Words.Length: 1, NumberCount: 1 }, var first] &&
        first.NumberCount == first.Words.Length && first.NumberCount is 2 or 3;

    public static Table Read(TextFile file)
    {
        UbcLine[] lines = [.. UbcText.Lines(file)];
        var places = Block(file, lines, 0, "electrodes", lines[1].Words.Length == 2 ? "x z" : "x y z");
        var electrodes = Array.ConvertAll(places, row => new Vector3D(row.Of("x") ?? 0, row.Of("y") ?? 0, row.Of("z") ?? 0));
        var rows = Block(file, lines, places.Length + 1, "data", "a b m n rhoa");
        if (lines.ElementAtOrDefault(places.Length + rows.Length + 2) is { Words: not null } rest && rest.Words is not ["0"])
        {
            file.Warn(rest.Words.Length == 1
                ? $"the topography from line {rest.Place.Line} on is not used. Give it as model.topography."
                : throw rest.Place.Error($"more rows follow than the {rows.Length} that the count announces. Correct the count."));
        }

        int[] others = [.. Enumerable.Range(0, rows[0].Names.Length)
            .Where(column => !Used.Contains(rows[0].Names[column].Split('/')[0]) && !DcRows.Columns.Contains(rows[0].Names[column]))];
        var table = new Table(rows[0].Line.Place, [.. DcRows.Columns, .. others.Select(column => rows[0].Names[column])]);
        foreach (var row in rows)
        {
            Vector3D? Pole(string name, int least) =>
                row.Electrode(name, least, electrodes.Length) is > 0 and var number ? electrodes[number - 1] : null;
            Vector3D?[] poles = [Pole("a", 1), Pole("b", 0), Pole("m", 1), Pole("n", 0)];
            var value = row.Of("r") ?? (row.Of("u") / row.Of("i")) ?? (row.Of("rhoa") * (1 / row.Of("k") ?? DcRows.OfUnitGround(poles)));
            var deviation = row.Of("err") * (row.Names.Contains("err/ohm") ? 1 : value);
            table.Add(row.Line.Place, poles, value, deviation, others.Select(column => row.Line.Words[column]));
        }

        return table;
    }

    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(TextWriter writer, Table table)
    {
        var (data, numbers) = (table.Rows.ConvertAll(DcRows.Datum), new OrderedDictionary<Vector3D, int>());
        foreach (var pole in data.SelectMany(DcRows.Poles).OfType<Vector3D>())
        {
            numbers.TryAdd(pole, numbers.Count + 1);
        }

        var columns = table.Columns.Except(DcRows.KeyColumns, StringComparer.OrdinalIgnoreCase)
            .Where(name => name.Length > 0 && !Used.Contains(name.ToLowerInvariant().Split('/')[0]) &&
            !name.Any(letter => char.IsWhiteSpace(letter) || letter is '#' or '!'))
            .Select(name => (Name: name, Values: table.Whole(name))).Where(column => column.Values is not null).ToArray();

        // Errors are relative by custom, which a value of zero rules out.
        var values = table.Whole("value") is { } all && !all.Contains(0) ? all : null;
        string Spelled(string name) =>
            name.ToLowerInvariant() switch { "value" => "r", "std" => values is null ? "err/ohm" : "err", var other => other };
        writer.WriteLine($"{numbers.Count}\n# x y z");
        Array.ForEach([.. numbers.Keys], at => writer.WriteNumbers(at.X, at.Y, at.Z));
        writer.WriteLine($"{data.Count}\n# {string.Join(' ', ["a b m n", .. columns.Select(column => Spelled(column.Name))])}");
        foreach (var (row, datum) in data.Index())
        {
            writer.WriteNumbers(
            [
                .. datum.Poles().Select(pole => pole is { } at ? numbers[at] : 0.0),
                .. columns.Select(column => column.Values![row] / (Spelled(column.Name) == "err" ? Math.Abs(values![row]) : 1)),
            ]);
        }

        writer.WriteLine("0");
        return [.. DcRows.KeyColumns, .. columns.Select(column => column.Name)];
    }

    private static Row[] Block(TextFile file, UbcLine[] lines, int start, string what, string defaultNames)
    {
        if (start >= lines.Length || lines[start].Words.Length != 1)
        {
            throw lines[Math.Min(start, lines.Length - 1)].Place.Error(
                $"the number of {what} should stand here or follow. Check the count before.");
        }

        var count = lines[start].Count(0, $"the number of {what}", 1, int.MaxValue);
        if (count >= lines.Length - start)
        {
            throw lines[start].Place.Error(
                $"{count} {what} are announced, but only {lines.Length - start - 1} lines follow. Is the file cut short?");
        }

        var names =
            file.Lines().Take(lines[start + 1].Place.Line - 1).Skip(lines[start].Place.Line).Select(line => line.Text).Prepend(defaultNames)
            .Select(text => text.ToLowerInvariant().Replace('#', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Last(words => words.Length > 1 && words.Contains(defaultNames[..1]));
        return Array.ConvertAll(lines[(start + 1)..(start + 1 + count)], line => line.Words.Length == names.Length
            ? new Row(line, names)
            : throw line.Place.Error($"the row has {line.Words.Length} values, but the columns are '{string.Join(' ', names)}'. Name them in a comment after the count."));
    }

    private sealed record Row(UbcLine Line, string[] Names)
    {
        /// <summary>A column's value in SI units; its name may end in a unit, as in u/mV.</summary>
        public double? Of(string name) => Array.FindIndex(Names, other => other.Split('/')[0] == name) is >= 0 and var column
            ? Line.Number(column, name) * Names[column].Split('/')[^1] switch { "mv" or "ma" => 1e-3, "%" => 1e-2, _ => 1 }
            : null;

        public int Electrode(string name, int least, int most) => Array.IndexOf(Names, name) is >= 0 and var column
            ? Line.Count(column, $"electrode {name}", least, most)
            : throw Line.Place.Error($"the data have no column '{name}'. Name a, b, m and n in a comment after the count.");
    }
}
