using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A rise or a fall of the solid ground that is too near a station for the level cells of a mesh to resolve.</summary>
/// <param name="Height">How far the ground beyond it is above or below that at the station.</param>
/// <param name="Distance">From the station, in plan.</param>
/// <param name="CellWidth">That of the station's cell, toward the step.</param>
internal sealed record GroundStep(double Height, double Distance, double CellWidth)
{
    /// <summary>E is singular at a step, and needs so many cells between that and a station.</summary>
    public const int FewestCells = 2;

    // A step changes E by about its height over its distance, so a lower one changes it by less than the mesh's other errors.
    private const double LeastSlope = 0.02;

    // In a cell's own coordinates.
    private const double Rounding = 1e-6;
    private const double JustBeyond = 1e-3;

    /// <summary>The nearest such step, or null. A curvilinear mesh has none, since its levels follow the ground.</summary>
    public static GroundStep? Near(Vector3D at, EarthModel earth, Mesh mesh) => mesh is TensorMesh or TreeMesh
        ? new Vector3D[] { new(-1, 0, 0), new(1, 0, 0), new(0, -1, 0), new(0, 1, 0) }
            .Select(direction => Toward(direction, at, earth, mesh)).OfType<GroundStep>().MinBy(step => step.Distance)
        : null;

    private static GroundStep? Toward(Vector3D direction, Vector3D at, EarthModel earth, Mesh mesh)
    {
        var (ground, beyond, cells) = (earth.SolidGroundAt(at.X, at.Y), at, 0.0);
        var (distance, ownWidth) = (0.0, Math.Abs(mesh.WidthsAt(at).Dot(direction)));
        while (mesh.Contains(beyond))
        {
            var shape = mesh.Shape(mesh.Locate(beyond));
            var toSide = Math.Max(shape[0].Dot(direction), shape[7].Dot(direction)) - at.Dot(direction);
            var width = Math.Abs((shape[7] - shape[0]).Dot(direction));
            (cells, distance) = (cells + ((toSide - distance) / width), toSide);
            if (cells > FewestCells - Rounding || Math.Abs(at.Z - ground) > FewestCells * ownWidth)
            {
                break;
            }

            beyond = at + ((distance + (JustBeyond * width)) * direction);
            var height = Math.Abs(earth.SolidGroundAt(beyond.X, beyond.Y) - ground);
            if (height > LeastSlope * (distance + (JustBeyond * width)))
            {
                return new(height, Math.Max(0, distance), ownWidth);
            }
        }

        return null;
    }
}
