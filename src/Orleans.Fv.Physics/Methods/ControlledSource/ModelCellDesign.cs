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

    // In metres: how far inside the region a free cell is looked for.
    private const double Inside = 1e-2;

    public static void AddTo(TensorDesign design, SensorPair[] pairs, Box region, Func<Vector3D, Box?> freeCellAt)
    {
        design.FollowSides(region);
        foreach (var sensor in pairs.SelectMany(pair => new[] { pair.Source, pair.Channel.Receiver }).Distinct())
        {
            var direction = sensor switch { Electrometer one => one.Direction, ElectricDipole one => one.Direction, _ => default };
            var at = sensor.Points()[0];
            if ((freeCellAt(at) ?? freeCellAt(region.Widened(-Inside).Nearest(at))) is not { } cell)
            {
                continue;
            }

            var (distance, share) = (cell.DistanceTo(Box.Around(at)), direction == default ? ForMagnetic : ForElectric);
            for (var axis = 0; axis < 3; axis++)
            {
                design[axis].Refine(cell[axis], (share * cell[axis].Length) + (Growth * distance), Growth);
                if (direction[axis] != 0 && distance <= Inside)
                {
                    design[axis].FollowFirst(cell[axis].Min);
                    design[axis].FollowFirst(cell[axis].Max);
                    design[axis].ReadAt(cell.Centre[axis]);
                }
            }
        }
    }
}
