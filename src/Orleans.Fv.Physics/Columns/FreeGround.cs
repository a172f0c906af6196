using System.Collections.Concurrent;
using Orleans.Fv.Meshes;
namespace Orleans.Fv.Physics;

/// <summary>
/// The surface that the columns of a 1D or 2D model hang from. The sea, and any fixed material at the top, are a cover above it.
/// </summary>
internal sealed class FreeGround(EarthModel earth)
{
    private readonly ConcurrentDictionary<Vector3D, Vector3D> topsOfColumns = [];

    private readonly EarthModel uncovered = !earth.Materials().Any(material => material.IsFixed) ? earth : earth with
    {
        Layers = [.. earth.Layers.Select(layer => layer.Material.IsFixed ? layer with { Material = Material.Air } : layer)],
        Bodies = [.. earth.Bodies.Select(body => body.Material.IsFixed ? body with { Material = Material.Air } : body)],
    };

    /// <exception cref="InputException">There is no such surface.</exception>
    public double TopAt(double x, double y) => uncovered.SolidGroundAt(x, y) is var top && double.IsFinite(top)
        ? top
        : throw new InputException(FormattableString.Invariant(
            $"inversion.dimensions: the model has no top of free ground at x = {x}, y = {y}. Give the first layer a top, and leave one unfixed."));

    /// <summary>A cell's centre, at its depth below this ground. A column's own top may pass above a hollow or beside a hill.</summary>
    public Vector3D CentreOf(ColumnMesh mesh, int cell)
    {
        var (column, layer) = Math.DivRem(cell, mesh.Depths.Count);
        var top = topsOfColumns.GetOrAdd(mesh.TopOf(column), at => at with { Z = TopAt(at.X, at.Y) });
        return top with { Z = top.Z - mesh.Depths.Centres[layer] };
    }

    public (double Top, bool IsCovered) At(double x, double y)
    {
        var top = TopAt(x, y);
        return (top, earth.GroundAt(x, y) > top);
    }
}
