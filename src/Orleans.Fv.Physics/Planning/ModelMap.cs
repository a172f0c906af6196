using System.Buffers;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Ties a unit's mesh to the parameters by the volume average P. The unit's conductivity is its painted starting model
/// times exp(P (m − start)); fixed cells contribute zero, and air never changes. Safe to share between threads.
/// </summary>
internal sealed class ModelMap
{
    private readonly ModelSpace space;
    private readonly GridShape cells;

    // The box of model cells that the unit's mesh touches, and the place of each local parameter in it.
    private readonly GridShape window;
    private readonly int[] places;

    // Pieces count from the window's corner. Null for an axis whose cells are those of the window.
    private readonly Overlap[][]?[] overlaps = new Overlap[3][][];

    public ModelMap(ModelSpace space, TensorMesh mesh)
    {
        this.space = space;
        cells = mesh.Cells;
        var (first, count) = (new int[3], new int[3]);
        for (var axis = 0; axis < 3; axis++)
        {
            var found = AxisOverlaps.Of(
                mesh.Axes[axis], [double.NegativeInfinity, .. space.Mesh.Axes[axis].Nodes[1..^1], double.PositiveInfinity]);
            var corner = first[axis] = found[0][0].Piece;
            count[axis] = found[^1][^1].Piece + 1 - corner;
            overlaps[axis] = found.Index().All(cell => cell.Item is [var only] && only.Piece == corner + cell.Index)
                ? null
                : Array.ConvertAll(found, parts => Array.ConvertAll(parts, part => part with { Piece = part.Piece - corner }));
        }

        window = new(count[0], count[1], count[2]);
        var (touched, placed) = (new List<int>(), new List<int>());
        for (var parameter = 0; parameter < space.Count; parameter++)
        {
            var (i, j, k) = space.Mesh.Cells.Position(space.FreeCells[parameter]);
            (i, j, k) = (i - first[0], j - first[1], k - first[2]);
            if (i >= 0 && j >= 0 && k >= 0 && i < window.X && j < window.Y && k < window.Z)
            {
                touched.Add(parameter);
                placed.Add(window.Index(i, j, k));
            }
        }

        Parameters = [.. touched];
        places = [.. placed];
    }

    /// <summary>The parameters that the unit's mesh touches, ascending. A local vector has a value for each.</summary>
    public int[] Parameters { get; }

    /// <summary>The derivative of a cell's conductivity by its entry of P m: the conductivity itself, and zero in air.</summary>
    public static AxisValues Derivative(AxisValues conductivity, AxisValues start) =>
        conductivity.Select(values => [.. values.Select((value, cell) => IsAir(start, cell) ? 0 : value)]);

    /// <summary>The local part of a vector of the model space.</summary>
    public double[] Gather(double[] modelVector) => Array.ConvertAll(Parameters, parameter => modelVector[parameter]);

    /// <summary>A local vector in the model space, with zeros elsewhere.</summary>
    public double[] Scatter(double[] local)
    {
        var modelVector = new double[space.Count];
        for (var i = 0; i < local.Length; i++)
        {
            modelVector[Parameters[i]] = local[i];
        }

        return modelVector;
    }

    /// <summary>P v: a value for each cell of the unit's mesh.</summary>
    public double[] ToCells(double[] local)
    {
        var (values, shape) = (new double[window.Count], window);
        for (var i = 0; i < places.Length; i++)
        {
            values[places[i]] = local[i];
        }

        for (var axis = 0; axis < 3; axis++)
        {
            if (overlaps[axis] is not null)
            {
                shape = shape.Grown(axis, cells[axis] - window[axis]);
                var averaged = new double[shape.Count];
                Average(axis, shape, values, averaged, transposed: false);
                values = averaged;
            }
        }

        return values;
    }

    /// <summary>Pᵀ w: a local vector.</summary>
    public double[] FromCells(ReadOnlySpan<double> cellValues)
    {
        var local = GC.AllocateUninitializedArray<double>(places.Length);
        FromCells(cellValues, local);
        return local;
    }

    /// <summary>The same without allocating, for loops over the rows of a Jacobian.</summary>
    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        var shape = cells;
        double[]? rented = null;

        // The slowest axis goes first, since its pass adds whole planes.
        for (var axis = 2; axis >= 0; axis--)
        {
            if (overlaps[axis] is not null)
            {
                var reduced = shape.Grown(axis, window[axis] - cells[axis]);
                var sums = ArrayPool<double>.Shared.Rent(reduced.Count);
                Array.Clear(sums, 0, reduced.Count);
                Average(axis, shape, cellValues, sums, transposed: true);
                Return(rented);
                cellValues = rented = sums;
                shape = reduced;
            }
        }

        for (var i = 0; i < places.Length; i++)
        {
            local[i] = cellValues[places[i]];
        }

        Return(rented);
    }

    /// <summary>The conductivity of the unit's cells for a vector of the model space.</summary>
    public AxisValues Conductivity(AxisValues start, double[] model)
    {
        var factors = ToCells(Array.ConvertAll(Parameters, parameter => model[parameter] - space.Start[parameter]));
        for (var cell = 0; cell < factors.Length; cell++)
        {
            factors[cell] = IsAir(start, cell) ? 1 : Math.Exp(factors[cell]);
        }

        return start.Select(values =>
        {
            var scaled = new double[values.Length];
            TensorPrimitives.Multiply<double>(values, factors, scaled);
            return scaled;
        });
    }

    private static bool IsAir(AxisValues start, int cell) =>
        CellMaterials.IsAir(Math.Max(start.X[cell], Math.Max(start.Y[cell], start.Z[cell])));

    private static void Return(double[]? rented)
    {
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    /// <summary>Adds the average along one axis, or its transpose. The shape has the unit's cells on that axis.</summary>
    private void Average(int axis, GridShape shape, ReadOnlySpan<double> from, Span<double> to, bool transposed)
    {
        var parts = overlaps[axis]!;
        var run = shape.Stride(axis);
        for (var line = 0; line < shape.Count / (run * parts.Length); line++)
        {
            for (var cell = 0; cell < parts.Length; cell++)
            {
                foreach (var (piece, fraction) in parts[cell])
                {
                    var (onUnit, onModel) = (((line * parts.Length) + cell) * run, ((line * window[axis]) + piece) * run);
                    var (source, target) = transposed ? (onUnit, onModel) : (onModel, onUnit);
                    if (run == 1)
                    {
                        to[target] += fraction * from[source];
                    }
                    else
                    {
                        TensorPrimitives.MultiplyAdd(from.Slice(source, run), fraction, to.Slice(target, run), to.Slice(target, run));
                    }
                }
            }
        }
    }
}
