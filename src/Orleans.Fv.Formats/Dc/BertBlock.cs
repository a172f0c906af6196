namespace Orleans.Fv.Formats;

/// <summary>A column of a BERT file under the name that it has there, and the factor for its unit.</summary>
internal sealed record BertColumn(string Name, int Position, double Scale = 1)
{
    public double In(UbcLine row) => Scale * DcRows.Measured(row.Words[Position]);

    public double Finite(UbcLine row) => Scale * row.Number(Position, Name);
}

/// <summary>The electrodes or the data of a BERT file: a count, a comment that names the columns, and the rows.</summary>
internal sealed class BertBlock
{
    /// <summary>The other names that pyGIMLi takes for a column.</summary>
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["a"] = ["c1"],
        ["b"] = ["c2"],
        ["m"] = ["p1"],
        ["n"] = ["p2"],
        ["rhoa"] = ["rho_a", "ra", "rs", "rhos"],
        ["r"] = ["u/i", "rho", "imp", "z"],
        ["u"] = ["v"],
        ["err"] = ["error", "std"],
        ["ip"] = ["phase", "phi"],
        ["iperr"] = ["phierr", DcRows.IpStd],
    };

    private readonly string[] names;
    private readonly HashSet<int> taken = [];

    private BertBlock(TextFile file, UbcLine[] lines, int start, string what, Func<string, bool> namesColumns, Func<int, string> usualNames)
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

        Rows = lines[(start + 1)..(start + 1 + count)];
        var comments = file.Lines().Take(Rows[0].Place.Line - 1).Skip(lines[start].Place.Line).Select(line => line.Text);
        var comment = comments.LastOrDefault(namesColumns);
        names = Words(comment ?? usualNames(Rows[0].Words.Length));
        if (Array.Find(Rows, row => row.Words.Length != names.Length) is { Words: not null } odd)
        {
            throw odd.Place.Error(
                $"the row has {odd.Words.Length} values, but the columns are '{string.Join(' ', names)}'. " +
                "Name them in a comment after the count.");
        }

        if (names.Length > Limits.TableColumns || names.Distinct().Count() < names.Length)
        {
            throw lines[start].Place.Error($"the columns of the {what} repeat a name, or are over {Limits.TableColumns}. Remove some.");
        }

        if (comment is null && names.Contains("rhoa"))
        {
            file.Warn($"no comment names the columns of its data, which were taken as '{string.Join(' ', names)}'.");
        }
    }

    public UbcLine[] Rows { get; }

    /// <summary>The columns that have not been taken.</summary>
    public BertColumn[] Others => [.. names.Select((name, position) => new BertColumn(name, position))
        .Where(column => !taken.Contains(column.Position) && !DcRows.Columns.Contains(column.Name))];

    public static BertBlock OfElectrodes(TextFile file, UbcLine[] lines) => new(
        file, lines, 0, "electrodes", text => Words(text).Any(word => Stem(word) == "x"), width => width == 2 ? "x z" : "x y z");

    public static BertBlock OfData(TextFile file, UbcLine[] lines, int start) =>
        new(file, lines, start, "data", NamesData, width => width == 4 ? "a b m n" : "a b m n rhoa");

    public static bool NamesData(string comment) =>
        Words(comment) is var words && (words.Contains("a") || words.Contains("c1")) && (words.Contains("m") || words.Contains("p1"));

    /// <summary>Whether a BERT file gives a column's name a meaning.</summary>
    public static bool IsReserved(string name) => Stem(name.ToLowerInvariant()) is var stem and not ("ip" or "iperr" or DcRows.IpStd) &&
        (stem is "i" or "k" || Aliases.Any(column => column.Key == stem || column.Value.Contains(stem)));

    public BertColumn? Find(string name) => Aliases.GetValueOrDefault(name, []).Prepend(name)
        .Select(alias => Array.FindIndex(names, other => Stem(other) == alias)).Where(position => position >= 0)
        .Select(position => new BertColumn(names[position], position)).FirstOrDefault();

    /// <summary>What follows a column's name, as in u/mV or u(mV).</summary>
    public string Unit(string name) => Find(name)?.Name is { } full ? full[Stem(full).Length..].Trim('/', '(', ')') : "";

    public BertColumn? Take(string name)
    {
        var column = Find(name);
        taken.Add(column?.Position ?? -1);
        return column;
    }

    /// <summary>Null also for a column of zeros, which is how pyGIMLi saves one that it does not use.</summary>
    public BertColumn? Take(string name, DcUnits units) => Take(name) is { } column && Rows.Any(row => column.In(row) != 0)
        ? column with { Scale = units.Scale(Unit(name), column.Name, Rows[0].Place) }
        : null;

    private static string Stem(string name) => name == "u/i" ? name : name.Split('/', '(')[0];

    private static string[] Words(string comment) =>
        comment.ToLowerInvariant().Replace('#', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
