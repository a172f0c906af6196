namespace Orleans.Fv.Formats;

/// <summary>A file of the results, and what writes it.</summary>
internal sealed record ResultFile(string Name, Action<Stream> Write)
{
    public static ResultFile Text(string name, Action<TextWriter> write) => new(name, AtomicFile.Text(write));
}
