using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The fields of all electrodes in a few rows of cells along y. The form wᵀ A(σ) u is a sum over cells, so a band is a small
/// mesh of its own, whose work stays in the cache and needs nothing from its neighbours.
/// </summary>
internal sealed class FieldBand
{
    // Every source is taken through so many nodes before the next ones, which keeps the network and shared receivers in the cache.
    private const int Run = 64 * FieldStack.Step;

    private readonly DcLayout layout;
    private readonly TensorMesh whole;
    private readonly int firstRow;
    private readonly NodalOperator nodal;
    private readonly AxisValues derivative;
    private readonly FieldStack fields;
    private readonly NodalNetwork network;
    private readonly double[] onCells;
    private readonly double[] weighted;

    public FieldBand(DcProblem problem, AxisValues derivative, int firstRow, int rows, FieldStack fields)
    {
        (layout, whole, this.firstRow, this.fields) = (problem.Layout, problem.Operator.Mesh, firstRow, fields);
        var sides = problem.Operator.Sides[1];
        nodal = new(
            new(whole.Axes[0], new(whole.Axes[1].Nodes.Slice(firstRow, rows + 1)), whole.Axes[2]),
            problem.Operator.Sides.SetItem(1, new(firstRow == 0 ? sides.Low : 0, firstRow + rows == whole.Cells.Y ? sides.High : 0)));
        (onCells, weighted) = (new double[nodal.Mesh.CellCount], new double[nodal.Mesh.CellCount]);
        this.derivative = derivative.Select(values =>
        {
            Cut(values, whole.Cells, onCells);
            return [.. onCells];
        });
        network = new(nodal.Mesh.Nodes);
    }

    /// <summary>The stack has room for one field after those of the electrodes.</summary>
    private int Scratch => layout.Electrodes.Length;

    public void Keep(int electrode, double[] field) => Cut(field, whole.Nodes, fields[electrode]);

    /// <summary>This band's part of wᵀ A(σ v) u for the fields u and w of each pair, where v has a value for each cell.</summary>
    public double[] PairForms(double[] cellValues)
    {
        Cut(cellValues, whole.Cells, onCells);
        network.Clear();
        for (var axis = 0; axis < 3; axis++)
        {
            TensorPrimitives.Multiply<double>(onCells, derivative[axis], weighted);
            nodal.Assemble(axis, weighted, network);
        }

        var forms = new double[layout.Pairs.Length];
        for (var start = 0; start < network.Nodes.Count; start += Run)
        {
            var end = Math.Min(start + Run, network.Nodes.Count);
            for (var source = 0; source < layout.SourceCount; source++)
            {
                if (layout.PairsOfSource[source] is [_, ..] pairs)
                {
                    network.Apply(fields[source], fields[Scratch], start, end - start);
                    foreach (var pair in pairs)
                    {
                        forms[pair] += fields.Dot(Scratch, layout.Pairs[pair].Receiver, start, end);
                    }
                }
            }
        }

        return forms;
    }

    /// <summary>The transpose of <see cref="PairForms"/>: sets this band's cells.</summary>
    /// <param name="receivers">For each source, its receivers with the weights of their pairs.</param>
    /// <param name="cellValues">A value for each cell of the whole mesh.</param>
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

        Array.Clear(onCells);
        for (var axis = 0; axis < 3; axis++)
        {
            Array.Clear(weighted);
            nodal.AddTransposed(axis, network, weighted);
            TensorPrimitives.MultiplyAdd<double>(weighted, derivative[axis], onCells, onCells);
        }

        var run = onCells.Length / whole.Cells.Z;
        for (var k = 0; k < whole.Cells.Z; k++)
        {
            Array.Copy(onCells, k * run, cellValues, whole.Cells.Index(0, firstRow, k), run);
        }
    }

    private void Cut(double[] values, GridShape shape, Span<double> part)
    {
        var run = part.Length / shape.Z;
        for (var k = 0; k < shape.Z; k++)
        {
            values.AsSpan(shape.Index(0, firstRow, k), run).CopyTo(part[(k * run)..]);
        }
    }
}
