using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// All the fields in a few rows of cells along y. The form wᵀ A(σ) u is a sum over cells, so a band is a small
/// mesh of its own, whose work stays in the cache and needs nothing from its neighbours.
/// </summary>
internal interface INodalBand : IDisposable
{
    void Keep(int field, double[] values);

    /// <summary>This band's part of wᵀ A(σ v) u for the fields u and w of each pair, where v has a value for each cell.</summary>
    double[] PairForms(FieldGroup[] groups, double[] cellValues);

    /// <summary>The transpose of <see cref="PairForms"/>: sets this band's cells among those of the whole mesh.</summary>
    void SetCellForms(FieldGroup[] groups, double[] pairWeights, double[] cellValues);
}

/// <summary>A band that keeps its fields in single or in double precision.</summary>
internal sealed unsafe class NodalBand<TV, T> : INodalBand
    where TV : unmanaged, ISimd<TV, T>
    where T : unmanaged, INumberBase<T>
{
    // The arrays before the fields: the network's four, and the scratch of a group.
    private const int Scratch = 4, FirstField = Scratch + FieldGroup.Size;

    // A group is taken through so many bytes of each field at a time, which keeps its scratch in the first cache.
    private const int RunBytes = 4096;

    private readonly FieldPairs pairs;
    private readonly TensorMesh whole;
    private readonly int firstRow;
    private readonly NodalOperator nodal;
    private readonly AxisValues derivative;
    private readonly NodalNetwork<double> assembled;
    private readonly double[] onCells;
    private readonly double[] weighted;
    private readonly GridShape padded;
    private readonly int length;
    private readonly int stride;
    private readonly NativeBuffer<T> arrays;
    private readonly BandKernels<TV, T> kernels;

    public NodalBand(NodalOperator onWhole, AxisValues derivative, FieldPairs pairs, int firstRow, int rows)
    {
        (this.pairs, whole, this.firstRow) = (pairs, onWhole.Mesh, firstRow);
        var sides = onWhole.Sides[1];
        nodal = new(
            new(whole.Axes[0], new(whole.Axes[1].Nodes.Slice(firstRow, rows + 1)), whole.Axes[2]),
            onWhole.Sides.SetItem(1, new(firstRow == 0 ? sides.Low : 0, firstRow + rows == whole.Cells.Y ? sides.High : 0)));
        (onCells, weighted, assembled) = (new double[nodal.Mesh.CellCount], new double[nodal.Mesh.CellCount], new(nodal.Mesh.Nodes));
        this.derivative = derivative.Select(values =>
        {
            CutCells(values);
            return [.. onCells];
        });

        // A level of zeros lies before each array and after the last.
        padded = nodal.Mesh.Nodes with { X = NodalForms.RowLength(whole.Nodes.X, TV.Count) };
        length = RoundUp(padded.Count, 2 * TV.Count);
        stride = length + Margin;
        arrays = new(Margin + ((long)stride * (FirstField + RoundUp(pairs.FieldCount, FieldGroup.Size))));
        kernels = new(padded.X, Plane, stride);
    }

    private static int Run => RunBytes / sizeof(T);

    private int Plane => padded.X * padded.Y;

    private int Margin => RoundUp(Plane, TV.Count);

    public void Keep(int field, double[] values)
    {
        var nodes = whole.Nodes;
        ForRows((j, k) => TensorPrimitives.ConvertTruncating<double, T>(
            values.AsSpan(nodes.Index(0, firstRow + j, k), nodes.X), Row(FirstField + field, j, k)));
    }

    public double[] PairForms(FieldGroup[] groups, double[] cellValues)
    {
        CutCells(cellValues);
        assembled.Clear();
        for (var axis = 0; axis < 3; axis++)
        {
            TensorPrimitives.Multiply<double>(onCells, derivative[axis], weighted);
            nodal.Assemble(axis, weighted, assembled);
        }

        ClearNetwork();
        for (var array = 0; array < Scratch; array++)
        {
            ForRows((j, k) => TensorPrimitives.ConvertTruncating<double, T>(AssembledRow(array, j, k), Row(array, j, k)));
        }

        var forms = new double[pairs.Pairs.Length];
        foreach (var group in groups)
        {
            var sums = Dots(group);
            Array.ForEach(group.Slots, own => forms[own.Pair] = sums[own.Slot]);
        }

        return forms;
    }

    public void SetCellForms(FieldGroup[] groups, double[] pairWeights, double[] cellValues)
    {
        ClearNetwork();
        foreach (var group in groups)
        {
            var weights = new T[FieldGroup.Size * group.Partners.Length];
            Array.ForEach(group.Slots, own => weights[own.Slot] += T.CreateTruncating(pairWeights[own.Pair]));
            AddProducts(group, weights);
        }

        for (var array = 0; array < Scratch; array++)
        {
            ForRows((j, k) => TensorPrimitives.ConvertTruncating<T, double>(Row(array, j, k), AssembledRow(array, j, k)));
        }

        Array.Clear(onCells);
        for (var axis = 0; axis < 3; axis++)
        {
            Array.Clear(weighted);
            nodal.AddTransposed(axis, assembled, weighted);
            TensorPrimitives.MultiplyAdd<double>(weighted, derivative[axis], onCells, onCells.AsSpan());
        }

        var level = onCells.Length / whole.Cells.Z;
        for (var k = 0; k < whole.Cells.Z; k++)
        {
            Array.Copy(onCells, k * level, cellValues, whole.Cells.Index(0, firstRow, k), level);
        }
    }

    public void Dispose() => arrays.Dispose();

    private static int RoundUp(int count, int step) => (count + step - 1) / step * step;

    private double[] Dots(FieldGroup group)
    {
        var sums = new double[FieldGroup.Size * group.Partners.Length];
        T* network = At(0), currents = At(Scratch), fields = At(FirstField);
        fixed (double* first = sums)
        {
            for (var start = 0; start < length; start += Run)
            {
                var count = Math.Min(Run, length - start);
                kernels.Apply(network + start, fields + ((nint)group.First * stride) + start, currents, count);
                for (var partner = 0; partner < group.Partners.Length; partner++)
                {
                    var values = fields + ((nint)group.Partners[partner] * stride) + start;
                    kernels.AddDots(currents, values, count, first + (FieldGroup.Size * partner));
                }
            }
        }

        return sums;
    }

    private void AddProducts(FieldGroup group, T[] weights)
    {
        T* network = At(0), sums = At(Scratch), fields = At(FirstField);
        fixed (T* own = weights)
        {
            for (var (start, combined) = (0, 0); start < length; start += Run)
            {
                // A run's drops reach into the level above it.
                var (count, needed) = (Math.Min(Run, length - start), Math.Min(RoundUp(start + Run + Plane, 2 * TV.Count), length));
                kernels.Combine(fields + combined, group.Partners, own, sums + combined, needed - combined);
                kernels.AddProducts(network + start, fields + ((nint)group.First * stride) + start, sums + start, count);
                combined = needed;
            }
        }
    }

    private T* At(int array) => arrays.Pointer + Margin + ((nint)array * stride);

    private Span<T> Row(int array, int j, int k) => new(At(array) + padded.Index(0, j, k), whole.Nodes.X);

    private Span<double> AssembledRow(int array, int j, int k) =>
        (array < 3 ? assembled.Edges[array] : assembled.Leaks).AsSpan(assembled.Nodes.Index(0, j, k), whole.Nodes.X);

    private void ClearNetwork() => new Span<T>(At(0), Scratch * stride).Clear();

    private void ForRows(Action<int, int> act)
    {
        for (var row = 0; row < padded.Y * padded.Z; row++)
        {
            act(row % padded.Y, row / padded.Y);
        }
    }

    private void CutCells(double[] values)
    {
        var level = onCells.Length / whole.Cells.Z;
        for (var k = 0; k < whole.Cells.Z; k++)
        {
            Array.Copy(values, whole.Cells.Index(0, firstRow, k), onCells, k * level, level);
        }
    }
}
