namespace Orleans.Fv.Formats;

/// <summary>Converts data by way of the table that every format is read into.</summary>
internal static class DataConversion
{
    public const string TableName = "csv", SurveyEnding = "survey.yaml";

    /// <param name="job">What is asked.</param>
    /// <param name="file">The input, or null for a folder or a pattern.</param>
    public static List<(string Path, Action<Stream> Write)> Prepare(Conversion job, TextFile? file)
    {
        var format = SurveyFormat.ByMethod[RequiredMethodOf(file)];
        var survey = JobNode.Of(new(job.Input, 0), ("data", job.Input));
        var table = format.ReadData(survey, survey["data"]!, job.Files);
        TableCheck.Run(table, format, survey, job);
        return [.. Write(job, job.Output, table, format)];
    }

    /// <summary>A job's data as it reads, maps and edits them, with the errors that it gives them. Each survey gets a file.</summary>
    public static List<(string Path, Action<Stream> Write)> Prepare(Conversion job, JobFile file)
    {
        job.Findings.AddRange([.. file.Warnings, .. file.Tables.Select(table => table.ErrorFit?.Sentences).OfType<string>()]);
        if (file.Inputs.Rotation != 0)
        {
            job.Files.Warnings.Add(
                $"{job.Output} is in the frame of the job's model, whose north is turned by {Numbers.Format(file.Inputs.Rotation)}°.");
        }

        return [.. file.Surveys.SelectMany(
            (input, index) => Write(job, PathOf(job, index, file.Surveys.Length), WithErrors(input), input.Format))];
    }

    /// <summary>The tables of surveys that were built in code. Each gets a file.</summary>
    public static List<(string Path, Action<Stream> Write)> Prepare(Conversion job, List<(Table Table, SurveyFormat Format)> tables) =>
    [
        .. tables.SelectMany((one, index) =>
        {
            var ((table, format), path) = (one, PathOf(job, index, tables.Count));
            TableCheck.Run(table, format, JobNode.Of(table.Header), job);
            var lost = WriterFor(job, format).Name == TableName ? [] : table.ImpliedKeys;
            job.Loses(lost.Select(key => $"the survey's '{key.Split(':')[0]}'"));

            // Nothing in its table tells ip from dc, and an earlier survey's description must not stay beside this one's rows.
            return Write(job, path, table, format, isDescribed: format is IpFormat || File.Exists(Beside(path, SurveyEnding)));
        }),
    ];

    /// <exception cref="InputException">The file holds no data that are known.</exception>
    public static string RequiredMethodOf(TextFile? file) => MethodOf(file) ?? NearlyOf(file!) ?? throw file!.Error(
        $"it is no table of data, nor a file that fv knows: {DataFormats.Titles()}, VTK, OMF or HDF5. " +
        "If it is a UBC model, name its mesh with --mesh.");

    public static string Beside(string path, string ending) => $"{Path.ChangeExtension(path, null)}-{ending}";

    /// <summary>The method whose data a file holds, or null.</summary>
    public static string? MethodOf(TextFile? file) =>
        file is null ? "mt" : DataFormats.Of(file)?.Methods[0] ?? SurveyFormat.OfHeader(file)?.Method;

    /// <summary>The method of a table that lacks one key column, whose reader will say which.</summary>
    private static string? NearlyOf(TextFile file) => SurveyFormat.ByMethod.FirstOrDefault(format =>
        format.Value.KeyColumns.Any(lost => TableReader.HasHeader(file, names => format.Value.RequiredColumns(names).Except([lost])))).Key;

    private static string PathOf(Conversion job, int index, int count) =>
        count > 1 ? Beside(job.Output, $"{index + 1}{job.Extension}") : job.Output;

    private static Table WithErrors(SurveyTable input) =>
        WithErrors(WithErrors(input.Table, input, SurveyFormat.StdColumn), input.Phases, PhaseFormat.Std);

    /// <summary>The table with the errors that the job gives to a survey of the same rows.</summary>
    private static Table WithErrors(Table table, SurveyTable? input, string column)
    {
        if (input?.Errors is not { } errors || !input.Holds(input.Format.ValueColumns[0]))
        {
            return table;
        }

        table = table.With(column);
        foreach (var (index, row) in input.Table.Rows.Index())
        {
            table.Rows[index].Set(column, errors.Of(input.Survey, index, [row.Value(input.Format).Magnitude]));
        }

        return table;
    }

    private static IEnumerable<(string Path, Action<Stream> Write)> Write(
        Conversion job, string path, Table table, SurveyFormat format, bool isDescribed = false)
    {
        var (writer, output) = (WriterFor(job, format), new DataOutput(path, job.Files.Warnings));
        table = writer.Name == TableName ? table
            : format switch { IpFormat => IpValues.AsDcTable(table), ComplexFormat => ComplexRows.AsDcTable(table), _ => table };
        var kept = writer.Write(output, table);
        job.Loses(table.Columns.Except([.. kept, .. format.ComputedColumns], StringComparer.OrdinalIgnoreCase)
            .Where(column => table.Rows.Exists(row => row[column].Length > 0)).Select(column => $"the column {Spelling.Quoted(column)}"));
        if (writer.Name == TableName && (isDescribed || table.Sources is not null || table.ImpliedKeys.Length > 0))
        {
            WriteSurvey(output, table, format);
        }
        else if (table.IsOnSurface && writer.Name is TableName or "bert")
        {
            job.Files.Warnings.Add(
                $"{job.Input} has no elevations, so z is 0. Unless that is the ground's, give the survey 'elevation: relative'.");
        }

        if (writer.Name == TableName && table.Dropped.Count > 0)
        {
            DroppedRows.Write(output.Open(Beside(path, DroppedRows.FileName)), [table]);
        }

        return output.Files;
    }

    /// <summary>Writes what a file describes beyond its rows, as the part of a job that reads the table.</summary>
    private static void WriteSurvey(DataOutput output, Table table, SurveyFormat format)
    {
        static string Named(string path) => SurveyKeys.Quoted(Path.GetFileName(path));
        List<string> keys = [$"method: {format.Method}", $"data: {Named(output.Path)}"];
        if (table.Sources is { } sources)
        {
            var path = Beside(output.Path, "sources.csv");
            var list = output.Open(path);
            list.WriteRow(sources.Columns);
            sources.Rows.ForEach(row => list.WriteRow(row.Fields));
            keys.Add($"sources: {Named(path)}");
        }

        keys.AddRange(table.ImpliedKeys.SelectMany(key => key.Split('\n')));
        if (table.IsOnSurface && !keys.Exists(key => key.StartsWith("elevation:", StringComparison.Ordinal)))
        {
            keys.Add("elevation: relative");
        }

        var survey = output.Open(Beside(output.Path, SurveyEnding));
        survey.WriteLine("survey:");
        keys.ForEach(key => survey.WriteLine($"  {key}"));
    }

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
