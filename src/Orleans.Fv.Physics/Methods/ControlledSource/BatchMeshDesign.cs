using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Designs the mesh for some rows of one frequency. The scheme's error is about (width / length)² for whatever length the
/// field changes on: the distance from the source, a skin depth, or the size of a body. Each gives a bound on the width,
/// which is relaxed where little of the signal passes.
/// </summary>
/// <remarks>The figures are empirical. FdemAccuracyTests and docs/accuracy.md hold the errors that they give.</remarks>
internal sealed class BatchMeshDesign
{
    // Each is a width as a part of the length that it resolves, at normal accuracy.
    private const double OfDistance = 0.04, OfSkinDepth = 0.11, OfLateralWave = 0.2, OfBody = 0.1;

    // The growth of the width with distance: around the sensors, in the padding beside, and above and below, and around bodies.
    private const double CoreGrowth = 0.06, PaddingGrowth = 0.28, VerticalGrowth = 0.7 * PaddingGrowth, BodyGrowth = 0.8 * PaddingGrowth;

    // In units of the longest offset: how far the core and the padding reach beyond the sensors, and the most that skin depths may ask.
    private const double CoreReach = 0.35, PaddingReach = 10, MostReach = 200;

    // In skin depths: how far induced currents matter, and where a field that no air or body carries has died away.
    private const double InducedReach = 3, DecayedReach = 4;

    // The radius of a secondary field's footprint, in units of the sensors' height.
    private const double Footprint = 3;

    // A datum feels the shape of the ground down to such a part of its offset; an electric field at a point feels more of it.
    private const double BlursInASpan = 8, BlursOfAPoint = 40;

    // A field is smoother at its receiver than at its source.
    private const double ReceiverRelief = 1.3;

    // A path that is attenuated this much more than the best one, in nepers, is not felt. A smaller share of the signal asks for no cells.
    private const double Unfelt = 12, LeastShare = 1e-3;

    // A side of a body counts as at least a part of the offset away, and fades with a power of its distance.
    private const double PartsOfOffset = 8, FadingPower = 4;

    private const double MostCellsForAGrid = 70;

    private readonly TensorDesign design;
    private readonly EarthModel earth;
    private readonly SensorPair[] pairs;
    private readonly double frequency;
    private readonly double coarseness;
    private readonly AttenuationProfile profile;
    private readonly (Ray Ray, double Attenuation)[] rays;
    private readonly Box sensors;
    private readonly double reach;
    private readonly double margin;
    private readonly bool isHostFaint;

    private BatchMeshDesign(TensorDesign design, EarthModel earth, IEnumerable<SensorPair> rows, double coarseness)
    {
        (this.design, this.earth, this.coarseness) = (design, earth, coarseness);
        pairs = [.. rows.DistinctBy(pair => (pair.Channel.SourceIndex, pair.At, pair.Scale))];
        frequency = pairs[0].Frequency;
        profile = new(earth.Slabs(), frequency);
        sensors = SensorPair.Bounds(pairs);
        isHostFaint = IsHostFaint();
        reach = pairs.Max(pair => Math.Max(isHostFaint ? ScaleBesideBodies(pair) : pair.Scale, Span(pair)));

        // A secondary field comes from a footprint that is wider than the sensors are high.
        margin = Math.Max(CoreReach * reach, pairs.Max(pair => pair.IsSecondary ? Footprint * (pair.Scale - (pair.Ray.Offset / 2)) : 0));

        // Rays that are nearly the same, to a step in nepers and in octaves, are felt alike.
        const int Steps = 4;
        double Level(double z) => Math.Round(Steps * profile.Between(0, z));
        rays = [.. pairs.Select(pair => pair.Ray).DistinctBy(ray => (Level(ray.SourceZ), Level(ray.ReceiverZ), Octave(ray.Offset, Steps)))
            .Select(ray => (ray, profile.Least(ray)))];
    }

    private Vector3D[] Places => field ??= [.. SensorPair.Places(pairs).Distinct()];

    private GridDesign? GridWishes => field ??= earth.GridOutline is not { } grid ? null : new(grid, Places, new(
        frequency,
        coarseness * OfBody,
        (Math.Max(Growth, Relaxed(BodyGrowth)), Relaxed(PaddingGrowth)),
        Blur: pairs.Select(pair => pair.Scale).Order().ElementAt(pairs.Length / 2) / PartsOfOffset,
        MostCellsForAGrid / coarseness,
        Fading: part => 1 / Math.Sqrt(ShareOf(part))));

    private bool IsLayered => earth.Bodies.IsEmpty && earth.GridOutline is not { HasContacts: true };

    private double Growth => CoreGrowth * coarseness;

    /// <param name="design">Receives the wishes, and is returned.</param>
    /// <param name="earth">Layers and bodies.</param>
    /// <param name="pairs">The rows.</param>
    /// <param name="coarseness">A factor on all widths: 1 at normal accuracy.</param>
    public static TensorDesign AddTo(TensorDesign design, EarthModel earth, IEnumerable<SensorPair> pairs, double coarseness)
    {
        var designer = new BatchMeshDesign(design, earth, pairs, coarseness);
        designer.design.FollowLayers(earth);
        designer.design.Sensors.UnionWith(designer.Places);
        design.Blur = designer.pairs.Min(pair => Span(pair) / (pair.Channel.Receiver is Electrometer ? BlursOfAPoint : BlursInASpan));
        designer.Pad();
        designer.ResolveSensors();
        designer.ResolveLateralWaves();
        designer.ResolveSkinDepths(designer.profile, allowance: 1);
        foreach (var body in earth.Boxes())
        {
            designer.Resolve(body);
        }

        designer.ResolveGrid();
        return designer.design;
    }

    private static double Octave(double length, int parts) => Math.Ceiling(parts * Math.Log2(length));

    private double Relaxed(double growth) => growth * Math.Sqrt(coarseness);

    /// <summary>
    /// How much more the best path through an elevation is attenuated than the best of all, for the ray that feels it most.
    /// </summary>
    private double Excess(double z) => rays.Min(one => profile.Least(one.Ray, z) - one.Attenuation);

    private static double Span(SensorPair pair) => pair.Source.Points().Max(point => (point - pair.At).Length());

    /// <summary>
    /// However smooth a transient is in the layers, a body sees the source's own field, and the receiver sees the body's.
    /// </summary>
    private double ScaleBesideBodies(SensorPair pair)
    {
        const double ScalesInADistance = 2.5;
        var distance = earth.Boxes().Select(body => body.Box.DistanceTo(Box.Around([pair.From, pair.At]))).DefaultIfEmpty(pair.Scale).Min();
        return Math.Min(pair.Scale, Math.Max(ScalesInADistance * distance, Span(pair) > 0 ? Span(pair) : pair.Scale));
    }

    /// <summary>
    /// Whether a conductor drowns the far currents of the layers, as ore does in crystalline rock. Both are rough parts of the primary
    /// field: the cube of the induction number, and the slowest mode of the body when a transient has come to this frequency.
    /// </summary>
    private bool IsHostFaint()
    {
        const double Faint = 0.03, ModesInASection = 5;
        double Response(BoxBody body)
        {
            double[] lengths = [.. Enumerable.Range(0, 3).Select(axis => body.Box[axis].Length).Order()];
            var induction = lengths[0] * lengths[1] / (ModesInASection * Math.Pow(Wave.In(body.Material, frequency).SkinDepth, 2));
            var distance = pairs.Max(
                pair => Math.Max(body.Box.DistanceTo(Box.Around(pair.From)), body.Box.DistanceTo(Box.Around(pair.At))));
            var coupling = Math.Pow(lengths[1] / (lengths[1] + (2 * distance)), 6);
            return double.IsFinite(lengths[2]) ? coupling * induction / (1 + induction) * Math.Exp(-0.5 / induction) : 0;
        }

        var host = Math.Pow(pairs.Max(Span) / profile.Strata.Min(stratum => stratum.Wave.SkinDepth), 3) / 4;
        return pairs.All(pair => pair.Channel.IsInductive) && earth.Boxes().Any(body => host < Faint * Response(body));
    }

    private void Pad()
    {
        // Dipole fields fall as the cube of distance, but the currents that they induce matter out to a few skin depths.
        var skinDepth = profile.Strata.Where(stratum => !stratum.IsAir && Excess(Nearest(stratum.Range)) < Unfelt)
            .Select(stratum => stratum.Wave.LateralSkinDepth).DefaultIfEmpty(0).Max();
        var induced = isHostFaint ? 0 : Math.Min(InducedReach * skinDepth, MostReach * reach);
        var padding = Math.Max(PaddingReach * Math.Max(reach, margin), induced);
        if (isHostFaint || pairs.Any(pair => pair.IsSecondary))
        {
            // The same mesh must hold the field in free space, which nothing attenuates.
            for (var axis = 0; axis < 3; axis++)
            {
                design[axis].Cover(sensors[axis].Widened(padding));
            }

            return;
        }

        if (!profile.Strata.Any(stratum => stratum.IsAir && Excess(Nearest(stratum.Range)) < Unfelt) && IsLayered)
        {
            padding = Math.Min(padding, reach + (DecayedReach * skinDepth));
        }

        double End(double start, int direction)
        {
            const double SearchStep = 1.2;
            var distance = Math.Min(pairs.Min(pair => pair.Scale), padding);
            while (distance < padding && Excess(start + (direction * distance)) < Unfelt)
            {
                distance *= SearchStep;
            }

            return start + (direction * Math.Min(distance, padding));
        }

        design[0].Cover(sensors.X.Widened(padding));
        design[1].Cover(sensors.Y.Widened(padding));

        // A resistive body can carry the field to where the layers alone would not.
        var felt = earth.Boxes().Where(body => body.Box.DistanceTo(sensors) < reach).Aggregate(sensors.Z, (range, body) => range.Union(
            new(Math.Max(body.Box.Z.Min, sensors.Z.Min - padding), Math.Min(body.Box.Z.Max, sensors.Z.Max + padding))));
        felt = GridWishes?.SharpPlaces.Aggregate(felt, (range, at) => range.Union(new(at.Z, at.Z))) ?? felt;
        design[2].Cover(new(
            Math.Min(End(sensors.Z.Min, -1), Math.Max(sensors.Z.Min - padding, profile.Below(felt.Min, InducedReach))),
            Math.Max(End(sensors.Z.Max, 1), felt.Max > sensors.Z.Max ? sensors.Z.Max + padding : felt.Max)));
    }

    private double Nearest(Interval range) => Math.Clamp((sensors.Z.Min + sensors.Z.Max) / 2, range.Min, range.Max);

    private void Refine(int axis, Interval range, double width) =>
        design[axis].Refine(
            range, width * coarseness, Growth, sensors[axis].Widened(margin), Relaxed(axis == 2 ? VerticalGrowth : PaddingGrowth));

    private void ResolveSensors()
    {
        foreach (var pair in pairs)
        {
            design[2].ReadAt(pair.At.Z);
            design[2].ReadAt(pair.From.Z);
            var beside = ScaleBesideBodies(pair);
            var own = isHostFaint ? beside : pair.Scale;
            var corners = pair.Source.Points().Select(point => (point, Math.Max(own, (point - pair.At).Length())));
            foreach (var (point, scale) in corners.Append((pair.From, own)).Append((pair.At, own * ReceiverRelief)))
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    var place = new Interval(point[axis], point[axis]);
                    Refine(axis, place, OfDistance * scale);
                    if (beside < own)
                    {
                        design[axis].Refine(place, coarseness * OfDistance * beside, Relaxed(BodyGrowth));
                    }
                }
            }
        }
    }

    /// <summary>A wave that travels n skin depths gathers n times the error of one.</summary>
    private void ResolveLateralWaves()
    {
        foreach (var pair in pairs)
        {
            var least = profile.Least(pair.Ray);
            foreach (var stratum in profile.Strata.Where(stratum => !stratum.IsAir))
            {
                var share = Math.Exp(least - profile.Along(stratum, pair.Ray));
                for (var axis = 0; axis < 3 && share > LeastShare; axis++)
                {
                    var path = new Interval(Math.Min(pair.From[axis], pair.At[axis]), Math.Max(pair.From[axis], pair.At[axis]));
                    path = axis < 2 ? path : new(
                        Math.Clamp(path.Min, stratum.Range.Min, stratum.Range.Max),
                        Math.Clamp(path.Max, stratum.Range.Min, stratum.Range.Max));
                    if (path.Length > 0)
                    {
                        Refine(axis, path, OfLateralWave * stratum.Wave.Scale / Math.Sqrt(share * path.Length / stratum.Wave.Scale));
                    }
                }
            }
        }
    }

    /// <summary>For the layers, or for a column of a grid, in which the field may die sooner.</summary>
    private void ResolveSkinDepths(AttenuationProfile column, double allowance)
    {
        var level = Nearest(Interval.All);
        double ShareIn(double z) => Share(z) * Math.Exp(-2 * Math.Max(0, column.Between(level, z) - profile.Between(level, z)));
        foreach (var stratum in column.Strata.Where(stratum => !stratum.IsAir))
        {
            var (start, step) = (Nearest(stratum.Range), stratum.Wave.Scale / 2);
            foreach (var direction in new[] { -step, step })
            {
                for (var z = start; stratum.Range.Contains(z) && ShareIn(z) is > LeastShare and var share; z += direction)
                {
                    var next = Math.Clamp(z + direction, stratum.Range.Min, stratum.Range.Max);
                    design[2].Refine(
                        new(Math.Min(z, next), Math.Max(z, next)),
                        allowance * coarseness * OfSkinDepth * stratum.Wave.Scale / Math.Sqrt(share),
                        Relaxed(PaddingGrowth));
                }
            }
        }
    }

    /// <summary>The part of the signal that passes an elevation, after attenuation and spreading.</summary>
    private double Share(double z) => Math.Exp(-Excess(z)) / (1 + Math.Pow(sensors.Z.DistanceTo(z) / reach, 2));

    private double ShareOf(Box part) =>
        Math.Exp(-Excess(Nearest(part.Z)) / 2) / (1 + Math.Pow(2 * part.DistanceTo(sensors) / reach, FadingPower));

    private void ResolveGrid()
    {
        const double ColumnAllowance = 1.5;
        foreach (var column in earth.GridOutline?.Columns(Places, frequency) ?? [])
        {
            ResolveSkinDepths(column, ColumnAllowance);
        }

        GridWishes?.AddTo(design);
    }

    /// <summary>Charges and currents crowd at the sides of a body.</summary>
    private void Resolve(BoxBody body)
    {
        // A side is resolved on the least of some thicknesses, some skin depths and its distance.
        const double Thicknesses = 4, SkinDepths = 1.3;
        design.FollowSides(body.Box);
        var points = pairs.SelectMany(pair => new[] { (pair.From, pair.Scale), (pair.At, pair.Scale) }).Distinct().ToArray();
        var inside = Wave.In(body.Material, frequency).Scale;
        if (body.StandsFor is not null)
        {
            // A body that gives a small part of the field may still be all that is measured, as in a resistive host.
            var relaxation = Math.Exp(Excess(Nearest(body.Box.Z)) / 4) * Math.Max(1, body.Box.DistanceTo(sensors) / reach);
            FittedBodyDesign.AddTo(design, body.Box, inside, relaxation * design.Coarseness);
            return;
        }

        var thinnest = Enumerable.Range(0, 3).Min(axis => body.Box[axis].Length);
        for (var axis = 0; axis < 3; axis++)
        {
            foreach (var side in new[] { body.Box[axis].Min, body.Box[axis].Max }.Where(double.IsFinite))
            {
                var plane = new Interval(side, side);
                var face =
                    axis switch { 0 => body.Box with { X = plane }, 1 => body.Box with { Y = plane }, _ => body.Box with { Z = plane } };
                var distance = points.Min(point => Math.Max(face.DistanceTo(Box.Around(point.Item1)), point.Scale / PartsOfOffset));
                var z = Nearest(face.Z);
                var share = ShareOf(face);
                var host = profile.Strata.Where(stratum => stratum.Range.Contains(z)).Min(stratum => stratum.Wave.Scale);
                double[] lengths = [body.Box[axis].Length, Thicknesses * thinnest, distance, SkinDepths * inside, SkinDepths * host];
                design[axis].Refine(plane, coarseness * OfBody * lengths.Min() / Math.Sqrt(share), Math.Max(Growth, Relaxed(BodyGrowth)));
            }
        }
    }
}
