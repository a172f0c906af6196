using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// The unified data format of BERT and pyGIMLi: a count of electrodes and their positions, then a count of data and their rows.
/// A comment after each count names the columns. Electrodes count from 1, and 0 is remote.
/// </summary>
internal static class BertData
{
    public static bool Recognises(TextFile file) =>
        UbcText.Lines(file).Take(2).ToArray() is [{ Words.Length: 1, NumberCount: 1 }, var first] &&
        first.NumberCount == first.Words.Length && first.NumberCount is 2 or 3;

    /// <param name="file">The data.</param>
    /// <param name="columns">The names of the twelve coordinates, the value and the standard deviation.</param>
    public static Table Read(TextFile file, string[] columns)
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

        var table = new Table(rows[0].Line.Place, columns);
        foreach (var row in rows)
        {
            Vector3D?[] poles = [.. "abmn".Select(name => row.Electrode($"{name}", name is 'a' or 'm'
                ? 1
                : 0, electrodes.Length) is > 0 and var number ? electrodes[number - 1] : default(Vector3D?))];
            var value = row.Of("r") ?? (row.Of("u") / row.Of("i")) ?? (row.Of("rhoa") * (1 / row.Of("k") ?? OfUnitGround(poles)));
            string Text(double? number) =>
                number is not { } known ? "" : double.IsFinite(known) ? Numbers.Format(known) : throw row.Line.Place.Error(
                "the row gives no finite resistance. Check its current and its electrodes.");
            table.Add(row.Line.Place.Line, [.. poles.SelectMany(pole => new[] { Text(pole?.X), Text(pole?.Y), Text(pole?.Z) }), Text(value),
                Text(row.Of("err") * value is { } error ? Math.Abs(error) : null)]);
        }

        return table;
    }

    /// <summary>The resistance over a half-space of 1 Ωm, with all electrodes on its surface.</summary>
    private static double OfUnitGround(Vector3D?[] poles)
    {
        double Between(int one, int other) => 1 / (2 * Math.PI * (poles[one] - poles[other])?.Length()) ?? 0;
        return Between(0, 2) - Between(0, 3) - Between(1, 2) + Between(1, 3);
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
