namespace Orleans.Fv.Formats;

/// <summary>Converts data by way of the table that every format is read into.</summary>
internal static class DataConversion
{
    /// <param name="job">What is asked.</param>
    /// <param name="file">The input, or null for a folder or a pattern.</param>
    public static Action<Stream> Prepare(Conversion job, TextFile? file)
    {
        var method = MethodOf(file) ?? NearlyOf(file!) ?? throw file!.Error(
            "it is no table of data, nor a UBC, BERT, Res2DInv, EDI, ModEM, VTK, OMF or HDF5 file that fv knows. If it is a UBC model, name its mesh with --mesh.");
        var format = SurveyFormat.ByMethod[method];
        var place = new Place(job.Input, 0);
        var survey = new JobNode(new(place, Entries: [new(place, "data", new(place, job.Input))]), "");
        var table = method == "mt" ? format.ReadData(survey, survey["data"]!, job.Files) : format.ReadTable(file!);

        string[] possible = method switch { "dc" => ["csv", "ubc", "bert", "res2dinv"], "mt" => ["csv", "modem"], _ => ["csv"] };
        var target = job.Format ?? job.Extension switch
        {
            ".csv" =>
            "csv",
            ".obs" => "ubc",
            ".ohm" => "bert",
            ".dat" when method == "mt" => "modem",
            _ => null
        };
        if (!possible.Contains(target))
        {
            throw new InputException(
                $"{job.Input} holds {method} data, which cannot be written as '{target ?? job.Extension}'. Add --to {string.Join(" or ", possible)}.");
        }

        // The text is made first, so that a bad row leaves no file.
        using var text = new StringWriter(System.Globalization.CultureInfo.InvariantCulture) { NewLine = "\n" };
        var kept = target switch
        {
            "ubc" => UbcDcData.Write(text, table),
            "bert" => BertData.Write(text, table),
            "res2dinv" => Res2DInvData.Write(text, table),
            "modem" => WriteModem(text, table, format),
            _ => WriteTable(text, table, format),
        };
        job.Loses(table.Columns.Except([.. kept, .. format.ComputedColumns], StringComparer.OrdinalIgnoreCase)
            .Where(column => table.Rows.Exists(row => row[column].Length > 0)).Select(column => $"the column {Spelling.Quoted(column)}"));
        if (table.IsOnSurface && target is "csv" or "bert")
        {
            job.Files.Warnings.Add(
                $"{job.Input} has no elevations, so z is 0. Unless that is the ground's, give the survey 'elevation: relative'.");
        }

        return AtomicFile.Text(writer => writer.Write(text.GetStringBuilder()));
    }

    /// <summary>The method whose data a file holds, or null.</summary>
    public static string? MethodOf(TextFile? file) => file is null || file.Extension == ".edi" || ModemData.Recognises(file) ? "mt"
        : SurveyFormat.ByMethod.FirstOrDefault(format => TableReader.HasHeader(file, format.Value.RequiredColumns)).Key
            ?? (DcFormat.ReaderFor(file) is null ? null : "dc");

    /// <summary>The method of a table that lacks one key column, whose reader will say which.</summary>
    private static string? NearlyOf(TextFile file) => SurveyFormat.ByMethod.FirstOrDefault(format =>
        format.Value.KeyColumns.Any(lost => TableReader.HasHeader(file, names => format.Value.RequiredColumns(names).Except([lost])))).Key;

    private static string[] WriteModem(TextWriter writer, Table table, SurveyFormat format)
    {
        var (latitude, longitude) = table.Projection ?? new(0, 0);
        ModemData.Write(writer, MtFormat.Measured(table), (latitude, longitude));
        return [.. format.KeyColumns, .. format.ValueColumns, SurveyFormat.StdColumn, "azimuth", "latitude", "longitude"];
    }

    private static string[] WriteTable(TextWriter writer, Table table, SurveyFormat format)
    {
        string[] own = [.. format.KeyColumnsOf(table), .. format.ValueColumns, SurveyFormat.StdColumn];
        string[] columns = [.. own.Where(table.Has).Union(table.Columns, StringComparer.OrdinalIgnoreCase)];
        writer.WriteRow(columns);
        table.Rows.ForEach(row =>
            writer.WriteRow(columns.Select(column => own.Contains(column) ? format.Spelled(row, column) : row[column])));
        return columns;
    }
}
