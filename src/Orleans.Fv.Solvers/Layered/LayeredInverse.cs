using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The exact inverse of a layered earth's edge operator, from sources in one box to fields in another. It transforms along y
/// plane by plane. Then, for one y mode at a time and so within the cache, it transforms along x, solves along z and
/// transforms back; the whole spectrum is never stored.
/// </summary>
internal sealed unsafe class LayeredInverse : IDisposable
{
    // Rows of fewer edges are copied into whole vectors even in double precision, since their ragged ends would cost more.
    private const int ShortRow = 48;

    private readonly GridShape cells;
    private readonly double[][] wavenumbers;
    private readonly Transforms<double> exact;
    private readonly Transforms<float> quick;
    private readonly ModeColumns columns;
    private readonly NativeBuffer<double> planes;
    private readonly ConcurrentBag<NativeBuffer<double>> scratches = [];

    public LayeredInverse(TensorMesh mesh, LayeredBackground background)
    {
        cells = mesh.Cells;
        var modes = new AxisModes[2];
        Workers.For(2, axis => modes[axis] = AxisModes.Of(mesh.Axes[axis]));
        wavenumbers = Array.ConvertAll(modes, axis => (double[])[.. axis.Wavenumbers, .. new double[16]]);
        (exact, quick) = (new(new(modes[0]), new(modes[1])), new(new(modes[0]), new(modes[1])));
        columns = new(mesh.Axes[2], background);
        planes = new(BytesFor(cells) / sizeof(double));
    }

    public long Bytes => planes.Bytes;

    public static long BytesFor(GridShape cells) => sizeof(double) * 6L * (cells.Z + 1) * PlaneLength(cells.Y, cells.X);

    /// <summary>The floating-point operations of the transforms between a box and the modes, one way.</summary>
    public static double Flops(GridShape cells, GridShape box) => 12.0 * (box.Z + 1) * cells.Y * (box.X + 1) * (box.Y + 1 + cells.X);

    /// <summary>Sets the field's window to A₀⁻¹ times the source's. They may share an array.</summary>
    public void Apply(EdgeField source, EdgeField field) => Apply(exact, source, field);

    /// <summary>The same with transforms in single precision, at twice the speed.</summary>
    public void ApplyQuickly(EdgeField source, EdgeField field) => Apply(quick, source, field);

    public void Dispose() =>
        Array.ForEach<IDisposable>([planes, exact.X, exact.Y, quick.X, quick.Y, .. scratches], part => part.Dispose());

    private static int RowLength(int cellsAlongX) => (cellsAlongX + 16) & ~15;

    private static long PlaneLength(int modesAlongY, int cellsAlongX) => ModeSlab.StrideFor(modesAlongY * RowLength(cellsAlongX));

    /// <summary>A count of columns as whole vectors, for which the planes, the slabs and the transforms all have room.</summary>
    private static int Padded<T>(int columns)
        where T : unmanaged
    {
        var lanes = Simd.Bits / 8 / sizeof(T);
        return (columns + lanes - 1) & -lanes;
    }

    /// <summary>From doubles to floats or the other way, or a plain copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Convert<TFrom, TTo>(TFrom* from, TTo* to, long count)
        where TFrom : unmanaged, INumberBase<TFrom>
        where TTo : unmanaged, INumberBase<TTo>
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            new Span<TFrom>(from, (int)count).CopyTo(new(to, (int)count));
            return;
        }

        nint i = 0, lanes = Vector<double>.Count;
        for (; i + (2 * lanes) <= count; i += 2 * lanes)
        {
            if (typeof(TTo) == typeof(float))
            {
                Vector.Narrow(Vector.Load((double*)from + i), Vector.Load((double*)from + i + lanes)).Store((float*)to + i);
            }
            else
            {
                Vector.WidenLower(Vector.Load((float*)from + i)).Store((double*)to + i);
                Vector.WidenUpper(Vector.Load((float*)from + i)).Store((double*)to + i + lanes);
            }
        }

        for (; i < count; i++)
        {
            to[i] = TTo.CreateTruncating(from[i]);
        }
    }

    private void Apply<T>(Transforms<T> transforms, EdgeField source, EdgeField field)
        where T : unmanaged, INumberBase<T>
    {
        var range = source.Window.Union(field.Window);
        var layout = new Layout(range.First.Z, range.End(2), Math.Max(source.Window.Cells.X, field.Window.Cells.X));
        TransformAlongY(transforms.Y, source, layout, toModes: true);
        Workers.For(cells.Y, mode => SolveRow(transforms.X, source.Window, field.Window, layout, mode));
        TransformAlongY(transforms.Y, field, layout, toModes: false);
    }

    private T* Plane<T>(Layout layout, int axis, int level, int part)
        where T : unmanaged => (T*)planes.Pointer +
            (((2 * ((axis * (layout.End - layout.First + 1)) + level - layout.First)) + part) * PlaneLength(cells.Y, layout.Width));

    /// <summary>Room for a row of modes in both precisions and its columns' elimination, or for a plane.</summary>
    private NativeBuffer<double> TakeScratch() => scratches.TryTake(out var free) ? free : new(Math.Max(
        (2 * ModeSlab.LengthFor(cells.X, cells.Z)) + ModeColumns.ScratchLength(cells.Z), PlaneLength(cells.Y + 1, cells.X)));

    private void TransformAlongY<T>(AxisTransform<T> y, EdgeField field, Layout layout, bool toModes)
        where T : unmanaged, INumberBase<T> => Workers.For(6 * (field.Window.Cells.Z + 1), task =>
    {
        var (k, axis, part) = (task / 6, task % 6 / 2, task % 2);
        var (edges, stride) = (field.Window.Edges(axis), field.Storage.Edges(axis).X);
        var isCopied = sizeof(T) < sizeof(double) || edges.X < ShortRow;
        if (k == edges.Z)
        {
            return;
        }

        var scratch = TakeScratch();
        fixed (double* values = &field.Values[field.Row(axis, part, 0, k)])
        {
            var onMesh = isCopied
                ? new MatrixView<T>((T*)scratch.Pointer, edges.Y, Padded<T>(edges.X), Padded<T>(edges.X))
                : new MatrixView<T>((T*)values, edges.Y, edges.X, stride);
            var inModes = new MatrixView<T>(
                Plane<T>(layout, axis, field.Window.First.Z + k, part), cells.Y, onMesh.Columns, RowLength(layout.Width));
            if (toModes)
            {
                // Stale numbers in the padding could be subnormal, and slow.
                new Span<T>(onMesh.Pointer, isCopied ? edges.Y * onMesh.Columns : 0).Clear();
                for (var j = 0; j < edges.Y && isCopied; j++)
                {
                    Convert(values + (j * stride), onMesh.Row(j), edges.X);
                }

                Dense.Multiply(T.One, y.ByMode(axis == 1, field.Window.First.Y, edges.Y), onMesh, T.Zero, inModes);
            }
            else
            {
                Dense.Multiply(T.One, y.ByPosition(axis == 1, field.Window.First.Y, edges.Y), inModes, T.Zero, onMesh);
                for (var j = 0; j < edges.Y && isCopied; j++)
                {
                    Convert(onMesh.Row(j), values + (j * stride), edges.X);
                }
            }
        }

        scratches.Add(scratch);
    });

    private void SolveRow<T>(AxisTransform<T> x, CellRange source, CellRange field, Layout layout, int mode)
        where T : unmanaged, INumberBase<T>
    {
        var (scratch, length, isNarrowed) =
            (TakeScratch(), ModeSlab.LengthFor(cells.X, layout.End - layout.First), sizeof(T) < sizeof(double));
        var slab = new ModeSlab(scratch.Pointer, cells.X, layout.First, layout.End);
        var modes = (T*)(scratch.Pointer + (isNarrowed ? length : 0));
        if (source.Cells.Z < layout.End - layout.First)
        {
            new Span<T>(modes, (int)length).Clear();
        }

        MatrixView<T> InPlanes(CellRange window, int axis) => new(
            Plane<T>(layout, axis, window.First.Z, 0) + (mode * RowLength(layout.Width)),
            2 * window.Edges(axis).Z,
            window.Edges(axis).X,
            PlaneLength(cells.Y, layout.Width));
        MatrixView<T> InModes(CellRange window, int axis) =>
            new(modes + (slab.Row(axis, window.First.Z) - scratch.Pointer), 2 * window.Edges(axis).Z, cells.X, slab.Stride);
        static MatrixView<T> Widened(MatrixView<T> rows) => new(rows.Pointer, rows.Rows, Padded<T>(rows.Columns), rows.RowStride);

        for (var axis = 0; axis < 3; axis++)
        {
            var transform = x.ByPosition(axis == 0, source.First.X, source.Edges(axis).X);
            Dense.Multiply(T.One, InPlanes(source, axis), Widened(transform), T.Zero, Widened(InModes(source, axis)));
        }

        Convert(modes, scratch.Pointer, isNarrowed ? length : 0);
        fixed (double* alongX = wavenumbers[0])
        {
            columns.Solve(slab, alongX, wavenumbers[1][mode], scratch.Pointer + (2 * length));
        }

        Convert(scratch.Pointer, modes, isNarrowed ? length : 0);
        for (var axis = 0; axis < 3; axis++)
        {
            var transform = x.ByMode(axis == 0, field.First.X, field.Edges(axis).X);
            Dense.Multiply(T.One, InModes(field, axis), Widened(transform), T.Zero, Widened(InPlanes(field, axis)));
        }

        scratches.Add(scratch);
    }

    /// <summary>The cell levels, and the most cells along x, that the planes hold in one application.</summary>
    private readonly record struct Layout(int First, int End, int Width);

    private sealed record Transforms<T>(AxisTransform<T> X, AxisTransform<T> Y)
        where T : unmanaged, INumberBase<T>;
}
