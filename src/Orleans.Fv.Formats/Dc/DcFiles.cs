namespace Orleans.Fv.Formats;

/// <summary>The part of <see cref="DataFormats"/> for electrodes.</summary>
internal static class DcFiles
{
    private const int MostTitleLines = 40;

    private const string ByResIPy =
        "Import it in ResIPy, save its data as an R2 protocol and its electrodes as CSV, and name those as 'data' and 'electrodes'.";

    private static readonly string[] Dc = ["dc", "ip"];

    public static DataFormat Numbered { get; } =
        new("tables of electrode numbers", Dc, file => TableReader.HasHeader(file, _ => DcRows.NumberColumns))
        {
            Read = input => TableReader.Read(
                input.File, _ => DcRows.NumberColumns, _ => [.. DcRows.Columns, .. DcCompletion.Measurements, ComplexRows.Amplitude], "",
                _ => IpUnits.Columns),
        };

    /// <summary>Formats that name themselves come before those that are told by the pattern of their numbers.</summary>
    public static DataFormat[] All =>
    [
        Named("binary Syscal", IsBinarySyscal, "Open it in Prosys II or III, and export it as CSV.") with { IsBinary = true },
        Named(
            "SQLite, as of a Terrameter LS project",
            file => file.Bytes.AsSpan().StartsWith("SQLite format 3\0"u8),
            "Open the project in Terrameter LS Toolbox, and export its task as text.") with { IsBinary = true },
        new("Syscal", Dc, SyscalData.Recognises) { Read = SyscalData.Read },
        new("SuperSting", Dc, SuperStingData.Recognises) { Read = input => SuperStingData.Read(input.File) },
        new("Terrameter LS", Dc, TerrameterData.Recognises) { Read = input => TerrameterData.Read(input.File) },
        Named("Lippmann GeoTest", file => Says(file, "* Data file >"), ByResIPy),
        Named("ARES", file => Says(file, "Locality:", "Electrode distance:"), ByResIPy),
        Named("DAS-1 or ERTLab", file => Says(file, "written by ERTLab") || Says(file, "#elec_start"), ByResIPy),
        Named("ABEM Lund", file => Says(file, "{ first station coordinate }"), ByResIPy),
        Named("ABEM AMP", file => Says(file, "Instrument ID:", "Rows header/data"), "Export it as a Res2DInv file with SAS4000 Utilities."),
        Named("BGS PRIME", file => Says(file, "# Prime:"), ByResIPy),
        Named("MoHo Electra", file => Says(file, "Total enabled electrodes"), ByResIPy),
        Named("RESECS", file => Says(file, "C1(x", "P1(x"), "Load it in pyGIMLi, and save it in that program's own format."),
        Named("E4D", IsE4DSurvey, ByResIPy),
        new("BERT", Dc, BertData.Recognises)
        {
            Read = BertData.Read,
            Writer = new("bert", ".ohm", (output, table) => BertWriter.Write(output.Text, table)),
        },
        new("Res3DInv", Dc, Res3DInvData.Recognises) { Read = input => Res3DInvData.Read(input.File) },
        new("Res2DInv", Dc, Res2DInvData.Recognises)
        {
            Read = input => Res2DInvData.Read(input.File),
            Writer = new("res2dinv", null, (output, table) => Res2DInvWriter.Write(output.Text, table)),
        },
        new("R2 protocol", Dc, ProtocolData.Recognises) { Read = ProtocolData.Read },
        new("UBC", Dc, UbcDcData.Recognises)
        {
            Read = UbcDcData.Read,
            Writer = new("ubc", ".obs", UbcDcData.Write),
        },
        Numbered,
    ];

    private static DataFormat Named(string title, Func<TextFile, bool> recognises, string remedy) =>
        new(title, Dc, recognises) { Remedy = remedy };

    private static bool Says(TextFile file, params string[] marks) =>
        marks.All(mark => file.Lines().Take(MostTitleLines).Any(line => line.Text.Contains(mark, StringComparison.OrdinalIgnoreCase)));

    private static bool IsBinarySyscal(TextFile file) => file.Bytes is [< 10, 0, 0, 0x80, ..] ||
        (file.Bytes is [_, 0, 0, 0, ..] && file.Bytes.AsSpan(0, Math.Min(64, file.Bytes.Length)).IndexOf("SYSCAL"u8) >= 0);

    /// <summary>A count of electrodes, each with its number, place and a flag; then a count of data.</summary>
    private static bool IsE4DSurvey(TextFile file) =>
        UbcText.Lines(file).Take(2).ToArray() is [{ Words: [var first, ..] }, { Words: ["1", _, _, _, "0" or "1" or "-1" or "-2"] }] &&
        int.TryParse(first, out var count) && count is > 1 and < Limits.TableLines &&
        UbcText.Lines(file).Skip(count + 1).Take(2).ToArray() is [{ NumberCount: 1 }, { NumberCount: >= 7 }];
}
