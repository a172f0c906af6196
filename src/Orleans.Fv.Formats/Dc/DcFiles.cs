namespace Orleans.Fv.Formats;

/// <summary>The part of <see cref="DataFormats"/> for electrodes.</summary>
internal static class DcFiles
{
    private static readonly string[] Dc = ["dc"];

    public static DataFormat[] All =>
    [
        new("Res2DInv", Dc, Res2DInvData.Recognises)
        {
            Read = input => Res2DInvData.Read(input.File),
            Writer = new("res2dinv", null, (output, table) => Res2DInvData.Write(output.Text, table)),
        },
        new("BERT", Dc, BertData.Recognises)
        {
            Read = input => BertData.Read(input.File),
            Writer = new("bert", ".ohm", (output, table) => BertData.Write(output.Text, table)),
        },
        new("tables of electrode numbers", Dc, file => TableReader.HasHeader(file, _ => DcRows.NumberColumns))
        {
            Read = input => TableReader.Read(input.File, DcRows.NumberColumns, [.. DcRows.Columns, .. DcCompletion.Measurements]),
        },
        new("UBC", Dc, UbcDcData.Recognises)
        {
            Read = input => UbcDcData.Read(input.File),
            Writer = new("ubc", ".obs", (output, table) => UbcDcData.Write(output.Text, table)),
        },
    ];
}
