using System.Globalization;

namespace Orleans.Fv.Formats;

/// <summary>The files of a conversion. Their text is made before any is written, so that a bad row leaves none.</summary>
/// <param name="path">The output that the user named.</param>
/// <param name="warnings">Receives what the user should know.</param>
internal sealed class DataOutput(string path, ICollection<string> warnings)
{
    private readonly OrderedDictionary<string, StringWriter> texts = [];

    public string Path => path;

    public TextWriter Text => Open(path);

    public IEnumerable<(string Path, Action<Stream> Write)> Files =>
        texts.Select(text => (text.Key, AtomicFile.Text(writer => writer.Write(text.Value.GetStringBuilder()))));

    /// <summary>For a format that takes several files.</summary>
    public TextWriter Open(string other) =>
        texts.TryGetValue(other, out var text) ? text : texts[other] = new(CultureInfo.InvariantCulture) { NewLine = "\n" };

    public void Warn(string message) => warnings.Add($"{path}: {message}");
}
