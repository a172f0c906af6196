using System.Numerics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>An axis's modes in fixed memory, stored both ways round so that every product reads along rows.</summary>
internal sealed unsafe class AxisTransform<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private readonly NativeBuffer<T> buffer;
    private readonly int positions;
    private readonly int stride;

    public AxisTransform(AxisModes modes)
    {
        (Count, positions, stride) = (modes.Count, modes.Cells + 1, ModeSlab.StrideFor(modes.Cells + 1));
        Wavenumbers = [.. modes.Wavenumbers, .. new double[16]];
        buffer = new(4L * positions * stride);
        foreach (var (inCells, values, length) in new[] { (true, modes.InCells, modes.Cells), (false, modes.OnNodes, positions) })
        {
            var (byMode, byPosition) = (ByMode(inCells, 0, length), ByPosition(inCells, 0, length));
            for (var entry = 0; entry < values.Length; entry++)
            {
                byMode[entry / length, entry % length] = byPosition[entry % length, entry / length] = T.CreateTruncating(values[entry]);
            }
        }
    }

    public int Count { get; }

    /// <summary>Those of the modes, and zeros to fill a vector.</summary>
    public double[] Wavenumbers { get; }

    /// <summary>A row for each mode, over a run of cells or nodes. Finite numbers follow it for at least a vector.</summary>
    public MatrixView<T> ByMode(bool inCells, int first, int length) =>
        new(Matrix(inCells ? 0 : 1) + first, Count, length, stride);

    /// <summary>The transpose of <see cref="ByMode"/>. Zeros fill the last vector of each row.</summary>
    public MatrixView<T> ByPosition(bool inCells, int first, int length) =>
        new(Matrix(inCells ? 2 : 3) + (first * stride), length, Count, stride);

    public void Dispose() => buffer.Dispose();

    private T* Matrix(int index) => buffer.Pointer + ((long)index * positions * stride);
}
