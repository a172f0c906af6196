using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Rows of text under named columns. Every survey becomes one, whichever way it was spelled.</summary>
internal sealed class Table(Place header, IReadOnlyList<string> columns)
{
    private readonly Dictionary<string, int> positions = columns.Index().DistinctBy(column => column.Item, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(column => column.Item, column => column.Index, StringComparer.OrdinalIgnoreCase);

    private readonly string?[] recent = new string[8191];

    public Place Header => header;

    public IReadOnlyList<string> Columns => columns;

    /// <summary>How its places came from latitudes and longitudes, if they did.</summary>
    public Projection? Projection { get; init; }

    /// <summary>Whether its file has no elevations, so that every z is zero and counts from the ground.</summary>
    public bool IsOnSurface { get; init; }

    /// <summary>The table of sources that its file describes, for a survey that lists none.</summary>
    public Table? Sources { get; init; }

    /// <summary>Keys of the survey that its file gives, such as the waveform, as lines of YAML. The job's own prevail.</summary>
    public string[] ImpliedKeys { get; init; } = [];

    /// <summary>The units that its file gives to columns which were left in them.</summary>
    public Dictionary<string, string> StatedUnits { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    public List<TableRow> Rows { get; } = [];

    /// <summary>The data of its file that it does not hold.</summary>
    public List<DroppedData> Dropped { get; private init; } = [];

    /// <summary>A table of the same file with other columns, and no rows yet.</summary>
    public Table Emptied(IReadOnlyList<string> newColumns) => new(header, newColumns)
    {
        Projection = Projection,
        IsOnSurface = IsOnSurface,
        Sources = Sources,
        ImpliedKeys = ImpliedKeys,
        StatedUnits = new(StatedUnits, StatedUnits.Comparer),
        Dropped = [.. Dropped],
    };

    /// <inheritdoc cref="DroppedData"/>
    public void Drop(Place place, string reason, string what = "") => Dropped.Add(new(place, reason, what));

    /// <summary>Takes some of its rows out, and lists them as dropped.</summary>
    public void Remove(IReadOnlyList<TableRow> rows, string reason, Func<TableRow, string> describe)
    {
        Dropped.AddRange(rows.Select(row => new DroppedData(row.Place, reason, describe(row))));
        Rows.RemoveAll(rows.ToHashSet().Contains);
    }

    /// <summary>Itself if it has the column, or else a copy in which that is empty.</summary>
    public Table With(string column)
    {
        if (Has(column))
        {
            return this;
        }

        var wider = Emptied([.. columns, column]);
        Rows.ForEach(row => wider.Add(row.Line, [.. row.Fields, ""]));
        return wider;
    }

    /// <summary>A copy in which some columns have other names. Each takes the place of any that had its new name.</summary>
    public Table Renamed(params (string From, string To)[] names)
    {
        var changes = names.Where(name => Has(name.From)).ToDictionary(name => Position(name.From), name => name.To);
        var renamed = Copied(at => changes.GetValueOrDefault(at) ??
            (changes.Values.Contains(columns[at], StringComparer.OrdinalIgnoreCase) ? null : columns[at]));
        foreach (var (at, name) in changes.Where(change => StatedUnits.ContainsKey(columns[change.Key])))
        {
            renamed.StatedUnits[name] = StatedUnits[columns[at]];
        }

        return renamed;
    }

    /// <summary>A copy that lacks some columns.</summary>
    public Table Without(params string[] names) =>
        Copied(at => names.Contains(columns[at], StringComparer.OrdinalIgnoreCase) ? null : columns[at]);

    public bool Has(string column) => positions.ContainsKey(column);

    /// <summary>Whether any row has something under a column.</summary>
    public bool Holds(string column) => Has(column) && Rows.Exists(row => row[column].Length > 0);

    /// <summary>The index of a column, or -1.</summary>
    public int Position(string column) => positions.GetValueOrDefault(column, -1);

    public void Add(int line, string[] fields)
    {
        // Names and places repeat, and sharing their text keeps a long table small.
        for (var column = 0; column < fields.Length; column++)
        {
            ref var known = ref recent[(fields[column].GetHashCode() & int.MaxValue) % recent.Length];
            known = known == fields[column] ? fields[column] = known : fields[column];
        }

        Rows.Add(new(this, line, fields));
    }

    /// <param name="nameAt">The new name of the column at a position, or null to leave it out.</param>
    private Table Copied(Func<int, string?> nameAt)
    {
        int[] kept = [.. Enumerable.Range(0, columns.Count).Where(at => nameAt(at) is not null)];
        var copy = Emptied(Array.ConvertAll(kept, at => nameAt(at)!));
        Rows.ForEach(row => copy.Add(row.Line, Array.ConvertAll(kept, at => row.Fields[at])));
        return copy;
    }
}

/// <summary>A datum, or a whole station, that is left out. The user is told how many there are for each reason.</summary>
/// <param name="Place">Where it stands.</param>
/// <param name="Reason">The same words for all of a kind, which complete "left out because ...".</param>
/// <param name="What">Tells it from others at that place, or gives the value at fault.</param>
internal sealed record DroppedData(Place Place, string Reason, string What);

internal readonly record struct TableRow(Table Table, int Line, string[] Fields)
{
    public Place Place => Table.Header with { Line = Line };

    /// <summary>A field; empty where the table has no such column.</summary>
    public string this[string column] => Table.Position(column) is >= 0 and var position ? Fields[position] : "";

    public double Number(string column) => Place.Number(this[column], column);

    public double Positive(string column) =>
        Number(column) is > 0 and var value ? value : throw Place.Error($"{column} is {this[column]}. Give a value above zero.");

    public Vector3D Point(string x, string y, string z) => new(Number(x), Number(y), Number(z));

    public T Choice<T>(string column, Dictionary<string, T> choices) =>
        choices.TryGetValue(this[column], out var choice)
            ? choice
            : throw Place.Error(
                $"{column} is {Spelling.Quoted(this[column])}, which is not known. {Spelling.Suggest(this[column], choices.Keys)}");
}
