using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>What a survey's 'electrodes' gives its data: the places of numbered electrodes, from a file or from the job itself.</summary>
internal sealed class ElectrodeList
{
    // Slopes and a tape's errors stay below this ratio of surveyed to nominal spacing.
    private const double MostStretch = 1.3;

    private readonly string name;
    private readonly OrderedDictionary<string, Vector3D?> places = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="name">How messages name the list.</param>
    /// <param name="electrodes">Each with its label, and without a place if it is remote.</param>
    public ElectrodeList(string name, IEnumerable<(Place Place, string Label, Vector3D? At)> electrodes)
    {
        this.name = name;
        foreach (var (place, label, at) in electrodes)
        {
            if (!places.TryAdd(Spelled(label), at))
            {
                throw place.Error($"electrode {Spelling.Quoted(label)} is there twice. Give each electrode one row and its own number.");
            }
        }
    }

    /// <summary>Whether the list has no elevations.</summary>
    public bool IsOnSurface { get; init; }

    public Projection? Projection { get; init; }

    /// <summary>Those that are not remote, in the order of their numbers.</summary>
    public Vector3D[] Places =>
    [
        .. places.OrderBy(one => Numbers.TryParse(one.Key, out var number) ? number : double.MaxValue)
            .Select(one => one.Value).OfType<Vector3D>(),
    ];

    public static ElectrodeList Read(JobNode node, InputFiles files)
    {
        if (!node.IsList && !node.IsMap)
        {
            return ElectrodeFile.Read(files.Open(node), files);
        }

        var stations = node.SomeItems().SelectMany(item => Layout.Lines(node, [item])).SelectMany(line => line);
        return new(
            node.Path, stations.Select((station, index) => (node.Place, $"{index + 1}", (Vector3D?)station.At)).Take(Limits.GeneratedRows));
    }

    /// <summary>The places of a row's a, b, m and n. An empty or zero b or n is remote.</summary>
    public Vector3D?[] PolesOf(TableRow row) => Array.ConvertAll(DcRows.NumberColumns, column =>
    {
        var label = Spelled(row[column]);

        // Labels may be a string and a number. A plain list is the first string.
        return places.TryGetValue(label, out var at) || (label is ['1', ' ', .. var number] && places.TryGetValue(number, out at)) ? at
            : label is "" || (label is "0" && column is "b" or "n") ? null
            : throw row.Place.Error(
                $"electrode {column} is {Spelling.Quoted(row[column])}, but {name} has the {places.Count} electrodes from " +
                $"'{places.GetAt(0).Key}' to '{places.GetAt(places.Count - 1).Key}'. " +
                "Add it, or give them a column 'label' with the data's numbers.");
    });

    /// <summary>What takes each of an instrument's nominal positions to its electrode, counted along x and then line by line.</summary>
    public Func<Vector3D, Vector3D> Replacing(IEnumerable<Vector3D> positions, TextFile data)
    {
        Vector3D[] nominal = [.. positions.Distinct().OrderBy(at => at.Y).ThenBy(at => at.X).ThenBy(at => at.Z)];
        var surveyed = Places;
        if (nominal.Any(at => at is not { Y: 0, Z: 0 }) && !nominal.Except(surveyed).Any())
        {
            // They are the list's places already, as in the results of an earlier run.
            return at => at;
        }

        var isLine = nominal.All(at => at.Y == nominal[0].Y) && nominal.DistinctBy(at => at.X).Count() == nominal.Length;
        var indices = nominal.Length == surveyed.Length ? [.. Enumerable.Range(0, nominal.Length)] : isLine ? Takeouts(nominal) : null;
        if (indices is not [.., var last] || last != surveyed.Length - 1)
        {
            throw data.Error(
                $"its data use {nominal.Length} electrode positions, but {name} has {surveyed.Length}, so they cannot be paired. " +
                "List the electrodes from the first to the last that the data use.");
        }

        double[] stretches = [.. Enumerable.Range(1, nominal.Length - 1)
            .Select(i => (surveyed[indices[i]] - surveyed[indices[i - 1]]).Length() / (nominal[i] - nominal[i - 1]).Length()).Order()];
        if (!isLine)
        {
            data.Warn($"its positions are not one line. They were paired with the rows of {name} by ascending y, then x, then z.");
        }
        else if (stretches is [_, ..] && stretches[stretches.Length / 2] is var typical and (> MostStretch or < 1 / MostStretch))
        {
            data.Warn(
                $"the electrodes of {name} are {Numbers.Format(typical, 3)} times as far apart as its own. Its resistances were kept.");
        }

        var paired = nominal.Zip(indices).ToDictionary(pair => pair.First, pair => surveyed[pair.Second]);
        return at => paired[at];
    }

    /// <summary>The places on a cable of equal spacings, some of which no datum uses; null if the spacings are not equal.</summary>
    private static int[]? Takeouts(Vector3D[] line)
    {
        var spacing = line.Zip(line.Skip(1), (one, next) => next.X - one.X).DefaultIfEmpty(1).Min();
        var steps = Array.ConvertAll(line, at => (at.X - line[0].X) / spacing);
        return steps.All(step => Math.Abs(step - Math.Round(step)) < 0.01) ? Array.ConvertAll(steps, step => (int)Math.Round(step)) : null;
    }

    private static string Spelled(string label) => string.Join(' ', label.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(word => Numbers.TryParse(word, out var number) ? Numbers.Format(number) : word));
}
