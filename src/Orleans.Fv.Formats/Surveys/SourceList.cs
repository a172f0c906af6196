using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A survey's sources, listed in the job file or in a table.</summary>
internal static class SourceList
{
    private const int MostTurns = 1_000_000;

    private static readonly Dictionary<string, SourceType> Types = Spelling.Members<SourceType>();

    private enum SourceType
    {
        Wire,
        ElectricDipole,
        MagneticDipole,
    }

    /// <summary>Those of a table of sources. One of <c>turns</c> may follow.</summary>
    public static string[] Columns { get; } = ["name", "type", "x", "y", "z", "direction", "moment"];

    /// <summary>The sources that a survey lists, or else those that the file of its data describes.</summary>
    public static ImmutableArray<Source> Read(JobNode survey, Table? data, InputFiles files)
    {
        const string Example = "[{name: tx, type: magnetic-dipole, at: [0, 0, 30], direction: z}]";
        (Place Place, Source Source)[] sources = survey["sources"] is null && data?.Sources is { } described
            ? [.. ReadTable(described, files)]
            : survey.Required("sources", Example) is var list && (list.IsList || list.IsMap)
            ? [.. list.SomeItems().Select(item => (item.Place, ReadListed(item)))]
            : [.. ReadTable(TableReader.Read(files.Open(list), Columns, ["x", "y", "z", "moment", "turns"]), files)];
        var lines = new Dictionary<string, int>();
        foreach (var (place, source) in sources)
        {
            if (!lines.TryAdd(source.Name, place.Line))
            {
                throw place.Error(
                    $"the source name '{source.Name}' is already used on line {lines[source.Name]}. Give each source its own.");
            }
        }

        return [.. sources.Select(source => source.Source)];
    }

    /// <summary>The path of a wire in the job file, whether it sends or receives.</summary>
    public static ImmutableArray<Vector3D> ReadPath(JobNode wire, string name)
    {
        var path = wire.Required("path", "[[-50, 0, 0], [50, 0, 0]]");
        return WithLength(path.Place, name, [.. path.Items().Select(point => point.Point())]);
    }

    public static int ReadTurns(JobNode wire) => wire["turns"]?.Count(1, MostTurns) ?? 1;

    private static Source ReadListed(JobNode node)
    {
        node.WithKeys("name", "type", "path", "current", "turns", "at", "direction", "moment");
        var (name, type) = (node.Required("name", "tx1").Text, node.Required("type", "wire").Choice(Types));
        if (type == SourceType.Wire)
        {
            var path = ReadPath(node.WithKeys("name", "type", "path", "current", "turns"), name);
            var current = node["current"] is { } given ? Strength(given.Place, name, "current", given.Number()) : 1;
            return new Wire(name, path, current) { Turns = ReadTurns(node) };
        }

        var direction = node.WithKeys("name", "type", "at", "direction", "moment").Required("direction", "z");
        return MakeDipole(
            node.Place, name, type, node.Required("at", "[0, 0, 0]").Point(),
            direction.IsList ? direction.Point() : ParseDirection(direction.Place, direction.Text), node["moment"]?.Number() ?? 1);
    }

    /// <summary>A dipole takes one row. A wire takes a row for each point of its path, with its current as the moment.</summary>
    private static IEnumerable<(Place, Source)> ReadTable(Table table, InputFiles files)
    {
        var rows = table.Rows;
        if (rows.Find(row => row["turns"] is not ("" or "1") && row.Choice("type", Types) != SourceType.Wire) is { Table: not null } dipole)
        {
            files.Warnings.Add(
                $"{table.Header.File}: line {dipole.Line} gives turns to a dipole, where they are ignored. Count them in its moment.");
        }

        for (var next = 0; next < rows.Count;)
        {
            var row = rows[next++];
            var name = row["name"] is { Length: > 0 } text ? text : throw row.Place.Error("name is empty. Give each source one.");
            var (type, at, moment) = (row.Choice("type", Types), row.Point("x", "y", "z"), row.Number("moment"));
            if (type != SourceType.Wire)
            {
                yield return (row.Place, MakeDipole(row.Place, name, type, at, ParseDirection(row.Place, row["direction"]), moment));
                continue;
            }

            var first = next - 1;
            List<Vector3D> path = [at];
            for (; next < rows.Count && rows[next]["name"] == name && rows[next].Choice("type", Types) == type; next++)
            {
                path.Add(rows[next]["moment"].Length == 0 || rows[next].Number("moment") == moment
                    ? rows[next].Point("x", "y", "z")
                    : throw rows[next].Place.Error(
                        $"the current of '{name}' changes from {row["moment"]} to {rows[next]["moment"]}. Give it one."));
            }

            var wire = new Wire(name, WithLength(row.Place, name, [.. path]), Strength(row.Place, name, "current", moment));
            yield return (row.Place, wire with { Turns = ReadTurns(rows[first..next]) });
        }
    }

    /// <summary>Any of a wire's rows may give its turns.</summary>
    private static int ReadTurns(List<TableRow> rows)
    {
        int? turns = null;
        foreach (var row in rows.Where(row => row["turns"].Length > 0))
        {
            var given = row.Place.Count(row["turns"], "turns", 1, MostTurns);
            turns = given == (turns ?? given)
                ? given
                : throw row.Place.Error($"the turns of '{row["name"]}' change from {turns} to {given}. Give it one number.");
        }

        return turns ?? 1;
    }

    private static ImmutableArray<Vector3D> WithLength(Place place, string name, ImmutableArray<Vector3D> path) =>
        path.Distinct().Count() < 2
            ? throw place.Error($"the wire '{name}' has no length. Give its path at least two different points.")
            : path;

    private static Source MakeDipole(Place place, string name, SourceType type, Vector3D at, Vector3D direction, double moment) =>
        direction == default ? throw place.Error($"the direction of '{name}' is (0, 0, 0). Give x, y, z or a vector with a length.")
        : type == SourceType.ElectricDipole ? new ElectricDipole(name, at, direction, Strength(place, name, "moment", moment))
        : new MagneticDipole(name, at, direction, Strength(place, name, "moment", moment));

    private static double Strength(Place place, string name, string what, double value) =>
        value != 0 ? value : throw place.Error($"the {what} of '{name}' is 0, so it has no field. Give another value.");

    private static Vector3D ParseDirection(Place place, string text)
    {
        if (text.ToLowerInvariant().TrimStart('-', '+') is [>= 'x' and <= 'z' and var axis])
        {
            return (text[0] == '-' ? -1 : 1) * Vector3D.Unit(axis - 'x');
        }

        return text.Trim('[', ']', '(', ')').Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries) is [var x, var y, var z]
            ? new(place.Number(x, "the direction's x"), place.Number(y, "the direction's y"), place.Number(z, "the direction's z"))
            : throw place.Error($"direction is {Spelling.Quoted(text)}. Give x, y, z or three numbers.");
    }
}
