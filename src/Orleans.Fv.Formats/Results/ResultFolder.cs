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
        int[] surveys = [.. Enumerable.Range(0, file.Tables.Length)];
        AddText("data.csv", (writer, result) => PredictedTable.Write(
            writer, [.. surveys.Select(i => new PredictedTable(file, i, result.Data))]));
        foreach (var i in surveys.Length > 1 ? surveys : [])
        {
            AddText($"data-{i + 1}.csv", (writer, result) => PredictedTable.Write(writer, new PredictedTable(file, i, result.Data)));
        }

        if (file.Job is InversionJob inversion)
        {
            AddModel(inversion);
        }

        if (Array.FindAll(surveys, i => file.Tables[i].Survey is MtSurvey) is [var first, ..] magnetotelluric)
        {
            var (latitude, longitude) = file.Tables[first].Table.Projection ?? new(0, 0);
            AddText("data.dat", (writer, result) => ModemData.Write(
                writer,
                magnetotelluric.SelectMany(i =>
                    MtFormat.Predicted(file.Tables[i], result.Data.AsMemory()[file.Tables.Take(i).Sum(table => table.Survey.ValueCount)..]))
                    .Select(reading => reading with { Azimuth = reading.Azimuth + file.Inputs.Rotation }),
                (latitude, longitude)));
            if (file.Job is InversionJob)
            {
                AddText("model.ws", (writer, result) =>
                    ModemModel.Write(writer, (TensorMesh)result.Inversion!.Mesh, result.Inversion.Conductivity, file.Inputs.Rotation));
            }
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

    private static void WriteFreeCells(TextWriter writer, InversionResult model)
    {
        var hasVertical = !model.VerticalConductivity.IsDefaultOrEmpty;
        writer.WriteRow(["x", "y", "z", "volume", "resistivity", .. hasVertical ? ["vertical_resistivity"] : Array.Empty<string>()]);
        foreach (var cell in model.FreeCells)
        {
            var centre = model.Mesh.CellCentre(cell);
            double[] values = [centre.X, centre.Y, centre.Z, model.Mesh.CellVolume(cell), 1 / model.Conductivity[cell]];
            values = hasVertical ? [.. values, 1 / model.VerticalConductivity[cell]] : values;
            writer.WriteRow(values.Select(value => Numbers.Format(value, ModelDigits)));
        }
    }

    private void AddModel(InversionJob job)
    {
        var kind = job.Simulation.Kind;
        AddText("model.csv", (writer, result) => WriteFreeCells(writer, result.Inversion!));
        writers[kind == MeshKind.Tensor ? "model.vtr" : "model.vtu"] = (stream, result) => VtkGrid.Write(stream, result.Inversion!);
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
