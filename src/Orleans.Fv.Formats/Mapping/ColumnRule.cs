namespace Orleans.Fv.Formats;

/// <summary>What the job says of one of our columns: where it comes from, and in which unit.</summary>
/// <param name="Target">Our column.</param>
/// <param name="Node">Where the job says so.</param>
internal sealed record ColumnRule(string Target, JobNode Node)
{
    private static readonly string[] Keys = ["column", "value", "from", "to", "unit", "scale", "dummy"];

    /// <summary>The name, pattern or number of the file's column, or the first of a range.</summary>
    public JobNode? Column { get; init; }

    public JobNode? LastColumn { get; init; }

    public JobNode? Constant { get; init; }

    /// <summary>Whether the job gave a word or a number alone, and not under 'column' or 'value'.</summary>
    public bool IsBare { get; init; }

    public JobNode? Unit { get; init; }

    public double? Scale { get; init; }

    public double[] Dummies { get; init; } = [];

    /// <summary>The names that the header must have.</summary>
    public IEnumerable<JobNode> Names => IsWordOrColumn ? [] : new[] { Column, LastColumn }.OfType<JobNode>().Where(IsName);

    /// <summary>Such a word is the value itself unless a column has that name. A misspelt one is refused later, as in any table.</summary>
    private bool IsWordOrColumn => IsBare && Target is "source" or "component" or "receiver" or "ip_unit";

    /// <summary>One rule, or one for each channel.</summary>
    public static ColumnRule[] Read(string target, JobNode node) => [.. node.SomeItems().SelectMany(item =>
        item.IsMap ? ReadKeys(new(target, item.WithKeys(Keys)))
        : Numbers.TryParse(item.Text, out _) || item.Text == MappedColumn.Remote ? [new(target, item) { Constant = item, IsBare = true }]
        : [new ColumnRule(target, item) { Column = item, IsBare = true }])];

    public static double[] ReadDummies(JobNode? node) => [.. node?.Items().Select(item => item.Number()) ?? []];

    /// <summary>The positions of its columns under a header, as far as they are there.</summary>
    public int[] Positions(string[] header)
    {
        int[] Of(JobNode column) => IsName(column) ? ForeignTable.Matches(header, column.Text) : [column.Count(1, Limits.TableColumns) - 1];
        return Column is null ? []
            : LastColumn is null ? Of(Column)
            : (Of(Column), Of(LastColumn)) is ([var first], [var last]) && first <= last ? [.. Enumerable.Range(first, last - first + 1)]
            : [];
    }

    /// <summary>One column for each channel that it stands for.</summary>
    public IEnumerable<MappedColumn> Bind(ForeignTable file)
    {
        var positions = Positions(file.Names);
        if (Column is null || (positions.Length == 0 && IsWordOrColumn))
        {
            return [new(this with { Constant = Constant ?? Column, Column = null }, file, position: null)];
        }

        var isSeveral = LastColumn is not null || Column.Text.Contains('*')
            || positions.All(at => at < file.Names.Length && ForeignTable.IsArrayItem(file.Names[at]));
        return positions.Length == 0
            ? throw Node.Error($"names no columns from {Column.Text} to {LastColumn?.Text}. Give the first one first.")
            : positions[^1] >= file.Names.Length ? throw Node.Error(
                $"takes column {positions[^1] + 1}, but {file.Table.Header.File} has {file.Names.Length}. Count them from 1.")
            : positions.Length > 1 && !isSeveral ? throw Node.Error(
                $"names {Spelling.Quoted(Column.Text)}, which fits {positions.Length} columns of {file.Table.Header.File}. " +
                $"Give its number, such as '{{column: {positions[0] + 1}}}'.")
            : positions.Select(position => new MappedColumn(this, file, position));
    }

    private static bool IsName(JobNode column) => !column.Text.All(char.IsAsciiDigit);

    private static IEnumerable<ColumnRule> ReadKeys(ColumnRule rule)
    {
        var node = rule.Node;
        if (Keys.Take(3).Count(key => node[key] is not null) > 1 || (node["from"] is null) != (node["to"] is null))
        {
            throw node.Error("needs one of 'column', 'value', or 'from' with 'to'. Remove the others.");
        }

        rule = rule with
        {
            Unit = node["unit"],
            Dummies = ReadDummies(node["dummy"]),
            Scale = node["scale"] is not { } scale ? null
                : scale.Number() != 0 ? scale.Number()
                : throw scale.Error("is 0, which would leave no data. Give another factor."),
        };

        // With no column of its own, a rule is about the one that has our name.
        return node["value"]?.SomeItems().Select(item => rule with { Constant = item })
            ?? (node["column"] ?? node["from"] ?? node with { Value = new(node.Place, rule.Target) }).SomeItems()
                .Select(item => rule with { Column = item, LastColumn = node["to"] });
    }
}
