using System.Collections.Immutable;
using CsCheck;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Meshes.Tests;

/// <summary>A mesh of any kind, on axes whose cells are 3 to 12 m wide at random.</summary>
/// <param name="Kind">One of <see cref="Kinds"/>.</param>
/// <param name="Sizes">For each axis, a number from 0 to 3 that sets its count of cells.</param>
/// <param name="IsOnMap">Whether the mesh lies at UTM coordinates, where a position is rounded to a nanometre.</param>
/// <param name="Seed">Decides everything else.</param>
internal sealed record RandomMesh(string Kind, (int X, int Y, int Z) Sizes, bool IsOnMap, int Seed)
{
    private const double LeastWidth = 3;
    private const double MostWidth = 12;

    public static string[] Trees => ["quadtree", "octree", "unbalanced quadtree", "unbalanced octree"];

    public static string[] Kinds => ["tensor 1D", "tensor 2D", "tensor", "curvilinear 2D", "curvilinear", "cylindrical", .. Trees];

    /// <summary>The lowest corner, or the foot of a cylinder's axis.</summary>
    public Vector3D Origin => InSpace(IsOnMap ? new(512_345.6, 7_012_345.7, 1_234.8) : new(-7.3, 2.9, -11.1));

    /// <summary>The volume of the whole, from its outline.</summary>
    public double Volume => Kind == "cylindrical"
        ? Math.PI * Math.Pow(Axes[0].Extent.Length, 2) * Axes[2].Extent.Length
        : Axes.Aggregate(1.0, (volume, axis) => volume * axis.Extent.Length);

    private int Dimension => Kind switch
    {
        "tensor 1D" => 1,
        "tensor 2D" or "curvilinear 2D" or "quadtree" or "unbalanced quadtree" => 2,
        _ => 3,
    };

    private ImmutableArray<Axis> Axes => [.. new[] { Sizes.X, Sizes.Y, Sizes.Z }.Take(Dimension).Select((size, axis) =>
    {
        var count = !Trees.Contains(Kind) ? 2 + size : (Kind == "octree" ? 4 : 8) << (size / 2);
        var start = Kind == "cylindrical" && axis == 0 ? 0 : Origin[axis];
        return Axis.FromWidths(start, Samples.Random(count, (3 * Seed) + axis, LeastWidth, MostWidth));
    })];

    public static Gen<RandomMesh> Of(string kind) => Gen.Select(
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 3], Gen.Int[0, 3]), Gen.Bool, Samples.Seeds,
        (sizes, isOnMap, seed) => new RandomMesh(kind, sizes, isOnMap, seed));

    public Mesh Build()
    {
        var (axes, random) = (Axes, new Random(Seed));
        return Kind switch
        {
            "cylindrical" => new CylindricalMesh(axes[0], axes[2], Origin.X, Origin.Y),
            "curvilinear" or "curvilinear 2D" => Distorted(new(axes), random),
            "quadtree" or "octree" => TreeMesh.Refine(axes, box => box.Contains(Origin) || random.Next(4) == 0),
            "unbalanced quadtree" or "unbalanced octree" => Unbalanced(axes, random),
            _ => new TensorMesh(axes),
        };
    }

    /// <summary>A vector without the components that the mesh lacks.</summary>
    public Vector3D InSpace(Vector3D vector) => new(vector.X, Dimension > 1 ? vector.Y : 0, Dimension > 2 ? vector.Z : 0);

    /// <summary>Jolts the inner nodes, too little to tangle a cell, and shears the whole. Neither changes the volume.</summary>
    private CurvilinearMesh Distorted(TensorMesh mesh, Random random) => CurvilinearMesh.FromTensor(mesh, node =>
    {
        double Jolt() => 0.3 * LeastWidth * (random.NextDouble() - 0.5);
        var isInner = mesh.Axes.Index().All(axis => node[axis.Index] > axis.Item.Nodes[0] && node[axis.Index] < axis.Item.Nodes[^1]);
        var jolted = isInner ? node + InSpace(new(Jolt(), Jolt(), Jolt())) : node;
        var offset = jolted - Origin;
        return jolted + InSpace(new(0.2 * offset.Y, 0, 0.3 * offset.X));
    });

    /// <summary>Splits cells whatever their neighbours are, and lists them in no order.</summary>
    private TreeMesh Unbalanced(ImmutableArray<Axis> axes, Random random)
    {
        var rootSize = axes.Min(axis => axis.Count);
        IEnumerable<TreeCell> Leaves(TreeCell cell) => cell.Size > 1 && (cell.Size == rootSize || random.Next(3) == 0)
            ? Enumerable.Range(0, 1 << Dimension).Select(cell.Child).SelectMany(Leaves)
            : [cell];

        var roots = TreeMesh.Refine(axes, _ => false).Cells;
        TreeCell[] cells = [.. roots.SelectMany(Leaves)];
        random.Shuffle(cells);
        return new(axes, [.. cells]);
    }
}
