using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.ResultFile;

namespace Orleans.Fv.Formats;

/// <summary>A result that is written only if the job's 'output' asks for it.</summary>
internal enum Extra
{
    Hdf5,
    Omf,
    Modem,
    Fields,
}

/// <summary>
/// The files that a job's results consist of. Making one checks that they can go there, which is best done before solving.
/// </summary>
internal sealed class ResultFolder
{
    private readonly JobFile file;
    private readonly string folder;
    private readonly Report report;
    private ResultFile[] files;

    public ResultFolder(JobFile file, string folder)
    {
        (this.file, this.folder, report) = (file, folder, new(file));
        files = [.. Files(result: null)];
        Check();
    }

    /// <summary>Whether a plain DC table has no more columns than in release 0.1.0.</summary>
    public bool KeepsReleasedColumns { get; init; }

    /// <summary>The files that were written, or before that those that may be.</summary>
    public IEnumerable<string> Names => files.Select(one => one.Name);

    /// <summary>Does what needs no result. It writes nothing, and may run beside anything else.</summary>
    public void Prepare() => report.Prepare();

    public void Write(JobResult result)
    {
        files = [.. Files(result)];
        Check();

        // An earlier job's list would pass for this one's.
        var dropped = Path.Combine(folder, DroppedRows.FileName);
        if (!Names.Contains(DroppedRows.FileName) && DroppedRows.IsList(dropped))
        {
            File.Delete(dropped);
        }

        // The report takes about as long as all the rest. The summary is last, so that a new one means that all is new.
        var reporting = Task.Run(() => Write(files[^2]));
        try
        {
            Array.ForEach(files[..^2], Write);
        }
        finally
        {
            reporting.GetAwaiter().GetResult();
        }

        Write(files[^1]);
    }

    private static bool IsMapped(string name) => name.Split('-', '.') is ["data" or "model" or "survey", .., "csv"];

    private void Write(ResultFile one) => AtomicFile.Write(Path.Combine(folder, one.Name), one.Write);

    /// <summary>They end with the report and the summary.</summary>
    /// <param name="result">Null if only the names are asked for.</param>
    private List<ResultFile> Files(JobResult? result)
    {
        List<ResultFile> all = file.Job switch
        {
            DesignJob design =>
            [
                Text("survey.csv", writer => DesignTables.WriteSurvey(writer, file.Tables[0], design, result!.Design!)),
                Text("gain.csv", writer => DesignTables.WriteGains(writer, result!.Design!)),
            ],
            StudyJob => [Text("detectability.csv", writer => StudyTable.Write(writer, file, result!))],
            _ => [.. DataFiles(result)],
        };
        if (file.Surveys.Any(table => table.Table.Dropped.Count > 0))
        {
            all.Add(Text(DroppedRows.FileName, writer => DroppedRows.Write(writer, file.Surveys.Select(table => table.Table))));
        }

        if (file.Surveys.Any(table => table.ErrorFit is not null))
        {
            all.Add(Text(ReciprocalErrors.FileName, writer => ReciprocalErrors.Write(writer, file.Surveys.Select(one => one.ErrorFit))));
        }

        // A GIS looks for a table's coordinate system under the table's own name.
        all.AddRange([.. all.Where(table => file.Crs is not null && IsMapped(table.Name))
            .Select(table => Text(Path.ChangeExtension(table.Name, ".prj"), writer => writer.Write(file.Crs!.Wkt)))]);
        all.Add(Text("report.html", writer => report.Write(writer, result!)));
        all.Add(new("summary.json", stream => Summary.Write(stream, file, result!, Names)));
        return all;
    }

    private IEnumerable<ResultFile> DataFiles(JobResult? result)
    {
        var predictions = new Lazy<Prediction[]>(() => Prediction.Of(file, result!));
        PredictedTable[] Tables() => PredictedTable.Of(predictions.Value, KeepsReleasedColumns);
        yield return Text("data.csv", writer => PredictedTable.Write(writer, Tables()));
        foreach (var i in Enumerable.Range(0, file.Surveys.Length > 1 ? file.Surveys.Length : 0))
        {
            yield return Text($"data-{i + 1}.csv", writer => PredictedTable.Write(writer, Tables()[i]));
        }

        if (file.Measured is not null)
        {
            yield return Text("misfit.csv", writer => MisfitTable.Write(writer, Prediction.Compared(file, result!)));
        }

        foreach (var model in file.Job is InversionJob ? new ModelOutput(file, result?.Inversion).Files() : [])
        {
            yield return model;
        }

        if (file.Tables.FirstOrDefault(table => table.Survey is MtSurvey) is { } first)
        {
            var (latitude, longitude) = first.Table.Projection ?? new(0, 0);
            yield return Text("data.dat", writer => ModemData.Write(
                writer,
                predictions.Value.Where(one => one.Survey is MtSurvey).SelectMany(MtFormat.Predicted)
                    .Select(reading => reading with { Azimuth = reading.Azimuth + file.Inputs.Rotation }),
                (latitude, longitude)));
        }

        if (file.Job is ForwardJob { KeepsFields: true })
        {
            yield return new("fields.h5", stream => Hdf5File.Write(stream, result!.Fields, file.Inputs.Rotation, file.Crs?.Epsg));
        }
    }

    private void Check()
    {
        for (var path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new InputException($"{path} is a file, so the results cannot go in {folder}. Choose another output folder with -o.");
            }
        }

        if (Names.Select(name => Path.Combine(folder, name)).FirstOrDefault(file.Inputs.Contains) is { } input)
        {
            throw new InputException(
                $"{input} is an input of this job, and a result would overwrite it. Choose another output folder with -o.");
        }
    }
}
