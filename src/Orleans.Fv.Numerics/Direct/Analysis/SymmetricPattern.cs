using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>Where the entries of a symmetric matrix lie: both triangles, in compressed columns.</summary>
internal sealed record SymmetricPattern(int Size, int[] ColumnStarts, int[] RowIndices)
{
    public int EntryCount => ColumnStarts[Size];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int unknown) =>
        new(RowIndices, ColumnStarts[unknown], ColumnStarts[unknown + 1] - ColumnStarts[unknown]);

    /// <summary>Throws unless every entry has a mirror image. Without one, threads would share what they take to be their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Validate()
    {
        if (ColumnStarts.Length <= Size || RowIndices.Length < EntryCount)
        {
            throw new ArgumentException($"The arrays are too short for a pattern of {Size} columns.");
        }

        var imbalance = 0UL;
        for (var column = 0; column < Size; column++)
        {
            foreach (var row in Neighbours(column))
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Size, nameof(RowIndices));
                imbalance += Scramble(row, column) - Scramble(column, row);
            }
        }

        if (imbalance != 0)
        {
            throw new ArgumentException("The pattern is not symmetric. Pass both triangles of the matrix.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scramble(int row, int column)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        var bits = (((ulong)row << 32) | (uint)column) * GoldenRatio;
        return (bits ^ (bits >> 29)) * GoldenRatio;
    }
}
