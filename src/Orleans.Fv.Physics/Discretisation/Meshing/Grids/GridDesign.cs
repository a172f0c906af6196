using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>How finely a method needs the contacts of a grid.</summary>
/// <param name="Frequency">In Hz; zero for steady currents.</param>
/// <param name="OfLength">The width at a sharp contact, as a part of the least of its distance, its size and its skin depth.</param>
/// <param name="Growth">The growth of the width with distance from it, among the sensors and in the padding.</param>
/// <param name="Blur">No contact counts as nearer to a sensor than this.</param>
/// <param name="MostCells">The most cells that all contacts may ask for along one axis.</param>
/// <param name="Fading">The factor on the width for a part of the outline that the data feel less.</param>
internal sealed record GridResolution(
    double Frequency, double OfLength, (double Core, double Padding) Growth, double Blur, double MostCells, Func<Box, double> Fading);

/// <summary>
/// The wishes that resolve a grid's own variation around some sensors. A sharp contact is treated as the side of a body. A gentle one asks
/// for no more than the grid's own cells, and for less with distance.
/// </summary>
/// <remarks>The figures are empirical. GridAccuracyTests holds the errors that they give.</remarks>
internal sealed class GridDesign
{
    // The cells that the sharpest contact may ask for in one of the grid's, and the skin depths that count as its size.
    private const double MostInACell = 12, SkinDepths = 1.3;

    // A contact with a greater fading is not felt. A sharp one with a lesser gets a node if the axis can afford that.
    private const double Unfelt = 30, Felt = 8;

    // The least distance between other planes that get nodes, in cell widths.
    private const double Gap = 0.8;

    // Cells at a sharp contact that are wider than the grid's, and so many times wider than was asked, are worth a warning.
    private const double NotableWidening = 4;

    // The sensors that are looked from, and twice the sharp planes that a model's mesh follows along an axis.
    private const int MostSensors = 100, ModelPlanes = 40;

    private readonly GridOutline outline;
    private readonly GridResolution resolution;
    private readonly (Vector3D InModel, Vector3D InOutline)[] sensors;
    private readonly Box spread;
    private readonly Wish[][] wishes;
    private readonly double[] surfaces;

    /// <param name="outline">The grid.</param>
    /// <param name="places">Where the sensors are in the outline.</param>
    /// <param name="resolution">What the method needs.</param>
    public GridDesign(GridOutline outline, IReadOnlyCollection<Vector3D> places, GridResolution resolution)
    {
        var earth = outline.Earth;
        (this.outline, this.resolution) = (outline, resolution);
        sensors = [.. places.Where((_, index) => index % (1 + (places.Count / MostSensors)) == 0)
            .Select(at => (outline.Meshes.InModel(at), at))];
        spread = Box.Around(sensors.Select(sensor => sensor.InModel));
        Wish[] all = [.. GridContacts.Of(earth).Planes.SelectMany(WishesOf).OrderBy(wish => wish.Width)];
        wishes = [.. Enumerable.Range(0, 3).Select(axis => Array.FindAll(all, wish => wish.Axis == axis))];
        surfaces = earth.Topography is not null || earth.Grid!.IsLevel() ? [] : [.. places.Select(outline.Meshes.InModel)
            .Select(at => earth.GroundAt(at.X, at.Y)).Append(earth.HighestGround()).Where(double.IsFinite).Distinct()];
    }

    /// <summary>The places of the outline at which the sensors feel a sharp contact.</summary>
    public IEnumerable<Vector3D> SharpPlaces => wishes.SelectMany(own => own).Where(wish => wish.IsSharp).Select(wish => wish.At);

    private double[] LeastWidths => field ??= [.. Enumerable.Range(0, 3).Select(AffordableWidth)];

    /// <summary>Puts nodes on a grid's planes, as far as the cells of an inversion's model allow.</summary>
    public static void AlignModelMesh(TensorDesign design, EarthModel outline)
    {
        if (outline.GridOutline is { } grid)
        {
            var size = Box.Around(design.Sensors).Diagonal.Length() + design[2].LeastWidth(design[2].Extent);
            var evenly = new GridResolution(Frequency: 0, OfLength: 1, Growth: (1, 1), Blur: size, ModelPlanes, Fading: _ => 1);
            new GridDesign(grid, design.Sensors, evenly).Align(design);
        }
    }

    /// <param name="design">Has all its other wishes already.</param>
    /// <param name="leastWidth">No cell is asked to be narrower.</param>
    public void AddTo(TensorDesign design, double leastWidth = 0)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            Refine(design[axis], axis, Math.Max(leastWidth, LeastWidths[axis]));
        }

        Align(design);
        bool IsBlurred(Wish wish) => wish.IsSharp && LeastWidths[wish.Axis] > Math.Max(wish.CellWidth, NotableWidening * wish.Width);
        if (wishes.Any(own => own.Any(IsBlurred)))
        {
            outline.Meshes.OnRoughGrid?.Invoke();
        }
    }

    private void Align(TensorDesign design)
    {
        foreach (var surface in surfaces)
        {
            design[2].Cover(new(surface, surface));
            design[2].FollowFirst(surface);
        }

        for (var axis = 0; axis < 3; axis++)
        {
            var (own, taken) = (design[axis], new List<double>());
            foreach (var wish in wishes[axis].Where(wish => wish.IsOnAPlane).OrderByDescending(wish => wish.IsSharp))
            {
                var isFollowed = wish.IsSharp && taken.Count < resolution.MostCells / 2;
                var least = Gap * (isFollowed ? LeastWidths[axis] : own.LeastWidth(new(wish.Position, wish.Position)));
                if (taken.Exists(other => Math.Abs(other - wish.Position) < least))
                {
                    continue;
                }

                taken.Add(wish.Position);
                if (isFollowed)
                {
                    own.Follow(wish.Position);
                }
                else
                {
                    own.Prefer([wish.Position]);
                }
            }
        }
    }

    private void Refine(AxisDesign design, int axis, double leastWidth)
    {
        var core = Box.Around(sensors.Select(sensor => sensor.InOutline))[axis];
        foreach (var wish in wishes[axis])
        {
            var plane = new Interval(wish.Position, wish.Position);
            design.Refine(plane, Math.Max(leastWidth, wish.Width), resolution.Growth.Core, core, resolution.Growth.Padding);
        }
    }

    /// <summary>The least width that keeps a rough grid within the cells that an axis may have.</summary>
    private double AffordableWidth(int axis)
    {
        const double LeastStep = 1.25;
        if (wishes[axis].DistinctBy(wish => wish.Position).Count() < 2)
        {
            return 0;
        }

        for (var least = 0.0; ;)
        {
            var trial = new AxisDesign();
            trial.Cover(new(wishes[axis].Min(wish => wish.Position), wishes[axis].Max(wish => wish.Position)));
            Refine(trial, axis, least);
            if (trial.Build().Count / resolution.MostCells is not (> 1 and var excess))
            {
                return least;
            }

            least = Math.Max(least, wishes[axis][0].Width) * Math.Max(LeastStep, excess);
        }
    }

    /// <summary>What the most demanding contact of a plane asks for. Where a mesh is turned, both axes in plan cross that plane.</summary>
    private IEnumerable<Wish> WishesOf(GridPlane plane)
    {
        // A sharp contact that passes through cells needs narrower ones.
        const double LeastCosine = 0.3, Rounding = 1e-6, OffPlane = 0.5;
        var (width, place, isSharp) = (double.PositiveInfinity, default(Vector3D), false);
        foreach (var contact in plane.Contacts)
        {
            var mayBeSharp = !isSharp && contact.Contrast >= GridContacts.Sharp;
            if (!mayBeSharp && WidthAt(plane, contact, contact.Box.DistanceTo(spread), fading: 1) >= width)
            {
                continue;
            }

            var (inModel, inOutline) = sensors.MinBy(sensor => (contact.Box.Nearest(sensor.InModel) - sensor.InModel).Length());
            var nearest = contact.Box.Nearest(inModel);
            var fading = resolution.Fading(Box.Around(nearest + (inOutline - inModel)));
            var own = fading < Unfelt ? WidthAt(plane, contact, (nearest - inModel).Length(), fading) : double.PositiveInfinity;
            (width, place) = own < width ? (own, nearest) : (width, place);
            isSharp |= mayBeSharp && fading < Felt;
        }

        if (double.IsPositiveInfinity(width))
        {
            return [];
        }

        var at = outline.Meshes.InOutline(place);
        var across = 1 / plane.CellWidth * (outline.Meshes.InOutline(place + (plane.CellWidth * Vector3D.Unit(plane.Axis))) - at);
        var isOnAPlane = Enumerable.Range(0, 3).Where(axis => axis != plane.Axis).All(axis =>
            Math.Abs(outline.Meshes.InOutline(place + (plane.CellWidth * Vector3D.Unit(axis)))[plane.Axis] - at[plane.Axis]) < Rounding);
        int[] axes = plane.Axis == 2 ? [2] : [.. Enumerable.Range(0, 2).Where(axis => Math.Abs(across[axis]) > LeastCosine)];
        width *= isSharp && !isOnAPlane ? OffPlane : 1;
        return axes.Select(axis => new Wish(axis, at, width, plane.CellWidth, isSharp, isOnAPlane));
    }

    private double WidthAt(GridPlane plane, Contact contact, double distance, double fading)
    {
        var skinDepth = Math.Sqrt(2 / (MaxwellScheme.Induction(resolution.Frequency) * contact.Conductivity));
        var (range, contrast) = (Math.Max(distance, resolution.Blur), contact.Contrast);
        var width = fading * resolution.OfLength * Math.Min(range, Math.Min(contact.Size, SkinDepths * skinDepth)) / Math.Sqrt(contrast);

        // The steps of a gradient blend into it, except for a sensor that stands beside one.
        var blended = Math.Min(plane.CellWidth / (1 + (MostInACell * contrast * contrast)), resolution.OfLength * range / contrast);
        return contrast >= GridContacts.Sharp ? width : Math.Max(blended, width);
    }

    /// <summary>A width at a place of the outline, and whether the grid's plane is one of the mesh's there.</summary>
    private sealed record Wish(int Axis, Vector3D At, double Width, double CellWidth, bool IsSharp, bool IsOnAPlane)
    {
        public double Position => At[Axis];
    }
}
