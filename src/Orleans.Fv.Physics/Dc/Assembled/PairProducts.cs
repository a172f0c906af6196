using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>The fields of all electrodes. By reciprocity the potential of a pair with the fields u and w changes by −wᵀ δA u.</summary>
internal sealed class PairProducts(AssembledDcProblem problem, SampledAverage average, ModelMap map, SymmetricTensor[] conductivity)
    : IDisposable
{
    // The cells whose slots are multiplied together, which keeps both factors in the cache.
    private const int CellsAtATime = 8;

    private readonly int electrodes = problem.Layout.Electrodes.Length;

    // The electrodes run fastest.
    private readonly NativeBuffer<double> fields = new((long)problem.Scheme.Assembly.Size * problem.Layout.Electrodes.Length);

    public void Keep(int electrode, double[] field) => Workers.ForChunks(field.Length, 1 << 15, (start, count) =>
    {
        var target = fields.Slice((long)start * electrodes, count * electrodes);
        for (var i = 0; i < count; i++)
        {
            target[(i * electrodes) + electrode] = field[start + i];
        }
    });

    /// <summary>A row for each parameter, with a column for each datum. The fields are freed.</summary>
    public JacobianRows ToTransposedJacobian()
    {
        var rows = new JacobianRows(map.Parameters.Length, problem.Layout.DataCount);
        try
        {
            Workers.ForChunks(map.Parameters.Length, 256, (first, count) =>
            {
                var length = CellsAtATime * problem.Scheme.Assembly.Slots.PerCell * electrodes;
                var (values, currents, scratch, changes) =
                    (new double[length], new double[length], new double[length], new double[problem.Layout.Pairs.Length]);
                for (var parameter = first; parameter < first + count; parameter++)
                {
                    Array.Clear(changes);
                    foreach (var cells in average.Parts[parameter % average.Parts.Length].Chunk(CellsAtATime))
                    {
                        AddChanges(Load(cells, parameter / average.Parts.Length, values, currents, scratch), values, currents, changes);
                    }

                    rows.SetRow(parameter, problem.Layout.Combine(changes));
                }
            });
        }
        catch
        {
            rows.Dispose();
            throw;
        }

        Dispose();
        return rows;
    }

    public void Dispose() => fields.Dispose();

    /// <summary>Writes u and δA u on the slots of some cells, electrode by electrode, and returns the number of slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Load(Term[] cells, int component, double[] values, double[] currents, double[] scratch)
    {
        var slots = problem.Scheme.Assembly.Slots;
        var (size, width) = (slots.PerCell, slots.PerCell * cells.Length);
        Span<double> matrix = stackalloc double[size * size];
        Span<double> Line(int slot) => scratch.AsSpan(slot * electrodes, electrodes);
        foreach (var (place, (cell, share)) in cells.Index())
        {
            problem.Scheme.Differentiate(
                cell, conductivity[cell], map.Derivative(conductivity[cell], problem.Start[cell], component), matrix);
            scratch.AsSpan(0, 2 * size * electrodes).Clear();
            for (var slot = 0; slot < size; slot++)
            {
                foreach (var (index, weight) in slots[cell, slot])
                {
                    TensorPrimitives.MultiplyAdd(fields.Slice((long)index * electrodes, electrodes), weight, Line(slot), Line(slot));
                }

                for (var row = 0; row < size; row++)
                {
                    TensorPrimitives.MultiplyAdd(Line(slot), share * matrix[(row * size) + slot], Line(size + row), Line(size + row));
                }
            }

            for (var electrode = 0; electrode < electrodes; electrode++)
            {
                for (int slot = 0, at = (electrode * width) + (place * size); slot < size; slot++)
                {
                    (values[at + slot], currents[at + slot]) =
                        (scratch[(slot * electrodes) + electrode], scratch[((size + slot) * electrodes) + electrode]);
                }
            }
        }

        return width;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChanges(int width, double[] values, double[] currents, double[] changes)
    {
        var (pairs, corrections) = (problem.Layout.Pairs, problem.Corrections);
        for (var i = 0; i < pairs.Length; i++)
        {
            changes[i] -= corrections[i] * TensorPrimitives.Dot<double>(
                values.AsSpan(pairs[i].Source * width, width), currents.AsSpan(pairs[i].Receiver * width, width));
        }
    }
}
