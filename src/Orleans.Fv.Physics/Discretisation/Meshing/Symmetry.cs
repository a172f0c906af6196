using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Finds the vertical axis around which a whole job is symmetric, or says what breaks the symmetry.</summary>
internal static class Symmetry
{
    private const double Rounding = 1e-3;
    private const int FewestCorners = 12;

    /// <exception cref="InputException">There is no such axis.</exception>
    public static Vector3D AxisOf(Simulation simulation)
    {
        (string Name, Vector3D? At)[] things =
            [.. Things(simulation).Select(thing => (thing.Name, thing.At is { } at ? at with { Z = 0 } : thing.At))];
        foreach (var (name, at) in things)
        {
            if (at is null || (at.Value - things[0].At!.Value).Length() > Rounding)
            {
                throw new InputException(
                    $"mesh.type: a cylindrical mesh needs symmetry around one vertical axis, but {name} " +
                    (at is null ? "has none" : $"is centred on {at}, and {things[0].Name} on {things[0].At}") +
                    ". It takes vertical dipoles and wires, level round loops, layers, spheres and cylinders. Use another kind of mesh.");
            }
        }

        return things is [var first, ..] ? first.At!.Value : default;
    }

    public static bool IsOnAxis(CylindricalMesh mesh, Vector3D point) => double.Hypot(point.X - mesh.X, point.Y - mesh.Y) <= Rounding;

    /// <summary>The circle of the same area as a level regular polygon of many corners, and its sense; null for any other wire.</summary>
    public static (Vector3D Centre, double Radius, int Sense)? Circle(Wire wire)
    {
        var corners = wire.Points().Skip(1).ToArray();
        if (corners.Length < FewestCorners || wire.Path[0] != wire.Path[^1])
        {
            return null;
        }

        var centre = 1.0 / corners.Length * corners.Aggregate((a, b) => a + b);
        var (radius, areas) =
            ((corners[0] - centre).Length(), wire.Path.Zip(corners, (a, b) => (a - centre).Cross(b - centre).Z / 2).ToArray());
        return corners.All(corner => Math.Abs((corner - centre).Length() - radius) + Math.Abs(corner.Z - centre.Z) < 0.01 * radius) &&
            areas.All(area => Math.Abs((area / areas[0]) - 1) < 0.1)
            ? (centre with { Z = corners[0].Z }, Math.Sqrt(Math.Abs(areas.Sum()) / Math.PI), Math.Sign(areas[0]))
            : null;
    }

    private static IEnumerable<(string Name, Vector3D? At)> Things(Simulation simulation)
    {
        if ((simulation.Mesh ?? simulation.Earth.Grid?.Mesh) is CylindricalMesh mesh)
        {
            yield return ("the mesh", new(mesh.X, mesh.Y, 0));
        }

        if (simulation.Earth.Grid is { Mesh: not CylindricalMesh } && GridContacts.Of(simulation.Earth).Planes.Length > 0)
        {
            yield return ("the model's grid", null);
        }

        foreach (var (index, body) in simulation.Earth.Bodies.Index())
        {
            var isLevel = body is LayerBody layer
                ? (layer.Top?.Range.Length ?? 0) + (layer.Bottom?.Range.Length ?? 0) == 0
                : body.Bounds.X == Interval.All && body.Bounds.Y == Interval.All;
            if (!isLevel)
            {
                yield return ($"body {index + 1}", body is SphereBody or CylinderBody ? body.Bounds.Centre : null);
            }
        }

        foreach (var (index, _) in simulation.Earth.Materials().Index().Where(one =>
            new[] { one.Item.Conductivity, one.Item.Permeability, one.Item.Permittivity }.Any(tensor => tensor.Xx != tensor.Yy)))
        {
            yield return ($"material {index + 1}, which differs along x and y,", null);
        }

        static bool IsUpright(Vector3D direction) => direction is { X: 0, Y: 0 };
        foreach (var (name, source) in simulation.Surveys.SelectMany(survey => survey.Transmitters))
        {
            yield return (name, source switch
            {
                Electrode electrode => electrode.At,
                ElectricDipole dipole when IsUpright(dipole.Direction) => dipole.At,
                MagneticDipole coil when IsUpright(coil.Direction) => coil.At,
                Wire { Path: [var start, ..] } wire when wire.Path.All(point => IsUpright(point - start)) => start,
                Wire wire => Circle(wire)?.Centre,
                _ => null,
            });
        }
    }
}
