using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>The part of <see cref="DataFormats"/> for plane waves.</summary>
internal static partial class MtFiles
{
    private const int MostHeaderLines = 200;
    private const string ToEdi = "Convert it to EDI, for instance with MTpy or mt_metadata.";
    private const string ToTable = "Convert it to EDI or ModEM files, or write its values into a table.";

    private static readonly string[] Mt = ["mt"];

    public static DataFormat[] All =>
    [
        new("EDI", Mt, EdiFile.Recognises) { Read = StationFiles.Read, Writer = new("edi", ".edi", EdiWriter.Write) },
        new("EMTF XML", Mt, EmtfXml.Recognises) { Read = StationFiles.Read },
        new("EMTF Z-file", Mt, ZFile.Recognises) { Read = StationFiles.Read },
        new("ModEM", Mt, ModemData.Recognises) { Read = ModemData.Read, Writer = new("modem", ".dat", ModemData.Write) },
        Named("J-file", Jones(), ToEdi),
        Named("Zonge AVG", Zonge(), "Export MT data as EDI, or convert them with mt_metadata. Write other data into a table."),
        Named("WSINV3DMT data", Wsinv(), ToTable),
        Named("Occam2D MT data", Occam(), ToTable),
        Named("UBC MT data", Ubc(), ToTable),
    ];

    private static DataFormat Named(string title, Regex mark, string remedy) =>
        new(title, Mt, file => file.Lines().Take(MostHeaderLines).Any(line => mark.IsMatch(line.Text))) { Remedy = remedy };

    [GeneratedRegex(@"^\s*(>\s*(LATITUDE|LONGITUDE|AZIMUTH|STATION)\s*[=:]|#\s*BIRRP)", RegexOptions.IgnoreCase)]
    private static partial Regex Jones();

    [GeneratedRegex(@"^\s*(\$\s*(Survey\.Type|Rx\.Cmp|ASPACE)\s*=|skp[\s,]+(Station[\s,]+)?Freq\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Zonge();

    [GeneratedRegex(@"^\s*(Station_Location|DATA_Period)\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex Wsinv();

    [GeneratedRegex(@"^\s*FORMAT:\s*OCCAM2MTDATA", RegexOptions.IgnoreCase)]
    private static partial Regex Occam();

    [GeneratedRegex(@"^\s*DATATYPE\s+MT[ZRTBEH]\b", RegexOptions.IgnoreCase)]
    private static partial Regex Ubc();
}
