using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The mixed boundary condition, which lets out the current that a central electrode would send through each face.</summary>
/// <param name="Mesh">The mesh.</param>
/// <param name="Start">The starting conductivity, whose anisotropy sets the direction of the field.</param>
/// <param name="Centre">The electrode.</param>
/// <param name="HasAirAbove">Whether the top lets no current out.</param>
/// <param name="IsClosed">Whether no side does. A trace of current still leaks, which fixes the potential's constant.</param>
internal sealed record OpenSides(Mesh Mesh, TensorValues Start, Vector3D Centre, bool HasAirAbove, bool IsClosed)
{
    private const double Trace = 1e-5;

    /// <summary>The current through an outer face for each volt. It is linear in the cell's conductivity.</summary>
    public double Conductance(int cell, int face, SymmetricTensor sigma)
    {
        if (face == 5 && HasAirAbove)
        {
            return 0;
        }

        Span<double> areas = stackalloc double[6];
        Mesh.Measure(Location.Faces, cell, areas);
        var shape = Mesh.Shape(cell);
        var (offset, normal) =
            (shape.CentreOf(Location.Faces, face) - Centre, ((2 * (face % 2)) - 1) * shape.VectorArea(face).Normalised());
        var field = Start[cell].Inverse().Times(offset);
        return normal.Dot(offset) is > 0 and var outward
            ? (IsClosed ? Trace : 1) * areas[face] * outward * field.Dot(sigma.Times(field)) / Math.Pow(field.Dot(offset), 2)
            : 0;
    }
}
