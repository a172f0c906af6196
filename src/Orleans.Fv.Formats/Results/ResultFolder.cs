using System.Text;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// The files that a job's results consist of. Making one checks that they can go there, which is best done before solving.
/// </summary>
internal sealed class ResultFolder
{
    private const int ModelDigits = 10;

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

        // Last, so that a new summary means that all the rest is new too.
        writers["summary.json"] = (stream, result) => Summary.Write(stream, file, result, Names);
        Check();
    }

    public IEnumerable<string> Names => writers.Keys;

    public void Write(JobResult result)
    {
        Directory.CreateDirectory(folder);
        foreach (var (name, write) in writers)
        {
            var partial = Path.Combine(folder, $".{name}.{Environment.ProcessId}.partial");
            try
            {
                using (var stream = File.Create(partial))
                {
                    write(stream, result);
                }

                File.Move(partial, Path.Combine(folder, name), overwrite: true);
            }
            finally
            {
                File.Delete(partial);
            }
        }
    }

    private static void WriteFreeCells(TextWriter writer, InversionResult result)
    {
        var arrays = CellModel.Of(result).Arrays;
        arrays.Remove(CellModel.Free);
        writer.WriteRow(["x", "y", "z", "volume", .. arrays.Keys]);
        foreach (var cell in result.FreeCells)
        {
            var centre = result.Mesh.CellCentre(cell);
            double[] values = [centre.X, centre.Y, centre.Z, result.Mesh.CellVolume(cell), .. arrays.Values.Select(array => array[cell])];
            writer.WriteRow(values.Select((value, column) => Numbers.Format(value, column < 5 ? ModelDigits : 6)));
        }
    }

    private void AddData()
    {
        Prediction[] Predict(JobResult result) => Prediction.Of(file, result.Data);
        AddText("data.csv", (writer, result) => PredictedTable.Write(writer, [.. Predict(result).Select(one => new PredictedTable(one))]));
        foreach (var i in Enumerable.Range(0, file.Tables.Length > 1 ? file.Tables.Length : 0))
        {
            AddText($"data-{i + 1}.csv", (writer, result) => PredictedTable.Write(writer, new PredictedTable(new(file, i, result.Data))));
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
                Predict(result).Where(one => one.Survey is MtSurvey).SelectMany(one => MtFormat.Predicted(one.Input, one.Values))
                    .Select(reading => reading with { Azimuth = reading.Azimuth + file.Inputs.Rotation }),
                (latitude, longitude)));
            if (file.Job is InversionJob)
            {
                AddText("model.ws", (writer, result) =>
                    ModemModel.Write(writer, (TensorMesh)result.Inversion!.Mesh, result.Inversion.Conductivity, file.Inputs.Rotation));
            }
        }
    }

    private void AddModel(InversionJob job)
    {
        var kind = job.Simulation.Kind;
        AddText("model.csv", (writer, result) => WriteFreeCells(writer, result.Inversion!));
        writers[kind == MeshKind.Tensor ? "model.vtr" : "model.vtu"] = (stream, result) => VtkGrid.Write(stream, CellModel.Of(result.Inversion!));
        if (kind == MeshKind.Cylindrical)
        {
            return;
        }

        AddText(kind == MeshKind.Curvilinear ? "model-nodes.csv" : "model.msh", kind switch
        {
            MeshKind.Tensor => (writer, result) => UbcMesh.Write(writer, (TensorMesh)result.Inversion!.Mesh),
            MeshKind.Octree => (writer, result) => UbcOctree.Write(writer, (TreeMesh)result.Inversion!.Mesh),
            _ => (writer, result) => NodeTable.Write(writer, (CurvilinearMesh)result.Inversion!.Mesh),
        });
        AddText("model.res", (writer, result) =>
            UbcModel.Write(writer, result.Inversion!.Mesh, cell => 1 / result.Inversion.Conductivity[cell]));
        if (job.Region.Parameters == CellParameters.HorizontalVertical)
        {
            AddText("model-vertical.res", (writer, result) =>
                UbcModel.Write(writer, result.Inversion!.Mesh, cell => 1 / result.Inversion.VerticalConductivity[cell]));
        }
    }

    private void AddText(string name, Action<TextWriter, JobResult> write) => writers[name] = (stream, result) =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer, result);
    };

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
