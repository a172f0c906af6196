using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// The numbers of A = L D Lᵀ. A panel holds [L₁₁⁻¹, D L₂₁ᵀ]: with its triangle inverted, all that is ever done with it is a product.
/// </summary>
internal sealed unsafe class Factor(SymbolicAnalysis analysis, int parts) : IDisposable
{
    private readonly NativeBuffer<double> entries = new(parts * (analysis.Size + analysis.StoredEntries));

    public SymbolicAnalysis Analysis { get; } = analysis;

    /// <summary>1 if real, 2 if complex.</summary>
    public int Parts { get; } = parts;

    public long Bytes => entries.Bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitMatrix Block(Panel panel) =>
        new(entries.Pointer + (Parts * (Analysis.Size + panel.Offset)), panel.Width, panel.Columns.Length, panel.Stride, Parts);

    /// <summary>The panel's part of D⁻¹, as a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitMatrix InversePivots(Panel panel) => new(entries.Pointer + ((long)Parts * panel.First), panel.Width, 1, 1, Parts);

    public void Dispose() => entries.Dispose();
}
