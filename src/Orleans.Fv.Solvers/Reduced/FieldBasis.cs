using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Real vectors V whose complex combinations stand for a system's solutions. A pass over them is bound by memory, so each serves
/// several complex vectors.
/// </summary>
/// <param name="length">The entries of one, which is half a <see cref="LinearSystem.Length"/>.</param>
/// <param name="capacity">The most vectors. Those that are never added take no memory.</param>
internal sealed unsafe class FieldBasis(int length, int capacity) : IDisposable
{
    // A chunk of all vectors stays in the cache, and a slab has no more of them than the processor can read ahead.
    private const int Chunk = 1024, ChunksInATask = 32, Slab = 16;

    private readonly NativeBuffer<double> vectors = new((long)capacity * ModeSlab.StrideFor(length));
    private readonly Dictionary<SparseVector, List<double>> readings = [];

    public int Count { get; private set; }

    public bool IsFull => Count + 2 > capacity;

    private MatrixView<double> Matrix => new(vectors.Pointer, Count, length, ModeSlab.StrideFor(length));

    public Span<double> this[int index] => new(Matrix.Row(index), length);

    /// <summary>
    /// Adds both parts of what a solution has beyond a guess. What a Galerkin guess misses is orthogonal to the basis in the system's
    /// own product, so no pass is needed to make it so.
    /// </summary>
    public void Add(double[] solution, double[] guess)
    {
        var first = Count;
        Count += 2;
        Workers.For(2, part =>
            TensorPrimitives.Subtract(solution.AsSpan(part * length, length), guess.AsSpan(part * length, length), this[first + part]));
    }

    /// <summary>Vᵀ w.</summary>
    public IReadOnlyList<double> Read(SparseVector weights)
    {
        var known = readings.GetValueOrDefault(weights) ?? (readings[weights] = []);
        while (known.Count < Count)
        {
            known.Add(weights.Dot(this[known.Count]));
        }

        return known;
    }

    /// <summary>Vᵀ x for each complex x.</summary>
    public Complex[][] Project(double[][] fields)
    {
        var sums = new Complex[(length + (Chunk * ChunksInATask) - 1) / (Chunk * ChunksInATask)][];
        Workers.ForChunks(length, Chunk * ChunksInATask, (start, count) =>
        {
            fixed (Complex* sum = sums[start / (Chunk * ChunksInATask)] = new Complex[fields.Length * Count])
            {
                for (var at = start; at < start + count; at += Chunk)
                {
                    var width = Math.Min(Chunk, start + count - at);
                    for (var one = 0; one < fields.Length; one++)
                    {
                        fixed (double* field = &fields[one][at])
                        {
                            var into = new MatrixView<double>((double*)(sum + (one * Count)), Count, 2, 2);
                            Dense.Multiply(1, Matrix.Slice(0, at, Count, width), new(field, width, 2, 1, length), 1, into);
                        }
                    }
                }
            }
        });
        return [.. Enumerable.Range(0, fields.Length * Count).Select(entry => sums.Aggregate(Complex.Zero, (all, own) => all + own[entry]))
            .Chunk(Count)];
    }

    /// <summary>Sets each field to V y.</summary>
    public void Expand(Complex[][] coordinates, double[][] fields)
    {
        double[] factors = [.. coordinates.SelectMany(own => own.Select(y => y.Real).Concat(own.Select(y => y.Imaginary)))];
        var rows = 2 * coordinates.Length;
        Workers.ForChunks(length, Chunk * ChunksInATask, (start, count) =>
        {
            var space = stackalloc double[rows * ModeSlab.StrideFor(Chunk)];
            fixed (double* first = factors)
            {
                for (var at = start; at < start + count; at += Chunk)
                {
                    var sums = new MatrixView<double>(space, rows, Math.Min(Chunk, start + count - at), ModeSlab.StrideFor(Chunk));
                    for (var vector = 0; vector < Count; vector += Slab)
                    {
                        var depth = Math.Min(Slab, Count - vector);
                        var slab = Matrix.Slice(vector, at, depth, sums.Columns);
                        Dense.Multiply(1, new(first + vector, rows, depth, Count), slab, vector == 0 ? 0 : 1, sums);
                    }

                    for (var row = 0; row < rows; row++)
                    {
                        new Span<double>(sums.Row(row), sums.Columns).CopyTo(fields[row / 2].AsSpan((row % 2 * length) + at));
                    }
                }
            }
        });
    }

    public void Dispose() => vectors.Dispose();
}
