using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'model'.</summary>
internal static class ModelSection
{
    private static readonly string[] MaterialKeys = ["resistivity", "conductivity", "permeability", "permittivity"];

    public static EarthModel Read(JobNode model, TensorMesh? mesh, InputFiles files)
    {
        model.WithKeys("layers", "bodies", "file", "values", "air");
        var (key, ground) = model.Either("layers", "file");
        var earth = new EarthModel { Bodies = [.. model["bodies"]?.Items().Select(ReadBody) ?? []] };
        if (key == "file")
        {
            return earth with { Grid = ReadGrid(model, files.Open(ground), mesh, files) };
        }

        return (model["values"] ?? model["air"]) is { } stray
            ? throw stray.Error("describes a model file, but the model has layers. Remove it.")
            : earth with { Layers = ReadLayers(ground) };
    }

    /// <summary>Ranges along x, y and z. An axis that is left out has no bounds.</summary>
    public static Box ReadBox(JobNode box)
    {
        box.WithKeys("x", "y", "z");
        return new(ReadRange(box["x"]), ReadRange(box["y"]), ReadRange(box["z"]));
    }

    private static Interval ReadRange(JobNode? range)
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

    private static ConductivityGrid ReadGrid(JobNode model, TextFile file, TensorMesh? mesh, InputFiles files)
    {
        if (ModemModel.Recognises(file))
        {
            (var grid, files.Rotation) = ModemModel.Read(file);
            if (files.Rotation != 0)
            {
                file.Warn($"its grid is turned by {Numbers.Format(files.Rotation)}°. East and north, in the job and its results, are the grid's.");
            }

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
            layer.WithKeys(["top", .. MaterialKeys]);
            var top = layers.Count == 0 ? layer["top"] : layer.Required("top", "-50");
            if (layers.Count > 0 && top!.Number() >= layers[^1].Top)
            {
                throw top.Error(
                    $"is {top.Text}, which is not below the top before it, {Numbers.Format(layers[^1].Top)}. " +
                    "List layers from the top down; z is elevation, so depths are negative.");
            }

            layers.Add(new(top?.Number() ?? double.PositiveInfinity, ReadMaterial(layer)));
        }

        return layers.ToImmutable();
    }

    private static Body ReadBody(JobNode body)
    {
        body.WithKeys(["box", .. MaterialKeys]);
        return new BoxBody(ReadBox(body.Required("box", "{x: [-50, 50], y: [-50, 50], z: [-80, -30]}")), ReadMaterial(body));
    }

    private static Material ReadMaterial(JobNode node)
    {
        var (key, value) = node.Either("resistivity", "conductivity");
        var tensor = ReadTensor(value, item => item.Positive());
        return new(key == "resistivity" ? tensor.Inverse() : tensor)
        {
            Permeability = node["permeability"] is { } mu ? ReadTensor(mu, item => item.Positive()) : Material.Air.Permeability,
            Permittivity = node["permittivity"] is { } epsilon ? ReadTensor(epsilon, item => item.NotNegative()) : default,
        };
    }

    private static SymmetricTensor ReadTensor(JobNode node, Func<JobNode, double> diagonal) => node.Items() switch
    {
        [var all] => SymmetricTensor.Isotropic(diagonal(all)),
        { Length: 6 } items when items[3..].Any(item => item.Number() != 0) =>
            throw Unsupported.Error(node.Place, Unsupported.TiltedTensor),
        { Length: 3 or 6 } items => new(diagonal(items[0]), diagonal(items[1]), diagonal(items[2])),
        var items => throw node.Error($"has {items.Length} values. Give one, or three (x, y, z)."),
    };
}
