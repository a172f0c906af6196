using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Writes a small GeoTIFF byte by byte, without the library that reads it.</summary>
internal sealed record TiffSample(int Columns, int Rows, Func<int, int, double> Height)
{
    public bool IsFloat { get; init; } = true;

    public bool IsTiled { get; init; }

    /// <summary>Whether it is deflated, after the predictor for its type.</summary>
    public bool IsPacked { get; init; }

    public ushort[] Keys { get; init; } = [];

    /// <summary>Further tags, or others in place of the usual ones.</summary>
    public Dictionary<ushort, Array> Tags { get; init; } = [];

    public (double X, double Y, double Cell) Corner { get; init; } = (0, 60, 2);

    public static byte[] Ascii(string text) => Encoding.ASCII.GetBytes(text + '\0');

    public byte[] Bytes()
    {
        var (width, height) = IsTiled ? (16, 16) : (Columns, 7);
        byte[][] blocks =
        [
            .. from top in Enumerable.Range(0, Rows).Where(row => row % height == 0)
               from left in Enumerable.Range(0, Columns).Where(column => column % width == 0)
               select Pack([.. Enumerable.Range(top, IsTiled ? height : Math.Min(height, Rows - top))
                   .SelectMany(row => Row(row, left, width))]),
        ];
        var tags = new SortedDictionary<ushort, Array>
        {
            [256] = new[] { Columns },
            [257] = new[] { Rows },
            [258] = Shorts(IsFloat ? 32 : 16),
            [259] = Shorts(IsPacked ? 8 : 1),
            [262] = Shorts(1),
            [277] = Shorts(1),
            [339] = Shorts(IsFloat ? 3 : 2),
            [(ushort)(IsTiled ? 323 : 278)] = new[] { height },
            [(ushort)(IsTiled ? 324 : 273)] = blocks.Select((_, i) => 8 + blocks[..i].Sum(block => block.Length)).ToArray(),
            [(ushort)(IsTiled ? 325 : 279)] = Array.ConvertAll(blocks, block => block.Length),
            [322] = IsTiled ? new[] { width } : [],
            [317] = IsPacked ? Shorts(IsFloat ? 3 : 2) : [],
            [33550] = new[] { Corner.Cell, Corner.Cell, 0 },
            [33922] = new[] { 0, 0, 0, Corner.X, Corner.Y, 0 },
            [34735] = Shorts([1, 1, 0, Keys.Length / 2, .. Keys.Chunk(2).SelectMany(key => new[] { key[0], 0, 1, key[1] })]),
        };
        foreach (var (tag, values) in Tags)
        {
            tags[tag] = values;
        }

        var (body, entries) = (new List<byte>(blocks.SelectMany(block => block)), new List<byte>());
        foreach (var (tag, values) in tags.Where(tag => tag.Value.Length > 0))
        {
            var bytes = new byte[Buffer.ByteLength(values)];
            Buffer.BlockCopy(values, 0, bytes, 0, bytes.Length);
            var type = (ushort)(values switch { byte[] => 2, ushort[] => 3, int[] => 4, _ => 12 });
            byte[] value = bytes.Length <= 4 ? [.. bytes, .. new byte[4 - bytes.Length]] : BitConverter.GetBytes(8 + body.Count);
            entries.AddRange(
                [.. BitConverter.GetBytes(tag), .. BitConverter.GetBytes(type), .. BitConverter.GetBytes(values.Length), .. value]);
            body.AddRange(bytes.Length <= 4 ? [] : bytes);
        }

        return [73, 73, 42, 0, .. BitConverter.GetBytes(8 + body.Count), .. body, (byte)(entries.Count / 12), 0, .. entries, 0, 0, 0, 0];
    }

    public static ushort[] Shorts(params int[] values) => Array.ConvertAll(values, value => (ushort)value);

    private byte[] Row(int row, int left, int width)
    {
        double[] heights = [.. Enumerable.Range(left, width).Select(column => Height(column, row))];
        if (!IsFloat)
        {
            short[] whole = [.. heights.Select((value, i) => (short)(value - (IsPacked && i > 0 ? heights[i - 1] : 0)))];
            return MemoryMarshal.AsBytes(whole.AsSpan()).ToArray();
        }

        var floats = Array.ConvertAll(heights, value => BitConverter.GetBytes((float)value));
        byte[] planes = [.. Enumerable.Range(0, 4).SelectMany(plane => floats.Select(bytes => bytes[3 - plane]))];
        return IsPacked
            ? [.. planes.Select((value, i) => (byte)(value - (i > 0 ? planes[i - 1] : 0)))]
            : [.. floats.SelectMany(bytes => bytes)];
    }

    private byte[] Pack(byte[] block)
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            deflate.Write(block);
        }

        return IsPacked ? packed.ToArray() : block;
    }
}
