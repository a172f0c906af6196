using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Averages the cells that the side of a dipping slab cuts in the slab's own frame: in series across it, in parallel along it.
/// </summary>
internal static class Laminates
{
    private const int Lines = 12;

    /// <summary>The tensor of fine layers of two materials, of which the first has a share.</summary>
    public static SymmetricTensor Of(SymmetricTensor one, SymmetricTensor other, double share, Vector3D normal)
    {
        var (jump, across) =
            (one.Times(normal) - other.Times(normal), normal.Dot((share * other.Times(normal)) + ((1 - share) * one.Times(normal))));
        double Entry(int i, int j) => (share * one.Times(Vector3D.Unit(i))[j]) + ((1 - share) * other.Times(Vector3D.Unit(i))[j]) -
            (across > 0 ? share * (1 - share) * jump[i] * jump[j] / across : 0);
        return new(Entry(0, 0), Entry(1, 1), Entry(2, 2), Entry(0, 1), Entry(0, 2), Entry(1, 2));
    }

    /// <summary>Repaints the cells that hold just one slab and one other material.</summary>
    public static void Repaint(EarthModel earth, TensorMesh mesh, SymmetricTensor[] cells, Func<Material, SymmetricTensor> property)
    {
        foreach (var slab in earth.Bodies.OfType<SlabBody>())
        {
            var (axes, bounds, host) =
                (Frame.Dipping(slab.Dip, slab.Azimuth), slab.Bounds, earth with { Bodies = earth.Bodies.Remove(slab) });
            Workers.ForChunks(mesh.CellCount, 4096, (first, count) =>
            {
                for (var cell = first; cell < first + count; cell++)
                {
                    var box = Box.Around(mesh.Corner(cell, 0)).Union(Box.Around(mesh.Corner(cell, 7)));
                    var (offset, radius) = (axes.Dot(box.Centre - slab.Centre), box.Diagonal.Length() / 2);
                    if (box.DistanceTo(bounds) > 0 || slab.DistanceToBoundary(box.Centre) > radius ||
                        host.Bodies.Any(body =>
                            body.DistanceToBoundary(box.Centre) < radius || earth.MaterialAt(box.Centre) == body.Material) ||
                        Enumerable.Range(0, 8).Select(corner => host.MaterialAt(mesh.Corner(cell, corner))).Distinct()
                            .ToArray() is not [var around] || around.IsAir())
                    {
                        continue;
                    }

                    var share = Enumerable.Range(0, Lines * Lines).Average(line => slab.Along(
                        box.X.Min + (((line % Lines) + 0.5) * box.X.Length / Lines),
                            box.Y.Min + (((line / Lines) + 0.5) * box.Y.Length / Lines), _ => 0).Overlap(box.Z)) / box.Z.Length;
                    var normal = axes[Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(offset[axis]) - (slab.Size[axis] / 2))];
                    cells[cell] = Of(property(slab.Material), property(around), share, normal);
                }
            });
        }
    }
}
