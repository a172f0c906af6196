namespace Orleans.Fv.Numerics;

/// <summary>
/// Consecutive pivots whose rows of the factor are stored as one dense block. Its columns are the pivots themselves and then the
/// boundary: the later unknowns that they couple to. All numbers are places in the elimination order.
/// </summary>
/// <param name="First">The first pivot.</param>
/// <param name="Width">The number of pivots.</param>
/// <param name="Columns">The unknown of each column, ascending.</param>
/// <param name="Offset">The entries that earlier panels take up.</param>
/// <param name="Updates">The earlier panels that change this one, ascending.</param>
internal sealed record Panel(int First, int Width, int[] Columns, long Offset, PanelUpdate[] Updates)
{
    public const int MaxWidth = 192;

    // Rows a power of two apart would compete for the same few sets of the cache.
    public int Stride { get; } = Columns.Length % 64 == 0 ? Columns.Length + 8 : Columns.Length;

    public ReadOnlySpan<int> Boundary => Columns.AsSpan(Width);

    public long StoredEntries => (long)Width * Stride;

    public long FactorEntries => ((long)Width * Columns.Length) - (Width * (Width - 1) / 2);

    /// <summary>The sum of the squared lengths of the rows.</summary>
    public double Flops => SumOfSquares(Columns.Length) - SumOfSquares(Columns.Length - Width);

    private static double SumOfSquares(double n) => n * (n + 1) * ((2 * n) + 1) / 6;
}

/// <summary>Count columns of the panel numbered Source, from Start on, are pivots of the panel that holds this.</summary>
internal readonly record struct PanelUpdate(int Source, int Start, int Count);

/// <summary>The panels from Start to End, which wait only for the halves. Flops counts the halves too.</summary>
internal sealed record PanelTree(int Start, int End, PanelTree[] Halves, double Flops);
