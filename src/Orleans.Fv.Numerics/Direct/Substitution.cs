using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>Forward and back substitution for a group of right-hand sides, held with one row for each unknown.</summary>
internal sealed unsafe class Substitution : IDisposable
{
    private const int TransposeRows = 32;

    private readonly Factor factor;
    private readonly NativeBuffer<double> memory;
    private readonly SplitMatrix x;
    private readonly double* boundarySpace;
    private readonly double* crossSpace;
    private readonly int count;
    private readonly int rowLength;
    private readonly int boundaryRows;

    private enum Transfer
    {
        Load,
        Store,
        Add,
    }

    public Substitution(Factor factor, int count)
    {
        (this.factor, this.count, rowLength) = (factor, count, factor.Parts * count);

        // A wide group's share of the boundary must fit the cache; a narrow one does better with long rows of the factor.
        boundaryRows = rowLength > 2 ? 252 : 8192;
        var size = factor.Analysis.Size;
        memory = new NativeBuffer<double>((long)rowLength * (size + boundaryRows + (2 * Panel.MaxWidth)));
        x = new SplitMatrix(memory.Pointer, size, count, count, factor.Parts);
        boundarySpace = x.Row(size);
        crossSpace = x.Row(size + boundaryRows);
    }

    /// <summary>Writes or adds the solutions at the targets' addresses, which may be those of the sources.</summary>
    public void Solve(ReadOnlySpan<nint> sources, ReadOnlySpan<nint> targets, bool adds)
    {
        var panels = factor.Analysis.Panels;
        Transpose(sources, Transfer.Load);
        foreach (var panel in panels)
        {
            Forward(panel);
        }

        for (var i = panels.Length - 1; i >= 0; i--)
        {
            Backward(panels[i]);
        }

        Transpose(targets, adds ? Transfer.Add : Transfer.Store);
    }

    public void Dispose() => memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(ReadOnlySpan<nint> vectors, Transfer transfer)
    {
        var places = factor.Analysis.Places;
        var rows = stackalloc double*[TransposeRows];
        for (var start = 0; start < places.Length; start += TransposeRows)
        {
            var length = Math.Min(TransposeRows, places.Length - start);
            for (var i = 0; i < length; i++)
            {
                rows[i] = x.Row(places[start + i]);
                Prefetch.Range(rows[i], rowLength);
            }

            for (var column = 0; column < rowLength; column++)
            {
                var (part, vector) = Math.DivRem(column, count);
                var values = (double*)vectors[vector] + ((long)part * places.Length) + start;
                Prefetch.Range(values + TransposeRows, TransposeRows);
                if (transfer == Transfer.Load)
                {
                    for (var i = 0; i < length; i++)
                    {
                        rows[i][column] = values[i];
                    }
                }
                else
                {
                    for (var i = 0; i < length; i++)
                    {
                        values[i] = transfer == Transfer.Add ? values[i] + rows[i][column] : rows[i][column];
                    }
                }
            }
        }
    }

    /// <summary>x₁ ← L₁₁⁻¹ x₁, then x₂ ← x₂ − L₂₁ x₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Panel panel)
    {
        // Point sources leave most of the tree untouched.
        if (!new ReadOnlySpan<long>(x.Row(panel.First), panel.Width * rowLength).ContainsAnyExcept(0))
        {
            return;
        }

        Workers.Cancellation.ThrowIfCancellationRequested();
        SplitMatrix block = factor.Block(panel), own = x.Slice(panel.First, 0, panel.Width, count);
        var cross = Cross(panel);
        Dense.Multiply(1, block.Slice(0, 0, panel.Width, panel.Width).Stacked, own.SideBySide, 0, cross);
        own.Clear();
        AddCrossTerms(1, cross, own);
        DivideByPivots(panel, own, cross);
        for (var start = panel.Width; start < block.Columns; start += boundaryRows)
        {
            var product = x.Like(boundarySpace, Math.Min(boundaryRows, block.Columns - start), count);
            Dense.Multiply(1, block.Slice(0, start, panel.Width, product.Rows).Stacked.Transposed, cross, 0, product.SideBySide);
            for (var row = 0; row < product.Rows; row++)
            {
                Lines.Add(-1, product.Row(row), x.Row(panel.Columns[start + row]), rowLength);
            }
        }
    }

    /// <summary>x₁ ← L₁₁⁻ᵀ D⁻¹ (x₁ − D L₂₁ᵀ x₂).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Panel panel)
    {
        Workers.Cancellation.ThrowIfCancellationRequested();
        SplitMatrix block = factor.Block(panel), own = x.Slice(panel.First, 0, panel.Width, count);
        var cross = Cross(panel);
        for (var start = panel.Width; start < block.Columns; start += boundaryRows)
        {
            var known = x.Like(boundarySpace, Math.Min(boundaryRows, block.Columns - start), count);
            for (var row = 0; row < known.Rows; row++)
            {
                Lines.Copy(x.Row(panel.Columns[start + row]), known.Row(row), rowLength);
            }

            var coupling = block.Slice(0, start, panel.Width, known.Rows).Stacked;
            Dense.Multiply(1, coupling, known.SideBySide, start == panel.Width ? 0 : 1, cross);
        }

        if (block.Columns > panel.Width)
        {
            AddCrossTerms(-1, cross, own);
        }

        DivideByPivots(panel, own, cross);
        Dense.Multiply(1, block.Slice(0, 0, panel.Width, panel.Width).Stacked.Transposed, cross, 0, own.SideBySide);
    }

    // Room for a 2×2 block of real numbers in place of each complex one, which lets the factor be used as it lies.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MatrixView<double> Cross(Panel panel) => new(crossSpace, x.Parts * panel.Width, rowLength, rowLength);

    /// <summary>Adds sign (a + ib)(c + id) from the real products [ac, ad; bc, bd].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCrossTerms(double sign, MatrixView<double> cross, SplitMatrix target)
    {
        for (var row = 0; row < target.Rows; row++)
        {
            double* terms = cross.Row(x.Parts * row), sum = target.Row(row);
            Lines.Add(sign, terms, sum, rowLength);
            if (x.Parts == 2)
            {
                Lines.Add(-sign, terms + rowLength + count, sum, count);
                Lines.Add(sign, terms + rowLength, sum + count, count);
            }
        }
    }

    /// <summary>Writes c + id = D⁻¹ source as [c, d; −d, c], ready for a transposed panel to multiply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DivideByPivots(Panel panel, SplitMatrix source, MatrixView<double> cross)
    {
        var inversePivots = factor.InversePivots(panel);
        for (var row = 0; row < source.Rows; row++)
        {
            var scale = inversePivots[row, 0];
            double* from = source.Row(row), to = cross.Row(x.Parts * row);
            Lines.Scale(scale.Real, from, to, rowLength);
            if (x.Parts == 2)
            {
                Lines.Add(-scale.Imaginary, from + count, to, count);
                Lines.Add(scale.Imaginary, from, to + count, count);
                Lines.Scale(-1, to + count, to + rowLength, count);
                Lines.Copy(to, to + rowLength + count, count);
            }
        }
    }
}
