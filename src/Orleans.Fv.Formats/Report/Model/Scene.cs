using System.Collections.Immutable;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The part of the ground that a report shows, and the resistivity or the polarisation anywhere in it.</summary>
internal sealed class Scene
{
    /// <summary>The depths of slices, as parts of the depth that is shown.</summary>
    public static readonly double[] SliceDepths = [0.06, 0.18, 0.36, 0.6];

    // The index at the depth of investigation, and how many such depths a picture of columns shows.
    private const double Limit = 0.5, DepthsShown = 1.25;

    // A chargeability is drawn in mV/V.
    private const double PerMille = 1000;

    private readonly InversionResult? inversion;

    // For each cell; 1 if it is fixed, and 0 without an appraisal. The first set how deep pictures reach, and the others what is pale.
    private readonly double[] indices = [];
    private double[] ownIndices = [];
    private readonly Surface? meshTop;
    private int? near;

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
            indices = OnAllCells(inversion.DoiIndex);
            ownIndices = IsGiven ? OnAllCells([]) : indices;
            meshTop = inversion.Mesh is CurvilinearMesh bent ? TopOf(bent) : null;
            (depth, focus) = inversion.Mesh is ColumnMesh columns
                ? (Math.Max(0, around.Z.Min - columns.TopOf(0).Z) + DepthShown(Enumerable.Range(0, columns.ColumnCount)), focus)
                : Appraise(plan, around, depth);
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

    public InversionResult? Inversion => inversion;

    public bool IsAirborne { get; }

    public bool IsInverted => inversion is not null;

    public bool IsAppraised => !IsGiven && inversion is { DoiIndex.IsEmpty: false };

    /// <summary>Whether its values are the chargeability in mV/V or the phase in mrad, and not the horizontal resistivity.</summary>
    public bool IsOfPolarisation { get; private set; }

    /// <summary>Whether its values are the job's, as the resistivity is for ip surveys alone.</summary>
    public bool IsGiven => inversion is null || (!IsOfPolarisation && inversion.Iterations is [{ IsOfPolarisation: true }, ..]);

    public bool HasPhase => inversion is { Phase.IsEmpty: false };

    /// <summary>The title of an axis of its values.</summary>
    public string Quantity => !IsOfPolarisation ? "Resistivity (Ωm)" : HasPhase ? "Phase (mrad)" : "Chargeability (mV/V)";

    private bool IsPolarised => inversion is null ? Earth.IsChargeable() : HasPhase || !inversion.Chargeability.IsEmpty;

    /// <summary>The same part of the ground with its chargeability or its phase; null if it has neither.</summary>
    public Scene? OfPolarisation()
    {
        if (!IsPolarised)
        {
            return null;
        }

        var scene = (Scene)MemberwiseClone();
        (scene.IsOfPolarisation, scene.ownIndices) = (true, inversion is { IpDoiIndex: [_, ..] own } ? OnAllCells(own) : indices);
        return scene;
    }

    /// <summary>The chargeability or the phase of a cell as it is drawn, by default in the first epoch.</summary>
    public double PolarisationOf(int cell, EpochModel? epoch = null) => HasPhase
        ? (epoch?.Phase ?? inversion!.Phase)[cell]
        : PerMille * (epoch?.Chargeability ?? inversion!.Chargeability)[cell];

    /// <summary>What there is at a point of a model in three dimensions.</summary>
    public Spot At(Vector3D point)
    {
        if (inversion is null)
        {
            return Of(Earth.MaterialAt(point), fade: 0);
        }

        // A curvilinear mesh is slow to search far above its top, and unsure.
        var isOutside = meshTop is null ? !inversion.Mesh.Bounds.Contains(point) : point.Z > meshTop.ElevationAt(point.X, point.Y);
        return isOutside ? Spot.Blank : OfCell((near = inversion.Mesh.Locate(point, near)).Value);
    }

    public Spot OfCell(int cell) => Material.IsAirLike(inversion!.Conductivity[cell]) ? Spot.Blank : new(
        IsOfPolarisation ? PolarisationOf(cell) : 1 / inversion.Conductivity[cell], Math.Clamp((ownIndices[cell] - 0.4) / 0.5, 0, 1), cell);

    /// <summary>What there is above the columns of a model.</summary>
    public Spot OfCover(Vector3D point) => Of(Earth.MaterialAt(point), IsAppraised ? 1 : 0);

    /// <summary>The depth of investigation in a column: the bottom of its lowest cell that the data hold, or zero.</summary>
    public double DepthSeen(int column) => DepthSeen(column, ownIndices);

    /// <summary>How deep a picture of some columns reaches. The layers go about twice as deep as the data should see.</summary>
    public double DepthShown(IEnumerable<int> columns)
    {
        var bottom = ((ColumnMesh)inversion!.Mesh).Depths.Nodes[^1];
        double[] seen = [.. columns.Select(column => DepthSeen(column, indices)).Where(depth => depth > 0).Order()];
        return !inversion.DoiIndex.IsEmpty && seen.Length > 0 ? Math.Min(bottom, DepthsShown * seen[seen.Length * 9 / 10]) : bottom / 2;
    }

    private static Surface TopOf(CurvilinearMesh mesh) =>
        new([.. mesh.Nodes.TakeLast((mesh.CellCounts[0] + 1) * (mesh.CellCounts[1] + 1)).DistinctBy(at => (at.X, at.Y))]);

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

    private Spot Of(Material material, double fade) => Material.IsAirLike(material.Conductivity.Horizontal) ? Spot.Blank
        : new(!IsOfPolarisation ? 1 / material.Conductivity.Horizontal : HasPhase ? 0 : PerMille * material.Chargeability, fade);

    private double[] OnAllCells(ImmutableArray<double> ofFreeCells)
    {
        double[] all = [.. Enumerable.Repeat(ofFreeCells.IsEmpty ? 0.0 : 1, inversion!.Mesh.CellCount)];
        foreach (var (cell, index) in inversion.FreeCells.Zip(ofFreeCells))
        {
            all[cell] = index;
        }

        return all;
    }

    private double DepthSeen(int column, double[] by)
    {
        var mesh = (ColumnMesh)inversion!.Mesh;
        return mesh.Depths.Nodes[Array.FindLastIndex(by[mesh.Cell(column, 0)..mesh.Cell(column + 1, 0)], index => index < Limit) + 1];
    }

    /// <summary>
    /// Finds how deep the data see, and where the model is most polarised, or else departs most from its start or its first epoch.
    /// </summary>
    private (double Depth, Vector3D Focus) Appraise(Box plan, Box sensors, double usualDepth)
    {
        var (mesh, seen) = (inversion!.Mesh, new List<(Vector3D At, double Strength, double Change)>());

        // Where the data hold no cell, those that they sense most still tell the depth.
        var most = indices.Min() is > Limit and var least ? (1 + least) / 2 : 0.7;
        var usual = IsPolarised
            ? inversion.FreeCells.Select(cell => Math.Abs(PolarisationOf(cell))).Order().ElementAt(inversion.FreeCells.Length / 2)
            : 0;
        foreach (var cell in inversion.FreeCells.Where(cell => indices[cell] < most))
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
