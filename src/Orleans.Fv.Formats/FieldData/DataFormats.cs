namespace Orleans.Fv.Formats;

/// <summary>The one list of other programs' data formats. Recognition, fv convert, its help and the manual all follow it.</summary>
internal static class DataFormats
{
    /// <summary>A file is of the first that recognises it.</summary>
    public static DataFormat[] All { get; } = [.. MtFiles.All, .. EmFiles.All, GeosoftXyz.Format, .. DcFiles.All];

    /// <summary>Null for a table with our own header, and for a file of no known format.</summary>
    public static DataFormat? Of(TextFile file)
    {
        if (Array.Find(All, format => format.IsBinary && format.Recognises(file)) is { } binary)
        {
            return binary;
        }

        var text = Workbook.Unpacked(file);
        TableReader.CheckLength(text);
        return SurveyFormat.OfHeader(text) is null ? Array.Find(All, format => format.Recognises(text)) : null;
    }

    /// <summary>Reads a file of a known format as the data of a method. Null if it is of none.</summary>
    public static Table? Read(DataInput input, string method) => Of(input.File) switch
    {
        null => null,
        { Read: null } named => throw input.File.Error($"its format is {named.Title}, which fv does not read. {named.Remedy}"),
        var other when !other.Methods.Contains(method) => throw input.File.Error(
            $"its format is {other.Title}, which holds no {method} data. Set the survey's method to {string.Join(" or ", other.Methods)}."),
        var format => format.Read(input),
    };

    /// <summary>Those that are read, as a phrase; for one method, or for all.</summary>
    public static string Titles(string? method = null) => string.Join(
        ", ", All.Where(format => format.Read is not null && (method is null || format.Methods.Contains(method))).Select(one => one.Title));
}
