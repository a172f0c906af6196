using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// A volume in version 1 of the Open Mining Format: a header, packed arrays, and a JSON map from ids to objects. In an array the
/// index along w, which is up, runs fastest, and that along u slowest.
/// </summary>
internal static class OmfVolume
{
    private const int ProjectAt = 36, JsonOffsetAt = 52, HeaderLength = 60;

    private static readonly byte[] Signature = [0x84, 0x83, 0x82, 0x81, .. "OMF-v0.9.0"u8];

    public static CellModel Read(TextFile file)
    {
        var bytes = file.Bytes;
        if (!bytes.AsSpan().StartsWith(Signature))
        {
            throw new InputException("It is not in version 1 of the Open Mining Format. Export it as that version.");
        }

        using var json = JsonDocument.Parse(bytes.AsMemory(checked((int)BitConverter.ToInt64(bytes, JsonOffsetAt))));
        JsonElement Object(JsonElement id) => json.RootElement.GetProperty(id.GetString()!);
        static bool Is(JsonElement element, string key, string value) => element.GetProperty(key).GetString() == value;
        static double[] List(JsonElement element, string key) =>
            [.. element.GetProperty(key).EnumerateArray().Select(item => item.GetDouble())];

        var project = json.RootElement.GetProperty(new Guid(bytes.AsSpan(ProjectAt, 16), bigEndian: true).ToString());
        JsonElement[] elements = [.. project.GetProperty("elements").EnumerateArray().Select(Object)];
        var volume = Array.FindAll(elements, element => Is(element, "__class__", "VolumeElement")) is [var first, ..]
            ? first
            : throw new InputException("It holds no volume. Export a block model.");
        var geometry = Object(volume.GetProperty("geometry"));
        var (mesh, rotation) = Grid(key => List(geometry, key), List(project, "origin"));

        var (arrays, left) = (new OrderedDictionary<string, double[]>(), elements.Length - 1);
        foreach (var data in volume.TryGetProperty("data", out var list) ? list.EnumerateArray().Select(Object) : [])
        {
            if (!Is(data, "location", "cells") || !(Is(data, "__class__", "ScalarData") || Is(data, "__class__", "MappedData")))
            {
                left++;
                continue;
            }

            var stored = Object(data.GetProperty("array")).GetProperty("array");
            var packed = bytes.AsSpan(stored.GetProperty("start").GetInt32(), stored.GetProperty("length").GetInt32()).ToArray();
            var values = BinaryArrays.Decode(Is(stored, "dtype", "<f8")
                ? "Float64"
                : Is(stored, "dtype", "<i8") ? "Int64" : "", BinaryArrays.Inflate(packed, 8L * mesh.CellCount));
            arrays[data.GetProperty("name").GetString()!] = [.. values.Select((_, cell) => values[Position(mesh, cell)])];
        }

        if (left > 0)
        {
            file.Warn(
                $"only the numbers in the cells of the volume {Spelling.Quoted(volume.GetProperty("name").GetString()!)} were read; {left} other elements or arrays were not.");
        }

        return new(mesh, arrays) { Rotation = rotation, Epsg = EpsgOf(project) };
    }

    public static void Write(Stream stream, CellModel model)
    {
        var (mesh, objects, now) = ((TensorMesh)model.Mesh, new JsonObject(), $"{DateTime.UtcNow:s}Z");
        string Add(string kind, JsonObject content)
        {
            var id = Guid.NewGuid().ToString();
            (content["date_created"], content["date_modified"], content["__class__"], objects[id]) = (now, now, kind, content);
            return id;
        }

        static JsonArray List(params IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];
        stream.Write(new byte[HeaderLength]);
        JsonArray data = [.. model.Arrays.Select(array => (JsonNode)Add("ScalarData", new()
        {
            ["name"] = array.Key, ["description"] = "", ["location"] = "cells",
            ["array"] = Add("ScalarArray", new() { ["array"] = WriteArray(stream, mesh, array.Value) }),
        }))];

        var ((sin, cos), corner) = (double.SinCosPi(model.Rotation / 180), mesh.Corner(0, 0));
        var geometry = Add("VolumeGridGeometry", new()
        {
            ["origin"] = List((cos * corner.X) + (sin * corner.Y), (cos * corner.Y) - (sin * corner.X), corner.Z),
            ["axis_u"] = List(cos, 0 - sin, 0),
            ["axis_v"] = List(sin, cos, 0),
            ["axis_w"] = List(0, 0, 1),
            ["tensor_u"] = List(mesh.Axes[0].Widths),
            ["tensor_v"] = List(mesh.Axes[1].Widths),
            ["tensor_w"] = List(mesh.Axes[2].Widths),
        });
        var volume = Add("VolumeElement", new()
        {
            ["name"] = "model",
            ["description"] = "",
            ["data"] = data,
            ["color"] = new JsonArray(68, 1, 84),
            ["subtype"] = "volume",
            ["geometry"] = geometry,
        });
        var project = Add("Project", new()
        {
            ["name"] = "Orleans.Fv",
            ["description"] = model.Epsg is { } code ? $"EPSG:{code}" : "",
            ["author"] = "",
            ["revision"] = "",
            ["units"] = "m",
            ["elements"] = new JsonArray(volume),
            ["origin"] = List(0, 0, 0),
        });

        var jsonAt = stream.Position;
        JsonSerializer.Serialize(stream, objects);
        stream.Position = 0;
        stream.Write([.. Signature, .. new byte[ProjectAt - Signature.Length], .. Guid.Parse(project).ToByteArray(bigEndian: true),
            .. BitConverter.GetBytes(jsonAt)]);
    }

    /// <summary>Version 1 has no field for a coordinate system, so the project's description names it.</summary>
    private static int? EpsgOf(JsonElement project) =>
        project.TryGetProperty("description", out var text) && text.GetString()?.Split(':') is ["EPSG", var digits] &&
        int.TryParse(digits, out var code) ? code : null;

    private static JsonObject WriteArray(Stream stream, TensorMesh mesh, double[] values)
    {
        var (start, ordered) = (stream.Position, new double[values.Length]);
        for (var cell = 0; cell < values.Length; cell++)
        {
            ordered[Position(mesh, cell)] = values[cell];
        }

        using (var packer = new ZLibStream(stream, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(MemoryMarshal.AsBytes(ordered.AsSpan()));
        }

        return new() { ["start"] = start, ["dtype"] = "<f8", ["length"] = stream.Position - start };
    }

    /// <summary>The mesh in the volume's own frame, and that frame's angle.</summary>
    private static (TensorMesh Mesh, double Rotation) Grid(Func<string, double[]> geometry, double[] offset)
    {
        Vector3D Vector(string key) => new(geometry(key)[0], geometry(key)[1], geometry(key)[2]);
        var (u, v, origin) = (Vector("axis_u"), Vector("axis_v"), Vector("origin") + new Vector3D(offset[0], offset[1], offset[2]));
        double[][] widths = [geometry("tensor_u"), geometry("tensor_v"), geometry("tensor_w")];
        var cells = widths.Aggregate(1.0, (count, along) => count * along.Length);
        return (Vector("axis_w") - Vector3D.Unit(2)).Length() + (u.Cross(v) - Vector3D.Unit(2)).Length() > 1e-5
                ? throw new InputException("Its volume is tilted or mirrored. Export one whose w points up, with v anticlockwise from u.")
            : cells > Limits.Cells
            ? throw new InputException($"Its volume has {Numbers.Format(cells)} cells, and the limit is {Limits.Cells}. Use a coarser one.")
            : (new(Axis.FromWidths(origin.Dot(u), widths[0]), Axis.FromWidths(origin.Dot(v), widths[1]),
            Axis.FromWidths(origin.Z, widths[2])),
                Math.Round(double.RadiansToDegrees(Math.Atan2(v.X, v.Y)), 10));
    }

    private static int Position(TensorMesh mesh, int cell)
    {
        var (i, j, k) = mesh.Cells.Position(cell);
        return k + (mesh.Cells.Z * (j + (mesh.Cells.Y * i)));
    }
}
