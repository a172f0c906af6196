using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Maxwell's equations for the electric field along the edges of a tensor mesh, multiplied by μ₀:
/// (Cᵀ M(ν) C + M(iωμ₀σ − ω²μ₀ε₀ε)) e = b. The tangential field vanishes on the mesh's surface, and so must b.
/// </summary>
internal sealed class EdgeSystem(TensorMesh mesh, EdgeCoefficients coefficients) : LinearSystem, ITensorEdgeSystem
{
    public TensorMesh Mesh => mesh;

    public bool CouplesWholeCells => false;

    public EdgeCoefficients Coefficients => coefficients;

    public EdgeStencil Stencil => LazyInitializer.EnsureInitialized(ref field, () => new(mesh, coefficients));

    public override int Length => 2 * mesh.EdgeCount;

    public override bool IsComplex => true;

    public override IReadOnlyList<SolverOffer> Offers()
    {
        var background = new LayeredBackground(mesh, coefficients);
        return [LayeredEdgeSolver.Offer(this, background), MultigridEdgeSolver.Offer(this, background.Contrast),
            FactoredEdgeSystem.Offer(this)];
    }

    public override void Apply(double[] x, double[] product)
    {
        Stencil.Apply(x, product);
        ClearSurface(product);
    }

    public override double ResidualNorm(double[] b, double[] x, Func<double[]> scratch) => Stencil.Residual(b, x, residual: null);

    public override double Residual(double[] b, double[] x, double[] residual) => Stencil.Residual(b, x, residual);

    public static void ClearSurface(TensorMesh mesh, double[] vector) =>
        new EdgeField(vector, CellRange.Whole(mesh)).ClearSurfaceOf(CellRange.Whole(mesh));

    public void ClearSurface(double[] vector) => ClearSurface(mesh, vector);

    /// <summary>Cᵀ M(ν) C, on all edges.</summary>
    public SparseMatrix Stiffness()
    {
        double[] reluctivity = coefficients.Reluctivity is { } nu
            ? [.. nu.X, .. nu.Y, .. nu.Z]
            : [.. Enumerable.Repeat(1.0, mesh.CellCount)];
        return (SparseMatrix)mesh.EdgeCurl.Transpose().Multiply(mesh.FaceInnerProduct(reluctivity).Multiply(mesh.EdgeCurl));
    }

    public override double TermNorm(double[] x) => Math.Sqrt(Enumerable.Range(0, 3).Sum(axis =>
    {
        var (edges, first, mass) = (mesh.Edges(axis), mesh.FirstEdge(axis), Stencil.ImaginaryMass[axis]);
        var lengths = mesh.Axes.Select((along, index) => index == axis ? along.Widths : along.DualWidths).ToArray();
        return Workers.SumChunks(edges.Count, 1 << 15, (start, count) =>
        {
            var sum = 0.0;
            for (var edge = start; edge < start + count; edge++)
            {
                var (i, j, k) = edges.Position(edge);
                var size = new Vector3D(lengths[0][i], lengths[1][j], lengths[2][k]);
                var aspect = size[(axis + 1) % 3] / size[(axis + 2) % 3];
                var diagonal = (2 * size[axis] * (aspect + (1 / aspect))) + mass[edge];
                var (re, im) = (x[first + edge], x[(x.Length / 2) + first + edge]);
                sum += diagonal * diagonal * ((re * re) + (im * im));
            }

            return sum;
        });
    }));
}
