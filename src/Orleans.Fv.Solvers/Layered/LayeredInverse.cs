using System.Collections.Concurrent;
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
    private readonly GridShape cells;
    private readonly Transform x;
    private readonly Transform y;
    private readonly ModeColumns columns;
    private readonly NativeBuffer<double> planes;
    private readonly ConcurrentBag<NativeBuffer<double>> slabs = [];

    public LayeredInverse(TensorMesh mesh, LayeredBackground background)
    {
        cells = mesh.Cells;
        var transforms = new Transform[2];
        Workers.For(2, axis => transforms[axis] = new(new AxisModes(mesh.Axes[axis])));
        (x, y) = (transforms[0], transforms[1]);
        columns = new(mesh.Axes[2], background);
        planes = new(BytesFor(cells) / sizeof(double));
    }

    public long Bytes => planes.Bytes;

    public static long BytesFor(GridShape cells) => sizeof(double) * 6L * (cells.Z + 1) * PlaneLength(cells.Y, cells.X);

    /// <summary>The floating-point operations of the transforms between a box and the modes, one way.</summary>
    public static double Flops(GridShape cells, GridShape box) => 12.0 * (box.Z + 1) * cells.Y * (box.X + 1) * (box.Y + 1 + cells.X);

    /// <summary>Sets the field's window to A₀⁻¹ times the source's. They may share an array.</summary>
    public void Apply(EdgeField source, EdgeField field)
    {
        var range = source.Window.Union(field.Window);
        var layout = new Layout(range.First.Z, range.End(2), Math.Max(source.Window.Cells.X, field.Window.Cells.X));
        TransformAlongY(source, layout, toModes: true);
        Workers.For(cells.Y, mode => SolveRow(source.Window, field.Window, layout, mode));
        TransformAlongY(field, layout, toModes: false);
    }

    public void Dispose()
    {
        planes.Dispose();
        x.Dispose();
        y.Dispose();
        while (slabs.TryTake(out var slab))
        {
            slab.Dispose();
        }
    }

    private static int RowLength(int cellsAlongX) => (cellsAlongX + 8) & ~7;

    private static long PlaneLength(int modesAlongY, int cellsAlongX) => ModeSlab.StrideFor(modesAlongY * RowLength(cellsAlongX));

    private double* Plane(Layout layout, int axis, int level, int part) =>
        planes.Pointer +
            (((2 * ((axis * (layout.End - layout.First + 1)) + level - layout.First)) + part) * PlaneLength(cells.Y, layout.Width));

    private void TransformAlongY(EdgeField field, Layout layout, bool toModes) => Workers.For(3 * (field.Window.Cells.Z + 1), task =>
    {
        var (k, axis) = Math.DivRem(task, 3);
        var edges = field.Window.Edges(axis);
        for (var part = 0; part < 2 && k < edges.Z; part++)
        {
            fixed (double* values = field.Values)
            {
                var onMesh = new MatrixView<double>(values + field.Row(axis, part, 0, k), edges.Y, edges.X, field.Storage.Edges(axis).X);
                var inModes = new MatrixView<double>(
                    Plane(layout, axis, field.Window.First.Z + k, part), cells.Y, edges.X, RowLength(layout.Width));
                if (toModes)
                {
                    Dense.Multiply(1, y.ByMode(axis == 1, field.Window.First.Y, edges.Y), onMesh, 0, inModes);
                }
                else
                {
                    Dense.Multiply(1, y.ByPosition(axis == 1, field.Window.First.Y, edges.Y), inModes, 0, onMesh);
                }
            }
        }
    });

    private void SolveRow(CellRange source, CellRange field, Layout layout, int mode)
    {
        var slabLength = ModeSlab.LengthFor(cells.X, cells.Z);
        var buffer = slabs.TryTake(out var free) ? free : new(slabLength + ModeColumns.ScratchLength(cells.Z));
        var slab = new ModeSlab(buffer.Pointer, cells.X, layout.First, layout.End);
        if (source.Cells.Z < layout.End - layout.First)
        {
            buffer.Slice(0, (int)ModeSlab.LengthFor(cells.X, layout.End - layout.First)).Clear();
        }

        MatrixView<double> InPlanes(CellRange window, int axis) => new(
            Plane(layout, axis, window.First.Z, 0) + (mode * RowLength(layout.Width)),
            2 * window.Edges(axis).Z,
            window.Edges(axis).X,
            PlaneLength(cells.Y, layout.Width));
        MatrixView<double> InSlab(CellRange window, int axis) =>
            new(slab.Row(axis, window.First.Z), 2 * window.Edges(axis).Z, cells.X, slab.Stride);

        for (var axis = 0; axis < 3; axis++)
        {
            Dense.Multiply(
                1, InPlanes(source, axis), x.ByPosition(axis == 0, source.First.X, source.Edges(axis).X), 0, InSlab(source, axis));
        }

        columns.Solve(slab, x.Wavenumbers, y.Wavenumbers[mode], buffer.Pointer + slabLength);
        for (var axis = 0; axis < 3; axis++)
        {
            Dense.Multiply(1, InSlab(field, axis), x.ByMode(axis == 0, field.First.X, field.Edges(axis).X), 0, InPlanes(field, axis));
        }

        slabs.Add(buffer);
    }

    /// <summary>The cell levels, and the most cells along x, that the planes hold in one application.</summary>
    private readonly record struct Layout(int First, int End, int Width);

    /// <summary>An axis's modes in fixed memory, stored both ways round so that every product reads along rows.</summary>
    private sealed class Transform : IDisposable
    {
        private readonly NativeBuffer<double> buffer;
        private readonly int count;
        private readonly int stride;

        public Transform(AxisModes modes)
        {
            (count, stride) = (modes.Count, ModeSlab.StrideFor(modes.Count + 1));
            buffer = new((4L * (count + 1) * stride) + stride);
            modes.Wavenumbers.CopyTo(new Span<double>(Wavenumbers, count));
            foreach (var (inCells, values, length) in new[] { (true, modes.InCells, count), (false, modes.OnNodes, count + 1) })
            {
                var (byMode, byPosition) = (ByMode(inCells, 0, length), ByPosition(inCells, 0, length));
                for (var entry = 0; entry < values.Length; entry++)
                {
                    byMode[entry / length, entry % length] = byPosition[entry % length, entry / length] = values[entry];
                }
            }
        }

        public double* Wavenumbers => Matrix(4);

        /// <summary>A row for each mode, over a run of cells or nodes.</summary>
        public MatrixView<double> ByMode(bool inCells, int first, int length) =>
            new(Matrix(inCells ? 0 : 1) + first, count, length, stride);

        /// <summary>The transpose of <see cref="ByMode"/>.</summary>
        public MatrixView<double> ByPosition(bool inCells, int first, int length) =>
            new(Matrix(inCells ? 2 : 3) + (first * stride), length, count, stride);

        public void Dispose() => buffer.Dispose();

        private double* Matrix(int index) => buffer.Pointer + ((long)index * (count + 1) * stride);
    }
}
