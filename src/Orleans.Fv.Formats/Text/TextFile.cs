using System.Text;
using System.Text.Unicode;

namespace Orleans.Fv.Formats;

/// <summary>An input file, decoded. Every reader starts here, so that all accept the same encodings and line ends.</summary>
internal sealed class TextFile
{
    private const int WindowsWestern = 1252;

    private readonly byte[] bytes;
    private readonly ICollection<string> warnings;

    /// <param name="name">How messages name the file.</param>
    /// <param name="bytes">Its content.</param>
    /// <param name="warnings">Receives what the user should know about the way it was read.</param>
    public TextFile(string name, byte[] bytes, ICollection<string> warnings) =>
        (Name, this.bytes, this.warnings) = (name, bytes, warnings);

    public string Name { get; }

    public string Extension => Path.GetExtension(Name).ToLowerInvariant();

    /// <summary>For the readers of binary formats, which never decode it.</summary>
    public byte[] Bytes => bytes;

    /// <summary>Found without decoding.</summary>
    public int LineCount => Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));

    private Encoding Encoding => field ??= CheckedEncoding();

    /// <summary>The lines without their ends, whichever of LF, CRLF and CR those are.</summary>
    public IEnumerable<TextLine> Lines()
    {
        using var reader = new StreamReader(new MemoryStream(bytes), Encoding, detectEncodingFromByteOrderMarks: true);
        for (var number = 1; reader.ReadLine() is { } text; number++)
        {
            // DOS programs end a file with Ctrl-Z, and joining files leaves byte-order marks inside.
            yield return new(new(Name, number), text.Trim('\u001A', '\uFEFF').TrimEnd('\0'));
        }
    }

    /// <summary>What a container holds, under the container's name.</summary>
    public TextFile WithContent(byte[] content) => new(Name, content, warnings);

    public InputException Error(string message) => new($"{Name}: {message}");

    public void Warn(string message) => warnings.Add($"{Name}: {message}");

    /// <summary>Zero bytes mark a binary file, except where Fortran pads the end of a line with them.</summary>
    private static bool IsBinary(ReadOnlySpan<byte> rest)
    {
        while (rest.IndexOf((byte)0) is >= 0 and var zero)
        {
            rest = rest[zero..].TrimStart((byte)0);
            if (rest is not [(byte)'\r' or (byte)'\n', ..])
            {
                return true;
            }
        }

        return false;
    }

    private Encoding CheckedEncoding()
    {
        // A line that is too long leaves a stretch of that length without a line end.
        for (var start = 0L; start + Limits.LineBytes < bytes.Length;)
        {
            var end = bytes.AsSpan((int)start, Limits.LineBytes + 1).LastIndexOfAny((byte)'\n', (byte)'\r');
            start += end >= 0 ? end + 1 : throw new Place(Name, bytes.AsSpan(0, (int)start).Count((byte)'\n') + 1).Error(
                $"the line is longer than the limit of {Limits.LineBytes / 1_000_000} MB. Check that this is the right file, or break the line.");
        }

        return DetectEncoding();
    }

    private Encoding DetectEncoding()
    {
        switch (bytes)
        {
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode;
            case [0, 0, 0xFE, 0xFF, ..]:
                return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
        }

        if (IsBinary(bytes))
        {
            throw Error("this is not a text file. If it is a workbook or an archive, save its content as text, such as CSV.");
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }

        Warn("it is not UTF-8, and was read as Windows-1252. If names come out wrong, save it as UTF-8.");
        return CodePagesEncodingProvider.Instance.GetEncoding(WindowsWestern)!;
    }
}

internal readonly record struct TextLine(Place Place, string Text);
