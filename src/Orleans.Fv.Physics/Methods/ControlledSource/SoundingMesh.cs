using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The small mesh of one airborne sounding at one frequency, for coils that are replaced by sheets on the ground.</summary>
/// <remarks>The figures are empirical. MeshKinds.AccuracyTests compares such meshes with one fine mesh.</remarks>
internal static class SoundingMesh
{
    // From this many sources on, airborne coils count as a moving-source survey.
    private const int FewestSoundings = 8;

    // In heights of the coils: the padding's bounds, the finest cells' footprint, the core, and how far a body is felt.
    private const double UprightReach = 16, TiltedReach = 50, MostReach = 200, Footprint = 0.4, Core = 2, BodyReach = 4;

    // Widths as parts of the coils' height, of a skin depth and of a body's size, which counts as at least a part of that height.
    private const double WidthOfHeight = 0.2, ThicknessOfHeight = 0.06, OfSkinDepth = 0.08, OfBody = 0.2, ThinnestBodiesInAHeight = 20;

    /// <summary>
    /// The level of the sheets if a survey is of many pairs of coils, each higher above all ground than half their distance.
    /// </summary>
    public static double? SheetLevel(EarthModel earth, SensorPair[] pairs)
    {
        var ground = earth.HighestGround();
        var isClearAbove = earth.Topography is null &&
            earth.Slabs().Concat(earth.Boxes()).All(body => body.Box.Z.Max <= ground || body.Material == Material.Air);
        bool Flies(SensorPair pair) => pair.Source is MagneticDipole && pair.Channel.Receiver is MagneticDipole or Magnetometer &&
            Math.Min(pair.From.Z, pair.At.Z) - ground > (pair.At - pair.From).Length() / 2;
        return isClearAbove && pairs.All(Flies) &&
            pairs.DistinctBy(pair => pair.Channel.SourceIndex).Count() >= FewestSoundings ? ground : null;
    }

    /// <param name="earth">The model's outline.</param>
    /// <param name="pairs">The rows of one source.</param>
    /// <param name="ground">The level of the sheets.</param>
    /// <param name="coarseness">1 at normal accuracy.</param>
    public static TensorDesign Design(EarthModel earth, SensorPair[] pairs, double ground, double coarseness)
    {
        // Growths widen as well as cells, so a lower power gives the usual rise of the error.
        const double AtNormal = 0.8, Power = 0.72, SkinDepthsOfPadding = 6, FeltNepers = 3;
        var scale = AtNormal * Math.Pow(coarseness, Power);
        var (design, sensors, profile) =
            (new TensorDesign(), SensorPair.Bounds(pairs), new AttenuationProfile(earth.Slabs(), pairs[0].Frequency));
        var (height, skinDepth) = (sensors.Z.Min - ground, ground - profile.Below(ground, 1));

        // The sheet of a tilted coil falls off more slowly.
        var heights = pairs.All(pair => IsUpright(pair.Source) && IsUpright(pair.Channel.Receiver)) ? UprightReach : TiltedReach;
        var reach = Math.Clamp(SkinDepthsOfPadding * skinDepth, heights * (sensors.Z.Max - ground), MostReach * (sensors.Z.Max - ground));
        design.Sensors.UnionWith([sensors.Centre with { Z = ground }]);
        for (var axis = 0; axis < 2; axis++)
        {
            design[axis].Cover(sensors[axis].Widened(reach));
            var (footprint, core) = (sensors[axis].Widened(Footprint * height), sensors[axis].Widened(Core * height));
            design[axis].Refine(footprint, WidthOfHeight * scale * height, growth: 0.2 * scale, core, paddingGrowth: 0.33 * scale);
        }

        var (surface, felt) = (new Interval(ground, ground), new Interval(ground - (Core * height), ground + (Core * height)));
        design[2].Cover(surface.Widened(reach));
        design[2].Follow(ground);
        design[2].Refine(surface, ThicknessOfHeight * scale * height, growth: 0.22 * scale, felt, paddingGrowth: 0.45 * scale);
        design.FollowLayers(earth);
        foreach (var (range, wave, _) in profile.Strata.Where(one => !one.IsAir && profile.Between(ground, one.Range.Max) < FeltNepers))
        {
            // The air above needs none of these thin cells, so there they widen at once.
            var width = OfSkinDepth * scale * wave.Scale * Math.Exp(profile.Between(ground, range.Max));
            var below = new Interval(double.NegativeInfinity, range.Max);
            design[2].Refine(new(range.Max, range.Max), width, growth: 0.25 * scale, below, paddingGrowth: 1.5);
        }

        foreach (var body in earth.Boxes().Where(body => body.Box.DistanceTo(sensors with { Z = surface }) < BodyReach * height))
        {
            design.FollowSides(body.Box);
            var size = Math.Min(body.Thickness, Wave.In(body.Material, pairs[0].Frequency).Scale);
            var width = OfBody * scale * Math.Max(height / ThinnestBodiesInAHeight, size);
            for (var axis = 0; axis < 3; axis++)
            {
                foreach (var side in new[] { body.Box[axis].Min, body.Box[axis].Max }
                    .Where(side => sensors[axis].DistanceTo(side) < BodyReach * height))
                {
                    design[axis].Refine(new(side, side), width, growth: 0.4 * scale);
                }
            }
        }

        return design;
    }

    private static bool IsUpright(Source coil) =>
        coil is MagneticDipole { Direction: { X: 0, Y: 0 } } or Magnetometer { Direction: { X: 0, Y: 0 } };
}
