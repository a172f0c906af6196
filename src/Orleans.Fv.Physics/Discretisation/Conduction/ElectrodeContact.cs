using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Where electrodes touch the ground of a given mesh in the <see cref="NodalScheme"/>.</summary>
internal sealed class ElectrodeContact(Mesh given, EarthModel earth)
{
    // A cell that is one part in a hundred air is already an insulator across its surface.
    private const double Insulating = 100 * Material.AirConductivity;

    private readonly TensorMesh mesh = NodalScheme.WithoutAir(given, earth);

    private AxisValues Conductivity => field ??= CellProperties.AlongAxes(earth, mesh).Conductivity.Diagonal;

    /// <summary>The point itself, or else the base of its cell if that is partly air; null if neither has contact.</summary>
    public Vector3D? Below(Vector3D at)
    {
        var wanted = earth.MaterialAt(at).Conductivity;
        var least = Math.Min(Insulating, Math.Min(wanted.Xx, Math.Min(wanted.Yy, wanted.Zz)) / 2);
        bool Touches(Vector3D point) =>
            ElectrodeStencil.LeastConductivity(Conductivity, ElectrodeStencil.Host(point, mesh, Conductivity)) > least;
        var levels = mesh.Axes[2];
        var lowered = at with { Z = levels.Nodes[levels.CellAt(levels.Snapped(at.Z))] };
        return Touches(at) ? at : Touches(lowered) ? lowered : null;
    }
}
