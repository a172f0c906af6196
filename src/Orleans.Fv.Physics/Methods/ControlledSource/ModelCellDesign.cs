using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Lets an electric sensor see the model's cells beside it. E jumps at their sides by the contrast across them, so a mesh that blurred
/// them would give errors of tens of per cent, and an inversion would fit its data with those.
/// </summary>
internal static class ModelCellDesign
{
    // The width beside a sensor, as a part of the nearest free cell's, such that a check has two cells in each. Then its growth.
    private const double OfModelCell = 0.85, Growth = 0.3;

    // In metres: how far inside the region a free cell is looked for.
    private const double Inside = 1e-2;

    public static void AddTo(TensorDesign design, SensorPair[] pairs, Box region, Func<Vector3D, Box?> freeCellAt)
    {
        design.FollowSides(region);
        foreach (var sensor in pairs.SelectMany(pair => new[] { pair.Source, pair.Channel.Receiver }).Distinct())
        {
            var direction = sensor switch { Electrometer one => one.Direction, ElectricDipole one => one.Direction, _ => default };
            var at = sensor.Points()[0];
            if (direction == default || (freeCellAt(at) ?? freeCellAt(region.Widened(-Inside).Nearest(at))) is not { } cell)
            {
                continue;
            }

            var distance = cell.DistanceTo(Box.Around(at));
            for (var axis = 0; axis < 3; axis++)
            {
                design[axis].Refine(cell[axis], (OfModelCell * cell[axis].Length) + (Growth * distance), Growth);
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
