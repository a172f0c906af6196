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

    // A band's network, its derivative and its scratch, in fields.
    private const int WorkArrays = 10;

    private readonly DcProblem problem;
    private readonly ModelMap map;
    private readonly FieldBand[] bands;

    public FieldJacobian(DcProblem problem, ModelMap map, AxisValues derivative)
    {
        (this.problem, this.map) = (problem, map);
        bands = [.. Bands(problem.Operator.Mesh).Select(rows => new FieldBand(problem, derivative, rows[0], rows.Length))];
    }

    public long Bytes => BytesFor(problem);

    public static long BytesFor(DcProblem problem)
    {
        var mesh = problem.Operator.Mesh;
        var nodes = (long)mesh.Nodes.X * mesh.Nodes.Z * Bands(mesh).Sum(rows => rows.Length + 1);
        return sizeof(double) * nodes * (problem.Layout.Electrodes.Length + WorkArrays);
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

    private static IEnumerable<int[]> Bands(TensorMesh mesh) =>
        Enumerable.Range(0, mesh.Cells.Y).Chunk(Math.Max(FewestRows, NodesInABand / (mesh.Nodes.X * mesh.Nodes.Z)));

    private double[] CellSensitivities(double[] dataVector, double[] cellValues)
    {
        var weights = problem.Corrected(problem.Layout.Distribute(dataVector));
        TensorPrimitives.Negate<double>(weights, weights);
        Workers.For(bands.Length, band => bands[band].SetCellForms(weights, cellValues));
        return cellValues;
    }
}
