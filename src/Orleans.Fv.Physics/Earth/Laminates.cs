using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>Averages the cells that an inclined boundary cuts in its own frame: in series across it, in parallel along it.</summary>
internal static class Laminates
{
    private const int Lines = 12;

    // The solvers see only the diagonal of a tensor, and slow down as the root of its anisotropy.
    private const double MostAnisotropy = 30;

    /// <summary>The material of fine layers of several, whatever the sum of their shares.</summary>
    public static Material Of(IReadOnlyDictionary<Material, double> shares, Vector3D normal)
    {
        SymmetricTensor Mixed(Func<Material, SymmetricTensor> property) => shares.Aggregate(
            (Tensor: property(shares.Keys.First()), Share: 0.0),
            (stack, next) =>
                (Of(stack.Tensor, property(next.Key), stack.Share / (stack.Share + next.Value), normal), stack.Share + next.Value))
            .Tensor;
        var host = shares.MaxBy(part => part.Value).Key;
        return shares.Count == 1 ? host : new(Limited(Mixed(material => material.Conductivity), host.Conductivity, normal))
        {
            Permeability = Mixed(material => material.Permeability),
            Permittivity = Mixed(material => material.Permittivity),
        };
    }

    /// <summary>A material that fills a part of a cell, beside open air.</summary>
    public static Material Diluted(Material material, double share)
    {
        SymmetricTensor Mixed(Func<Material, SymmetricTensor> property) =>
            property(material).Times(share).Plus(property(Material.Air).Times(1 - share));
        return share == 1 ? material
            : new(Mixed(one => one.Conductivity))
            {
                Permeability = Mixed(one => one.Permeability),
                Permittivity = Mixed(one => one.Permittivity),
            };
    }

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

    /// <summary>Gives up the host's value, so that a conductive sheet keeps its conductance and a resistive one its resistance.</summary>
    private static SymmetricTensor Limited(SymmetricTensor laminate, SymmetricTensor host, Vector3D normal)
    {
        var (across, (x, y, z)) = (normal.Dot(laminate.Times(normal)), normal);
        var along = (laminate.Xx + laminate.Yy + laminate.Zz - across) / 2;
        var (kept, onNormal) = (MostAnisotropy * across / along, new SymmetricTensor(x * x, y * y, z * z, x * y, x * z, y * z));
        return kept >= 1 ? laminate
            : host.Zz * host.Zz < along * across ? laminate.Plus(onNormal.Times((across / kept) - across))
            : laminate.Times(kept).Plus(onNormal.Times((1 - kept) * across));
    }
}
