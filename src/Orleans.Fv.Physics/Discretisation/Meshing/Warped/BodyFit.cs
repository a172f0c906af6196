using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// A box of the outline that is bent into a body: sheared onto a plate, or rounded into a sphere or a cylinder. Its faces then lie on
/// the body's own, so that no cell holds both body and host, however thin the body is.
/// </summary>
/// <param name="Body">The body.</param>
/// <param name="Box">The box.</param>
/// <param name="Target">Where a point of the box has to go in the outline.</param>
internal sealed record BodyFit(Body Body, Box Box, Func<Vector3D, Vector3D> Target)
{
    // A cube of this part of a ball's diameter has to move about as far at its corners as at its faces.
    private const double SideOfADiameter = 0.75;

    // A plate that dips more steeply, in degrees, is followed by upright planes of the mesh, and a flatter one by its levels.
    private const double SteepDip = 45;

    // A move dies away over so many times its length, which keeps the cells around the body in shape.
    private const double Fading = 4;

    // The say of a body in where its own nodes go.
    private const double WholeClaim = 1e12;

    /// <summary>Whether the whole box becomes the body.</summary>
    public bool IsExact { get; private init; } = true;

    /// <summary>The longest moves along the three axes.</summary>
    private Vector3D Longest { get; } = Box.Lattice().Select(at => Target(at) - at).Aggregate(default(Vector3D), (most, move) =>
        new(Math.Max(most.X, Math.Abs(move.X)), Math.Max(most.Y, Math.Abs(move.Y)), Math.Max(most.Z, Math.Abs(move.Z))));

    /// <summary>The levels, above and below, that have to stay where they are.</summary>
    private Interval Room { get; init; } = Interval.All;

    /// <summary>
    /// The fit of a body, or null if it has none: a sphere that the ground cuts, or a box that level planes follow anyway.
    /// </summary>
    public static BodyFit? Of(Body body, WarpedFrame frame)
    {
        var fit = body switch
        {
            SphereBody sphere => OfSphere(sphere, frame),
            CylinderBody cylinder => OfCylinder(cylinder, frame),
            SlabBody slab when Math.Abs(Frame.Dipping(slab.Dip, slab.Azimuth).Z.Z) < double.CosPi(SteepDip / 180) =>
                OfSteepPlate(slab, frame),
            SlabBody slab => OfFlatPlate(slab, frame),
            BoxBody box => OfBox(box, frame),
            _ => null,
        };
        if (fit is null || !(fit.Box.Z.Length > 0))
        {
            return null;
        }

        var reached = Box.Around(fit.Box.Lattice().Select(fit.Target)).Z.Union(fit.Box.Z);
        var levels = frame.Surfaces.Levels;
        var room = new Interval(
            levels.Where(level => level < reached.Min).DefaultIfEmpty(double.NegativeInfinity).Max(),
            levels.Where(level => level >= reached.Max).DefaultIfEmpty(double.PositiveInfinity).Min());
        return reached.Max <= frame.Ceiling ? fit with { Room = room } : null;
    }

    /// <summary>
    /// The fit for the nodes of a mesh. Those of a round body lie a little outside it, so that its chords hold its volume.
    /// </summary>
    public BodyFit On(TensorMesh straight)
    {
        // A chord over an angle θ lies θ²/12 of the radius inside its arc on average, and a side of the box makes a right angle.
        double Sag(int axis) => Enumerable.Range(0, straight.Axes[axis].Count)
            .Select(cell => straight.Axes[axis].Cell(cell).Overlap(Box[axis]))
            .Sum(width => Math.Pow(width / Box[axis].Length, 3)) * Math.PI * Math.PI / 48;
        var swelling = Body switch { SphereBody => (Sag(0) + Sag(1) + Sag(2)) * 2 / 3, CylinderBody => (Sag(0) + Sag(1)) / 2, _ => 0 };
        Vector3D Swollen(Vector3D at) => at + (swelling * (Body is SphereBody ? at - Box.Centre : (at - Box.Centre) with { Z = 0 }));
        return swelling == 0 ? this : this with { Target = at => Swollen(Target(at)) };
    }

    /// <summary>How a point of the outline moves, and how much this body has to say in that.</summary>
    public (Vector3D Move, double Claim) At(Vector3D point)
    {
        var nearest = Box.Nearest(point);
        var (offset, reach) = (point - nearest, Fading * Longest.Length());
        var share = 1 - (offset.Length() / reach);
        if (!(share > 0))
        {
            // A body that needs no move still has to keep those of others out.
            return (default, offset == default ? WholeClaim : 0);
        }

        // A kink in the move would be one in the field on the straight twin, and spoil the readings near it.
        share *= share * (3 - (2 * share));
        var gap = offset.Z > 0 ? Room.Max - Box.Z.Max : Box.Z.Min - Room.Min;
        var upright = offset.Z == 0 ? share : Math.Min(share, Math.Max(0, 1 - (Math.Abs(offset.Z) / gap)));
        var move = Target(nearest) - nearest;
        return (new(share * move.X, share * move.Y, upright * move.Z), share / Math.Max(1 - share, 1 / WholeClaim));
    }

    /// <summary>Maps the cube [−1, 1]³ onto the unit ball, and its middle square onto the disc.</summary>
    private static Vector3D Rounded(Vector3D at)
    {
        static double Drawn(double own, double one, double other) =>
            own * Math.Sqrt(1 - (one * one / 2) - (other * other / 2) + (one * one * other * other / 3));

        // By itself that would flatten the cells in the corners, so the inside is drawn towards the centre.
        const double Drawing = 0.15;
        var depth = 1 - Math.Max(Math.Abs(at.X), Math.Max(Math.Abs(at.Y), Math.Abs(at.Z)));
        return (1 - (Drawing * depth)) * new Vector3D(Drawn(at.X, at.Y, at.Z), Drawn(at.Y, at.Z, at.X), Drawn(at.Z, at.X, at.Y));
    }

    private static Vector3D Within(Box box, Vector3D at) => new(
        (2 * (at.X - box.X.Min) / box.X.Length) - 1,
        (2 * (at.Y - box.Y.Min) / box.Y.Length) - 1,
        (2 * (at.Z - box.Z.Min) / box.Z.Length) - 1);

    private static BodyFit OfSphere(SphereBody sphere, WarpedFrame frame)
    {
        var (half, centre) = (SideOfADiameter * sphere.Radius, frame.Plan.FromMap(sphere.Centre));
        var box = Box.Around(centre).Widened(half) with { Z = frame.LevelsOf(sphere.Centre, Box.Around(centre).Widened(half).Z) };
        return new(sphere, box, at => frame.ToOutline(frame.Plan.ToMap(centre + (sphere.Radius * Rounded(Within(box, at))))));
    }

    /// <summary>Its ends are left to the levels, so only its mantle is followed.</summary>
    private static BodyFit? OfCylinder(CylinderBody cylinder, WarpedFrame frame)
    {
        var onMap = new Vector3D(cylinder.X, cylinder.Y, 0);
        var (centre, levels) = (frame.Plan.FromMap(onMap), frame.LevelsOf(onMap, cylinder.Z));
        var box = Box.Around(centre).Widened(SideOfADiameter * cylinder.Radius) with { Z = frame.Clipped(levels) };
        return new(cylinder, box, at => (centre + (cylinder.Radius * Rounded(Within(box, at) with { Z = 0 }))) with { Z = at.Z });
    }

    /// <summary>Nodes move only sideways, so the levels keep their surfaces even where the plate crosses them.</summary>
    private static BodyFit OfSteepPlate(SlabBody slab, WarpedFrame frame)
    {
        const int Steps = 12;
        var axes = Frame.Dipping(slab.Dip, slab.Azimuth);
        var (down, across) = (1 / axes.X.Z * axes.X, 1 / (1 - (axes.Z.Z * axes.Z.Z)) * (axes.Z with { Z = 0 }));
        var (box, inPlan) = InPlan(slab.Centre, slab.Size.Y / 2 * axes.Y, slab.Size.Z / 2 * across, frame);
        var levels = Box.Around(new[] { -0.5, 0.5 }.Select(side => frame.ToOutline(slab.Centre + (side * slab.Size.X * axes.X)))).Z;
        return new(slab, box with { Z = frame.Clipped(levels) }, at =>
        {
            // The level's elevation depends on where the node ends up.
            var onMap = inPlan(at);
            for (var step = 0; step < Steps; step++)
            {
                onMap = inPlan(at) + ((frame.ElevationOf(onMap, at.Z) - slab.Centre.Z) * down);
            }

            return frame.Plan.FromMap(onMap) with { Z = at.Z };
        });
    }

    private static BodyFit OfFlatPlate(SlabBody slab, WarpedFrame frame)
    {
        // What would rise above the ground stops short of it by this part of the plate's depth, and is left to the averages.
        const double Cover = 0.02;
        var axes = Frame.Dipping(slab.Dip, slab.Azimuth);
        var (box, inPlan) = InPlan(slab.Centre, slab.Size.Y / 2 * axes.Y, slab.Size.X / 2 * axes.X, frame);
        var halfHeight = slab.Size.Z / 2 / Math.Abs(axes.Z.Z);
        box = box with { Z = frame.LevelsOf(slab.Centre, Box.Around(slab.Centre).Widened(halfHeight).Z) };
        Vector3D OnPlate(Vector3D at) => inPlan(at) + new Vector3D(0, 0, halfHeight * Within(box, at).Z);
        return new(slab, box, at =>
        {
            var target = frame.ToOutline(OnPlate(at));
            return double.IsFinite(frame.Ceiling)
                ? target with { Z = Math.Min(target.Z, double.Lerp(frame.Ceiling, at.Z, Cover)) }
                : target;
        })
        {
            IsExact = box.Lattice().All(
                at => frame.ToOutline(OnPlate(at)).Z < double.Lerp(frame.Ceiling, at.Z, Cover) || !frame.Surfaces.HasGround),
        };
    }

    /// <summary>Where the levels slope, those around a box are laid flat again, unless a surface passes through it.</summary>
    private static BodyFit? OfBox(BoxBody body, WarpedFrame frame)
    {
        const double Rounding = 1e-6;
        if (!double.IsFinite(body.Box.Diagonal.Length()))
        {
            return null;
        }

        var fit = OfFlatPlate(new(body.Box.Centre, body.Box.Diagonal, Dip: 0, Azimuth: 90, body.Material), frame);
        var levels = Box.Around(body.Box.Lattice().Select(frame.ToOutline)).Z;
        return fit.IsExact && fit.Longest.Z > Rounding && !frame.Surfaces.Levels.Any(levels.Contains) ? fit with { Body = body } : null;
    }

    /// <summary>The rectangle of the outline for a parallelogram with two half sides, and the map from the one onto the other.</summary>
    private static (Box Box, Func<Vector3D, Vector3D> ToMap) InPlan(Vector3D centre, Vector3D one, Vector3D other, WarpedFrame frame)
    {
        Vector3D Turned(Vector3D side) => frame.Plan.FromMap(frame.Plan.Pivot + side) - frame.Plan.Pivot;
        var (alongX, alongY) = Math.Abs(Turned(one).X) >= Math.Abs(Turned(one).Y) ? (one, other) : (other, one);
        (alongX, alongY) = (Math.CopySign(1, Turned(alongX).X) * alongX, Math.CopySign(1, Turned(alongY).Y) * alongY);
        var half = new Vector3D(double.Hypot(alongX.X, alongX.Y), double.Hypot(alongY.X, alongY.Y), 1);
        var box = Box.Around([frame.Plan.FromMap(centre) - half, frame.Plan.FromMap(centre) + half]);
        return (box, at => centre + (Within(box, at).X * alongX) + (Within(box, at).Y * alongY));
    }
}
