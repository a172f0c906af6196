using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Formats;

/// <summary>Numbers as binary model files hold them.</summary>
internal static class BinaryArrays
{
    // The most that deflate can pack into one byte.
    private const int MostExpansion = 1032;

    /// <param name="type">Such as Float64 or Int32.</param>
    /// <param name="bytes">The numbers.</param>
    /// <param name="isBigEndian">Whether each has its highest byte first.</param>
    public static double[] Decode(string type, byte[] bytes, bool isBigEndian = false) => type switch
    {
        "Float64" => Widened<double>(bytes, isBigEndian),
        "Float32" => Widened<float>(bytes, isBigEndian),
        "Int64" => Widened<long>(bytes, isBigEndian),
        "UInt64" => Widened<ulong>(bytes, isBigEndian),
        "Int32" => Widened<int>(bytes, isBigEndian),
        "UInt32" => Widened<uint>(bytes, isBigEndian),
        "Int16" => Widened<short>(bytes, isBigEndian),
        "UInt16" => Widened<ushort>(bytes, isBigEndian),
        "Int8" => Widened<sbyte>(bytes, isBigEndian),
        "UInt8" => Widened<byte>(bytes, isBigEndian),
        _ => throw new InvalidDataException($"An array has the type {Spelling.Quoted(type)}"),
    };

    /// <summary>Unpacks so many bytes. A size that the packed ones cannot hold is refused before memory is taken.</summary>
    public static byte[] Inflate(byte[] packed, long length)
    {
        var bytes = length >= 0 && length <= Math.Min(Limits.FileBytes, (long)MostExpansion * packed.Length)
            ? new byte[length]
            : throw new InvalidDataException($"An array of {packed.Length} packed bytes claims to hold {length}");
        using var stream = Unpacker(packed);
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Unpacks all of an array whose size is not stated. It is measured first, so that one too large takes no memory.</summary>
    public static byte[] InflateUpTo(byte[] packed, long most)
    {
        using var stream = Unpacker(packed);
        var (buffer, length) = (new byte[1 << 14], 0L);
        most = Math.Min(most, Limits.FileBytes);
        while (length <= most && stream.Read(buffer) is > 0 and var count)
        {
            length += count;
        }

        return length <= most ? Inflate(packed, length) : throw new InvalidDataException($"An array holds more than its {most} bytes");
    }

    private static ZLibStream Unpacker(byte[] packed) => new(new MemoryStream(packed), CompressionMode.Decompress);

    private static double[] Widened<T>(byte[] bytes, bool isBigEndian)
        where T : unmanaged, INumberBase<T>
    {
        // Reversing all bytes mends each number, and reverses their order.
        var numbers = MemoryMarshal.Cast<byte, T>(isBigEndian ? [.. Enumerable.Reverse(bytes)] : bytes.AsSpan()).ToArray();
        if (isBigEndian)
        {
            Array.Reverse(numbers);
        }

        return Array.ConvertAll(numbers, double.CreateSaturating);
    }
}
