using System.Text.Json;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Reads the first volume of a file that is laid out as <see cref="OmfVolume"/> says.</summary>
internal sealed class OmfReader(TextFile file, JsonElement objects)
{
    private const double Tolerance = 1e-5;

    private readonly OrderedDictionary<string, double[]> arrays = [];
    private readonly HashSet<string> categories = [];
    private readonly List<string> unread = [];

    public static CellModel Read(TextFile file)
    {
        if (!file.Bytes.AsSpan().StartsWith(OmfVolume.Signature))
        {
            throw new InputException("It is not in version 1 of the Open Mining Format. Export it as that version.");
        }

        using var json = JsonDocument.Parse(file.Bytes.AsMemory(checked((int)BitConverter.ToInt64(file.Bytes, OmfVolume.JsonOffsetAt))));
        var project = new Guid(file.Bytes.AsSpan(OmfVolume.ProjectAt, 16), bigEndian: true).ToString();
        return new OmfReader(file, json.RootElement).Read(json.RootElement.GetProperty(project));
    }

    private static string Text(JsonElement element, string key) => element.TryGetProperty(key, out var text) ? text.GetString() ?? "" : "";

    private static double[] List(JsonElement element, string key) =>
        [.. element.GetProperty(key).EnumerateArray().Select(item => item.GetDouble())];

    private static Vector3D Vector(JsonElement element, string key, Vector3D otherwise) =>
        !element.TryGetProperty(key, out _) ? otherwise
        : List(element, key) is [var x, var y, var z] ? new(x, y, z)
        : throw new InvalidDataException($"'{key}' has not three numbers");

    /// <summary>The mesh in metres and in the volume's own frame, and that frame's angle.</summary>
    private static (TensorMesh Mesh, double Rotation) Grid(JsonElement geometry, JsonElement project)
    {
        var metres = Text(project, "units").Trim() is [_, ..] unit
            ? Unit.MetresIn(unit) ?? throw new InputException($"Its unit of length is {Spelling.Quoted(unit)}. Export it in m or ft.")
            : 1;
        var (u, v) = (Vector(geometry, "axis_u", Vector3D.Unit(0)), Vector(geometry, "axis_v", Vector3D.Unit(1)));
        var (up, w) = (Vector3D.Unit(2), Vector(geometry, "axis_w", Vector3D.Unit(2)));
        if ((w - up).Length() + (u.Cross(v) - up).Length() + Math.Abs(u.Dot(v)) + Math.Abs(u.Length() - 1) > Tolerance)
        {
            throw new InputException(
                "Its volume is tilted or mirrored, or its axes are sheared. " +
                "Export one whose w points up, with v 90° anticlockwise from u.");
        }

        var origin = metres * (Vector(geometry, "origin", default) + Vector(project, "origin", default));
        double[][] widths = [.. "uvw".Select(axis => Array.ConvertAll(List(geometry, $"tensor_{axis}"), width => metres * width))];
        if (widths.Aggregate(1.0, (count, along) => count * along.Length) is > Limits.Cells and var cells)
        {
            throw new InputException($"Its volume has {Numbers.Format(cells)} cells, and the limit is {Limits.Cells}. Use a coarser one.");
        }

        // Axes that were rounded to a few digits would move a map's coordinates by metres, so they are made exact.
        var rotation = Math.Round(double.RadiansToDegrees(Math.Atan2(v.X, v.Y)), 10);
        var corner = CellModel.Turned(origin, -rotation);
        Axis Along(int axis) => Axis.FromWidths(corner[axis], widths[axis]);
        return (new(Along(0), Along(1), Along(2)), rotation);
    }

    private CellModel Read(JsonElement project)
    {
        JsonElement[] elements = [.. Objects(project, "elements")];
        var chosen = Array.FindIndex(elements, element => Text(element, "__class__") == "VolumeElement");
        var volume = chosen >= 0 ? elements[chosen] : throw new InputException("It holds no volume. Export a block model.");
        var (mesh, rotation) = Grid(Object(volume, "geometry"), project);
        unread.AddRange(elements.Where((_, index) => index != chosen).Select(element => Text(element, "name")));
        foreach (var data in Objects(volume, "data"))
        {
            Add(data, mesh);
        }

        if (unread.Count > 0)
        {
            file.Warn(
                $"only the numbers in the cells of the volume {Spelling.Quoted(Text(volume, "name"))} were read; " +
                $"{unread.Count} other elements or arrays were not: {string.Join(", ", unread.Select(Spelling.Quoted))}.");
        }

        // Version 1 has no field for a coordinate system, so the project's description names it.
        var epsg = Text(project, "description").Split(':') is ["EPSG", var digits] && int.TryParse(digits, out var code)
            ? code
            : (int?)null;
        return new(mesh, arrays) { Rotation = rotation, Epsg = epsg, Categories = categories };
    }

    private void Add(JsonElement data, TensorMesh mesh)
    {
        var (name, kind) = (Text(data, "name"), Text(data, "__class__"));
        if (Text(data, "location") != "cells" || kind is not ("ScalarData" or "MappedData"))
        {
            unread.Add(name);
            return;
        }

        var stored = Values(Object(data, "array"), mesh.CellCount);
        double[] values = stored.Length == mesh.CellCount
            ? [.. stored.Select((_, cell) => stored[OmfVolume.Position(mesh, cell)])]
            : stored;
        if (kind == "MappedData")
        {
            AddMapped(data, name, values);
        }
        else
        {
            CellModel.AddArray(arrays, name, values);
        }
    }

    /// <summary>Each cell has an index into the legends, or -1 for no value.</summary>
    private void AddMapped(JsonElement data, string name, double[] indices)
    {
        const int MostEntries = 1_000_000;
        JsonElement[] legends = [.. Objects(data, "legends").Where(legend => Text(Object(legend, "values"), "__class__") == "ScalarArray")];
        foreach (var legend in legends)
        {
            var (entries, title) = (Values(Object(legend, "values"), MostEntries), Text(legend, "name"));
            var isOwnName = legends.Length > 1 || CellModel.QuantityOf(title) is not null;
            CellModel.AddArray(arrays, isOwnName ? title : name, Array.ConvertAll(indices, index =>
                index == -1 ? double.NaN
                : double.IsInteger(index) && index >= 0 && index < entries.Length ? entries[(int)index]
                : throw new InputException(
                    $"Its array {Spelling.Quoted(name)} has the index {Numbers.Format(index)}, " +
                    $"but a legend of {entries.Length}. Export it again.")));
        }

        if (legends.Length == 0)
        {
            var problem =
                $"array {Spelling.Quoted(name)} is MappedData without a legend of numbers, so it holds only the indices of categories.";
            file.Warn(
                CellModel.QuantityOf(name) is null ? $"its {problem}" : throw new InputException($"Its {problem} Export it as numbers."));
            CellModel.AddArray(arrays, name, indices);
            categories.Add(name);
        }
    }

    private double[] Values(JsonElement array, int most)
    {
        var stored = array.GetProperty("array");
        if (stored.ValueKind == JsonValueKind.Array)
        {
            return List(array, "array");
        }

        var packed = file.Bytes.AsSpan(stored.GetProperty("start").GetInt32(), stored.GetProperty("length").GetInt32()).ToArray();
        var type = Text(stored, "dtype") switch { "<f8" => "Float64", "<i8" => "Int64", var other => other };
        return BinaryArrays.Decode(type, BinaryArrays.InflateUpTo(packed, (long)sizeof(double) * most));
    }

    private JsonElement Object(JsonElement owner, string key) => objects.GetProperty(Text(owner, key));

    private IEnumerable<JsonElement> Objects(JsonElement owner, string key) =>
        owner.TryGetProperty(key, out var ids) ? ids.EnumerateArray().Select(id => objects.GetProperty(id.GetString()!)) : [];
}
