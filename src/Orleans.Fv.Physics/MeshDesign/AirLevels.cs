using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

internal static class AirLevels
{
    private const double Growth = 3;

    /// <summary>Adds levels above the ground up to half the mesh's width, where what the ground scatters has died away.</summary>
    public static TensorMesh WithAir(this TensorMesh mesh, double ground)
    {
        var (nodes, height) = (mesh.Axes[2].Nodes.ToList(), Math.Max(mesh.Bounds.X.Length, mesh.Bounds.Y.Length) / 2);
        if (!double.IsFinite(ground) || nodes[^1] >= ground + (height / 2))
        {
            return mesh;
        }

        for (var width = mesh.Axes[2].Widths[^1]; nodes[^1] < ground + height; width *= Growth)
        {
            nodes.Add(nodes[^1] + width);
        }

        return new(mesh.Axes[0], mesh.Axes[1], new([.. nodes]));
    }
}
