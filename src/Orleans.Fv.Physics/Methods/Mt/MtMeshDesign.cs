using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// A mesh for one frequency over layers and boxes. Heights follow the skin depth of every kind of column; widths follow the sides
/// of the bodies that a station can feel. Both grow with the attenuation, so what the wave hardly reaches costs few cells.
/// </summary>
/// <remarks>The figures are empirical. MtTests and docs/accuracy.md hold the errors that they give.</remarks>
internal sealed class MtMeshDesign(EarthModel earth, Vector3D[] stations, double frequency, double coarseness)
{
    // In nepers below the stations. What lies deeper returns less than a thousandth.
    private const double Unfelt = 3.5;

    // Cells grow as exp(Fading × nepers), and may be so many times higher in a body's column.
    private const double HeightInSkinDepths = 0.1, Fading = 0.7, BodyAllowance = 1.5, Growth = 0.25, PaddingGrowth = 0.45;

    // In skin depths: how far a side counts as near the stations, the most padding for a wide core, and the mesh's least depth.
    private const double NearReach = 4, MostPadding = 10, LeastDepth = 2.5;
    private const double ReachOnSlopes = 25;

    // The field is singular at a kink of the ground, and a station on one would take all the cells.
    private const double BlursInTheSpread = 30, BlursInASkinDepth = 100;

    private readonly TensorDesign design = new();
    private readonly Box spread = Box.Around(stations);
    private readonly AttenuationProfile layers = new(earth.Slabs(), frequency);

    /// <summary>
    /// Whether the ground may still slope at the mesh's sides. The columns there then have the wrong field, and must be far.
    /// </summary>
    public bool HasSlopes { get; init; }

    public TensorDesign Create()
    {
        const double PartsOfSpread = 4, AirCellsInASkinDepth = 4, CellsBelowAFlight = 3, FewestCellsAcross = 8;
        design.Sensors.UnionWith(stations);
        var depth = layers.Below(spread.Z.Min, 1) is var reached && double.IsFinite(reached) ? spread.Z.Min - reached : 1;
        (design.Coarseness, design.Footprint) = (coarseness, depth);
        design.Blur = Math.Max(spread.Diagonal.Length() / BlursInTheSpread, depth / BlursInASkinDepth);
        var felt = earth.Boxes().Where(body => Attenuation(body.Box, depth) < Unfelt).ToArray();
        var (ground, reach) = (earth.HighestGround(), Math.Max(NearReach * depth, spread.Diagonal.Length() / PartsOfSpread));
        var core = felt.Aggregate(spread, (all, body) => Box.Around([.. Corners(all), .. Corners(Near(body.Box, reach))]));
        var grid = earth.GridOutline is { } cells ? new GridDesign(cells, stations, ResolutionOfAGrid(depth)) : null;
        core = grid?.SharpPlaces.Aggregate(core, (all, at) => all.Union(Near(Box.Around(at), reach))) ?? core;
        var padding = Math.Max(
            HasSlopes ? ReachOnSlopes * depth : 0, Math.Max(reach, Math.Min(core.Diagonal.Length(), MostPadding * depth)));

        design[2].Cover(new(Math.Min(layers.Below(spread.Z.Min, LeastDepth), core.Z.Min - Math.Min(2 * depth, padding)), spread.Z.Max));
        design[2].Refine(new(ground, ground), depth / AirCellsInASkinDepth, growth: 1);
        if (spread.Z.Max > ground)
        {
            design[2].Refine(new(ground, spread.Z.Max), coarseness * (spread.Z.Max - ground) / CellsBelowAFlight, PaddingGrowth);
        }

        design.FollowLayers(earth);
        Array.ForEach(stations, at => design[2].ReadAt(at.Z));
        RefineHeights(layers, allowance: 1);
        for (var axis = 0; axis < 2; axis++)
        {
            design[axis].Cover(core[axis].Widened(padding));
            design[axis].Refine(spread[axis], (spread[axis].Length + (HasSlopes ? reach : padding)) / FewestCellsAcross, PaddingGrowth);

            // A sensor has no weights on the mesh's sides, where a plane wave does not vanish.
            design[axis].KeepInside(spread[axis]);
        }

        foreach (var body in felt)
        {
            Refine(body, core, depth);
        }

        foreach (var column in earth.GridOutline?.Columns(stations, frequency) ?? [])
        {
            RefineHeights(column, BodyAllowance);
            design[2].Cover(new(Math.Max(column.Below(spread.Z.Min, LeastDepth), spread.Z.Min - (MostPadding * depth)), spread.Z.Min));
        }

        design[2].Cover(new(ground, ground + Math.Max(core.X.Length, core.Y.Length) + padding));
        grid?.AddTo(design);
        return design;
    }

    private static Vector3D[] Corners(Box box) => [new(box.X.Min, box.Y.Min, box.Z.Min), new(box.X.Max, box.Y.Max, box.Z.Max)];

    /// <summary>The part of a box within reach of the stations. A side beyond that, as of a sea, is none of the core.</summary>
    private Box Near(Box box, double reach)
    {
        Interval Cut(int axis)
        {
            double End(double end) => spread[axis].Widened(reach).Contains(end) ? end : Math.Clamp(end, spread[axis].Min, spread[axis].Max);
            return new(Math.Min(End(box[axis].Min), End(box[axis].Max)), Math.Max(End(box[axis].Min), End(box[axis].Max)));
        }

        return new(Cut(0), Cut(1), Cut(2));
    }

    /// <summary>
    /// From the nearest station: down through the layers, and sideways at half that rate, since the air carries the field too.
    /// </summary>
    private double Attenuation(Box box, double depth) => stations.Min(at =>
        layers.Between(at.Z, Math.Min(at.Z, box.Z.Max)) + (double.Hypot(box.X.DistanceTo(at.X), box.Y.DistanceTo(at.Y)) / (2 * depth)));

    private GridResolution ResolutionOfAGrid(double depth)
    {
        const double OfLength = 0.08, MostCells = 60;
        return new(
            frequency, coarseness * OfLength, (Growth * coarseness, PaddingGrowth * coarseness), design.Blur, MostCells / coarseness,
            part => Math.Exp(Fading * Attenuation(part, depth)));
    }

    private void RefineHeights(AttenuationProfile column, double allowance)
    {
        foreach (var (range, wave, _) in column.Strata.Where(stratum => !stratum.IsAir))
        {
            for (var z = range.Max; z > range.Min &&
                (z >= spread.Z.Min ? 0 : column.Between(z, spread.Z.Min)) is < Unfelt and var faded; z -= wave.SkinDepth / 2)
            {
                var height = allowance * coarseness * HeightInSkinDepths * wave.Scale * Math.Exp(Fading * faded);
                design[2].Refine(new(Math.Max(range.Min, z - (wave.SkinDepth / 2)), z), height, Growth * coarseness,
                    new(double.NegativeInfinity, range.Max), paddingGrowth: 1);
            }
        }
    }

    private void Refine(BoxBody body, Box core, double depth)
    {
        var (box, near) = (body.Box, Near(body.Box, NearReach * depth));
        var middle = 0.5 * (Corners(near)[0] + Corners(near)[1]);
        var place = new Vector3D(Math.Clamp(middle.X, box.X.Min, box.X.Max), Math.Clamp(middle.Y, box.Y.Min, box.Y.Max), 0);
        double[] tops = [.. earth.Layers.Select(layer => layer.Top)
            .Concat(earth.Boxes().SelectMany(other => new[] { other.Box.Z.Min, other.Box.Z.Max }))];
        var column = new EarthModel
        {
            Layers = [.. tops.Where(double.IsFinite).Distinct().OrderDescending()
            .Select(top => new Layer(top, earth.MaterialAt(place with { Z = top })))]
        };
        var fading = Math.Exp(Fading * Attenuation(box, depth));
        RefineHeights(new(column.Slabs(), frequency), BodyAllowance);
        design.FollowSides(box);
        if (body.StandsFor is not null)
        {
            FittedBodyDesign.AddTo(design, box, Wave.In(body.Material, frequency).Scale, coarseness * fading);
        }

        // The cells in a body's size, in its skin depth, and in a station's distance: at a near side, at a far one, and at the station.
        const double InSize = 14, InSkinDepth = 3, InNearDistance = 8, InFarDistance = 12, AtStation = 3, MostCells = 40, MostFlatness = 4;
        var breadth = Math.Min(box.X.Length, box.Y.Length);
        var size = Math.Min(breadth, Math.Max(box.Z.Length, breadth / MostFlatness));
        var scale = Math.Min(Wave.In(body.Material, frequency).Scale, depth);
        var finest = (body.StandsFor is null ? Math.Min(scale, size) : box.Diagonal.Length()) / MostCells;
        for (var axis = 0; axis < 3 && HasSide(box) && body.StandsFor is null; axis++)
        {
            foreach (var side in new[] { box[axis].Min, box[axis].Max }.Where(double.IsFinite))
            {
                // Charges gather on a side, and are singular at its edges; a station near one sees them closely.
                var distance = stations.Min(at => Math.Max(DistanceToSides(box, at), Math.Abs(at[axis] - side)));
                var forCharges = Math.Min(size / InSize, Math.Max(distance / InNearDistance, finest));
                var width = Math.Min(forCharges, Math.Max(scale / InSkinDepth, distance / InFarDistance));
                design[axis]
                    .Refine(new(side, side), coarseness * fading * width, Growth * coarseness, core[axis], PaddingGrowth * coarseness);
            }
        }

        foreach (var at in stations)
        {
            var width = coarseness * fading * Math.Max(DistanceToSides(box, at) / AtStation, finest);
            for (var axis = 0; axis < 3 && double.IsFinite(width); axis++)
            {
                design[axis].Refine(new(at[axis], at[axis]), axis < 2 ? width : width / 2, PaddingGrowth);
            }
        }
    }

    private static bool HasSide(Box box) => double.IsFinite(DistanceToSides(box, default));

    /// <summary>To the nearest upright side; infinite for a layer.</summary>
    private static double DistanceToSides(Box box, Vector3D at)
    {
        double To(Interval across, double position, double beside) =>
            double.Hypot(Math.Min(Math.Abs(position - across.Min), Math.Abs(position - across.Max)), beside);
        return double.Hypot(
            Math.Min(To(box.X, at.X, box.Y.DistanceTo(at.Y)), To(box.Y, at.Y, box.X.DistanceTo(at.X))), box.Z.DistanceTo(at.Z));
    }
}
