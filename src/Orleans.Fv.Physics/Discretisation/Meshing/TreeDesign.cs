using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Makes an octree from the wishes along three axes. A cell is split where all three ask for less, and only near a sensor or the
/// boundary of a body: a tensor mesh's fine planes, which run out to its sides, are what an octree saves.
/// </summary>
/// <remarks>The figures are empirical. MeshKinds.AccuracyTests holds the errors that they give.</remarks>
internal sealed class TreeDesign(TensorDesign design, EarthModel earth, EarthModel outline)
{
    private const int MostLevels = 17, MostCells = 3_000_000, CellsAddedByASplit = 7;

    // A cell may be this much wider than is asked, since halving overshoots by up to two.
    private const double Allowance = 1.42;

    // Cells are flatter than the wishes alone would make them, since interfaces are mostly level and cannot all be followed.
    private const double Flattening = 1.5, MostFlatness = 8;

    private readonly Dictionary<(int Axis, Interval Range), double> widths = [];
    private readonly Vector3D[] sensors = [.. design.Sensors];
    private readonly double level = new[] { outline.HighestGround(), design[2].Extent.Max, 0 }.First(double.IsFinite);
    private int splits;

    /// <summary>Cells are never asked to be narrower than this part of their distance from every sensor and body.</summary>
    private double OfDistance => design.Widening * (design.IsForPotentials ? 0.22 : 0.3);

    public TreeMesh Build()
    {
        var extent = new Box(design[0].Extent, design[1].Extent, design[2].Extent);
        var reach = Math.Max(extent.X.Length, extent.Y.Length);
        double UpperQuartile(int axis) =>
            sensors.DefaultIfEmpty().Select(at => Width(axis, Box.Around(at)[axis])).Order().ElementAt(3 * sensors.Length / 4);
        var width = Math.Max(Math.Min(Width(0, extent.X), Width(1, extent.Y)), reach / (1 << MostLevels));
        var flatness = Flattening * Math.Max(UpperQuartile(0), UpperQuartile(1)) / UpperQuartile(2);
        var height = width / Math.Clamp(flatness, 1, design.IsForPotentials ? 1 : MostFlatness);

        // The first interface below the ground falls on the faces of all cells that are not higher than it is deep.
        if (outline.Layers.Select(layer => level - layer.Top).FirstOrDefault(depth => depth > height / 2) is > 0 and var thickness)
        {
            height = thickness / Math.Pow(2, Math.Round(Math.Log2(thickness / height)));
        }

        // The ground halves the tree, or is its top where there is no need of air.
        var below = PowerOfTwo(Math.Max(level - extent.Z.Min, extent.Z.Max - level) / height);
        var (across, above) = (PowerOfTwo(reach / width), extent.Z.Max > level ? below : 0);
        Axis Line(double anchor, double step, int before, int after) =>
            new([.. Enumerable.Range(-before, before + after + 1).Select(i => anchor + (i * step))]);
        Axis Plan(int axis)
        {
            // A node lies on a sensor, and so on all that are a whole number of cells away.
            var anchor = sensors.DefaultIfEmpty().MinBy(sensor => Math.Abs(sensor[axis] - extent.Centre[axis]))[axis];
            return Line(anchor - (Math.Round((anchor - extent.Centre[axis]) / width) * width), width, across / 2, across / 2);
        }

        return TreeMesh.Refine([Plan(0), Plan(1), Line(level, height, below, above)], cell => Splits(cell, width / height));
    }

    private static int PowerOfTwo(double least) => 1 << Math.Clamp((int)Math.Ceiling(Math.Log2(least)), 2, MostLevels + 3);

    private double Width(int axis, Interval range) =>
        widths.TryGetValue((axis, range), out var known) ? known : widths[(axis, range)] = design[axis].LeastWidth(range);

    private bool Splits(Box cell, double flatness)
    {
        var size = cell.X.Length / Allowance;
        if (size <= Math.Max(Math.Max(Width(0, cell.X), Width(1, cell.Y)), flatness * Width(2, cell.Z)) &&
            !(cell.Z.Min < level && level < cell.Z.Max && earth.Topography is null))
        {
            return false;
        }

        var isNear = Array.Exists(sensors, sensor => OfDistance * cell.DistanceTo(Box.Around(sensor)) < size) ||
            earth.Bodies.Any(body =>
                OfDistance * (body.DistanceToBoundary(cell.Centre) - (cell.Diagonal.Length() / 2)) < size && body is not LayerBody);
        return isNear && (++splits < MostCells / CellsAddedByASplit ? true : throw new InputException(
            $"The octree would have more than {MostCells / 1_000_000} million cells. Set mesh.accuracy to coarse, split the survey, or use a tensor mesh."));
    }
}
