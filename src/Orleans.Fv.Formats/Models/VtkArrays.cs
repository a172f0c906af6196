using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Orleans.Fv.Formats;

/// <summary>The XML of a VTK file, and the numbers of its arrays in any of their encodings.</summary>
internal sealed class VtkArrays
{
    private readonly byte[] appended;

    public VtkArrays(byte[] bytes)
    {
        // Appended data may be raw bytes, which no XML parser takes.
        var start = bytes.AsSpan().IndexOf("<AppendedData"u8);
        var end = start < 0 ? -1 : start + bytes.AsSpan(start).IndexOf((byte)'>') + 1;
        appended = start < 0 ? [] : bytes[(end + bytes.AsSpan(end).IndexOf((byte)'_') + 1)..];
        using var xml = XmlReader.Create(new MemoryStream(start < 0 ? bytes : [.. bytes.AsSpan(0, end), .. "</AppendedData></VTKFile>"u8]));
        Root = XElement.Load(xml);
    }

    public XElement Root { get; }

    private int WordSize => (string?)Root.Attribute("header_type") == "UInt64" ? 8 : 4;

    private bool IsBigEndian => (string?)Root.Attribute("byte_order") == "BigEndian";

    public double[] Values(XElement array)
    {
        var (format, text) = ((string?)array.Attribute("format"), string.Concat(array.Nodes().OfType<XText>().Select(part => part.Value)));
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (format == "ascii")
        {
            return Array.ConvertAll(words, word => Numbers.TryParse(word, out var value) ? value : word.ToLowerInvariant() switch
            {
                "inf" or "infinity" => double.PositiveInfinity,
                "-inf" or "-infinity" => double.NegativeInfinity,
                var other when other.Contains("nan") => double.NaN,
                _ => throw new FormatException($"{Spelling.Quoted(word)} is no number"),
            });
        }

        var isRaw = format == "appended" && (string?)Root.Element("AppendedData")?.Attribute("encoding") == "raw";
        var source = format == "appended"
            ? appended.AsMemory((int?)array.Attribute("offset") ?? 0)
            : Encoding.ASCII.GetBytes(string.Concat(words));
        return BinaryArrays.Decode((string?)array.Attribute("type") ?? "", Unpacked(source, isRaw), IsBigEndian);
    }

    private byte[] Unpacked(Memory<byte> source, bool isRaw)
    {
        long Encoded(long count) => isRaw ? count : (count + 2) / 3 * 4;
        byte[] Take(long start, long count)
        {
            var part = source.Span.Slice(checked((int)start), checked((int)Encoded(count)));
            return isRaw ? part.ToArray() : Convert.FromBase64String(Encoding.ASCII.GetString(part))[..(int)count];
        }

        long[] Header(long words) => Array.ConvertAll(
            BinaryArrays.Decode(WordSize == 8 ? "Int64" : "UInt32", Take(0, words * WordSize), IsBigEndian), word => (long)word);
        var (first, compressor) = (Header(1)[0], (string?)Root.Attribute("compressor"));
        if (compressor is null or "")
        {
            // Some programs encode the length apart from the numbers, and padding then ends it.
            var isApart = !isRaw && source.Span[(int)Encoded(WordSize) - 1] == '=';
            return isApart ? Take(Encoded(WordSize), first) : Take(0, WordSize + first)[WordSize..];
        }

        if (compressor != "vtkZLibDataCompressor")
        {
            throw new InputException($"It is packed with {Spelling.Quoted(compressor)}. Save it plain, or packed with zlib.");
        }

        // The count of blocks, their size, that of the last, and then each one's packed size.
        var header = Header(3 + first);
        long SizeOf(int block) => block == first - 1 && header[2] > 0 ? header[2] : header[1];
        if (Enumerable.Range(0, (int)first).Sum(block => (double)SizeOf(block)) is > Limits.FileBytes and var total)
        {
            throw new InputException(
                $"An array unpacks to {Numbers.Format(total / 1e6, 4)} MB, and the limit is {Limits.FileBytes / 1_000_000} MB. " +
                "Use a coarser grid.");
        }

        var (packed, at) = (Take(Encoded(header.Length * WordSize), header[3..].Sum()), 0);
        return [.. header[3..].SelectMany((size, block) => BinaryArrays.Inflate(packed[at..(at += (int)size)], SizeOf(block)))];
    }
}
