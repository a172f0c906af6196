using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The exact inverse of a layered earth's edge operator, from sources on some edges to fields on others. It transforms along y
/// plane by plane. Then, for one y mode at a time and so within the cache, it transforms along x, solves along z and
/// transforms back; the whole spectrum is never stored.
/// </summary>
internal sealed unsafe class LayeredInverse : IDisposable
{
    private readonly TensorMesh mesh;
    private readonly GridShape cells;
    private readonly CellRange quickRange;
    private readonly Transforms<double> exact;
    private readonly ModeColumns columns;
    private readonly NativeBuffer<double> planes;
    private readonly ConcurrentBag<NativeBuffer<double>> scratches = [];
    private Transforms<float>? quick;

    public LayeredInverse(TensorMesh mesh, LayeredBackground background)
    {
        (this.mesh, cells, quickRange) = (mesh, mesh.Cells, background.Anomaly ?? CellRange.Whole(mesh));
        exact = new(axis => AxisModes.Of(mesh.Axes[axis]));
        columns = new(mesh.Axes[2], background);
        planes = new(BytesFor(cells) / sizeof(double));
    }

    public long Bytes => planes.Bytes;

    public static long BytesFor(GridShape cells) => sizeof(double) * 6L * (cells.Z + 1) * PlaneLength(cells.Y, cells.X);

    /// <summary>The floating-point operations of the transforms between a box and the modes, one way.</summary>
    public static double Flops(GridShape cells, GridShape box) => 12.0 * (box.Z + 1) * cells.Y * (box.X + 1) * (box.Y + 1 + cells.X);

    /// <summary>Sets the field on its edges to A₀⁻¹ times the source. They may share an array.</summary>
    public void Apply(PatchedField source, PatchedField field) => Apply(exact, source, field);

    /// <summary>The same within the anomaly's box, with its <see cref="LocalModes"/> and transforms in single precision.</summary>
    public void ApplyQuickly(PatchedField source, PatchedField field) =>
        Apply(quick ??= new(axis => AxisModes.Within(mesh.Axes[axis], quickRange.First[axis], quickRange.End(axis))), source, field);

    public void Dispose() => Array.ForEach<IDisposable?>([planes, exact, quick, .. scratches], part => part?.Dispose());

    private static int RowLength(int cellsAlongX) => (cellsAlongX + 16) & ~15;

    private static long PlaneLength(int modesAlongY, int cellsAlongX) => ModeSlab.StrideFor(modesAlongY * RowLength(cellsAlongX));

    /// <summary>A product whose rows end inside a vector would have to copy a factor.</summary>
    private static int InWholeVectors<T>(int count)
        where T : unmanaged => (count + (Simd.Bits / 8 / sizeof(T)) - 1) & -(Simd.Bits / 8 / sizeof(T));

    /// <summary>How many patches from one on span the same run along x, so that one product transforms them.</summary>
    private static int AlikeAlongX(Patch[] patches, int first)
    {
        var end = first + 1;
        while (end < patches.Length && patches[end].X == patches[first].X && patches[end].Width == patches[first].Width)
        {
            end++;
        }

        return end - first;
    }

    private void Apply<T>(Transforms<T> transforms, PatchedField source, PatchedField field)
        where T : unmanaged, INumberBase<T>
    {
        var (from, to) = (source.Patches.Bounds, field.Patches.Bounds);
        var (range, width) = (from.Union(to), Math.Max(from.Cells.X, to.Cells.X));
        var layout = new Layout(range.First.Z, range.End(2), RowLength(width), PlaneLength(transforms.Y.Count, width));
        var knowsEnds = transforms.LevelsOfEnds == (layout.First, layout.End);
        transforms.LevelsOfEnds = null;
        TransformAlongY(transforms.Y, source, layout, toModes: true);
        Workers.For(transforms.Y.Count, mode => SolveRow(transforms, source.Patches, field.Patches, layout, mode, knowsEnds));
        TransformAlongY(transforms.Y, field, layout, toModes: false);
        transforms.LevelsOfEnds = (layout.First, layout.End);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Plane<T>(Layout layout, int axis, int level, int part)
        where T : unmanaged => (T*)planes.Pointer +
            (((2 * ((axis * (layout.End - layout.First + 1)) + level - layout.First)) + part) * layout.PlaneLength);

    /// <summary>Room for a row of modes in both precisions and its columns' elimination, or for a plane.</summary>
    private NativeBuffer<double> TakeScratch() => scratches.TryTake(out var free) ? free : new(Math.Max(
        (2 * ModeSlab.LengthFor(cells.X, cells.Z)) + ModeColumns.ScratchLength(cells.Z), PlaneLength(cells.Y + 1, cells.X)));

    private void TransformAlongY<T>(AxisTransform<T> y, PatchedField field, Layout layout, bool toModes)
        where T : unmanaged, INumberBase<T> =>
        Workers.For(field.Patches[0].Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (k) =>
    {
        var scratch = TakeScratch();
        for (var axis = 0; axis < 3 && k < field.Patches[axis].Length; axis++)
        {
            var patch = field.Patches[axis][k];
            for (var part = 0; part < 2 && patch.Width > 0; part++)
            {
                var plane = Plane<T>(layout, axis, field.Patches.Bounds.First.Z + k, part);
                var width = InWholeVectors<T>(patch.Width);
                var onMesh = new MatrixView<T>((T*)scratch.Pointer, patch.Height, width, width);
                var inModes = new MatrixView<T>(plane, y.Count, width, layout.Row);
                fixed (double* values = &field.Values[(part * (field.Values.Length / 2)) + patch.Offset])
                {
                    if (toModes)
                    {
                        new Span<T>(onMesh.Pointer, patch.Height * width).Clear();
                        Conversion.CopyRows(values, patch.Stride, onMesh.Pointer, width, patch.Height, patch.Width);
                        Dense.Multiply(T.One, y.ByMode(axis == 1, patch.Y, patch.Height), onMesh, T.Zero, inModes);
                    }
                    else
                    {
                        Dense.Multiply(T.One, y.ByPosition(axis == 1, patch.Y, patch.Height), inModes, T.Zero, onMesh);
                        Conversion.CopyRows(onMesh.Pointer, width, values, patch.Stride, patch.Height, patch.Width);
                    }
                }
            }
        }

        scratches.Add(scratch);
    });

    private void SolveRow<T>(Transforms<T> transforms, EdgePatches source, EdgePatches field, Layout layout, int mode, bool knowsEnds)
        where T : unmanaged, INumberBase<T>
    {
        var (x, scratch, isNarrowed) = (transforms.X, TakeScratch(), sizeof(T) < sizeof(double));
        var (slab, length) = (new ModeSlab(scratch.Pointer, x.Count, layout.First, layout.End), ModeSlab.LengthFor(x.Count, layout.Levels));
        var modes = (T*)(scratch.Pointer + (isNarrowed ? length : 0));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Transform(EdgePatches edges, bool toModes)
        {
            for (var axis = 0; axis < 3; axis++)
            {
                for (int k = 0, levels; k < edges[axis].Length; k += levels)
                {
                    var (patch, level) = (edges[axis][k], edges.Bounds.First.Z + k);
                    levels = AlikeAlongX(edges[axis], k);
                    var width = toModes ? patch.Width : InWholeVectors<T>(patch.Width);
                    var plane = Plane<T>(layout, axis, level, 0) + (mode * layout.Row);
                    var onMesh = new MatrixView<T>(plane, 2 * levels, width, layout.PlaneLength);
                    var inModes = new MatrixView<T>(modes + (slab.Row(axis, level) - scratch.Pointer), 2 * levels, x.Count, slab.Stride);
                    if (!toModes)
                    {
                        Dense.Multiply(T.One, inModes, x.ByMode(axis == 0, patch.X, width), T.Zero, onMesh);
                    }
                    else if (width > 0)
                    {
                        var padded = InWholeVectors<T>(x.Count);
                        var transform = x.ByPosition(axis == 0, patch.X, width).Slice(0, 0, width, padded);
                        Dense.Multiply(T.One, onMesh, transform, T.Zero, inModes.Slice(0, 0, 2 * levels, padded));
                    }
                }
            }
        }

        if (source.Count < source.Bounds.EdgeCount || source.Bounds.Cells.Z < layout.Levels)
        {
            new Span<T>(modes, (int)length).Clear();
        }

        Transform(source, toModes: true);
        var (rows, solved) = (isNarrowed ? (int)(length / slab.Stride) : 0, InWholeVectors<double>(x.Count));
        Conversion.CopyRows(modes, slab.Stride, scratch.Pointer, slab.Stride, rows, solved);
        fixed (double* alongX = x.Wavenumbers)
        {
            var ends = new ModeColumns.Ends(transforms.EndsOfRow(mode), knowsEnds);
            columns.Solve(slab, alongX, transforms.Y.Wavenumbers[mode], ends, scratch.Pointer + (2 * length));
        }

        Conversion.CopyRows(scratch.Pointer, slab.Stride, modes, slab.Stride, rows, solved);
        Transform(field, toModes: false);
        scratches.Add(scratch);
    }

    /// <summary>The cell levels that the planes hold in one application, and the lengths of a row and of a plane.</summary>
    private readonly record struct Layout(int First, int End, int Row, long PlaneLength)
    {
        public int Levels => End - First;
    }

    /// <summary>The modes of both axes, and the <see cref="ModeColumns.Ends"/> that the last application left for them.</summary>
    private sealed class Transforms<T> : IDisposable
        where T : unmanaged, INumberBase<T>
    {
        private readonly AxisTransform<T>[] axes = new AxisTransform<T>[2];
        private readonly NativeBuffer<double> ends;

        public Transforms(Func<int, AxisModes> modes)
        {
            Workers.For(2, axis => axes[axis] = new(modes(axis)));
            ends = new(Y.Count * RowOfEnds);
        }

        public AxisTransform<T> X => axes[0];

        public AxisTransform<T> Y => axes[1];

        public (int First, int End)? LevelsOfEnds { get; set; }

        private long RowOfEnds => (long)ModeColumns.EndsOfAMode * RowLength(X.Count);

        public double* EndsOfRow(int mode) => ends.Pointer + (mode * RowOfEnds);

        public void Dispose() => Array.ForEach<IDisposable>([X, Y, ends], part => part.Dispose());
    }
}
