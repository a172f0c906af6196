using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Meshes;

/// <summary>The diagonals of a three-dimensional tensor mesh's inner products, one block at a time, with no matrix in between.</summary>
internal static class TensorMass
{
    /// <summary>Gives each edge along an axis a quarter of volume × value of each cell around it.</summary>
    public static void EdgeMass(this TensorMesh mesh, int axis, double[] cellValues, double[] result) =>
        Spread(mesh, mesh.Edges(axis), cellValues, result);

    /// <summary>Gives each face across an axis half of volume × value of each cell beside it.</summary>
    public static void FaceMass(this TensorMesh mesh, int axis, double[] cellValues, double[] result) =>
        Spread(mesh, mesh.Faces(axis), cellValues, result);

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

    private static void Spread(TensorMesh mesh, GridShape target, double[] cellValues, double[] result)
    {
        var cells = mesh.Cells;
        var (extraX, extraY, extraZ) = (target.X - cells.X, target.Y - cells.Y, target.Z - cells.Z);
        var share = 1.0 / (1 << (extraX + extraY + extraZ));
        Workers.For(target.Z, level =>
        {
            var widths = mesh.Axes[0].Widths.AsSpan();
            for (var line = 0; line < target.Y; line++)
            {
                var row = result.AsSpan(target.Index(0, line, level), target.X);
                row.Clear();
                for (var k = Math.Max(level - extraZ, 0); k <= Math.Min(level, cells.Z - 1); k++)
                {
                    for (var j = Math.Max(line - extraY, 0); j <= Math.Min(line, cells.Y - 1); j++)
                    {
                        var area = share * mesh.Axes[1].Widths[j] * mesh.Axes[2].Widths[k];
                        var values = cellValues.AsSpan(cells.Index(0, j, k), cells.X);
                        for (var shift = 0; shift <= extraX; shift++)
                        {
                            AddProducts(area, widths, values, row[shift..]);
                        }
                    }
                }
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProducts(double area, ReadOnlySpan<double> widths, ReadOnlySpan<double> values, Span<double> row)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(row[i..]) + (area * new Vector<double>(widths[i..]) * new Vector<double>(values[i..]))).CopyTo(row[i..]);
        }

        for (; i < values.Length; i++)
        {
            row[i] += area * widths[i] * values[i];
        }
    }
}
