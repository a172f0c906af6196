namespace Orleans.Fv.Formats;

/// <summary>Converts data by way of the table that every format is read into.</summary>
internal static class DataConversion
{
    public const string TableName = "csv";

    /// <param name="job">What is asked.</param>
    /// <param name="file">The input, or null for a folder or a pattern.</param>
    public static List<(string Path, Action<Stream> Write)> Prepare(Conversion job, TextFile? file)
    {
        var method = MethodOf(file) ?? NearlyOf(file!) ?? throw file!.Error(
            $"it is no table of data, nor a file that fv knows: {DataFormats.Titles()}, VTK, OMF or HDF5. " +
            "If it is a UBC model, name its mesh with --mesh.");
        var format = SurveyFormat.ByMethod[method];
        var place = new Place(job.Input, 0);
        var survey = new JobNode(new(place, Entries: [new(place, "data", new(place, job.Input))]), "");
        var table = format.ReadData(survey, survey["data"]!, job.Files);
        DroppedRows.Tell(table, job.Files.Warnings);

        var (writer, output) = (WriterFor(job, format), new DataOutput(job.Output, job.Files.Warnings));
        var kept = writer.Write(output, table);
        job.Loses(table.Columns.Except([.. kept, .. format.ComputedColumns], StringComparer.OrdinalIgnoreCase)
            .Where(column => table.Rows.Exists(row => row[column].Length > 0)).Select(column => $"the column {Spelling.Quoted(column)}"));
        if (table.IsOnSurface && writer.Name is TableName or "bert")
        {
            job.Files.Warnings.Add(
                $"{job.Input} has no elevations, so z is 0. Unless that is the ground's, give the survey 'elevation: relative'.");
        }

        return [.. output.Files];
    }

    /// <summary>The method whose data a file holds, or null.</summary>
    public static string? MethodOf(TextFile? file) =>
        file is null ? "mt" : SurveyFormat.OfHeader(file)?.Method ?? DataFormats.Of(file)?.Methods[0];

    /// <summary>The method of a table that lacks one key column, whose reader will say which.</summary>
    private static string? NearlyOf(TextFile file) => SurveyFormat.ByMethod.FirstOrDefault(format =>
        format.Value.KeyColumns.Any(lost => TableReader.HasHeader(file, names => format.Value.RequiredColumns(names).Except([lost])))).Key;

    private static DataWriter WriterFor(Conversion job, SurveyFormat format)
    {
        DataWriter[] possible =
        [
            new(TableName, ".csv", (output, table) => WriteTable(output.Text, table, format)),
            .. DataFormats.All.Where(one => one.Methods.Contains(format.Method)).Select(one => one.Writer).OfType<DataWriter>(),
        ];
        return Array.Find(possible, writer => job.Format is null ? writer.Extension == job.Extension : writer.Name == job.Format)
            ?? throw new InputException(
                $"{job.Input} holds {format.Method} data, which cannot be written as '{job.Format ?? job.Extension}'. " +
                $"Add --to {string.Join(" or ", possible.Select(writer => writer.Name))}.");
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
