using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Solvers.Tests;

internal static class TreeFixtures
{
    /// <summary>A tree around the origin, whose cells are no wider than a part of their distance from it.</summary>
    public static TreeMesh Around(Vector3D smallest, int count, double ofDistance)
    {
        Axis Line(int axis) => Axis.Uniform(-count / 2 * smallest[axis], count / 2 * smallest[axis], count);
        double Gap(Box cell, int axis) => Math.Max(0, Math.Max(cell[axis].Min, -cell[axis].Max)) / smallest[axis];
        return TreeMesh.Refine(
            [Line(0), Line(1), Line(2)],
            cell => cell.X.Length / smallest.X > ofDistance * new Vector3D(Gap(cell, 0), Gap(cell, 1), Gap(cell, 2)).Length());
    }

    /// <summary>A tree on graded axes of unlike counts, which is not balanced and whose cells come in no order.</summary>
    public static TreeMesh Ragged(Random random)
    {
        Axis Graded(int count) => Axis.FromWidths(512_300, Enumerable.Range(0, count).Select(_ => 20 + (30 * random.NextDouble())));
        IEnumerable<TreeCell> Split(TreeCell cell) => cell.Size > 1 && random.NextDouble() < (cell.Size > 4 ? 1 : 0.4)
            ? Enumerable.Range(0, 8).SelectMany(corner => Split(cell.Child(corner)))
            : [cell];
        TreeCell[] cells = [.. Split(new(0, 0, 0, 8)), .. Split(new(0, 8, 0, 8))];
        random.Shuffle(cells);
        return new([Graded(8), Graded(16), Graded(8)], [.. cells]);
    }

    public static SymmetricTensor[] Paint(Mesh mesh, Func<Vector3D, SymmetricTensor> property) =>
        [.. Enumerable.Range(0, mesh.CellCount).Select(cell => property(mesh.CellCentre(cell)))];

    /// <summary>Random currents on the inner edges below an elevation.</summary>
    public static double[] Currents(Mesh mesh, double below = double.PositiveInfinity)
    {
        var isOuter = mesh.OnSurface(Location.Edges);
        return [.. Samples.Random(2 * mesh.EdgeCount, 5).Select((value, index) =>
            isOuter[index % mesh.EdgeCount] || mesh.EdgeCentre(index % mesh.EdgeCount).Z > below ? 0 : value)];
    }
}
