using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The cells that an inversion of controlled-source data can resolve: a few between sensors, and thicker with depth.</summary>
/// <remarks>The figures are empirical. They set what a model can show; docs/numerics/mesh-design.md describes the result.</remarks>
internal static class SourceModelMesh
{
    private const int MostCellsAcross = 120;
    private const double DepthGrowth = 0.1, PaddingGrowth = 0.4;

    // The cells between neighbouring receivers, their bounds in a typical offset, and how much wider than high the top cells are.
    private const double CellsInAGap = 3, FewestInAnOffset = 3, MostInAnOffset = 12, Flatness = 4;

    // In skin depths: the top cells at the highest frequency, and the depth seen at the lowest. The mesh is some such depths high.
    private const double TopCell = 0.2, DepthSeen = 1.5, DepthsCovered = 3;

    public static void Design(TensorDesign design, EarthModel earth, SensorPair[] pairs, double coarseness)
    {
        var sensors = SensorPair.Bounds(pairs);
        design.Sensors.UnionWith(SensorPair.Places(pairs));
        var highest = new AttenuationProfile(earth.Slabs(), pairs.Max(pair => pair.Frequency));
        var lowest = new AttenuationProfile(earth.Slabs(), pairs.Min(pair => pair.Frequency));
        var ground = earth.GroundAt(pairs[0].At.X, pairs[0].At.Y);
        var buried = new Interval(Math.Min(sensors.Z.Min, ground), Math.Min(sensors.Z.Max, ground));
        buried = double.IsFinite(buried.Min) ? buried : sensors.Z;

        var (typical, longest) = (pairs.Select(pair => pair.Scale).Order().ElementAt(pairs.Length / 2), pairs.Max(pair => pair.Scale));
        var spacing = Math.Max(typical / MostInAnOffset, Math.Min(Spacing(pairs) / CellsInAGap, typical / FewestInAnOffset));
        var width = coarseness * Math.Max(spacing, Math.Max(sensors.X.Length, sensors.Y.Length) / MostCellsAcross);
        var depth = Math.Max(longest / 2, Math.Min(2 * longest, buried.Min - lowest.Below(buried.Min, DepthSeen)));
        for (var axis = 0; axis < 2; axis++)
        {
            design[axis].Cover(sensors[axis].Widened(2 * Math.Max(longest, depth)));
            design[axis].Refine(sensors[axis].Widened(2 * width), width, PaddingGrowth);
        }

        // The mesh holds the whole stack of layers, so that it describes the model without them.
        var tops = earth.Layers.Select(layer => layer.Top).Where(double.IsFinite).Append(buried.Min).ToArray();
        var top = double.IsFinite(ground) ? Math.Max(ground, tops.Max()) : Math.Max(buried.Max, tops.Max()) + (DepthsCovered * depth);
        var thickness = Math.Min(width / Flatness, coarseness * (buried.Min - highest.Below(buried.Min, TopCell)));
        design[2].Cover(new(Math.Min(buried.Min - (DepthsCovered * depth), tops.Min() - depth), top));
        design[2].Refine(
            buried,
            Math.Max(thickness, buried.Length / MostCellsAcross),
            DepthGrowth * coarseness,
            buried with { Min = buried.Min - depth },
            PaddingGrowth);
        design.FollowLayers(earth);
        foreach (var body in earth.Boxes())
        {
            design.FollowSides(body.Box);
        }

        GridDesign.AlignModelMesh(design, earth);
    }

    /// <summary>The median distance in plan from a receiver to its nearest neighbour; infinite if there is only one.</summary>
    private static double Spacing(SensorPair[] pairs)
    {
        const int Sampled = 200;
        var places = pairs.Select(pair => pair.At with { Z = 0 }).Distinct().ToArray();
        double[] gaps = [.. places.Where((_, index) => index % (1 + (places.Length / Sampled)) == 0)
            .Select(place => places.Min(other => other == place ? double.PositiveInfinity : (other - place).Length())).Order()];
        return gaps[gaps.Length / 2];
    }
}
