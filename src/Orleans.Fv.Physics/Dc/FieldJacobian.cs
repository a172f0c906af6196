using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The Jacobian as products of the electrodes' fields, with no further solve. By reciprocity the potential of a pair with
/// the fields u and w changes by −wᵀ A(δσ) u. Vectors of parameters are local to the <see cref="ModelMap"/>.
/// </summary>
internal sealed class FieldJacobian : IDisposable
{
    private const int NodesInABand = 10_000;
    private const int FewestRows = 4;

    // A band's network, its derivative and its scratch, in fields.
    private const int WorkArrays = 10;

    private readonly DcProblem problem;
    private readonly ModelMap map;
    private readonly NativeBuffer<double> fields;
    private readonly FieldBand[] bands;

    public FieldJacobian(DcProblem problem, ModelMap map, AxisValues derivative)
    {
        (this.problem, this.map) = (problem, map);
        var (mesh, count) = (problem.Operator.Mesh, problem.Layout.Electrodes.Length + 1);
        var (made, used) = (new List<FieldBand>(), 0L);
        fields = new(count * PaddedNodes(mesh));
        foreach (var rows in Bands(mesh))
        {
            made.Add(new(problem, derivative, rows[0], rows.Length, new(fields, used, NodesOf(mesh, rows))));
            used += (long)count * FieldStack.Padded(NodesOf(mesh, rows));
        }

        bands = [.. made];
    }

    public long Bytes => BytesFor(problem);

    public static long BytesFor(DcProblem problem) =>
        sizeof(double) * PaddedNodes(problem.Operator.Mesh) * (problem.Layout.Electrodes.Length + WorkArrays);

    public void Keep(int electrode, double[] field) => Workers.For(bands.Length, band => bands[band].Keep(electrode, field));

    public double[] Multiply(double[] local)
    {
        var (cellValues, forms) = (map.ToCells(local), new double[bands.Length][]);
        Workers.For(bands.Length, band => forms[band] = bands[band].PairForms(cellValues));
        var changes = new double[problem.Layout.Pairs.Length];
        Array.ForEach(forms, form => TensorPrimitives.Subtract<double>(changes, form, changes));
        return problem.Layout.Combine(problem.Corrected(changes));
    }

    public double[] MultiplyTransposed(double[] dataVector) =>
        map.FromCells(CellSensitivities(dataVector, new double[problem.Operator.Mesh.CellCount]));

    public JacobianRows ToRows()
    {
        var count = problem.Layout.DataCount;
        var rows = new JacobianRows(count, map.Parameters.Length);
        var (unit, cellValues, local) = (new double[count], new double[problem.Operator.Mesh.CellCount], new double[map.Parameters.Length]);
        for (var row = 0; row < count; row++)
        {
            unit[row] = 1;
            map.FromCells(CellSensitivities(unit, cellValues), local);
            rows.SetRow(row, local);
            unit[row] = 0;
        }

        return rows;
    }

    public void Dispose() => fields.Dispose();

    private static int NodesOf(TensorMesh mesh, int[] rows) => mesh.Nodes.X * (rows.Length + 1) * mesh.Nodes.Z;

    private static long PaddedNodes(TensorMesh mesh) => Bands(mesh).Sum(rows => (long)FieldStack.Padded(NodesOf(mesh, rows)));

    private static IEnumerable<int[]> Bands(TensorMesh mesh) =>
        Enumerable.Range(0, mesh.Cells.Y).Chunk(Math.Max(FewestRows, NodesInABand / (mesh.Nodes.X * mesh.Nodes.Z)));

    private double[] CellSensitivities(double[] dataVector, double[] cellValues)
    {
        var layout = problem.Layout;
        var weights = problem.Corrected(layout.Distribute(dataVector));
        var receivers = Array.ConvertAll(layout.PairsOfSource, pairs =>
            pairs.Where(pair => weights[pair] != 0).Select(pair => (layout.Pairs[pair].Receiver, -weights[pair])).ToArray());
        Workers.For(bands.Length, band => bands[band].SetCellForms(receivers, cellValues));
        return cellValues;
    }
}
