namespace Orleans.Fv.Formats;

/// <summary>The part of <see cref="DataFormats"/> for plane waves.</summary>
internal static class MtFiles
{
    private static readonly string[] Mt = ["mt"];

    public static DataFormat[] All =>
    [
        new("EDI", Mt, file => file.Extension == ".edi") { Read = Read },
        new("ModEM", Mt, ModemData.Recognises) { Read = Read, Writer = new("modem", ".dat", WriteModem) },
    ];

    private static Table Read(DataInput input) => new MtFormat().ReadData(input.Survey, input.Survey["data"]!, input.Inputs);

    private static string[] WriteModem(DataOutput output, Table table)
    {
        var (format, (latitude, longitude)) = (new MtFormat(), table.Projection ?? new(0, 0));
        ModemData.Write(output.Text, MtFormat.Measured(table), (latitude, longitude));
        return [.. format.KeyColumns, .. format.ValueColumns, SurveyFormat.StdColumn, "azimuth", "latitude", "longitude"];
    }
}
