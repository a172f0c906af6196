using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Converts meshes and models by way of a <see cref="CellModel"/>.</summary>
internal static class ModelConversion
{
    private const string Chg = UbcModel.ChargeabilityExtension;
    private static readonly string[] ModelExtensions =
        [".vtr", ".vtu", ".omf", ".h5", ".hdf5", ".ws", ".rho", ".res", ".con", ".mod", Chg, ".msh"];

    /// <returns>Null if the file holds data.</returns>
    public static CellModel? Read(Conversion job, TextFile file)
    {
        if (ModelFiles.ReadBinary(file) is { } binary)
        {
            return binary;
        }

        if (job.Mesh is { } path)
        {
            return ReadUbc(job, file, ModelFiles.ReadMesh(job.Files.Open(path)));
        }

        if (file.Extension is ".res" or ".con" or ".mod" or Chg)
        {
            var beside = Path.ChangeExtension(job.Input, ".msh");
            return File.Exists(beside)
                ? ReadUbc(job, file, ModelFiles.ReadMesh(job.Files.Open(beside)))
                : throw file.Error($"a UBC model needs its mesh, and there is no {beside}. Name it with --mesh.");
        }

        if (file.Extension != ".edi" && ModemModel.Recognises(file) &&
            (file.Extension is ".ws" or ".rho" || DataConversion.MethodOf(file) is null))
        {
            var (grid, rotation) = ModemModel.Read(file);
            return new(
                grid.Mesh, new() { [CellModel.Resistivity] = [.. grid.Conductivity.Select(value => 1 / value)] })
            { Rotation = rotation };
        }

        return file.Extension == ".msh" || UbcOctree.Recognises(file) ||
            (ModelExtensions.Contains(job.Extension) && DataConversion.MethodOf(file) is null)
            ? new(ModelFiles.ReadMesh(file), [])
            : null;
    }

    public static List<(string Path, Action<Stream> Write)> Prepare(Conversion job, CellModel model)
    {
        var isTensor = model.Mesh is TensorMesh;
        var fits = job.Extension switch
        {
            ".vtr" or ".omf" or ".ws" or ".rho" => isTensor,
            ".msh" => model.Mesh is TensorMesh or TreeMesh,
            ".res" or ".con" or ".mod" or Chg => model.Mesh is not CylindricalMesh,
            var other => other is ".vtu" or ".h5" or ".hdf5" or ".csv",
        };
        if (!fits)
        {
            throw new InputException(
                $"{job.Input} holds a {model.Mesh.Kind} mesh, which cannot be written as '{job.Extension}'. End the name in " +
                (isTensor ? ".vtr, .vtu, .omf, .ws, .msh, " : ".vtu, ") +
                (model.Mesh is CylindricalMesh ? "" : ".res, .con, .chg, .mod, ") + ".h5 or .csv.");
        }

        job.Loses(model.Rotation != 0 && job.Extension is ".msh" or ".res" or ".con" or ".mod" or Chg or ".csv"
            ? [$"the grid's angle of {Numbers.Format(model.Rotation)}°"]
            : []);
        job.Loses(model.Epsg is { } code && job.Extension is not (".vtr" or ".vtu" or ".omf" or ".h5" or ".hdf5")
            ? [$"the coordinate system EPSG:{code}"]
            : []);
        if (model.Rotation != 0 && job.Extension == ".vtr")
        {
            job.Files.Warnings.Add(
                $"{job.Output}: the grid is turned by {Numbers.Format(model.Rotation)}°, but other programs will show a .vtr file " +
                "unturned. End the name in .vtu to have the cells in their true places.");
        }

        return job.Extension switch
        {
            ".vtr" or ".vtu" => [(job.Output, stream => VtkGrid.Write(stream, model, asHexahedra: job.Extension == ".vtu"))],
            ".omf" => [(job.Output, stream => OmfVolume.Write(stream, model))],
            ".h5" or ".hdf5" => [(job.Output, stream => Hdf5File.Write(stream, model))],
            ".csv" => [(job.Output, AtomicFile.Text(writer => CellTable.Write(writer, model, Enumerable.Range(0, model.Mesh.CellCount))))],
            ".msh" => MeshAlone(job, model),
            _ => OneArray(job, model),
        };
    }

    private static CellModel ReadUbc(Conversion job, TextFile file, Mesh mesh)
    {
        if (file.Extension == Chg)
        {
            return new(mesh, new() { [CellModel.Chargeability] = UbcModel.ReadWithGaps(file, mesh) });
        }

        var quantity = job.Values ?? file.Extension switch { ".res" => Quantity.Resistivity, ".con" => Quantity.Conductivity, _ => null };
        var values = UbcModel.ReadValues(file, mesh);

        // No resistivity or conductivity is negative, so there all the usual marks of air are safe to take as such.
        var model = new CellModel(mesh, new()
        {
            [quantity is { } known ? Spelling.Of(known) : Path.GetFileNameWithoutExtension(file.Name)] =
                Array.ConvertAll(values, value =>
                    value == UbcModel.NoData || (quantity is not null && value is -100 or -9999) ? double.NaN : value),
        }).WarnedOfHoles(file);
        if (quantity is not null && Path.ChangeExtension(job.Input, Chg) is var beside && File.Exists(beside))
        {
            try
            {
                model.Arrays[CellModel.Chargeability] = UbcModel.ReadWithGaps(job.Files.Open(beside), mesh);
            }
            catch (InputException error)
            {
                job.Files.Warnings.Add($"The chargeability is left out. {error.Message}");
            }
        }

        return model;
    }

    private static List<(string, Action<Stream>)> MeshAlone(Conversion job, CellModel model)
    {
        job.Loses(model.Arrays.Keys.Select(name => $"the array {Spelling.Quoted(name)}"));
        return [(job.Output, AtomicFile.Text(writer => UbcModel.WriteMesh(writer, model.Mesh)))];
    }

    private static List<(string, Action<Stream>)> OneArray(Conversion job, CellModel model)
    {
        var name = (job.Array ?? (job.Extension == Chg ? CellModel.Chargeability : model.MainArray)) is { } chosen &&
            model.Arrays.ContainsKey(chosen) ? chosen : throw new InputException(model.Arrays.Count == 0
            ? $"{job.Input} holds a mesh, but no values. End the name in .msh."
            : $"{job.Output} holds one array. Choose it with --array: {string.Join(", ", model.Arrays.Keys.Select(Spelling.Quoted))}.");

        // The chargeability goes beside a UBC model of its ground.
        var chargeability = CellModel.ChargeabilityBeside(name, model.Arrays);
        var goesBeside = job.Extension is ".res" or ".con" && chargeability != name && model.Arrays.ContainsKey(chargeability);
        job.Loses(model.Arrays.Keys.Except(goesBeside ? [name, chargeability] : [name])
            .Select(other => $"a second array, {Spelling.Quoted(other)}"));
        var values = Array.ConvertAll(model.Arrays[name], value => double.IsFinite(value) ? value : UbcModel.NoData);
        if (job.Extension is not (".mod" or Chg))
        {
            var quantity = CellModel.QuantityOf(name) ?? job.Values ?? throw new InputException(
                $"{job.Input}: it is not known what {Spelling.Quoted(name)} is. " +
                "Add --values resistivity or conductivity, or end the name in .mod to keep the numbers.");
            var conductivity = model.Conductivity(name, quantity, job.Input);
            if (job.Extension is ".ws" or ".rho")
            {
                return [(job.Output,
                    AtomicFile.Text(writer => ModemModel.Write(writer, (TensorMesh)model.Mesh, [.. conductivity], model.Rotation)))];
            }

            var isSame = (job.Extension == ".res") == (quantity == Quantity.Resistivity);
            values = [.. values.Zip(conductivity, (value, sigma) =>
                isSame && value > 0 ? value : job.Extension == ".res" ? 1 / sigma : sigma)];
        }

        // A file that came from there is already in its place, unless it is of an octree, whose cells are sorted on writing.
        var meshPath = model.Mesh is CurvilinearMesh
            ? Path.ChangeExtension(job.Output, null) + "-nodes.csv"
            : Path.ChangeExtension(job.Output, ".msh");
        (string Path, Action<TextWriter> Write)[] companions =
        [
            (meshPath, writer => UbcModel.WriteMesh(writer, model.Mesh)),
            (Path.ChangeExtension(job.Output, Chg),
                writer => UbcModel.Write(writer, model.Mesh, cell => model.Arrays[chargeability][cell])),
        ];
        return
        [
            (job.Output, AtomicFile.Text(writer => UbcModel.Write(writer, model.Mesh, cell => values[cell]))),
            .. companions.Take(goesBeside ? 2 : 1).Where(one => !job.Files.Contains(one.Path) || model.Mesh is TreeMesh)
                .Select(one => (one.Path, AtomicFile.Text(one.Write))),
        ];
    }
}
