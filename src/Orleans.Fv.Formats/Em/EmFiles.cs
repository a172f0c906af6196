namespace Orleans.Fv.Formats;

/// <summary>The part of <see cref="DataFormats"/> for controlled sources.</summary>
internal static class EmFiles
{
    private const string ThenMap = "and describe its columns in the job.";
    private const int OpeningLines = 50;

    private static readonly string[] Tdem = ["tdem"], Either = ["tdem", "fdem"];

    public static DataFormat[] All =>
    [
        new("a Geosoft database", Either, file => file.Bytes.AsSpan().StartsWith("!CBD"u8))
        {
            IsBinary = true,
            Remedy = $"Export it as Geosoft XYZ from Oasis montaj or the free Geosoft Viewer, {ThenMap}",
        },
        new("Aarhus raw SkyTEM or tTEM data", Tdem, file => file.Extension is ".skb" or ".sps" or ".stb")
        {
            Remedy = $"Process it in Aarhus Workbench or SPIA, and export USF; or export XYZ, {ThenMap}",
        },
        new("USF", Tdem, UsfData.Recognises) { Read = UsfData.Read },
        new("TEM-FAST", Tdem, TemFastData.Recognises) { Read = TemFastData.Read },
        new("MARE2DEM", ["fdem", "mt"], file => Mare2DemFile.Recognises(file) && Mare2DemFile.HasTransmitters(file))
        {
            Read = Mare2DemData.Read,
        },
        new("MARE2DEM without transmitters", ["mt"], Mare2DemFile.Recognises) { Read = Mare2DemData.Read },
        new("ASEG-GDF2", Either, file => file.Opens(text => text.StartsWith("DEFN", StringComparison.Ordinal) && text.Contains("ST=REC")))
        {
            Remedy = $"Save the .dat file that it defines as CSV, for example with the Python package aseg_gdf2, {ThenMap}",
        },
        new("AMIRA TEM, as Maxwell writes it", Either, file => file.Opens(text => text.Contains("DATATYPE:") && text.Contains("CONFIG:")) ||
            (file.Extension is ".tem" or ".fem" && file.Opens(text => text.Contains("/TIMES") || text.Contains("DATATYPE:"))))
        {
            Remedy = $"Export it from Maxwell as CSV or Geosoft XYZ, {ThenMap}",
        },
        new("Zonge TEM AVG", Tdem, file => file.Opens(text =>
            (text.StartsWith('\\') && text.Contains("TEMAVG")) ||
            (text.StartsWith("$Survey.Type", StringComparison.Ordinal) && text.Contains("TEM"))))
        {
            Remedy = $"Export USF from IX1D; or save its rows as CSV, {ThenMap}",
        },
        new("an Aarhus system description (.gex)", Tdem, file => file.Extension == ".gex")
        {
            Remedy = "It holds no data. Copy its loop, waveform and gates into the job, and name the XYZ file as the data.",
        },
    ];

    /// <summary>The first lines that hold something, where a format has its marks.</summary>
    public static IEnumerable<string> Opening(this TextFile file) =>
        file.Lines().Select(line => line.Text.Trim()).Where(text => text.Length > 0).Take(OpeningLines);

    private static bool Opens(this TextFile file, Func<string, bool> isMark) => file.Opening().Any(isMark);
}
