using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The forms of a <see cref="NodalOperator"/>, whose conductivity changes by derivative × v. It works in bands of cells.</summary>
internal sealed class NodalForms(NodalOperator nodal, AxisValues derivative, FieldPairs pairs) : IFieldForms
{
    private const int NodesInABand = 10_000;
    private const int FewestRows = 4;

    // For each node: a band's assembled network and the values of its fewer cells, in doubles; and its scratch, in the precision of the fields.
    private const int WorkArrays = 8, SpareFields = 8;

    // More values than this leave the cache, and are kept in single precision, which halves the time of a product.
    private const long MostExactValues = 2_000_000;

    // In passes over one field: assembling the networks or their transpose, and applying a network to a field.
    private const double AssemblyPasses = 40;
    private const double NetworkPasses = 6;

    private readonly FieldGroup[] groups = FieldGroup.Of(pairs, Enumerable.Range(0, pairs.Pairs.Length));

    private readonly INodalBand[] bands = [.. Bands(nodal.Mesh).Select(rows =>
        IsCompact(nodal.Mesh, pairs) ? Band<float>(nodal, derivative, pairs, rows) : Band<double>(nodal, derivative, pairs, rows))];

    public static FormCosts Costs(TensorMesh mesh, FieldPairs pairs)
    {
        var valueBytes = IsCompact(mesh, pairs) ? sizeof(float) : sizeof(double);
        var row = RowLength(mesh.Nodes.X, lanes: Simd.Bits / 8 / valueBytes);
        var rows = Bands(mesh).Sum(band => band.Length + 1L);
        var wholeGroups = (pairs.FieldCount + FieldGroup.Size - 1) / FieldGroup.Size * FieldGroup.Size;
        var fields = (long)row * (mesh.Nodes.Z + 1) * valueBytes * (wholeGroups + SpareFields);
        return new(
            rows * (fields + ((long)mesh.Nodes.X * mesh.Nodes.Z * sizeof(double) * WorkArrays)),
            AssemblyPasses + (NetworkPasses * pairs.FirstCount) + pairs.Pairs.Length,
            AssemblyPasses);
    }

    /// <summary>Rows of whole vectors are read faster, which is worth up to an eighth more memory.</summary>
    public static int RowLength(int nodes, int lanes)
    {
        var padded = (nodes + lanes - 1) / lanes * lanes;
        return 8 * padded <= 9 * nodes ? padded : nodes;
    }

    public void Keep(int field, double[] values) => Workers.For(bands.Length, band => bands[band].Keep(field, values));

    public double[] PairForms(double[] cellValues)
    {
        var parts = new double[bands.Length][];
        Workers.For(bands.Length, band => parts[band] = bands[band].PairForms(groups, cellValues));
        var forms = new double[pairs.Pairs.Length];
        Array.ForEach(parts, part => TensorPrimitives.Add<double>(forms, part, forms));
        return forms;
    }

    public void CellForms(double[] pairWeights, double[] cellValues)
    {
        var weighted = pairWeights.AsSpan().Count(0) < pairWeights.Length / 2
            ? groups
            : FieldGroup.Of(pairs, Enumerable.Range(0, pairWeights.Length).Where(pair => pairWeights[pair] != 0));
        Workers.For(bands.Length, band => bands[band].SetCellForms(weighted, pairWeights, cellValues));
    }

    public void Dispose() => Array.ForEach(bands, band => band.Dispose());

    private static INodalBand Band<T>(NodalOperator nodal, AxisValues derivative, FieldPairs pairs, int[] rows)
        where T : unmanaged, INumberBase<T> =>
        Simd.Bits == 512 ? new NodalBand<Simd512<T>, T>(nodal, derivative, pairs, rows[0], rows.Length)
        : Simd.Bits == 256 ? new NodalBand<Simd256<T>, T>(nodal, derivative, pairs, rows[0], rows.Length)
        : new NodalBand<Simd128<T>, T>(nodal, derivative, pairs, rows[0], rows.Length);

    private static bool IsCompact(TensorMesh mesh, FieldPairs pairs) => (long)mesh.NodeCount * pairs.FieldCount > MostExactValues;

    private static IEnumerable<int[]> Bands(TensorMesh mesh) =>
        Enumerable.Range(0, mesh.Cells.Y).Chunk(Math.Max(FewestRows, NodesInABand / (mesh.Nodes.X * mesh.Nodes.Z)));
}
