using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Says where a mesh falls short for controlled sources.</summary>
internal static class MeshWarnings
{
    /// <summary>For a given mesh, and some rows of one frequency.</summary>
    public static void OfGivenMesh(Mesh mesh, SensorPair[] pairs, Survey survey, PlanningContext context)
    {
        const double FewestCellsInAnOffset = 2, FewestCellsInASkinDepth = 2, OffsetsOfPadding = 2, SkinDepthsOfPadding = 4;
        var frequency = pairs[0].Frequency;
        foreach (var pair in pairs.DistinctBy(pair => (pair.Channel.SourceIndex, pair.At)))
        {
            var (x, y, z) = mesh.WidthsAt(pair.At);
            if (Math.Max(x, Math.Max(y, z)) is var width && pair.Scale < FewestCellsInAnOffset * width)
            {
                context.Warn(
                    "receivers near their source",
                    $"{survey.Locate(pair.Row)}: the receiver is {pair.Scale:G3} m from source {pair.Source.Name}, within two cells of {width:G3} m, so its datum is inaccurate. Refine the mesh there.");
            }
        }

        var waves = pairs.SelectMany(pair => new[] { pair.At, pair.From }).Distinct()
            .Select(at => (At: at, Material: context.Earth.MaterialAt(at))).Where(point => !point.Material.IsAir())
            .Select(point => (point.At, Height: mesh.WidthsAt(point.At).Z, Wave.In(point.Material, frequency).Scale)).ToArray();
        if (waves.Length > 0 && waves.MaxBy(wave => wave.Height / wave.Scale) is var worst &&
            worst.Height > worst.Scale / FewestCellsInASkinDepth)
        {
            context.Warn(
                "coarse cells",
                $"At {frequency:G6} Hz the cell at {worst.At} is {worst.Height:G3} m high, but the skin depth is {worst.Scale:G3} m. Use cells of at most a quarter of that, or leave the mesh to be designed.");
        }

        var (sensors, reach) = (SensorPair.Bounds(pairs), pairs.Max(pair => pair.Scale));
        var needed = Math.Min(OffsetsOfPadding * reach, SkinDepthsOfPadding * waves.Select(wave => wave.Scale).DefaultIfEmpty(reach).Max());
        var padding = Enumerable.Range(0, 3)
            .Min(axis => Math.Min(sensors[axis].Min - mesh.Bounds[axis].Min, mesh.Bounds[axis].Max - sensors[axis].Max));
        if (padding < needed)
        {
            var upward = double.IsFinite(context.Earth.GroundAt(pairs[0].At.X, pairs[0].At.Y)) ? ", upward into the air too" : "";
            context.Warn(
                "thin padding",
                $"At {frequency:G6} Hz the mesh ends {padding:G3} m from the sensors, where the field is forced to zero. Pad it by at least {needed:G3} m{upward}.");
        }
    }

    /// <summary>For an inversion that cannot read its points of E within their own cells of the model.</summary>
    public static void OfBlurredModelCells(
        IEnumerable<SensorPair> pairs, ModelSpace space, MaxwellDiscretisation discretisation, Survey survey, PlanningContext context)
    {
        var (given, scheme) = (context.GivenMesh, discretisation.Scheme);
        var (cause, remedy) = context.Simulation switch
        {
            _ when given is not null && !(given is TensorMesh && context.Simulation.IsChecked && discretisation.ReadsInModelCells) =>
                ($"the given {given.Kind} mesh", "Leave out mesh.file, or for a model file set mesh.cells to designed"),
            { EdgeScheme: not EdgeScheme.Yee } => ($"the {scheme} scheme", "Leave out solver.scheme"),
            _ when !discretisation.ReadsInModelCells => ($"the {space.Mesh.Kind} mesh", "Leave out mesh.type"),
            { IsChecked: false } => ("a run without checks", "Set mesh.check to true"),
            _ => default,
        };
        if (cause is not null && ModelCellDesign.InFreeCells(pairs, space.FreeCellAt).FirstOrDefault() is ({ } sensor, var row))
        {
            context.Warn(
                "blurred model cells",
                $"{survey.Locate(row)}: the electric sensor at {sensor.Points()[0]} lies in a free cell, at whose sides E jumps, but {cause} reads across those. Such data may be off by tens of per cent once the model is rough. {remedy}, or keep inversion.region clear of the sensors.");
        }
    }

    /// <summary>For a scheme whose unknowns lie within the cells, so that an electrode near the surface feeds those of the air.</summary>
    public static void OfShallowElectrodes(Mesh mesh, IEnumerable<Source> sources, string scheme, PlanningContext context)
    {
        var shallow = from source in sources
                      from end in source.Electrodes()
                      let height = mesh.WidthsAt(end).Z
                      where context.Earth.MaterialAt(end with { Z = end.Z + height }).IsAir()
                      select (source.Name, end, height);
        foreach (var (name, end, height) in shallow.Take(1))
        {
            context.Warn(
                "shallow electrodes",
                $"Source {name} is grounded at {end}, within one cell ({height:G3} m) of the air. The {scheme} scheme then drives current through the air, and E may be wrong by a factor of a thousand. Leave out solver.scheme.");
        }
    }

    /// <summary>For any mesh, where a wave outlasts a few of its own lengths.</summary>
    public static void OfUndampedWaves(double frequency, PlanningContext context)
    {
        var waves = context.Earth.Materials().Select(material => Wave.In(material with { Chargeability = 0 }, frequency));
        if (frequency > 0 && waves.Any(wave => wave.SkinDepth > 3 * wave.Scale))
        {
            context.Warn(
                "undamped waves",
                $"At {frequency:G6} Hz displacement currents dominate in a material, and its waves may reflect from the mesh's boundary, which does not absorb. Compare the result with that of another mesh.");
        }
    }
}
