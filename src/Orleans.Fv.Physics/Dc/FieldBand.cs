using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The fields of all electrodes in a few rows of cells along y. The form wᵀ A(σ) u is a sum over cells, so a band is a small
/// mesh of its own, whose work stays in the cache and needs nothing from its neighbours.
/// </summary>
internal sealed class FieldBand : IDisposable
{
    private readonly DcLayout layout;
    private readonly TensorMesh whole;
    private readonly int firstRow;
    private readonly NodalOperator nodal;
    private readonly AxisValues derivative;
    private readonly NativeBuffer<double> fields;
    private readonly NodalNetwork network;
    private readonly double[] onNodes;
    private readonly double[] onCells;
    private readonly double[] weighted;

    public FieldBand(DcProblem problem, AxisValues derivative, int firstRow, int rows)
    {
        (layout, whole, this.firstRow) = (problem.Layout, problem.Operator.Mesh, firstRow);
        var sides = problem.Operator.Sides[1];
        nodal = new(
            new(whole.Axes[0], new(whole.Axes[1].Nodes.Slice(firstRow, rows + 1)), whole.Axes[2]),
            problem.Operator.Sides.SetItem(1, new(firstRow == 0 ? sides.Low : 0, firstRow + rows == whole.Cells.Y ? sides.High : 0)));
        (onNodes, onCells, weighted) = (new double[nodal.Mesh.NodeCount], new double[nodal.Mesh.CellCount], new double[nodal.Mesh.CellCount]);
        this.derivative = derivative.Select(values =>
        {
            Cut(values, whole.Cells, onCells);
            return [.. onCells];
        });
        network = new(nodal.Mesh.Nodes);
        fields = new((long)layout.Electrodes.Length * onNodes.Length);
    }

    public void Keep(int electrode, double[] field) => Cut(field, whole.Nodes, Field(electrode));

    /// <summary>This band's part of wᵀ A(σ v) u for the fields u and w of each pair, where v has a value for each cell.</summary>
    public double[] PairForms(double[] cellValues)
    {
        Cut(cellValues, whole.Cells, onCells);
        Array.Clear(network.Leaks);
        for (var axis = 0; axis < 3; axis++)
        {
            TensorPrimitives.Multiply<double>(onCells, derivative[axis], weighted);
            nodal.Assemble(axis, weighted, network);
        }

        var forms = new double[layout.Pairs.Length];
        for (var source = 0; source < layout.SourceCount; source++)
        {
            if (layout.PairsOfSource[source] is [_, ..] pairs)
            {
                network.Apply(Field(source), onNodes, 0, onNodes.Length);
                foreach (var pair in pairs)
                {
                    forms[pair] = TensorPrimitives.Dot<double>(onNodes, Field(layout.Pairs[pair].Receiver));
                }
            }
        }

        return forms;
    }

    /// <summary>The transpose of <see cref="PairForms"/>: sets this band's cells.</summary>
    public void SetCellForms(double[] pairWeights, double[] cellValues)
    {
        network.Clear();
        for (var source = 0; source < layout.SourceCount; source++)
        {
            if (CombineReceivers(source, pairWeights))
            {
                network.AddProducts(Field(source), onNodes);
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

    public void Dispose() => fields.Dispose();

    private Span<double> Field(int electrode) => fields.Slice((long)electrode * onNodes.Length, onNodes.Length);

    /// <returns>Whether any pair of the source has a weight.</returns>
    private bool CombineReceivers(int source, double[] pairWeights)
    {
        var any = false;
        foreach (var pair in layout.PairsOfSource[source])
        {
            if (pairWeights[pair] != 0)
            {
                var field = Field(layout.Pairs[pair].Receiver);
                if (any)
                {
                    TensorPrimitives.MultiplyAdd(field, pairWeights[pair], onNodes, onNodes);
                }
                else
                {
                    TensorPrimitives.Multiply(field, pairWeights[pair], onNodes);
                }

                any = true;
            }
        }

        return any;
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
