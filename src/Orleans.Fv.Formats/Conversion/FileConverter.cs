using Orleans.Fv.Formats;

namespace Orleans.Fv;

/// <summary>Does what <c>fv convert</c> does.</summary>
public static class FileConverter
{
    /// <summary>Converts data, a mesh or a model. Everything is read and checked before anything is written.</summary>
    /// <param name="input">A file, a folder of stations, or a job for its data as it reads and edits them.</param>
    /// <param name="output">Its extension chooses the format.</param>
    /// <param name="options">What the names do not tell.</param>
    /// <exception cref="InputException">The input is wrong, the output cannot hold it, or a file is in the way.</exception>
    public static WrittenFiles Convert(string input, string output, ConversionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        var conversion = Conversion.Of(input, output, options);
        return conversion.Outcome(conversion.Run());
    }
}
