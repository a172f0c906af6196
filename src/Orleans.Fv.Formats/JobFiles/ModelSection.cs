using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'model'.</summary>
internal static class ModelSection
{
    public static EarthModel Read(JobNode model, Mesh? mesh, InputFiles files)
    {
        model.WithKeys("layers", "bodies", "file", "values", "array", "air", "topography");
        var (key, ground) = model.Either("layers", "file");
        var earth = new EarthModel { Bodies = [.. model["bodies"]?.Items().Select(body => BodySection.Read(body, files)) ?? []] };
        if (key == "file")
        {
            return earth with { Grid = ReadGrid(model, files.Open(ground), mesh, files) };
        }

        return (model["values"] ?? model["array"] ?? model["air"]) is { } stray
            ? throw stray.Error("describes a model file, but the model has layers. Remove it.")
            : earth with { Layers = ReadLayers(ground) };
    }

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
            Turn(cells.Rotation);
            var name = cells.Arrays.Count == 0 ? throw file.Error("it holds a mesh, but no values. Export it with its resistivity.")
                : (model["array"] ?? (cells.MainArray is null ? model.Required("array", cells.Arrays.GetAt(0).Key) : null))?.Choice(
                    cells.Arrays.Keys.DistinctBy(key => key.ToLowerInvariant()).ToDictionary(key => key.ToLowerInvariant()))
                        ?? cells.MainArray!;
            var meaning = model["values"]?.Choice<Quantity>()
                ?? CellModel.QuantityOf(name) ?? model.Required("values", "resistivity").Choice<Quantity>();
            return new(cells.Mesh, [.. cells.Conductivity(name, meaning, file.Name, model["air"]?.Number())]);
        }

        if (model["array"] is { } needless)
        {
            throw needless.Error($"chooses among the arrays of a VTK, OMF or HDF5 file, but {file.Name} has only one. Remove it.");
        }

        if (ModemModel.Recognises(file))
        {
            var (grid, rotation) = ModemModel.Read(file);
            Turn(rotation);
            return (model["values"] ?? model["air"]) is { } stray
                ? throw stray.Error("describes a UBC model, but this is ModEM's. Remove it.")
                : grid;
        }

        if (mesh is null)
        {
            throw model.Error($"reads {file.Name}, which needs its mesh. Add 'mesh: {{file: mesh.msh}}'.");
        }

        var quantity = (model["values"], file.Extension) switch
        {
            (null, ".res") => Quantity.Resistivity,
            (null, ".con") => Quantity.Conductivity,
            _ => model.Required("values", "resistivity").Choice<Quantity>(),
        };
        return new(mesh, UbcModel.ReadConductivity(file, mesh, quantity, model["air"]?.Number()));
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
