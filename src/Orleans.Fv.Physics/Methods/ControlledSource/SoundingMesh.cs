using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The small mesh of one airborne sounding at one frequency, for coils that are replaced by sheets on the ground.</summary>
internal static class SoundingMesh
{
    // From this many sources on, airborne coils count as a moving-source survey.
    private const int FewestSoundings = 8;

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
        return isClearAbove && pairs.All(Flies) && pairs.DistinctBy(pair => pair.Channel.SourceIndex).Count() >= FewestSoundings ? ground : null;
    }

    /// <param name="earth">The model's outline.</param>
    /// <param name="pairs">The rows of one source.</param>
    /// <param name="ground">The level of the sheets.</param>
    /// <param name="coarseness">1 at normal accuracy.</param>
    public static TensorDesign Design(EarthModel earth, SensorPair[] pairs, double ground, double coarseness)
    {
        // Growths widen as well as cells, so a lower power gives the usual rise of the error.
        var scale = 0.8 * Math.Pow(coarseness, 0.72);
        var (design, sensors, profile) =
            (new TensorDesign(), SensorPair.Bounds(pairs), new AttenuationProfile(earth.Slabs(), pairs[0].Frequency));
        var (height, skinDepth) = (sensors.Z.Min - ground, ground - profile.Below(ground, 1));

        // The sheet of a tilted coil falls off more slowly.
        var heights = pairs.All(pair => IsUpright(pair.Source) && IsUpright(pair.Channel.Receiver))
            ? 16
            : 50;
        var reach = Math.Clamp(6 * skinDepth, heights * (sensors.Z.Max - ground), 200 * (sensors.Z.Max - ground));
        design.Sensors.UnionWith([sensors.Centre with { Z = ground }]);
        for (var axis = 0; axis < 2; axis++)
        {
            design[axis].Cover(sensors[axis].Widened(reach));
            design[axis].Refine(
                sensors[axis].Widened(0.4 * height), 0.2 * scale * height, 0.2 * scale, sensors[axis].Widened(2 * height), 0.33 * scale);
        }

        var (surface, felt) = (new Interval(ground, ground), new Interval(ground - (2 * height), ground + (2 * height)));
        design[2].Cover(surface.Widened(reach));
        design[2].Follow(ground);
        design[2].Refine(surface, 0.06 * scale * height, 0.22 * scale, felt, 0.45 * scale);
        design.FollowLayers(earth);
        foreach (var (range, wave, _) in profile.Strata.Where(stratum => !stratum.IsAir && profile.Between(ground, stratum.Range.Max) < 3))
        {
            // The air above needs none of these thin cells, so there they widen at once.
            var width = 0.08 * scale * wave.Scale * Math.Exp(profile.Between(ground, range.Max));
            design[2].Refine(new(range.Max, range.Max), width, 0.25 * scale, new(double.NegativeInfinity, range.Max), 1.5);
        }

        foreach (var body in earth.Boxes().Where(body => body.Box.DistanceTo(sensors with { Z = surface }) < 4 * height))
        {
            design.FollowSides(body.Box);
            var width =
                0.2 * scale * Math.Max(height / 20, Math.Min(body.Thickness, Wave.In(body.Material, pairs[0].Frequency).Scale));
            for (var axis = 0; axis < 3; axis++)
            {
                foreach (var side in new[] { body.Box[axis].Min, body.Box[axis].Max }
                    .Where(side => sensors[axis].DistanceTo(side) < 4 * height))
                {
                    design[axis].Refine(new(side, side), width, 0.4 * scale);
                }
            }
        }

        return design;
    }

    private static bool IsUpright(Source coil) => coil is MagneticDipole { Direction: { X: 0, Y: 0 } } or Magnetometer { Direction: { X: 0, Y: 0 } };
}
