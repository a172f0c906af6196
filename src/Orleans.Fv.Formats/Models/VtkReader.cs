using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Orleans.Fv.Formats;

/// <summary>Reads any program's rectilinear grid in VTK's XML, and the other grids that <see cref="VtkGrid"/> writes.</summary>
internal sealed class VtkReader
{
    private readonly XElement root;
    private readonly byte[] appended;

    private VtkReader(byte[] bytes)
    {
        // Appended data may be raw bytes, which no XML parser takes.
        var start = bytes.AsSpan().IndexOf("<AppendedData"u8);
        var end = start < 0 ? -1 : start + bytes.AsSpan(start).IndexOf((byte)'>') + 1;
        appended = start < 0 ? [] : bytes[(end + bytes.AsSpan(end).IndexOf((byte)'_') + 1)..];
        using var xml = XmlReader.Create(new MemoryStream(start < 0 ? bytes : [.. bytes.AsSpan(0, end), .. "</AppendedData></VTKFile>"u8]));
        root = XElement.Load(xml);
    }

    private int WordSize => (string?)root.Attribute("header_type") == "UInt64" ? 8 : 4;

    public static CellModel Read(TextFile file)
    {
        var reader = new VtkReader(file.Bytes);
        var (root, compressor) = (reader.root, (string?)reader.root.Attribute("compressor"));
        if ((string?)root.Attribute("byte_order") == "BigEndian" || compressor is not (null or "" or "vtkZLibDataCompressor") ||
            root.Descendants("Piece").Count() != 1)
        {
            throw new InputException("Only little-endian files of one piece are read, plain or packed with zlib. Save it so.");
        }

        IEnumerable<KeyValuePair<string, double[]>> Arrays(string section) => root.Descendants(section).Elements("DataArray")
            .Where(array => (string?)array.Attribute("NumberOfComponents") is null or "1" && (string?)array.Attribute("type") != "String")
            .Select(array => KeyValuePair.Create((string?)array.Attribute("Name") ?? "", reader.Values(array)));
        var (about, cells) = (Arrays("FieldData").ToDictionary(), new OrderedDictionary<string, double[]>(Arrays("CellData")));
        if (root.Descendants().Count(array => array.Parent?.Name.LocalName is "CellData" or "PointData") > cells.Count)
        {
            file.Warn("its arrays on points, and those with several components, were not read.");
        }

        foreach (var (name, axis) in "xyz".Zip(Arrays("Coordinates")))
        {
            about[$"{name}"] = axis.Value;
        }

        return new(MeshArrays.Build(about), cells)
        {
            Rotation = about.GetValueOrDefault("rotation")?.FirstOrDefault() ?? 0,
            Epsg = (int?)about.GetValueOrDefault("epsg")?.FirstOrDefault(),
        };
    }

    private double[] Values(XElement array)
    {
        var (format, text) =
            ((string?)array.Attribute("format"), string.Concat(array.Nodes().OfType<XText>().Select(part => part.Value)).Trim());
        if (format == "ascii")
        {
            return Array.ConvertAll(
                text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
                word => Numbers.TryParse(word, out var value) ? value : word.Contains("nan", StringComparison.OrdinalIgnoreCase)
                    ? double.NaN
                    : throw new FormatException($"{Spelling.Quoted(word)} is no number"));
        }

        var isRaw = format == "appended" && (string?)root.Element("AppendedData")?.Attribute("encoding") == "raw";
        var source = format == "appended" ? appended.AsMemory((int?)array.Attribute("offset") ?? 0) : Encoding.ASCII.GetBytes(text);
        long Encoded(long count) => isRaw ? count : (count + 2) / 3 * 4;
        byte[] Take(long start, long count)
        {
            var part = source.Span.Slice(checked((int)start), checked((int)Encoded(count)));
            return isRaw ? part.ToArray() : Convert.FromBase64String(Encoding.ASCII.GetString(part))[..(int)count];
        }

        long[] Header(long words) =>
            Array.ConvertAll(BinaryArrays.Decode(WordSize == 8 ? "Int64" : "UInt32", Take(0, words * WordSize)), word => (long)word);
        var (type, first) = ((string?)array.Attribute("type") ?? "", Header(1)[0]);
        if ((string?)root.Attribute("compressor") is null or "")
        {
            return BinaryArrays.Decode(type, Take(0, WordSize + first)[WordSize..]);
        }

        // The count of blocks, their size, that of the last, and then each one's packed size.
        var header = Header(3 + first);
        var (packed, at) = (Take(Encoded(header.Length * WordSize), header[3..].Sum()), 0);
        return BinaryArrays.Decode(type, [.. header[3..].SelectMany((size, block) =>
            BinaryArrays.Inflate(packed[at..(at += (int)size)], block == first - 1 && header[2] > 0 ? header[2] : header[1]))]);
    }
}
