using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The mesh that some DC data need. Lengths are measured in the coordinates that make the ground isotropic.</summary>
/// <remarks>The figures are empirical. DcAccuracyTests holds the errors that they give.</remarks>
internal sealed class DcMeshDesign
{
    // The vertical axis is the shortest, so finer cells cost least there.
    private const double VerticalShare = 0.6;

    // Nodes go to the electrodes unless that makes an axis longer by more than this factor.
    private const double PriceOfFollowing = 1.4;

    private readonly MeshFactory meshes;
    private readonly EarthModel earth;
    private readonly DcResolution resolution;
    private readonly Vector3D stretch;
    private readonly ElectrodeScale[] electrodes;
    private readonly Box extent;
    private readonly double size;
    private readonly GridDesign? grid;

    // No cell is asked to be narrower. It is raised when the mesh would be too large.
    private double floor;

    public DcMeshDesign(IReadOnlyList<DcDatum> data, MeshFactory meshes, DcResolution resolution)
    {
        (this.meshes, earth, this.resolution) = (meshes, meshes.Outline, resolution);
        stretch = UniformGround.StretchAt(earth, data.SelectMany(datum => new[] { datum.A, datum.M }));
        electrodes = [.. ElectrodeScale.Of(data, stretch).Select(WithThinCover)];
        var box = Box.Around(electrodes.Select(electrode => electrode.At));
        size = UniformGround.Distance(box.Diagonal, stretch);

        // The padding is some channel lengths, bounded in sizes of the layout. Only pole-pole data feel the potential far away.
        const double Channels = 4;
        var (least, most) = data.Any(datum => datum is { B: null, N: null }) ? (40, 3000) : (6, 30);
        var reach = Math.Clamp(Channels * electrodes.Max(electrode => earth.ChannelLength(electrode.At)), least * size, most * size);
        var z = box.Z.Widened(reach * stretch.Z * earth.Slabs().Max(bed => Math.Max(1, Flattening(bed.Material))));
        extent = new(
            box.X.Widened(reach * stretch.X), box.Y.Widened(reach * stretch.Y), z with { Max = Math.Min(z.Max, earth.HighestGround()) });
        grid = earth.GridOutline is { } cells
            ? new(cells, [.. electrodes.Select(electrode => electrode.At)], ResolutionOfAGrid(box))
            : null;
    }

    public DcResolution Resolution => resolution;

    /// <summary>The size of the mesh, which may be too large to build.</summary>
    public double Cells => Axes().Aggregate(1.0, (cells, axis) => cells * axis.Count);

    /// <summary>Whether cells had to be made as wide as the distance between some electrodes.</summary>
    public bool FallsShort => electrodes.Any(electrode => floor > electrode.Nearest);

    private double MedianSpacing => electrodes.Select(electrode => electrode.Nearest).Order().ElementAt(electrodes.Length / 2);

    /// <summary>Widens the narrowest cells until the mesh is no larger than a limit, or they are as wide as they can usefully be.</summary>
    public DcMeshDesign LimitedTo(double cells)
    {
        const double FewestCellsAcross = 10, Step = 1.2;
        while (Cells > cells && floor < size / FewestCellsAcross)
        {
            floor = Step * Math.Max(floor, electrodes.Min(electrode => electrode.Nearest) / resolution.CellsPerSpacing);
        }

        return this;
    }

    public void AddTo(TensorDesign design)
    {
        AddWishes(design, followed: false);
        (design.IsForPotentials, design.Coarseness) = (true, resolution.ShapeCoarseness);
        design.Blur = MedianSpacing;
        var (free, followed) = (Axes(followed: false), Axes(followed: true));
        for (var axis = 0; axis < 3; axis++)
        {
            if (IsWorthFollowing(free[axis], followed[axis]))
            {
                Array.ForEach(electrodes, electrode => design[axis].Follow(electrode.At[axis]));
            }
        }
    }

    private bool IsWorthFollowing(Axis free, Axis followed) =>
        (floor == 0 || resolution.FollowsWhenCoarsened) && followed.Count <= PriceOfFollowing * free.Count;

    private Axis[] Axes() =>
        [.. Axes(followed: false).Zip(Axes(followed: true), (free, followed) => IsWorthFollowing(free, followed) ? followed : free)];

    private Axis[] Axes(bool followed)
    {
        var design = new TensorDesign();
        AddWishes(design, followed);
        return design.BuildAxes();
    }

    private void AddWishes(TensorDesign design, bool followed)
    {
        design.Sensors.UnionWith(electrodes.Select(electrode => electrode.At));
        design.FollowLayers(earth);
        foreach (var body in earth.Boxes())
        {
            design.FollowSides(body.Box);
            RefineAround(design, body);
        }

        const double NotableFlattening = 0.8;
        foreach (var bed in earth.Slabs().Where(bed => Flattening(bed.Material) < NotableFlattening))
        {
            foreach (var side in new[] { bed.Box.Z.Min, bed.Box.Z.Max }.Where(extent.Z.Contains))
            {
                var range = electrodes.Min(electrode => Math.Max(electrode.Nearest, Math.Abs(electrode.At.Z - side) / stretch.Z));
                Refine(design, 2, side, Flattening(bed.Material) * range, size / 2);
            }
        }

        for (var axis = 0; axis < 3; axis++)
        {
            design[axis].Cover(extent[axis]);
            foreach (var (at, nearest, farthest) in electrodes)
            {
                Refine(design, axis, at[axis], nearest, farthest / 2);
                if (followed)
                {
                    design[axis].Follow(at[axis]);
                }
            }
        }

        grid?.AddTo(design, floor);
    }

    /// <summary>A datum feels little beyond half its own length. The cells of a grid may add half as many as the electrodes have.</summary>
    private GridResolution ResolutionOfAGrid(Box layout)
    {
        const double OfSpacing = 0.5, BlursInASpacing = 3, LeastSpacings = 12, SpacingsForAnElectrode = 1.5;
        var (spacing, length) = (MedianSpacing, electrodes.Max(electrode => electrode.Farthest));
        return new(
            Frequency: 0,
            OfSpacing / resolution.CellsPerSpacing,
            (resolution.Growth, resolution.PaddingGrowth),
            spacing / BlursInASpacing,
            resolution.CellsPerSpacing * (LeastSpacings + (SpacingsForAnElectrode * size / spacing)),
            part => 1 + Math.Pow(2 * part.DistanceTo(layout) / length, 2));
    }

    private void Refine(TensorDesign design, int axis, double position, double scale, double core)
    {
        var (at, share) = (new Interval(position, position), axis == 2 ? VerticalShare : 1);
        var width = Math.Max(scale / resolution.CellsPerSpacing, floor) * stretch[axis];
        design[axis].Refine(at, share * width, share * resolution.Growth, at.Widened(core * stretch[axis]), resolution.PaddingGrowth);
    }

    /// <summary>The factor by which a material's anisotropy scales the depth of a field, beside the ground at the electrodes.</summary>
    private double Flattening(Material material) => material.Conducts() && material.Conductivity is var tensor
        ? Math.Sqrt(tensor.Zz / Math.Sqrt(tensor.Xx * tensor.Yy) * stretch.X * stretch.Y) / stretch.Z
        : 1;

    /// <summary>Charge gathers on the sides of a body; it matters as far as the body is large and near.</summary>
    private void RefineAround(TensorDesign design, BoxBody solid)
    {
        const double FeltBreadths = 10, ReliefWithoutInduction = 1.6;
        var body = solid.Box;
        var breadth = Enumerable.Range(0, 3).Select(axis => body[axis].Length / stretch[axis]).Order().ElementAt(1);
        var range = electrodes.Min(electrode => Math.Max(electrode.Nearest, body.DistanceTo(Box.Around(electrode.At))));
        if (range < FeltBreadths * breadth && range < size)
        {
            if (solid.StandsFor is not null)
            {
                var coarseness = ReliefWithoutInduction * resolution.ShapeCoarseness * Math.Max(1, range / breadth);
                FittedBodyDesign.AddTo(design, body, double.PositiveInfinity, coarseness);
            }

            for (var axis = 0; axis < 3; axis++)
            {
                foreach (var side in new[] { body[axis].Min, body[axis].Max }.Where(extent[axis].Contains))
                {
                    var distance = electrodes.Min(electrode => Math.Abs(electrode.At[axis] - side)) / stretch[axis];
                    Refine(design, axis, side, Math.Min(Math.Max(range, distance), breadth), 0);
                }
            }
        }
    }

    /// <summary>In a resistive bed on a conductor the potential dies off over the bed's thickness, which cells must then resolve.</summary>
    private ElectrodeScale WithThinCover(ElectrodeScale electrode)
    {
        // The contrast that makes a conductor, the offset in thicknesses up to which a cover matters, and the most that it refines.
        const double Contrast = 3, FeltThicknesses = 7, MostRefinement = 4;
        var column = earth.Column(electrode.At);
        var place = column.FindLastIndex(piece => piece.Z.Contains(electrode.At.Z));
        if (place < 0 || !column.Skip(place + 1).Any(piece => piece.Conductivity.Xx > Contrast * column[place].Conductivity.Xx))
        {
            return electrode;
        }

        var conductor = column.Skip(place + 1).First(piece => piece.Conductivity.Xx > Contrast * column[place].Conductivity.Xx);
        var thickness = meshes.Thickness(electrode.At, new(conductor.Z.Max, column[place].Z.Max)) / stretch.Z;
        return electrode.Nearest < FeltThicknesses * thickness
            ? electrode with { Nearest = Math.Min(electrode.Nearest, Math.Max(thickness, electrode.Nearest / MostRefinement)) }
            : electrode;
    }
}
