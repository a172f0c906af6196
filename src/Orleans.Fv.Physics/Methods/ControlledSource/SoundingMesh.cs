using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The small mesh of one airborne sounding at one frequency or for a transient, whose own field the mesh need not hold.</summary>
/// <remarks>The figures are empirical. MeshKinds.AccuracyTests and AirborneTransientTests hold the errors of such meshes.</remarks>
internal static class SoundingMesh
{
    // From this many sources on, airborne coils count as a moving-source survey.
    private const int FewestSoundings = 8;

    // In heights of the coils: the least padding, the finest cells' footprint, the core, and how far a body is felt.
    private const double UprightReach = 16, TiltedReach = 50, Footprint = 0.4, Core = 2, BodyReach = 4;

    // The width as a part of a body's size, which counts as at least a part of the coils' height.
    private const double OfBody = 0.2, ThinnestBodiesInAHeight = 20;

    // The growth of the width away from a body's side, and the most cells along an axis for the contacts of a grid.
    private const double SideGrowth = 0.4, MostCellsForAGrid = 20;

    private static readonly Grading OnLevelGround = new(
        WidthOfHeight: 0.2, ThicknessOfHeight: 0.06, OfSkinDepth: 0.08, Growth: (0.2, 0.33), VerticalGrowth: (0.22, 0.45), UprightReach);

    // The blended integrals of a bent mesh bear wider cells. Over a slope every coil is tilted.
    private static readonly Grading OnBentGround = new(
        WidthOfHeight: 0.3, ThicknessOfHeight: 0.1, OfSkinDepth: 0.15, Growth: (0.25, 0.5), VerticalGrowth: (0.22, 0.6), TiltedReach);

    // The currents of a transient are smooth on the scale of the coils' height or of their own depth, and late ones spread far.
    private static readonly Grading OfTransients = new(
        WidthOfHeight: 0.4, ThicknessOfHeight: 0.25, OfSkinDepth: 0.14, Growth: (0.3, 0.4), VerticalGrowth: (0.5, 0.55), UprightReach)
    {
        SkinDepthsOfPadding = 4,
        MostReach = 1000,
    };

    // The blended integrals of a bent mesh gain little on cells that grow as fast as those.
    private static readonly Grading OfTransientsOnBentGround =
        OfTransients with { Growth = (0.25, 0.33), VerticalGrowth = (0.42, 0.46), LeastReach = TiltedReach };

    public static bool AreMany(SensorPair[] pairs) => pairs.DistinctBy(pair => pair.Channel.SourceIndex).Count() >= FewestSoundings;

    /// <summary>Whether a survey is of many pairs of coils, each higher above all ground than half their distance.</summary>
    public static bool SuitsLevelGround(EarthModel earth, SensorPair[] pairs, bool takesLoops)
    {
        var ground = earth.HighestGround();
        var isClearAbove = earth.LevelSurface() is not null &&
            earth.Slabs().Concat(earth.Boxes()).All(body => body.Box.Z.Max <= ground || body.Material == Material.Air);
        bool Flies(SensorPair pair) => pair.Channel.IsInductive &&
            (takesLoops || (pair.Source, pair.Channel.Receiver) is (not Wire, not Wire)) &&
            pair.Source.Points().Append(pair.At).ToArray() is var points &&
            points.Min(at => at.Z) - ground > points.Max(at => (at - pair.At).Length()) / 2;
        return isClearAbove && pairs.All(Flies) && AreMany(pairs);
    }

    /// <summary>Whether all sensors are coils or loops, each higher above the ground beneath it than half the span of its pair.</summary>
    public static bool SuitsBentGround(EarthModel earth, SensorPair[] pairs)
    {
        var beds = earth with { Bodies = earth.Bodies.RemoveAll(body => body is not LayerBody) };
        bool IsBuried(Body body) => earth.Topography is not null || body is LayerBody || body.Bounds.Z.Max <= earth.LevelSurface();
        bool Flies(SensorPair pair) => pair.Channel.IsInductive && pair.Source.Points().Append(pair.At).ToArray() is var points &&
            points.Min(at => SensorPair.Height(beds, at)) > points.Max(at => (at - pair.At).Length()) / 2;
        return (earth.Topography is not null || earth.LevelSurface() is not null) && earth.Bodies.All(IsBuried) &&
            pairs.All(Flies);
    }

    /// <param name="design">Receives the wishes.</param>
    /// <param name="meshes">What will build it.</param>
    /// <param name="pairs">The rows of one source at one frequency.</param>
    /// <param name="coarseness">1 at normal accuracy.</param>
    /// <param name="isTransient">Whether the frequency is one of those that span a transient.</param>
    public static void AddTo(TensorDesign design, MeshFactory meshes, SensorPair[] pairs, double coarseness, bool isTransient)
    {
        var (earth, ground) = (meshes.Outline, meshes.Outline.HighestGround());
        var grading = meshes.Kind == MeshKind.Curvilinear
            ? isTransient ? OfTransientsOnBentGround : OnBentGround
            : isTransient ? OfTransients : OnLevelGround;

        // Growths widen as well as cells, so a lower power gives the usual rise of the error.
        const double AtNormal = 0.8, Power = 0.72, FeltNepers = 3;
        var scale = AtNormal * Math.Pow(coarseness, Power);
        var (sensors, profile) = (SensorPair.Bounds(pairs), new AttenuationProfile(earth.Slabs(), pairs[0].Frequency));
        var (height, skinDepth) = (sensors.Z.Min - ground, ground - profile.Below(ground, 1));

        // The sheet of a tilted coil falls off more slowly.
        var heights = pairs.All(pair => IsUpright(pair.Source) && IsUpright(pair.Channel.Receiver)) ? grading.LeastReach : TiltedReach;
        var reach = Math.Clamp(
            grading.SkinDepthsOfPadding * skinDepth, heights * (sensors.Z.Max - ground), grading.MostReach * (sensors.Z.Max - ground));
        design.Sensors.UnionWith([sensors.Centre]);
        (design.IsLocal, design.Coarseness, design.Footprint) = (true, coarseness, Core * height);
        for (var axis = 0; axis < 2; axis++)
        {
            design[axis].Cover(sensors[axis].Widened(reach));
            var (footprint, core) = (sensors[axis].Widened(Footprint * height), sensors[axis].Widened(Core * height));
            design[axis].Refine(
                footprint, grading.WidthOfHeight * scale * height, grading.Growth.Core * scale, core, grading.Growth.Padding * scale);
        }

        var (surface, felt) = (new Interval(ground, ground), new Interval(ground - (Core * height), ground + (Core * height)));
        design[2].Cover(surface.Widened(reach));
        design[2].Follow(ground);
        var (near, far) = grading.VerticalGrowth;
        design[2].Refine(surface, grading.ThicknessOfHeight * scale * height, near * scale, felt, far * scale);
        var column = earth.GridOutline?.Under(sensors.Centre) ?? earth;
        design.FollowLayers(column);
        profile = new(column.Slabs(), pairs[0].Frequency);
        foreach (var (range, wave, _) in profile.Strata.Where(one => !one.IsAir && profile.Between(ground, one.Range.Max) < FeltNepers))
        {
            // The air above needs none of these thin cells, so there they widen at once.
            var width = grading.OfSkinDepth * scale * wave.Scale * Math.Exp(profile.Between(ground, range.Max));
            var below = new Interval(double.NegativeInfinity, range.Max);
            design[2].Refine(new(range.Max, range.Max), width, growth: 0.25 * scale, below, paddingGrowth: 1.5);
        }

        foreach (var body in earth.Boxes().Where(body => body.Box.DistanceTo(sensors with { Z = surface }) < BodyReach * height))
        {
            design.FollowSides(body.Box);
            if (body.StandsFor is not null)
            {
                FittedBodyDesign.AddTo(design, body.Box, Wave.In(body.Material, pairs[0].Frequency).Scale, scale);
                continue;
            }

            var size = Math.Min(body.Thickness, Wave.In(body.Material, pairs[0].Frequency).Scale);
            var width = OfBody * scale * Math.Max(height / ThinnestBodiesInAHeight, size);
            for (var axis = 0; axis < 3; axis++)
            {
                foreach (var side in new[] { body.Box[axis].Min, body.Box[axis].Max }
                    .Where(side => sensors[axis].DistanceTo(side) < BodyReach * height))
                {
                    design[axis].Refine(new(side, side), width, SideGrowth * scale);
                }
            }
        }

        if (earth.GridOutline is { } grid)
        {
            double Fading(Box part) => Math.Exp(profile.Between(ground, part.Z.Max) / 2) *
                (1 + Math.Pow(part.DistanceTo(sensors with { Z = surface }) / (Core * height), 2));
            var growth = (SideGrowth * scale, SideGrowth * scale);
            var resolution = new GridResolution(
                pairs[0].Frequency, OfBody * scale, growth, Blur: height, MostCellsForAGrid / scale, Fading);
            new GridDesign(grid, [sensors.Centre], resolution).AddTo(design, OfBody * scale * height / ThinnestBodiesInAHeight);
        }
    }

    private static bool IsUpright(Source coil) =>
        coil is MagneticDipole { Direction: { X: 0, Y: 0 } } or Magnetometer { Direction: { X: 0, Y: 0 } } or Wire;

    /// <summary>Widths as parts of the coils' height and of a skin depth, their growth, and the least padding in heights.</summary>
    private sealed record Grading(
        double WidthOfHeight,
        double ThicknessOfHeight,
        double OfSkinDepth,
        (double Core, double Padding) Growth,
        (double Core, double Padding) VerticalGrowth,
        double LeastReach)
    {
        public double SkinDepthsOfPadding { get; init; } = 6;

        /// <summary>In heights.</summary>
        public double MostReach { get; init; } = 200;
    }
}
