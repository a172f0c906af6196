using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Formats;

/// <summary>Little-endian numbers, as binary model files hold them.</summary>
internal static class BinaryArrays
{
    // The most that deflate can pack into one byte.
    private const int MostExpansion = 1032;

    /// <param name="type">Such as Float64 or Int32.</param>
    /// <param name="bytes">The numbers.</param>
    public static double[] Decode(string type, byte[] bytes) => type switch
    {
        "Float64" => Widened<double>(bytes),
        "Float32" => Widened<float>(bytes),
        "Int64" => Widened<long>(bytes),
        "UInt64" => Widened<ulong>(bytes),
        "Int32" => Widened<int>(bytes),
        "UInt32" => Widened<uint>(bytes),
        "Int16" => Widened<short>(bytes),
        "UInt16" => Widened<ushort>(bytes),
        "Int8" => Widened<sbyte>(bytes),
        "UInt8" => Widened<byte>(bytes),
        _ => throw new InvalidDataException($"An array has the type {Spelling.Quoted(type)}"),
    };

    /// <summary>Unpacks so many bytes. A size that the packed ones cannot hold is refused before memory is taken.</summary>
    public static byte[] Inflate(byte[] packed, long length)
    {
        var bytes = length >= 0 && length <= Math.Min(Limits.FileBytes, (long)MostExpansion * packed.Length)
            ? new byte[length]
            : throw new InvalidDataException($"An array of {packed.Length} packed bytes claims to hold {length}");
        using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static double[] Widened<T>(byte[] bytes)
        where T : unmanaged, INumberBase<T> => Array.ConvertAll(MemoryMarshal.Cast<byte, T>(bytes).ToArray(), double.CreateSaturating);
}
