using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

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
    private readonly OrderedDictionary<string, Action<Stream, JobResult>> writers = [];

    public ResultFolder(JobFile file, string folder)
    {
        (this.file, this.folder) = (file, folder);
        switch (file.Job)
        {
            case DesignJob design:
                AddText("survey.csv", (writer, result) => DesignTables.WriteSurvey(writer, file.Tables[0], design, result.Design!));
                AddText("gain.csv", (writer, result) => DesignTables.WriteGains(writer, result.Design!));
                break;
            case StudyJob:
                AddText("detectability.csv", (writer, result) => StudyTable.Write(writer, file, result));
                break;
            default:
                AddData();
                break;
        }

        if (file.Tables.Any(table => table.Table.Dropped.Count > 0))
        {
            AddText(DroppedRows.FileName, (writer, _) => DroppedRows.Write(writer, file.Tables.Select(table => table.Table)));
        }

        if (file.Tables.Any(table => table.ErrorFit is not null))
        {
            AddText(ReciprocalErrors.FileName, (writer, _) => ReciprocalErrors.Write(writer, file.Tables.Select(table => table.ErrorFit)));
        }

        // A GIS looks for a table's coordinate system under the table's own name.
        foreach (var table in Names.Where(name => file.Crs is not null && IsMapped(name)).ToArray())
        {
            AddText(Path.ChangeExtension(table, ".prj"), (writer, _) => writer.Write(file.Crs!.Wkt));
        }

        AddText("report.html", (writer, result) => Report.Write(writer, file, result));

        // Last, so that a new summary means that all the rest is new too.
        writers["summary.json"] = (stream, result) => Summary.Write(stream, file, result, Names);
        Check();
    }

    /// <summary>Whether a plain DC table has no more columns than in release 0.1.0.</summary>
    public bool KeepsReleasedColumns { get; init; }

    public IEnumerable<string> Names => writers.Keys;

    public void Write(JobResult result)
    {
        // An earlier job's list would pass for this one's.
        var dropped = Path.Combine(folder, DroppedRows.FileName);
        if (!writers.ContainsKey(DroppedRows.FileName) && DroppedRows.IsList(dropped))
        {
            File.Delete(dropped);
        }

        foreach (var (name, write) in writers)
        {
            AtomicFile.Write(Path.Combine(folder, name), stream => write(stream, result));
        }
    }

    private static bool IsMapped(string name) => name.Split('-', '.') is ["data" or "model" or "survey", .., "csv"];

    private void AddData()
    {
        Prediction[] Predict(JobResult result) => Prediction.Of(file, result);
        PredictedTable[] Tables(JobResult result) => [.. Predict(result).Select(one => new PredictedTable(one, KeepsReleasedColumns))];
        AddText("data.csv", (writer, result) => PredictedTable.Write(writer, Tables(result)));
        foreach (var i in Enumerable.Range(0, file.Tables.Length > 1 ? file.Tables.Length : 0))
        {
            AddText($"data-{i + 1}.csv", (writer, result) => PredictedTable.Write(writer, Tables(result)[i]));
        }

        if (file.Job is InversionJob inversion)
        {
            AddText("misfit.csv", (writer, result) => MisfitTable.Write(writer, Predict(result)));
            AddModel(inversion);
        }

        if (file.Tables.FirstOrDefault(table => table.Survey is MtSurvey) is { } first)
        {
            var (latitude, longitude) = first.Table.Projection ?? new(0, 0);
            AddText("data.dat", (writer, result) => ModemData.Write(
                writer,
                Predict(result).Where(one => one.Survey is MtSurvey).SelectMany(MtFormat.Predicted)
                    .Select(reading => reading with { Azimuth = reading.Azimuth + file.Inputs.Rotation }),
                (latitude, longitude)));
        }

        if (file.Job is ForwardJob { KeepsFields: true })
        {
            writers["fields.h5"] = (stream, result) => Hdf5File.Write(stream, result.Fields, file.Inputs.Rotation, file.Crs?.Epsg);
        }
    }

    private void AddModel(InversionJob job)
    {
        var kind = job.Simulation.Kind;
        CellModel Cells(JobResult result) =>
            CellModel.Of(result.Inversion!) with { Rotation = file.Inputs.Rotation, Epsg = file.Crs?.Epsg };
        AddText("model.csv", (writer, result) =>
        {
            var model = Cells(result);
            model.Arrays.Remove(CellModel.Free);
            CellTable.Write(writer, model, result.Inversion!.FreeCells);
        });
        writers[kind == MeshKind.Tensor ? "model.vtr" : "model.vtu"] = (stream, result) => VtkGrid.Write(stream, Cells(result));
        if (kind != MeshKind.Cylindrical)
        {
            AddText(kind == MeshKind.Curvilinear ? "model-nodes.csv" : "model.msh", (writer, result) =>
                UbcModel.WriteMesh(writer, result.Inversion!.Mesh));
            AddText("model.res", (writer, result) =>
                UbcModel.Write(writer, result.Inversion!.Mesh, cell => 1 / result.Inversion.Conductivity[cell]));
        }

        if (kind != MeshKind.Cylindrical && job.Region.Parameters == CellParameters.HorizontalVertical)
        {
            AddText("model-vertical.res", (writer, result) =>
                UbcModel.Write(writer, result.Inversion!.Mesh, cell => 1 / result.Inversion.VerticalConductivity[cell]));
        }

        foreach (var extra in file.Extras.Concat(job.Simulation.Surveys.OfType<MtSurvey>().Select(_ => Extra.Modem)))
        {
            switch (extra)
            {
                case Extra.Hdf5:
                    writers["model.h5"] = (stream, result) => Hdf5File.Write(stream, Cells(result));
                    break;
                case Extra.Fields:
                    throw new InputException(
                        "output: an inversion gives no fields. Remove 'fields', and run fv forward on its model for them.");
                case var _ when kind != MeshKind.Tensor:
                    throw new InputException(
                        $"output: {Spelling.Of(extra)} holds only tensor meshes, but this one is {Spelling.Of(kind)}. Remove it.");
                case Extra.Omf:
                    writers["model.omf"] = (stream, result) => OmfVolume.Write(stream, Cells(result));
                    break;
                default:
                    AddText("model.ws", (writer, result) =>
                        ModemModel.Write(writer, (TensorMesh)result.Inversion!.Mesh, result.Inversion.Conductivity, file.Inputs.Rotation));
                    break;
            }
        }
    }

    private void AddText(string name, Action<TextWriter, JobResult> write) =>
        writers[name] = (stream, result) => AtomicFile.Text(writer => write(writer, result))(stream);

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
