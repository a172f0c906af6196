using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The forms of a system that is a sum over the cells of any mesh. The fields lie side by side at each unknown, so one pass of a sparse
/// matrix multiplies them all. A tile of unknowns is then turned over, so that the sum for a pair runs along memory.
/// </summary>
internal sealed class AssembledForms : IFieldForms
{
    private const int Tile = 128;

    // Rows of a turned tile that lay a power of two apart would compete for the same lines of the cache.
    private const int TileStride = Tile + 8;

    // The sums over the unknowns are cut in the same places whatever the threads, so their rounding is too.
    private const int Shares = 32;

    // Up to so many pairs, as in one datum, are quicker cell by cell than by way of the sparse pattern.
    public const int FewPairs = 4;

    // In passes over one field, from counts of operations: the cells' matrices into the pattern, and what each field adds.
    private const double AssemblyPasses = 4000;
    private const double FieldPasses = 10;
    private const double FewPairsPasses = 2500;

    private readonly CellAssembly assembly;
    private readonly FieldPairs pairs;
    private readonly int components;
    private readonly NativeBuffer<double> fields;
    private readonly NativeBuffer<double> derivatives;

    /// <param name="assembly">The system's pattern.</param>
    /// <param name="components">The entries of p for each cell. They come in blocks.</param>
    /// <param name="derivativeOf">Given an entry of p, writes the derivative of its cell's matrix.</param>
    /// <param name="pairs">The fields and their pairs.</param>
    public AssembledForms(CellAssembly assembly, int components, CellMatrix derivativeOf, FieldPairs pairs)
    {
        (this.assembly, this.components, this.pairs) = (assembly, components, pairs);
        fields = new((long)assembly.Size * pairs.FieldCount);
        derivatives = new((long)Entries * MatrixLength);
        ForEntries(entry => derivativeOf(entry, Derivative(entry)));
    }

    private int Cells => assembly.Slots.CellCount;

    public int Entries => components * Cells;

    private int MatrixLength => assembly.Slots.PerCell * assembly.Slots.PerCell;

    public static FormCosts Costs(CellAssembly assembly, int components, FieldPairs pairs)
    {
        var derivatives = (long)components * assembly.Slots.CellCount * assembly.Slots.PerCell * assembly.Slots.PerCell;
        return new(
            sizeof(double) * (((long)assembly.Size * pairs.FieldCount) + derivatives + assembly.EntryCount),
            AssemblyPasses + (FieldPasses * (pairs.FirstCount + pairs.FieldCount)) + pairs.Pairs.Length,
            FewPairsPasses);
    }

    public void Keep(int field, double[] values) => Workers.ForChunks(values.Length, 1 << 15, (start, count) =>
    {
        var target = fields.Slice((long)start * pairs.FieldCount, count * pairs.FieldCount);
        for (var i = 0; i < count; i++)
        {
            target[(i * pairs.FieldCount) + field] = values[start + i];
        }
    });

    public double[] PairForms(double[] cellValues)
    {
        var change = assembly.Sum((cell, matrix) =>
        {
            matrix.Clear();
            for (var entry = cell; entry < Entries; entry += Cells)
            {
                TensorPrimitives.MultiplyAdd(Derivative(entry), cellValues[entry], matrix, matrix);
            }
        });
        double[][] parts = [.. Enumerable.Range(0, Shares).Select(_ => new double[pairs.Pairs.Length])];
        ForTiles((share, tile) => AddPairForms(change, tile, parts[share]));
        Array.ForEach(parts[1..], part => TensorPrimitives.Add<double>(parts[0], part, parts[0]));
        return parts[0];
    }

    public void CellForms(double[] pairWeights, double[] cellValues)
    {
        int[] weighted = [.. Enumerable.Range(0, pairWeights.Length).Where(pair => pairWeights[pair] != 0).Take(FewPairs + 1)];
        if (weighted.Length <= FewPairs)
        {
            ForEntries(entry => cellValues[entry] = CellForm(entry, weighted, pairWeights));
            return;
        }

        var (products, partners) = (new double[assembly.EntryCount], pairs.Partners(pairWeights));
        ForTiles((_, tile) => SetProducts(partners, tile, products));
        ForEntries(entry => cellValues[entry] = assembly.Contract(entry % Cells, Derivative(entry), products));
    }

    /// <summary>Writes the form of every pair for each entry of p, as a row of a table.</summary>
    public void Tabulate(JacobianRows table) => Workers.ForChunks(Entries, 1024, (first, count) =>
    {
        var (size, fieldCount) = (assembly.Slots.PerCell, pairs.FieldCount);
        var (bySlot, byField, images) = (new double[size * fieldCount], new double[size * fieldCount], new double[size * pairs.FirstCount]);
        var (image, forms) = (new double[pairs.FirstCount], new double[pairs.Pairs.Length]);
        for (var entry = first; entry < first + count; entry++)
        {
            Array.Clear(bySlot);
            for (var slot = 0; slot < size; slot++)
            {
                var values = bySlot.AsSpan(slot * fieldCount, fieldCount);
                foreach (var (unknown, weight) in assembly.Slots[entry % Cells, slot])
                {
                    TensorPrimitives.MultiplyAdd(FieldsAt(unknown, fieldCount), weight, values, values);
                }

                Interleave(values, byField, slot, size);
            }

            for (var row = 0; row < size; row++)
            {
                Array.Clear(image);
                for (var slot = 0; slot < size; slot++)
                {
                    var factor = Derivative(entry)[(row * size) + slot];
                    TensorPrimitives.MultiplyAdd(bySlot.AsSpan(slot * fieldCount, image.Length), factor, image, image.AsSpan());
                }

                Interleave(image, images, row, size);
            }

            for (var pair = 0; pair < forms.Length; pair++)
            {
                var (one, other) = pairs.Pairs[pair];
                forms[pair] = TensorPrimitives.Dot<double>(images.AsSpan(one * size, size), byField.AsSpan(other * size, size));
            }

            table.SetRow(entry, forms);
        }
    });

    public void Dispose()
    {
        fields.Dispose();
        derivatives.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(ReadOnlySpan<double> values, double[] target, int first, int stride)
    {
        for (var i = 0; i < values.Length; i++)
        {
            target[first + (i * stride)] = values[i];
        }
    }

    private Span<double> Derivative(int entry) => derivatives.Slice((long)entry * MatrixLength, MatrixLength);

    private Span<double> FieldsAt(int unknown, int count) => fields.Slice((long)unknown * pairs.FieldCount, count);

    private void ForEntries(Action<int> visit) => Workers.ForChunks(Entries, 1024, (first, count) =>
    {
        for (var entry = first; entry < first + count; entry++)
        {
            visit(entry);
        }
    });

    private void ForTiles(Action<int, TurnedTile> visit) => Workers.For(Shares, share =>
    {
        var tile = new TurnedTile(pairs);
        var end = (int)((long)assembly.Size * (share + 1) / Shares);
        for (tile.First = (int)((long)assembly.Size * share / Shares); tile.First < end; tile.First += Tile)
        {
            tile.Count = Math.Min(Tile, end - tile.First);
            for (var i = 0; i < tile.Count; i++)
            {
                Interleave(FieldsAt(tile.First + i, pairs.FieldCount), tile.Fields, i, TileStride);
            }

            visit(share, tile);
        }
    });

    /// <summary>Adds the tile's part of wᵀ (δA u) for each pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairForms(double[] change, TurnedTile tile, double[] forms)
    {
        for (var i = 0; i < tile.Count; i++)
        {
            Array.Clear(tile.Column);
            var entry = assembly.FirstEntry(tile.First + i);
            foreach (var neighbour in assembly.Neighbours(tile.First + i))
            {
                TensorPrimitives.MultiplyAdd(FieldsAt(neighbour, pairs.FirstCount), change[entry++], tile.Column, tile.Column.AsSpan());
            }

            Interleave(tile.Column, tile.Work, i, TileStride);
        }

        for (var pair = 0; pair < forms.Length; pair++)
        {
            var (first, second) = pairs.Pairs[pair];
            forms[pair] += TensorPrimitives.Dot<double>(tile.Row(tile.Work, first), tile.Row(tile.Fields, second));
        }
    }

    /// <summary>Sets the tile's entries of Σ weight × w uᵀ, where the pattern has any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetProducts((int Field, double Weight)[][] partners, TurnedTile tile, double[] products)
    {
        for (var first = 0; first < partners.Length; first++)
        {
            var sum = tile.Row(tile.Work, first);
            sum.Clear();
            foreach (var (second, weight) in partners[first])
            {
                TensorPrimitives.MultiplyAdd(tile.Row(tile.Fields, second), weight, sum, sum);
            }
        }

        for (var i = 0; i < tile.Count; i++)
        {
            for (var first = 0; first < partners.Length; first++)
            {
                tile.Column[first] = tile.Work[(first * TileStride) + i];
            }

            var entry = assembly.FirstEntry(tile.First + i);
            foreach (var neighbour in assembly.Neighbours(tile.First + i))
            {
                products[entry++] = TensorPrimitives.Dot<double>(tile.Column, FieldsAt(neighbour, pairs.FirstCount));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CellForm(int entry, int[] weighted, double[] pairWeights)
    {
        var (size, sum) = (assembly.Slots.PerCell, 0.0);
        Span<double> firsts = stackalloc double[size], seconds = stackalloc double[size];
        var matrix = Derivative(entry);
        foreach (var pair in weighted)
        {
            firsts.Clear();
            seconds.Clear();
            for (var slot = 0; slot < size; slot++)
            {
                foreach (var (unknown, weight) in assembly.Slots[entry % Cells, slot])
                {
                    var values = FieldsAt(unknown, pairs.FieldCount);
                    firsts[slot] += weight * values[pairs.Pairs[pair].First];
                    seconds[slot] += weight * values[pairs.Pairs[pair].Second];
                }
            }

            for (var row = 0; row < size; row++)
            {
                sum += pairWeights[pair] * seconds[row] * TensorPrimitives.Dot<double>(matrix.Slice(row * size, size), firsts);
            }
        }

        return sum;
    }

    /// <summary>A run of unknowns, with a row for each field.</summary>
    private sealed class TurnedTile(FieldPairs pairs)
    {
        public int First { get; set; }

        public int Count { get; set; }

        public double[] Fields { get; } = new double[pairs.FieldCount * TileStride];

        /// <summary>A row for each field that may come first in a pair.</summary>
        public double[] Work { get; } = new double[pairs.FirstCount * TileStride];

        /// <summary>One column of <see cref="Work"/>.</summary>
        public double[] Column { get; } = new double[pairs.FirstCount];

        public Span<double> Row(double[] rows, int field) => rows.AsSpan(field * TileStride, Count);
    }
}
