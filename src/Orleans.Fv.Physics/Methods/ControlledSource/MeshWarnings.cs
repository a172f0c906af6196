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

    /// <summary>For any mesh, where a wave outlasts a few of its own lengths.</summary>
    public static void OfUndampedWaves(double frequency, PlanningContext context)
    {
        var waves = context.Earth.Materials().Select(material => Wave.In(material, frequency));
        if (frequency > 0 && waves.Any(wave => wave.SkinDepth > 3 * wave.Scale))
        {
            context.Warn(
                "undamped waves",
                $"At {frequency:G6} Hz displacement currents dominate in a material, and its waves may reflect from the mesh's boundary, which does not absorb. Compare the result with that of another mesh.");
        }
    }
}
