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
    public const int ProjectAt = 36, JsonOffsetAt = 52;

    private const int HeaderLength = 60;

    public static byte[] Signature { get; } = [0x84, 0x83, 0x82, 0x81, .. "OMF-v0.9.0"u8];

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

        var ((sin, cos), corner) = (double.SinCosPi(model.Rotation / 180), CellModel.Turned(mesh.Corner(0, 0), model.Rotation));
        var geometry = Add("VolumeGridGeometry", new()
        {
            ["origin"] = List(corner.X, corner.Y, corner.Z),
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

    /// <summary>Where a cell's value stands in an array.</summary>
    public static int Position(TensorMesh mesh, int cell)
    {
        var (i, j, k) = mesh.Cells.Position(cell);
        return k + (mesh.Cells.Z * (j + (mesh.Cells.Y * i)));
    }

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
}
