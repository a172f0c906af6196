using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The forms of a <see cref="NodalOperator"/>, whose conductivity changes by derivative × v. It works in bands of cells.</summary>
internal sealed class NodalForms(NodalOperator nodal, AxisValues derivative, FieldPairs pairs) : IFieldForms
{
    private const int NodesInABand = 10_000;
    private const int FewestRows = 4;

    // A band's networks, its derivative and its scratch, in doubles for each node.
    private const int WorkArrays = 14;

    // More values than this leave the cache, and are kept in single precision, which halves the time of a product.
    private const long MostExactValues = 2_000_000;

    // In passes over one field: assembling the networks or their transpose, and applying a network to a field.
    private const double AssemblyPasses = 40;
    private const double NetworkPasses = 6;

    private readonly INodalBand[] bands = [.. Bands(nodal.Mesh).Select<int[], INodalBand>(rows => IsCompact(nodal.Mesh, pairs)
        ? new NodalBand<float>(nodal, derivative, pairs, rows[0], rows.Length)
        : new NodalBand<double>(nodal, derivative, pairs, rows[0], rows.Length))];

    public static FormCosts Costs(TensorMesh mesh, FieldPairs pairs)
    {
        var nodes = Bands(mesh).Sum(rows => (long)mesh.Nodes.X * (rows.Length + 1) * mesh.Nodes.Z);
        var valueBytes = IsCompact(mesh, pairs) ? sizeof(float) : sizeof(double);
        return new(
            nodes * ((valueBytes * pairs.FieldCount) + (sizeof(double) * WorkArrays)),
            AssemblyPasses + (NetworkPasses * pairs.FirstCount) + pairs.Pairs.Length,
            AssemblyPasses);
    }

    public void Keep(int field, double[] values) => Workers.For(bands.Length, band => bands[band].Keep(field, values));

    public double[] PairForms(double[] cellValues)
    {
        var parts = new double[bands.Length][];
        Workers.For(bands.Length, band => parts[band] = bands[band].PairForms(cellValues));
        var forms = new double[pairs.Pairs.Length];
        Array.ForEach(parts, part => TensorPrimitives.Add<double>(forms, part, forms));
        return forms;
    }

    public void CellForms(double[] pairWeights, double[] cellValues)
    {
        var partners = pairs.Partners(pairWeights);
        Workers.For(bands.Length, band => bands[band].SetCellForms(partners, cellValues));
    }

    public void Dispose() => Array.ForEach(bands, band => band.Dispose());

    private static bool IsCompact(TensorMesh mesh, FieldPairs pairs) => (long)mesh.NodeCount * pairs.FieldCount > MostExactValues;

    private static IEnumerable<int[]> Bands(TensorMesh mesh) =>
        Enumerable.Range(0, mesh.Cells.Y).Chunk(Math.Max(FewestRows, NodesInABand / (mesh.Nodes.X * mesh.Nodes.Z)));
}
