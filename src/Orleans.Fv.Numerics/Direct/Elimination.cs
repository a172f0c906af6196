using System.Buffers;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// Left-looking supernodal LDLᵀ. Each panel gathers the updates of earlier ones in a fixed order and is written by no other, so there
/// are no locks, no frontal matrices beside the factor, and the same bits for any number of threads.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Elimination(Factor factor, double[] real, double[]? imaginary)
{
    private const int SliceColumns = 512;
    private const int ProductColumns = 256;
    private const int TriangleRows = 48;
    private const double FlopsWorthSharing = 2e6;

    // Smaller subtrees are so many that they keep the threads busy without slicing their panels.
    private const double ShareWorthSlicing = 1.0 / 16;

    private const int OperatorLength = 2 * Panel.MaxWidth * ((2 * Panel.MaxWidth) + 16);

    [ThreadStatic]
    private static NativeBuffer<double>? scratch;

    private readonly SymbolicAnalysis analysis = factor.Analysis;

    private static double* OperatorSpace => (scratch ??= new(OperatorLength + (2 * Panel.MaxWidth * ProductColumns))).Pointer;

    private static double* ProductSpace => OperatorSpace + OperatorLength;

    public void Eliminate(PanelTree tree)
    {
        if (tree.Flops >= FlopsWorthSharing)
        {
            Workers.For(tree.Halves.Length, half => Eliminate(tree.Halves[half]));
        }
        else
        {
            Array.ForEach(tree.Halves, Eliminate);
        }

        foreach (var panel in analysis.Panels.AsSpan(tree.Start..tree.End))
        {
            if (tree.Flops >= Math.Max(ShareWorthSlicing * analysis.Flops, FlopsWorthSharing))
            {
                EliminateInSlices(panel);
            }
            else
            {
                Gather(panel, 0, panel.Columns.Length);
                FactorizePivots(panel);
                ApplyInverse(panel, panel.Width, panel.Columns.Length);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstAtOrAbove(int[] ascending, int low, int value)
    {
        for (var high = ascending.Length; low < high;)
        {
            var middle = (low + high) >>> 1;
            (low, high) = ascending[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private void EliminateInSlices(Panel panel)
    {
        var boundary = panel.Boundary.Length;
        var slices = (boundary + SliceColumns - 1) / SliceColumns;
        int Edge(int slice) => panel.Width + Math.Min(boundary, (int)(((long)boundary * slice / slices) + 31) & -32);

        // One thread factorises the pivots while the others still gather the boundary.
        Workers.For(1 + slices, task =>
        {
            if (task == 0)
            {
                Gather(panel, 0, panel.Width);
                FactorizePivots(panel);
            }
            else
            {
                Gather(panel, Edge(task - 1), Edge(task));
            }
        });
        Workers.For(slices, slice => ApplyInverse(panel, Edge(slice), Edge(slice + 1)));
    }

    /// <summary>Fills a range of the panel's columns with the matrix, less the updates of all earlier panels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Panel panel, int start, int end)
    {
        if (start == end)
        {
            return;
        }

        var columnOf = ArrayPool<int>.Shared.Rent(analysis.Size);
        for (var column = start; column < end; column++)
        {
            columnOf[panel.Columns[column]] = column;
        }

        var (lowest, highest) = (panel.Columns[start], panel.Columns[end - 1]);
        Assemble(panel, lowest, highest, columnOf);
        foreach (var update in panel.Updates)
        {
            var unknowns = analysis.Panels[update.Source].Columns;
            var from = FirstAtOrAbove(unknowns, update.Start, lowest);
            var to = FirstAtOrAbove(unknowns, from, highest + 1);

            // Among the pivots only the upper triangle counts, and bands of rows skip most of the lower.
            var band = end == panel.Width ? TriangleRows : update.Count;
            for (var row = 0; row < update.Count && from < to; row += band)
            {
                var rows = new PanelUpdate(update.Source, update.Start + row, Math.Min(band, update.Count - row));
                Subtract(panel, rows, Math.Max(from, rows.Start), to, columnOf);
            }
        }

        ArrayPool<int>.Shared.Return(columnOf);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(Panel panel, int lowest, int highest, int[] columnOf)
    {
        var block = factor.Block(panel);
        var (starts, places) = (analysis.Pattern.ColumnStarts, analysis.Pattern.RowIndices);

        // Reading a fresh page before writing it would fault twice.
        block.Slice(0, columnOf[lowest], panel.Width, columnOf[highest] - columnOf[lowest] + 1).Clear();
        for (var row = 0; row < panel.Width; row++)
        {
            var unknown = analysis.Order[panel.First + row];
            for (var entry = starts[unknown]; entry < starts[unknown + 1]; entry++)
            {
                if (places[entry] >= Math.Max(lowest, panel.First + row) && places[entry] <= highest)
                {
                    var target = block.Row(row) + columnOf[places[entry]];
                    *target += real[entry];
                    if (imaginary is not null)
                    {
                        target[block.Stride] += imaginary[entry];
                    }
                }
            }
        }
    }

    /// <summary>Subtracts Vᵀ D⁻¹ W, where V is the update's columns of the source and W is those from start to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(Panel panel, PanelUpdate update, int start, int end, int[] columnOf)
    {
        var source = analysis.Panels[update.Source];
        SplitMatrix block = factor.Block(source), target = factor.Block(panel);
        var unknowns = source.Columns;
        var multipliers = block.Slice(0, update.Start, source.Width, update.Count)
            .AsScaledTransposedOperator(factor.InversePivots(source), OperatorSpace);
        var rowsAdjoin = unknowns[update.Start + update.Count - 1] - unknowns[update.Start] == update.Count - 1;
        var columns = stackalloc int[ProductColumns];
        for (; start < end; start += ProductColumns)
        {
            var count = Math.Min(ProductColumns, end - start);
            var right = block.Slice(0, start, source.Width, count).Stacked;
            for (var i = 0; i < count; i++)
            {
                columns[i] = columnOf[unknowns[start + i]];
            }

            if (rowsAdjoin && columns[count - 1] - columns[0] == count - 1)
            {
                var window = target.Slice(unknowns[update.Start] - panel.First, columns[0], update.Count, count);
                Dense.Multiply(-1, multipliers, right, 1, window.Stacked);
                continue;
            }

            var product = block.Like(ProductSpace, update.Count, count);
            Dense.Multiply(1, multipliers, right, 0, product.Stacked);
            for (var row = 0; row < update.Count; row++)
            {
                double* from = product.Row(row), to = target.Row(unknowns[update.Start + row] - panel.First);
                for (var part = 0; part < target.Parts; part++, from += count, to += target.Stride)
                {
                    Lines.SubtractScattered(from, columns, to, count);
                }
            }
        }
    }

    private void FactorizePivots(Panel panel)
    {
        var square = factor.Block(panel).Slice(0, 0, panel.Width, panel.Width);
        if (PivotBlock.Factorize(square, factor.InversePivots(panel), OperatorSpace) is { } row)
        {
            throw new ComputationException(
                $"The direct solver met a pivot that is {(square[row, row].Magnitude < 1 ? "zero" : "not finite")} " +
                $"at unknown {analysis.Order[panel.First + row]} of {analysis.Size}. " +
                "The matrix is singular or holds a value that is not finite; check the model's values and the cell sizes.");
        }
    }

    /// <summary>Multiplies a range of boundary columns by L₁₁⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyInverse(Panel panel, int start, int end)
    {
        var block = factor.Block(panel);
        var inverse = block.Slice(0, 0, panel.Width, panel.Width).AsOperator(OperatorSpace);
        for (; start < end; start += ProductColumns)
        {
            var columns = block.Slice(0, start, panel.Width, Math.Min(ProductColumns, end - start));
            var copy = block.Like(ProductSpace, columns.Rows, columns.Columns);
            columns.CopyTo(copy);
            for (var row = 0; row < inverse.Rows; row += TriangleRows)
            {
                var rows = Math.Min(TriangleRows, inverse.Rows - row);
                var known = copy.Stacked.Slice(0, 0, row + rows, copy.Columns);
                Dense.Multiply(1, inverse.Slice(row, 0, rows, row + rows), known, 0, columns.Stacked.Slice(row, 0, rows, copy.Columns));
            }
        }
    }
}
