using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Lets an electric sensor read the model cell that it stands in. E jumps at each side of that cell by the contrast across it, so a
/// mesh that blurred the sides would give errors of tens of per cent, and an inversion would fit its data with them.
/// </summary>
internal static class ModelCellDesign
{
    public static void AddTo(TensorDesign design, SensorPair[] pairs, Func<Vector3D, Box?> freeCellAt)
    {
        foreach (var sensor in pairs.SelectMany(pair => new[] { pair.Source, pair.Channel.Receiver }).Distinct())
        {
            var direction = sensor switch { Electrometer one => one.Direction, ElectricDipole one => one.Direction, _ => default };
            if (direction == default || freeCellAt(sensor.Points()[0]) is not { } cell)
            {
                continue;
            }

            foreach (var axis in Enumerable.Range(0, 3).Where(axis => direction[axis] != 0))
            {
                design[axis].FollowFirst(cell[axis].Min);
                design[axis].FollowFirst(cell[axis].Max);
                design[axis].ReadAt(cell.Centre[axis]);
            }
        }
    }
}
