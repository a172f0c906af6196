using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// The Jacobian as products of the electrodes' fields, with no further solve. By reciprocity the potential of a pair with
/// the fields u and w changes by −wᵀ A(δσ) u. Vectors of parameters are local to the <see cref="ModelMap"/>.
/// </summary>
internal sealed class FieldJacobian : IDisposable
{
    private const int NodesInABand = 10_000;
    private const int FewestRows = 4;

    // A band's networks, its derivative and its scratch, in doubles for each node.
    private const int WorkArrays = 14;

    // More values than this leave the cache, and are kept in single precision, which halves the time of a product.
    private const long MostExactValues = 2_000_000;

    private readonly DcProblem problem;
    private readonly ModelMap map;
    private readonly IFieldBand[] bands;

    public FieldJacobian(DcProblem problem, ModelMap map, AxisValues derivative)
    {
        (this.problem, this.map) = (problem, map);
        bands = [.. Bands(problem.Operator.Mesh).Select<int[], IFieldBand>(rows => IsCompact(problem)
            ? new FieldBand<float>(problem, derivative, rows[0], rows.Length)
            : new FieldBand<double>(problem, derivative, rows[0], rows.Length))];
    }

    public long Bytes => BytesFor(problem);

    public static long BytesFor(DcProblem problem)
    {
        var mesh = problem.Operator.Mesh;
        return Bands(mesh).Sum(rows => (long)mesh.Nodes.X * (rows.Length + 1) * mesh.Nodes.Z) *
            (((IsCompact(problem) ? sizeof(float) : sizeof(double)) * problem.Layout.Electrodes.Length) + (sizeof(double) * WorkArrays));
    }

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

    public void Dispose() => Array.ForEach(bands, band => band.Dispose());

    private static bool IsCompact(DcProblem problem) =>
        (long)problem.Operator.Mesh.NodeCount * problem.Layout.Electrodes.Length > MostExactValues;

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
