using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;

namespace Orleans.Fv.Formats;

/// <summary>An opaque picture. OxyPlot's encoder does not compress, and a page is copied often on its way to the file.</summary>
internal sealed class PngPicture(int width, int height)
{
    private const byte BitsOfAChannel = 8, TrueColour = 2;

    // Each row begins with its filter, which is none.
    private readonly byte[] rows = new byte[height * (1 + (3 * width))];

    /// <summary>Sets a pixel, counted from the top left.</summary>
    public void Set(int column, int row, OxyColor colour)
    {
        var at = (row * (1 + (3 * width))) + 1 + (3 * column);
        (rows[at], rows[at + 1], rows[at + 2]) = (colour.R, colour.G, colour.B);
    }

    public byte[] Encode()
    {
        using MemoryStream file = new(), packed = new();
        using (var packer = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(rows);
        }

        void Chunk(ReadOnlySpan<byte> kind, byte[] content)
        {
            byte[] body = [.. kind, .. content];
            file.Write([.. BigEndian((uint)content.Length), .. body, .. BigEndian(Crc32(body))]);
        }

        file.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        Chunk("IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)height), BitsOfAChannel, TrueColour, 0, 0, 0]);
        Chunk("IDAT"u8, packed.ToArray());
        Chunk("IEND"u8, []);
        return file.ToArray();
    }

    private static uint Crc32(byte[] bytes)
    {
        const uint Polynomial = 0xEDB88320;
        var sum = uint.MaxValue;
        foreach (var next in bytes)
        {
            sum ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                sum = (sum >> 1) ^ ((sum & 1) * Polynomial);
            }
        }

        return ~sum;
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
