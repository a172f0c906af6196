using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Meshes;

/// <summary>The diagonals of a three-dimensional tensor mesh's inner products, one block at a time, with no matrix in between.</summary>
internal static class TensorMass
{
    /// <summary>Gives each edge along an axis a quarter of factor × volume × value of each cell around it.</summary>
    public static void EdgeMass(this TensorMesh mesh, int axis, double[] cellValues, double[] result, double factor = 1) =>
        Spread(mesh, mesh.Edges(axis), factor, cellValues, result);

    /// <summary>Gives each face across an axis half of volume × value of each cell beside it.</summary>
    public static void FaceMass(this TensorMesh mesh, int axis, double[] cellValues, double[] result) =>
        Spread(mesh, mesh.Faces(axis), 1, cellValues, result);

    /// <summary>The transpose of <see cref="EdgeMass"/>: adds to each cell its volume × the mean of its four edges.</summary>
    public static void AddEdgeMassTransposed(this TensorMesh mesh, int axis, double[] edgeValues, double[] cellResult)
    {
        var (cells, edges) = (mesh.Cells, mesh.Edges(axis));
        var (first, second) = (edges.Stride((axis + 1) % 3), edges.Stride((axis + 2) % 3));
        Workers.For(cells.Z, k =>
        {
            var widths = mesh.Axes[0].Widths.AsSpan();
            for (var j = 0; j < cells.Y; j++)
            {
                var area = mesh.Axes[1].Widths[j] * mesh.Axes[2].Widths[k] / 4;
                var row = cellResult.AsSpan(cells.Index(0, j, k), cells.X);
                var around = edgeValues.AsSpan(edges.Index(0, j, k));
                for (var i = 0; i < row.Length; i++)
                {
                    row[i] += area * widths[i] * (around[i] + around[i + first] + around[i + second] + around[i + first + second]);
                }
            }
        });
    }

    private static void Spread(TensorMesh mesh, GridShape target, double factor, double[] cellValues, double[] result) =>
        Workers.For(target.Z, level => SpreadLevel(mesh, target, level, factor, cellValues, result));

    /// <summary>A row of the target sums up to four rows of cells. If it lies on nodes along x, each takes the sums beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SpreadLevel(TensorMesh mesh, GridShape target, int level, double factor, double[] cellValues, double[] result)
    {
        var (cells, widths, breadths, heights) = (mesh.Cells, mesh.Axes[0].Widths, mesh.Axes[1].Widths, mesh.Axes[2].Widths);
        var (extraX, extraY, extraZ) = (target.X - cells.X, target.Y - cells.Y, target.Z - cells.Z);
        var share = factor / (1 << (extraX + extraY + extraZ));

        // A row that is missing or counted already has no weight.
        var (below, above) = (Math.Max(level - extraZ, 0), Math.Min(level, cells.Z - 1));
        var (lower, upper) = (share * heights[below], above > below ? share * heights[above] : 0);
        var padded = ArrayPool<double>.Shared.Rent(cells.X + 2);
        padded[0] = padded[cells.X + 1] = 0;
        for (var line = 0; line < target.Y; line++)
        {
            var (before, after) = (Math.Max(line - extraY, 0), Math.Min(line, cells.Y - 1));
            var (south, north) = (breadths[before], after > before ? breadths[after] : 0);
            var (a, b) = (cells.Index(0, before, below), cells.Index(0, after, below));
            var (c, d) = (cells.Index(0, before, above), cells.Index(0, after, above));
            var row = result.AsSpan(target.Index(0, line, level), target.X);
            var sums = extraX == 0 ? row : padded.AsSpan(1, cells.X);
            var i = 0;
            for (; i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
            {
                var low = (south * new Vector<double>(cellValues, a + i)) + (north * new Vector<double>(cellValues, b + i));
                var high = (south * new Vector<double>(cellValues, c + i)) + (north * new Vector<double>(cellValues, d + i));
                (new Vector<double>(widths.AsSpan()[i..]) * ((lower * low) + (upper * high))).CopyTo(sums[i..]);
            }

            for (; i < sums.Length; i++)
            {
                var low = (south * cellValues[a + i]) + (north * cellValues[b + i]);
                var high = (south * cellValues[c + i]) + (north * cellValues[d + i]);
                sums[i] = widths[i] * ((lower * low) + (upper * high));
            }

            if (extraX > 0)
            {
                ShortRuns.Combine(padded, 1, padded.AsSpan(1), row);
            }
        }

        ArrayPool<double>.Shared.Return(padded);
    }
}
