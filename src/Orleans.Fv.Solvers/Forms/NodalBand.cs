using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// All the fields in a few rows of cells along y. The form wᵀ A(σ) u is a sum over cells, so a band is a small
/// mesh of its own, whose work stays in the cache and needs nothing from its neighbours.
/// </summary>
internal interface INodalBand : IDisposable
{
    void Keep(int field, double[] values);

    /// <summary>This band's part of wᵀ A(σ v) u for the fields u and w of each pair, where v has a value for each cell.</summary>
    double[] PairForms(double[] cellValues);

    /// <summary>The transpose of <see cref="PairForms"/>: sets this band's cells.</summary>
    /// <param name="receivers">For each source, its receivers with the weights of their pairs.</param>
    /// <param name="cellValues">A value for each cell of the whole mesh.</param>
    void SetCellForms((int Field, double Weight)[][] receivers, double[] cellValues);
}

/// <summary>A band that keeps its fields in single or in double precision.</summary>
internal sealed class NodalBand<T> : INodalBand
    where T : unmanaged, INumberBase<T>
{
    // Every source is taken through so many nodes before the next ones, which keeps the network and shared receivers in the cache.
    private const int Run = 32 * FieldStack<T>.Step;

    private readonly FieldPairs pairs;
    private readonly TensorMesh whole;
    private readonly int firstRow;
    private readonly NodalOperator nodal;
    private readonly AxisValues derivative;
    private readonly FieldStack<T> fields;
    private readonly NodalNetwork<double> assembled;
    private readonly NodalNetwork<T> network;
    private readonly double[] onCells;
    private readonly double[] weighted;

    public NodalBand(NodalOperator onWhole, AxisValues derivative, FieldPairs pairs, int firstRow, int rows)
    {
        (this.pairs, whole, this.firstRow) = (pairs, onWhole.Mesh, firstRow);
        var sides = onWhole.Sides[1];
        nodal = new(
            new(whole.Axes[0], new(whole.Axes[1].Nodes.Slice(firstRow, rows + 1)), whole.Axes[2]),
            onWhole.Sides.SetItem(1, new(firstRow == 0 ? sides.Low : 0, firstRow + rows == whole.Cells.Y ? sides.High : 0)));
        (onCells, weighted) = (new double[nodal.Mesh.CellCount], new double[nodal.Mesh.CellCount]);
        this.derivative = derivative.Select(values =>
        {
            Cut(values, whole.Cells, onCells.AsSpan());
            return [.. onCells];
        });
        (assembled, network, fields) = (new(nodal.Mesh.Nodes), new(nodal.Mesh.Nodes), new(Scratch + 1, nodal.Mesh.NodeCount));
    }

    /// <summary>The stack has room for one field after those that it keeps.</summary>
    private int Scratch => pairs.FieldCount;

    public void Keep(int field, double[] values) => Cut(values, whole.Nodes, fields[field]);

    public double[] PairForms(double[] cellValues)
    {
        Cut(cellValues, whole.Cells, onCells.AsSpan());
        assembled.Clear();
        for (var axis = 0; axis < 3; axis++)
        {
            TensorPrimitives.Multiply<double>(onCells, derivative[axis], weighted);
            nodal.Assemble(axis, weighted, assembled);
        }

        assembled.CopyTo(network);
        var forms = new double[pairs.Pairs.Length];
        for (var start = 0; start < network.Nodes.Count; start += Run)
        {
            var end = Math.Min(start + Run, network.Nodes.Count);
            for (var source = 0; source < pairs.FirstCount; source++)
            {
                if (pairs.OfFirst[source] is [_, ..] own)
                {
                    network.Apply(fields[source], fields[Scratch], start, end - start);
                    foreach (var pair in own)
                    {
                        forms[pair] += double.CreateTruncating(fields.Dot(Scratch, pairs.Pairs[pair].Second, start, end));
                    }
                }
            }
        }

        return forms;
    }

    public void SetCellForms((int Field, double Weight)[][] receivers, double[] cellValues)
    {
        network.Clear();
        var nodes = network.Nodes;
        for (var start = 0; start < nodes.Count; start += Run)
        {
            var end = Math.Min(start + Run, nodes.Count);
            for (var source = 0; source < receivers.Length; source++)
            {
                if (receivers[source].Length > 0)
                {
                    fields.Combine(Scratch, receivers[source], start, Math.Min(end + nodes.Stride(2), nodes.Count));
                    network.AddProducts(fields[source], fields[Scratch], start, end - start);
                }
            }
        }

        network.CopyTo(assembled);
        Array.Clear(onCells);
        for (var axis = 0; axis < 3; axis++)
        {
            Array.Clear(weighted);
            nodal.AddTransposed(axis, assembled, weighted);
            TensorPrimitives.MultiplyAdd<double>(weighted, derivative[axis], onCells, onCells.AsSpan());
        }

        var run = onCells.Length / whole.Cells.Z;
        for (var k = 0; k < whole.Cells.Z; k++)
        {
            Array.Copy(onCells, k * run, cellValues, whole.Cells.Index(0, firstRow, k), run);
        }
    }

    public void Dispose() => fields.Dispose();

    private void Cut<TPart>(double[] values, GridShape shape, Span<TPart> part)
        where TPart : INumberBase<TPart>
    {
        var run = part.Length / shape.Z;
        for (var k = 0; k < shape.Z; k++)
        {
            TensorPrimitives.ConvertTruncating<double, TPart>(values.AsSpan(shape.Index(0, firstRow, k), run), part[(k * run)..]);
        }
    }
}
