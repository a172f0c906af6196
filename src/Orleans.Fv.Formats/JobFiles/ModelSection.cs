using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'model'.</summary>
internal static class ModelSection
{
    /// <summary>Its layers or its file, which may turn the job's frame and so are read before the surveys.</summary>
    public static EarthModel ReadGround(JobNode model, Mesh? mesh, InputFiles files)
    {
        model.WithKeys(["layers", "bodies", "file", "mesh", "vertical", "values", "array", "air", "topography", .. CellChargeability.Keys]);
        var (key, ground) = model.Either("layers", "file");
        if (key == "file")
        {
            var grid = ReadGrid(model, files.Open(ground), mesh, files);
            return new() { Grid = model["vertical"] is { } vertical ? WithVertical(grid, model, files.Open(vertical)) : grid };
        }

        if (CellChargeability.Keys.Select(name => model[name]).FirstOrDefault(node => node is not null) is { } misplaced)
        {
            throw misplaced.Error("describes a model file, but the model has layers. Move it into a layer or a body.");
        }

        return (model["mesh"] ?? model["vertical"] ?? model["values"] ?? model["array"] ?? model["air"]) is { } stray
            ? throw stray.Error("describes a model file, but the model has layers. Remove it.")
            : new() { Layers = ReadLayers(ground) };
    }

    /// <summary>Adds its bodies and its topography, whose surfaces are placed by the surveys and so are read after them.</summary>
    public static EarthModel Complete(EarthModel ground, JobNode model, InputFiles files) => ground with
    {
        Bodies = [.. model["bodies"]?.Items().Select(body => BodySection.Read(body, files)) ?? []],
        Topography = model["topography"] is { } surface ? SurfaceFile.ReadTopography(surface, files) : null,
    };

    /// <summary>Ranges along x, y and z. An axis that is left out has no bounds.</summary>
    public static Box ReadBox(JobNode box)
    {
        box.WithKeys("x", "y", "z");
        return new(ReadRange(box["x"]), ReadRange(box["y"]), ReadRange(box["z"]));
    }

    public static Interval ReadRange(JobNode? range)
    {
        if (range is null)
        {
            return Interval.All;
        }

        var ends = range.Items(2, "two numbers: [from, to]");
        var (min, max) = (ReadEnd(ends[0]), ReadEnd(ends[1]));
        return min < max ? new(min, max) : throw range.Error($"runs from {ends[0].Text} to {ends[1].Text}. Give the lower end first.");
    }

    /// <summary>The ground that one array of a model gives, with those that go with it.</summary>
    public static ConductivityGrid GridOf(CellModel cells, string name, Quantity meaning, JobNode model, InputFiles files)
    {
        ImmutableArray<double> Values(string array) => [.. cells.Conductivity(array, meaning, model["file"]!.Text, model["air"]?.Number())];
        var hasVertical = CellModel.IsResistivity(name) && cells.Arrays.ContainsKey(CellModel.VerticalOf(name));
        ConductivityGrid ground =
            new(cells.Mesh, Values(name)) { VerticalConductivity = hasVertical ? Values(CellModel.VerticalOf(name)) : [] };
        return new CellChargeability(model, ground, files) { Arrays = cells.Arrays, MainArray = name }.AddToGrid();
    }

    private static double ReadEnd(JobNode end) => end.Text.ToLowerInvariant() switch
    {
        ".inf" or "+.inf" => double.PositiveInfinity,
        "-.inf" => double.NegativeInfinity,
        _ => end.Number(),
    };

    private static ConductivityGrid ReadGrid(JobNode model, TextFile file, Mesh? mesh, InputFiles files)
    {
        void Turn(double rotation)
        {
            if ((files.Rotation = rotation) != 0)
            {
                file.Warn(
                    $"its grid is turned by {Numbers.Format(rotation)}°. East and north, in the job and its results, are the grid's.");
            }
        }

        if (ModelFiles.ReadBinary(file) is { } cells)
        {
            RefuseSecondMesh(model, file);
            Turn(cells.Rotation);
            files.HasContinuedModel |= cells.Dimensions < 3;
            var name = cells.Arrays.Count == 0 ? throw file.Error("it holds a mesh, but no values. Export it with its resistivity.")
                : (model["array"] ?? (cells.MainArray is null ? model.Required("array", cells.Arrays.GetAt(0).Key) : null))?.Choice(
                    cells.Arrays.Keys.DistinctBy(key => key.ToLowerInvariant()).ToDictionary(key => key.ToLowerInvariant()))
                        ?? cells.MainArray!;
            var meaning = model["values"]?.Choice<Quantity>()
                ?? CellModel.QuantityOf(name) ?? model.Required("values", "resistivity").Choice<Quantity>();
            return GridOf(cells, name, meaning, model, files);
        }

        if (model["array"] is { } needless)
        {
            throw needless.Error($"chooses among the arrays of a VTK, OMF or HDF5 file, but {file.Name} has only one. Remove it.");
        }

        if (ModemModel.Recognises(file))
        {
            RefuseSecondMesh(model, file);
            var (grid, rotation) = ModemModel.Read(file);
            Turn(rotation);
            return (model["values"] ?? model["air"]) is { } stray
                ? throw stray.Error("describes a UBC model, but this is ModEM's. Remove it.")
                : new CellChargeability(model, grid, files).AddToGrid();
        }

        mesh = model["mesh"] is { } own ? ModelFiles.ReadMesh(files.Open(own)) : mesh;
        if (mesh is null)
        {
            throw model.Error($"reads {file.Name}, which needs its mesh. Add 'mesh: mesh.msh' to the model.");
        }

        return new CellChargeability(model, new(mesh, ReadCells(model, file, mesh)), files).AddToGrid();
    }

    private static void RefuseSecondMesh(JobNode model, TextFile file)
    {
        if (model["mesh"] is { } needless)
        {
            throw needless.Error($"gives the cells of a UBC model, but {file.Name} brings its own. Remove it.");
        }
    }

    private static ConductivityGrid WithVertical(ConductivityGrid grid, JobNode model, TextFile file)
    {
        var vertical = ReadCells(model, file, grid.Mesh);
        var cell = Enumerable.Range(0, vertical.Length).FirstOrDefault(cell => Material.IsAirLike(vertical[cell]) && !grid.IsAir(cell), -1);
        return cell < 0
            ? grid with { VerticalConductivity = vertical }
            : throw file.Error($"it has air at {grid.Mesh.CellCentre(cell)}, where model.file has ground. Give the files of one model.");
    }

    private static ImmutableArray<double> ReadCells(JobNode model, TextFile file, Mesh mesh)
    {
        var quantity = (model["values"], file.Extension) switch
        {
            (null, ".res") => Quantity.Resistivity,
            (null, ".con") => Quantity.Conductivity,
            _ => model.Required("values", "resistivity").Choice<Quantity>(),
        };
        return UbcModel.ReadConductivity(file, mesh, quantity, model["air"]?.Number());
    }

    private static ImmutableArray<Layer> ReadLayers(JobNode list)
    {
        var layers = ImmutableArray.CreateBuilder<Layer>();
        foreach (var layer in list.SomeItems())
        {
            layer.WithKeys(["top", .. MaterialSection.Keys]);
            var top = layers.Count == 0 ? layer["top"] : layer.Required("top", "-50");
            if (layers.Count > 0 && top!.Number() >= layers[^1].Top)
            {
                throw top.Error(
                    $"is {top.Text}, which is not below the top before it, {Numbers.Format(layers[^1].Top)}. " +
                    "List layers from the top down; z is elevation, so depths are negative.");
            }

            layers.Add(new(top?.Number() ?? double.PositiveInfinity, MaterialSection.Read(layer)));
        }

        return layers.ToImmutable();
    }
}
