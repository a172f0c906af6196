using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The part of the ground that a report opens on, and the sensors in it.</summary>
internal sealed class Scene
{
    // The index at the depth of investigation.
    private const double Limit = 0.5;

    private readonly InversionResult? inversion;

    public Scene(Job job, JobResult? result)
    {
        (Earth, inversion, Surveys) =
            (job.Simulation.Earth, result?.Inversion, result?.Design is { } design ? [design.Survey] : [.. job.Simulation.Surveys]);
        Earth = (job, inversion?.StartResistivity) is (InversionJob { Start: { } start }, { } found) ? start.Apply(Earth, found) : Earth;
        Sensors = Elevations.Sensors(job.Simulation with { Surveys = [.. Surveys] });
        IsAirborne = Array.TrueForAll(Sensors, at => SurveyVantage.IsFlown(Earth, at));
        var around = Box.Around(Sensors);
        var size = Math.Max(1, around.Diagonal.Length());
        var (plan, depth, focus) = (around.Widened(0.15 * size), size / 3, around.Centre);
        if (inversion is not null)
        {
            // The layers of columns go about twice as deep as the data should see.
            (depth, focus) = inversion.Mesh is ColumnMesh columns
                ? (Math.Max(0, around.Z.Min - columns.TopOf(0).Z) + (columns.Depths.Nodes[^1] / 2), focus)
                : Appraise(plan, around, depth);
        }
        else if (Features(job).Where(box => box.DistanceTo(around) < 3 * size).ToArray() is [var first, ..] features)
        {
            plan = features.Aggregate(plan, (all, box) => all.Union(Clipped(box, around.Widened(size)).Widened(0.05 * size)));

            // Of a body without a bottom it is enough to see the top.
            var lowest = features.Min(box => double.IsFinite(box.Z.Min) ? box.Z.Min : box.Z.Max);
            (depth, focus) = (Math.Max(depth, 1.25 * Math.Min(3 * size, around.Z.Min - lowest)), Clipped(first, plan).Centre);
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

    /// <summary>The elevation of the ground at the focus, or of the lowest sensor if that is less.</summary>
    public double Ground { get; }

    public InversionResult? Inversion => inversion;

    public bool IsAirborne { get; }

    private bool IsPolarised => !inversion!.Phase.IsEmpty || !inversion.Chargeability.IsEmpty;

    private static IEnumerable<Box> Features(Job job) =>
        job.Simulation.Earth.Boxes().Select(body => body.Box).Concat(job switch
        {
            DesignJob { Target: DesignTarget.Scenarios } design => design.Scenarios.SelectMany(one => one.Boxes()).Select(body => body.Box),
            DesignJob design => [design.Region],
            _ => [],
        });

    private static Box Clipped(Box box, Box to)
    {
        static Interval Clip(Interval range, Interval to) =>
            new(Math.Clamp(range.Min, to.Min, to.Max), Math.Clamp(range.Max, to.Min, to.Max));
        return new(Clip(box.X, to.X), Clip(box.Y, to.Y), Clip(box.Z, to.Z));
    }

    /// <summary>In mrad or in mV/V.</summary>
    private double PolarisationOf(int cell) =>
        inversion!.Phase.IsEmpty ? ShownArrays.PerMille * inversion.Chargeability[cell] : inversion.Phase[cell];

    /// <summary>
    /// Finds how deep the data see, and where the model is most polarised, or else departs most from its start or its first epoch.
    /// </summary>
    private (double Depth, Vector3D Focus) Appraise(Box plan, Box sensors, double usualDepth)
    {
        var (mesh, seen) = (inversion!.Mesh, new List<(Vector3D At, double Strength, double Change)>());

        // Where the data hold no cell, those that they sense most still tell the depth.
        var most = inversion.DoiIndex.DefaultIfEmpty().Min() is > Limit and var least ? (1 + least) / 2 : 0.7;
        var usual = IsPolarised
            ? inversion.FreeCells.Select(cell => Math.Abs(PolarisationOf(cell))).Order().ElementAt(inversion.FreeCells.Length / 2)
            : 0;
        foreach (var cell in inversion.FreeCells.Where((_, place) => inversion.DoiIndex.IsEmpty || inversion.DoiIndex[place] < most))
        {
            var at = mesh.CellCentre(cell);
            if (plan.X.Contains(at.X) && plan.Y.Contains(at.Y) && (!inversion.DoiIndex.IsEmpty || at.Z > sensors.Z.Min - usualDepth))
            {
                double Departure(double conductivity) => Material.IsAirLike(conductivity)
                    ? 0
                    : Math.Abs(Math.Log(inversion.Conductivity[cell] / conductivity)) * Math.Pow(mesh.CellVolume(cell), 0.1);
                var strength = Departure(Earth.MaterialAt(at).Conductivity.Horizontal);
                var polarisation = IsPolarised
                    ? Math.Log((1 + Math.Abs(PolarisationOf(cell))) / (1 + usual)) * Math.Pow(mesh.CellVolume(cell), 0.1)
                    : 0;
                seen.Add((at, Math.Max(strength, polarisation), IsPolarised ? polarisation
                    : inversion.Epochs.IsEmpty ? strength
                    : inversion.Epochs.Max(epoch => Departure(epoch.Conductivity[cell]))));
            }
        }

        // Deep down, large volumes are sensed that the inversion has left alone.
        var strongest = seen.Select(cell => cell.Strength).DefaultIfEmpty().Max();
        var lowest = seen.Where(cell => cell.Strength >= 0.15 * strongest).Select(cell => cell.At.Z)
            .DefaultIfEmpty(sensors.Z.Min - usualDepth).Min();
        return (1.3 * (sensors.Z.Min - lowest) is > 0 and var depth
            ? depth
            : usualDepth, Clipped(Box.Around(seen.Count > 0 ? seen.MaxBy(cell => cell.Change).At : sensors.Centre), sensors).Centre);
    }
}
