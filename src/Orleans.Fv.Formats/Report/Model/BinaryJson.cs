using System.Runtime.InteropServices;
using System.Text.Json;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Numbers as the bytes of typed arrays. They keep every digit of a map coordinate, and may be infinite.</summary>
internal static class BinaryJson
{
    public static void WriteBytes<T>(this Utf8JsonWriter json, string name, ReadOnlySpan<T> numbers)
        where T : struct => json.WriteBase64String(name, MemoryMarshal.AsBytes(numbers));

    public static void WriteBytesValue(this Utf8JsonWriter json, ReadOnlySpan<double> numbers) =>
        json.WriteBase64StringValue(MemoryMarshal.AsBytes(numbers));

    public static void WritePoints(this Utf8JsonWriter json, string name, ReadOnlySpan<Vector3D> points) => json.WriteBytes(name, points);

    /// <summary>The two ends along x, y and z of each.</summary>
    public static void WriteBoxes(this Utf8JsonWriter json, string name, params ReadOnlySpan<Box> boxes) => json.WriteBytes(name, boxes);
}
