using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>The elimination order and the shape of the factor for one pattern. Immutable, so any factorisations may share it.</summary>
internal sealed class SymbolicAnalysis
{
    private readonly long indexBytes;

    private SymbolicAnalysis(SymmetricPattern pattern, double[] coordinates)
    {
        (Order, var root) = NestedDissection.Order(pattern, coordinates);
        (Places, Pattern) = Renumber(pattern, Order);
        (Panels, Tree) = PanelBuilder.Build(Pattern, Order, root);
        indexBytes = sizeof(int) * ((3L * Size) + Pattern.EntryCount);
        foreach (var panel in Panels)
        {
            FactorEntries += panel.FactorEntries;
            StoredEntries += panel.StoredEntries;
            indexBytes += sizeof(int) * (panel.Columns.Length + (3L * panel.Updates.Length));
        }
    }

    public int Size => Order.Length;

    /// <summary>The entries of L, with its diagonal. A solve takes four flops for each, or sixteen if complex.</summary>
    public long FactorEntries { get; }

    /// <summary>The flops of a real factorisation. A complex one takes four times as many.</summary>
    public double Flops => Tree.Flops;

    /// <summary>The unknown at each place of the elimination order.</summary>
    internal int[] Order { get; }

    /// <summary>The place of each unknown in the elimination order.</summary>
    internal int[] Places { get; }

    /// <summary>The caller's pattern, with places for row indices.</summary>
    internal SymmetricPattern Pattern { get; }

    internal Panel[] Panels { get; }

    internal PanelTree Tree { get; }

    internal long StoredEntries { get; }

    /// <summary>Analyses a symmetric pattern, given in full in compressed columns, with x, y and z for each unknown in turn.</summary>
    public static SymbolicAnalysis Create(int size, int[] columnStarts, int[] rowIndices, double[] coordinates)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(coordinates.Length, 3L * size);
        var pattern = new SymmetricPattern(size, columnStarts, rowIndices);
        pattern.Validate();
        return new SymbolicAnalysis(pattern, coordinates);
    }

    /// <summary>The memory of this analysis and one factorisation, apart from a few megabytes for each thread.</summary>
    public long PeakBytes(bool complex) => indexBytes + ((StoredEntries + Size) * (complex ? 2 : 1) * sizeof(double));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Places, SymmetricPattern Pattern) Renumber(SymmetricPattern pattern, int[] order)
    {
        var places = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        var rows = new int[pattern.EntryCount];
        for (var entry = 0; entry < rows.Length; entry++)
        {
            rows[entry] = places[pattern.RowIndices[entry]];
        }

        return (places, new SymmetricPattern(pattern.Size, [.. pattern.ColumnStarts], rows));
    }
}
