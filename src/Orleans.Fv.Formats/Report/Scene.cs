using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The part of the ground that a report shows, and the resistivity anywhere in it.</summary>
internal sealed class Scene
{
    private readonly InversionResult? inversion;
    private readonly double[] fades = [];
    private readonly Surface? meshTop;
    private int? near;

    public Scene(Job job, JobResult result)
    {
        (Earth, inversion, Surveys) =
            (job.Simulation.Earth, result.Inversion, result.Design is { } design ? [design.Survey] : [.. job.Simulation.Surveys]);
        Earth = (job, inversion?.StartResistivity) is (InversionJob { Start: { } start }, { } found) ? start.Apply(Earth, found) : Earth;
        Sensors = Elevations.Sensors(job.Simulation with { Surveys = [.. Surveys] });
        var around = Box.Around(Sensors);
        var size = Math.Max(1, around.Diagonal.Length());
        var (plan, depth, focus) = (around.Widened(0.15 * size), size / 3, around.Centre);
        if (inversion is not null)
        {
            fades = [.. Enumerable.Repeat(IsAppraised ? 1.0 : 0, inversion.Mesh.CellCount)];
            meshTop = inversion.Mesh is CurvilinearMesh bent ? TopOf(bent) : null;
            (depth, focus) = Appraise(plan, around, depth);
        }
        else if (Features(job).Where(box => box.DistanceTo(around) < 3 * size).ToArray() is [var first, ..] features)
        {
            plan = features.Aggregate(plan, (all, box) => all.Union(Clipped(box, around.Widened(size)).Widened(0.05 * size)));
            (depth, focus) = (Math.Max(depth, 1.25 * (around.Z.Min - features.Min(box => Clipped(box, around.Widened(3 * size)).Z.Min))),
                Clipped(first, plan).Centre);
        }
        else
        {
            depth = Math.Max(
                depth, Math.Min(50 * size, 1.3 * (around.Z.Min - Earth.Layers.Select(layer => layer.Top).Append(around.Z.Min).Min())));
        }

        // A few soundings close together still get a section of some width.
        var ground = Earth.GroundAt(focus.X, focus.Y);
        var top = Math.Max(around.Z.Max, ground < around.Z.Max + depth ? ground : around.Z.Max);
        Interval Wide(Interval range) => range.Widened(Math.Max(0, depth - range.Length) / 2);
        (Window, Focus) = (new(Wide(plan.X), Wide(plan.Y), new(around.Z.Min - depth, top + (0.03 * depth))), focus);
        Ground = Math.Min(around.Z.Min, double.IsFinite(ground) ? ground : around.Z.Min);
    }

    public EarthModel Earth { get; }

    public Survey[] Surveys { get; }

    public Vector3D[] Sensors { get; }

    public Box Window { get; }

    /// <summary>Where the sections cross: in the strongest anomaly, or the first body.</summary>
    public Vector3D Focus { get; }

    /// <summary>The elevation from which the depths of slices count.</summary>
    public double Ground { get; }

    public bool IsInverted => inversion is not null;

    public bool IsAppraised => inversion is { DoiIndex.IsEmpty: false };

    /// <summary>The horizontal resistivity, or NaN in air; and how little the data say there, from 0 to 1.</summary>
    public (double Resistivity, double Fade) At(Vector3D point)
    {
        // A curvilinear mesh is slow to search far above its top, and unsure.
        if (inversion is not null &&
            (meshTop is null ? !inversion.Mesh.Bounds.Contains(point) : point.Z > meshTop.ElevationAt(point.X, point.Y)))
        {
            return (double.NaN, 0);
        }

        near = inversion?.Mesh.Locate(point, near);
        var conductivity = inversion?.Conductivity[near!.Value] ?? Earth.MaterialAt(point).Conductivity.Horizontal;
        return Material.IsAirLike(conductivity) ? (double.NaN, 0) : (1 / conductivity, inversion is null ? 0 : fades[near!.Value]);
    }

    private static Surface TopOf(CurvilinearMesh mesh) =>
        new([.. mesh.Nodes.TakeLast((mesh.CellCounts[0] + 1) * (mesh.CellCounts[1] + 1)).DistinctBy(at => (at.X, at.Y))]);

    private static IEnumerable<Box> Features(Job job) =>
        job.Simulation.Earth.Boxes().Select(body => body.Box).Concat(job is DesignJob design ? [design.Region] : []);

    private static Box Clipped(Box box, Box to)
    {
        static Interval Clip(Interval range, Interval to) =>
            new(Math.Clamp(range.Min, to.Min, to.Max), Math.Clamp(range.Max, to.Min, to.Max));
        return new(Clip(box.X, to.X), Clip(box.Y, to.Y), Clip(box.Z, to.Z));
    }

    /// <summary>Sets the fades, and finds how deep the data see and where the model departs most from its start.</summary>
    private (double Depth, Vector3D Focus) Appraise(Box plan, Box sensors, double usualDepth)
    {
        var (mesh, seen) = (inversion!.Mesh, new List<(Vector3D At, double Strength)>());
        foreach (var (place, cell) in inversion.FreeCells.Index())
        {
            var (index, at) = (IsAppraised ? inversion.DoiIndex[place] : 0, mesh.CellCentre(cell));
            fades[cell] = Math.Clamp((index - 0.4) / 0.5, 0, 1);
            if (index < 0.7 && plan.X.Contains(at.X) && plan.Y.Contains(at.Y) && (IsAppraised || at.Z > sensors.Z.Min - usualDepth))
            {
                var change = Math.Log(inversion.Conductivity[cell] / Earth.MaterialAt(at).Conductivity.Horizontal);
                seen.Add((at, Material.IsAirLike(Earth.MaterialAt(at).Conductivity.Horizontal)
                    ? 0
                    : Math.Abs(change) * Math.Pow(mesh.CellVolume(cell), 0.1)));
            }
        }

        // Deep down, large volumes are sensed that the inversion has left alone.
        var strongest = seen.Count > 0 ? seen.MaxBy(cell => cell.Strength) : (At: sensors.Centre, Strength: 0);
        var lowest = seen.Where(cell => cell.Strength >= 0.15 * strongest.Strength).Select(cell => cell.At.Z)
            .DefaultIfEmpty(sensors.Z.Min - usualDepth).Min();
        return (1.3 * (sensors.Z.Min - lowest) is > 0 and var depth
            ? depth
            : usualDepth, Clipped(Box.Around(strongest.At), sensors).Centre);
    }
}
