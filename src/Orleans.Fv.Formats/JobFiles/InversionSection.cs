using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'inversion'.</summary>
internal static class InversionSection
{
    private const int MostIterations = 10_000;

    public static InversionJob Read(
        JobNode? inversion, Simulation simulation, InputFiles files, Func<JobNode, EarthModel> readEarth, ImmutableArray<int> autoLayers)
    {
        inversion?.WithKeys(
            "target", "iterations", "region", "mask", "optimiser", "parameters", "bounds", "style", "misfit", "weighting", "smoothing",
            "reference", "balance", "appraise", "smoothest", "start", "dimensions", "strike", "heights", "change", "distortion",
            "chargeability");
        var isStartAuto = inversion?["start"]?.Choice("auto", "model") == "auto";
        if (!autoLayers.IsEmpty && !isStartAuto && inversion?["start"] is { } start)
        {
            throw start.Error("is model, but the model's resistivity is auto. Remove the one, or give the other a number.");
        }

        var defaults = new InversionSettings();
        return new(simulation)
        {
            Settings = new()
            {
                Target = inversion?["target"]?.Positive() ?? defaults.Target,
                Iterations = inversion?["iterations"]?.Count(0, MostIterations) ?? defaults.Iterations,
                Optimiser = inversion?["optimiser"]?.Choice<Optimiser>() ?? defaults.Optimiser,
                Bounds = inversion?["bounds"] is { } bounds ? ReadBounds(bounds) : defaults.Bounds,
                Style = inversion?["style"]?.Choice<ModelStyle>() ?? defaults.Style,
                Misfit = inversion?["misfit"]?.Choice<MisfitKind>() ?? defaults.Misfit,
                Weighting = inversion?["weighting"]?.Choice<Weighting>() ?? defaults.Weighting,
                SmoothingLengths = inversion?["smoothing"]?.Items(3, "three lengths: [x, y, z]") is [var x, var y, var z]
                    ? new(x.Positive(), y.Positive(), z.Positive())
                    : null,
                Change = inversion?["change"]?.Positive() ?? defaults.Change,
                BalancesSurveys = inversion?["balance"]?.Flag() ?? defaults.BalancesSurveys,
                Appraises = inversion?["appraise"]?.Flag() ?? defaults.Appraises,
                SeeksSmoothest = inversion?["smoothest"]?.Flag() ?? defaults.SeeksSmoothest,
            },
            Start = isStartAuto || !autoLayers.IsEmpty ? new() { Layers = autoLayers } : null,
            Region = new()
            {
                Dimensions = inversion?["dimensions"]?.Count(1, 3),
                FindsDistortion = inversion?["distortion"]?.Flag() ?? false,
                FindsChargeability = inversion?["chargeability"]?.Flag() ?? false,
                Strike = inversion?["strike"]?.Number(),
                HeightError = inversion?["heights"]?.Positive(),
                Parameters = inversion?["parameters"]?.Choice<CellParameters>() ?? CellParameters.Scalar,
                Box = inversion?["region"] is { } region ? ModelSection.ReadBox(region) : Box.All,
                Mask = inversion?["mask"] is { } mask ? ReadMask(mask, simulation.Mesh ?? simulation.Earth.Grid?.Mesh, files) : [],
            },
            Reference = inversion?["reference"] is { } reference ? Under(simulation.Earth.Topography, readEarth(reference)) : null,
        };
    }

    private static EarthModel Under(Surface? topography, EarthModel earth) =>
        earth.Topography is null ? earth with { Topography = topography } : earth;

    private static Interval ReadBounds(JobNode node) => ModelSection.ReadRange(node) is { Min: >= 0 } bounds
        ? bounds
        : throw node.Error("starts below zero. Give two resistivities, such as [1, 1000]; 0 and .inf leave a side open.");

    private static ImmutableArray<bool> ReadMask(JobNode mask, Mesh? mesh, InputFiles files)
    {
        var file = files.Open(mask);
        return mesh is null ? throw mask.Error("needs its mesh. Add 'mesh: {file: mesh.msh}'.")
            : mesh is TensorMesh tensor &&
                (file.Extension == ".cov" || file.Lines().FirstOrDefault().Text?.StartsWith("+-", StringComparison.Ordinal) == true)
                ? ModemModel.ReadMask(file, tensor)
            : UbcModel.ReadMask(file, mesh);
    }
}
