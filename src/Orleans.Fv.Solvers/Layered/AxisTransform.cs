using System.Numerics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>An axis's modes in fixed memory, stored both ways round so that every product reads along rows.</summary>
internal sealed unsafe class AxisTransform<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private readonly NativeBuffer<T> buffer;
    private readonly int count;
    private readonly int stride;

    public AxisTransform(AxisModes modes)
    {
        (count, stride) = (modes.Count, ModeSlab.StrideFor(modes.Count + 1));
        buffer = new(4L * (count + 1) * stride);
        foreach (var (inCells, values, length) in new[] { (true, modes.InCells, count), (false, modes.OnNodes, count + 1) })
        {
            var (byMode, byPosition) = (ByMode(inCells, 0, length), ByPosition(inCells, 0, length));
            for (var entry = 0; entry < values.Length; entry++)
            {
                byMode[entry / length, entry % length] = byPosition[entry % length, entry / length] = T.CreateTruncating(values[entry]);
            }
        }
    }

    /// <summary>A row for each mode, over a run of cells or nodes.</summary>
    public MatrixView<T> ByMode(bool inCells, int first, int length) =>
        new(Matrix(inCells ? 0 : 1) + first, count, length, stride);

    /// <summary>The transpose of <see cref="ByMode"/>.</summary>
    public MatrixView<T> ByPosition(bool inCells, int first, int length) =>
        new(Matrix(inCells ? 2 : 3) + (first * stride), length, count, stride);

    public void Dispose() => buffer.Dispose();

    private T* Matrix(int index) => buffer.Pointer + ((long)index * (count + 1) * stride);
}
