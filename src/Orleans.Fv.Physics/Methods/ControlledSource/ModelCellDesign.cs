using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Lets the sensors on the ground see the model's cells beside them. E jumps at their sides by the contrast across them, and H follows
/// the conductance of the thin top ones. A mesh that blurred them would err by tens of per cent, and an inversion would fit that.
/// </summary>
internal static class ModelCellDesign
{
    // The widths beside a sensor, as parts of the nearest free cell's, such that a check has two cells in each for E, and one for H.
    private const double ForElectric = 0.85, ForMagnetic = 1.6;
    private const double Growth = 0.3;

    // The narrowest cell beside an outcrop, as a part of the model's.
    private const double LeastPart = 0.15;

    // In metres: how far inside the region a free cell is looked for.
    private const double Inside = 1e-2;

    /// <summary>The point sources and receivers of E that lie in free cells, each with its first row.</summary>
    public static IEnumerable<(Source Sensor, int Row)> InFreeCells(IEnumerable<SensorPair> pairs, Func<Vector3D, Box?> freeCellAt) =>
        Sensors(pairs).Where(one => DirectionOf(one.Sensor) != default && freeCellAt(one.Sensor.Points()[0]) is not null);

    /// <summary>Adds the wishes. The easing is a factor on their widths, which is above 1 for a mesh that would be too large.</summary>
    public static void AddTo(
        TensorDesign design, MeshFactory meshes, SensorPair[] pairs, Box region, Func<Vector3D, Box?> freeCellAt, double easing)
    {
        for (var axis = 0; axis < meshes.FollowedModelAxes; axis++)
        {
            design[axis].Follow(region[axis].Min);
            design[axis].Follow(region[axis].Max);
        }

        foreach (var (sensor, _) in Sensors(pairs))
        {
            var (at, direction) = (sensor.Points()[0], DirectionOf(sensor));
            if ((freeCellAt(at) ?? freeCellAt(region.Widened(-Inside).Nearest(at))) is not { } cell)
            {
                continue;
            }

            var (distance, share) = (cell.DistanceTo(Box.Around(at)), direction == default ? ForMagnetic : ForElectric);
            var isInside = distance <= Inside || freeCellAt(at) is not null;
            var shift = meshes.InOutline(cell.Nearest(at)) - cell.Nearest(at);

            // Under a slope the current runs along the ground, so an upright E jumps with the level ones.
            var isTiedToPlan = meshes.Kind == MeshKind.Curvilinear && direction.Z != 0;
            for (var axis = 0; axis < 3; axis++)
            {
                var range = new Interval(cell[axis].Min + shift[axis], cell[axis].Max + shift[axis]);
                design[axis].Refine(range, (easing * share * range.Length) + (Growth * distance), Growth);
                if (axis < meshes.FollowedModelAxes && (direction[axis] != 0 || isTiedToPlan) && isInside)
                {
                    design[axis].FollowFirst(range.Min);
                    design[axis].FollowFirst(range.Max);
                    design[axis].ReadAt((range.Min + range.Max) / 2);
                }
            }

            if (isInside && direction != default)
            {
                ResolveOutcrop(design, meshes, at, cell, easing);
            }
        }
    }

    /// <summary>
    /// A slope cuts the level faces of the cells, and E is singular where one comes out of the ground. No level of a bent mesh can follow
    /// that face, so the cells at a sensor are kept as small as its distance from there.
    /// </summary>
    private static void ResolveOutcrop(TensorDesign design, MeshFactory meshes, Vector3D at, Box cell, double easing)
    {
        var place = meshes.InOutline(at);
        var gap = easing * Math.Max(Math.Min(at.Z - cell.Z.Min, cell.Z.Max - at.Z), LeastPart * cell.Z.Length);
        for (var axis = 0; axis < 2; axis++)
        {
            double LevelAt(double side) => meshes.LevelOf(at + ((side - at[axis]) * Vector3D.Unit(axis)));
            var drop = Math.Abs(LevelAt(cell[axis].Max) - LevelAt(cell[axis].Min));
            if (drop > gap)
            {
                var width = Math.Max(gap / drop, easing * LeastPart) * cell[axis].Length;
                design[axis].Refine(new(place[axis], place[axis]), width, Growth);
                design[2].Refine(new(place.Z, place.Z), gap, Growth);
            }
        }
    }

    private static IEnumerable<(Source Sensor, int Row)> Sensors(IEnumerable<SensorPair> pairs) =>
        pairs.SelectMany(pair => new[] { (Sensor: pair.Source, pair.Row), (Sensor: pair.Channel.Receiver, pair.Row) })
            .DistinctBy(one => one.Sensor);

    private static Vector3D DirectionOf(Source sensor) =>
        sensor switch { Electrometer one => one.Direction, ElectricDipole one => one.Direction, _ => default };
}
