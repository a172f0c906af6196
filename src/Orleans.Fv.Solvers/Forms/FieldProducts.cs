using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Keeps the fields of the same sources in several real systems. For pairs of sources it gives Σ uᵀ B v over the systems, where each B is
/// a small matrix on the unknowns of one element. All pairs together are a dense product.
/// </summary>
internal sealed unsafe class FieldProducts : IDisposable
{
    private const int Lanes = 8, BandRows = 24, MostUnknowns = 9;

    // By unknown, then by system, then by source.
    private readonly NativeBuffer<double> fields;
    private readonly int size, systems, sources, stride;

    // For each run of sources, the others that they are paired with.
    private readonly (int Row, int Rows, int Column, int Columns)[] bands;
    private readonly int[] placeOfPair;

    /// <param name="size">The unknowns of a system.</param>
    /// <param name="systems">How many there are.</param>
    /// <param name="sources">The fields in each.</param>
    /// <param name="pairs">The sources to pair. The work is least if those of near numbers have near partners.</param>
    public FieldProducts(int size, int systems, int sources, (int One, int Other)[] pairs)
    {
        (this.size, this.systems, this.sources, stride) = (size, systems, sources, Padded(sources));
        fields = new((long)size * systems * stride);
        placeOfPair = Array.ConvertAll(pairs, pair => (pair.One * stride) + pair.Other);
        bands =
        [
            .. from pair in pairs
               group pair.Other by pair.One / BandRows * BandRows into band
               let first = band.Min() / Lanes * Lanes
               select (band.Key, Math.Min(BandRows, sources - band.Key), first, Padded(band.Max() + 1) - first),
        ];
    }

    public long Bytes => fields.Bytes;

    public static long BytesFor(int size, int systems, int sources) => sizeof(double) * (long)size * systems * Padded(sources);

    /// <summary>Takes the fields of some sources in one system, one after another. Several threads may do so at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(int system, int firstSource, ReadOnlySpan<double> solutions)
    {
        var count = solutions.Length / size;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstSource + count, sources);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(system, systems);
        var start = fields.Pointer + (system * stride) + firstSource;
        for (var first = 0; first < count; first += Lanes)
        {
            var end = Math.Min(count, first + Lanes);
            for (var unknown = 0; unknown < size; unknown++)
            {
                var row = start + ((long)unknown * systems * stride);
                for (var source = first; source < end; source++)
                {
                    row[source] = solutions[(source * size) + unknown];
                }
            }
        }
    }

    public void Dispose() => fields.Dispose();

    private static int Padded(int count) => (count + Lanes - 1) / Lanes * Lanes;

    /// <summary>Adds up the products of some elements, on one thread.</summary>
    public sealed class Sum(FieldProducts of) : IDisposable
    {
        private readonly NativeBuffer<double> memory = new(of.stride * ((2L * MostUnknowns * of.systems) + of.sources));
        private bool hasTerms;

        private double* Products => memory.Pointer + (2 * MostUnknowns * of.systems * of.stride);

        /// <param name="unknowns">Those of an element.</param>
        /// <param name="matrices">Its symmetric matrix in each system in turn.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<int> unknowns, ReadOnlySpan<double> matrices)
        {
            var (count, stride, run) = (unknowns.Length, of.stride, of.systems * of.stride);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostUnknowns);
            ArgumentOutOfRangeException.ThrowIfLessThan(matrices.Length, of.systems * count * count);
            double* own = memory.Pointer, applied = own + (MostUnknowns * run);
            for (var i = 0; i < count; i++)
            {
                of.fields.Slice((long)unknowns[i] * run, run).CopyTo(new(own + (i * run), run));
            }

            fixed (double* first = matrices)
            {
                for (var system = 0; system < of.systems; system++)
                {
                    Dense.Multiply<double>(
                        1,
                        new(first + (system * count * count), count, count, count),
                        new(own + (system * stride), count, stride, run),
                        0,
                        new(applied + (system * stride), count, stride, run));
                }
            }

            var depth = count * of.systems;
            foreach (var (row, rows, column, columns) in of.bands)
            {
                Dense.Multiply(
                    1,
                    new MatrixView<double>(own + row, depth, rows, stride).Transposed,
                    new(applied + column, depth, columns, stride),
                    hasTerms ? 1 : 0,
                    new(Products + (row * stride) + column, rows, columns, stride));
            }

            hasTerms = true;
        }

        /// <summary>Gives the sum of each pair, and begins anew.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Take(Span<double> sums)
        {
            var products = Products;
            for (var pair = 0; pair < sums.Length; pair++)
            {
                sums[pair] = hasTerms ? products[of.placeOfPair[pair]] : 0;
            }

            hasTerms = false;
        }

        public void Dispose() => memory.Dispose();
    }
}
