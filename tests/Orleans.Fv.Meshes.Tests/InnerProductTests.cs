using System.Numerics.Tensors;
using CsCheck;
using CSparse.Double;
using Orleans.Fv.Numerics;
using Orleans.Fv.Testing;
using static Orleans.Fv.Meshes.Tests.Fixtures;

namespace Orleans.Fv.Meshes.Tests;

public class InnerProductTests
{
    public static MatrixTheoryData<int, bool, bool, bool> Cases => new([1, 2, 3], [false, true], [false, true], [false, true]);

    [Theory, Slow, MemberData(nameof(Cases))]
    public void Inner_products_are_of_second_order(int d, bool stretched, bool onEdges, bool anisotropic)
    {
        // The property and the field are exponentials, so each axis adds a product of one-dimensional integrals.
        var exact = Table(d, a => Integral(Wave(anisotropic ? a + 1 : 1, d) + (2 * Wave(a, d)))).Sum();
        Convergence.AssertOrder(2, Sizes, size =>
        {
            var mesh = Make(d, size, stretched);
            double[] property = [.. Enumerable.Range(1, anisotropic ? d : 1).SelectMany(a => mesh.OnCells(at => Field(a, d, at)))];
            var field = onEdges ? mesh.OnEdges(at => Vector(d, at)) : mesh.OnFaces(at => Vector(d, at));
            return Math.Abs(TensorPrimitives.Dot<double>(field, InnerProduct(mesh, onEdges, property).Times(field)) - exact);
        });

        double Integral(Vector3D k) =>
            TensorPrimitives.Product<double>(Table(d, a => (Math.Exp(k[a] * Extents[a].Max) - Math.Exp(k[a] * Extents[a].Min)) / k[a]));
    }

    [Theory, MemberData(nameof(Cases))]
    public void Derivatives_pass_the_Taylor_check(int d, bool stretched, bool onEdges, bool anisotropic)
    {
        var (mesh, components) = (Make(d, 6, stretched), anisotropic ? d : 1);
        var field = Samples.Random(onEdges ? mesh.EdgeCount : mesh.FaceCount, 2);
        var model = Samples.Random(components * mesh.CellCount, 3);
        var derivative = onEdges ? mesh.EdgeInnerProductDerivative(field, components) : mesh.FaceInnerProductDerivative(field, components);
        Taylor.AssertDerivative(
            m => InnerProduct(mesh, onEdges, Array.ConvertAll(m, Math.Exp)).Times(field),
            v => derivative.Times(Table(v.Length, i => Math.Exp(model[i]) * v[i])),
            model);
    }

    [Fact]
    public async Task The_threaded_diagonals_are_the_inner_products()
    {
        var cases = Gen.Select(Gen.Select(Gen.Int[1, 27], Gen.Int[1, 4], Gen.Int[1, 4]), Gen.Int[0, 2], Samples.Seeds);
        using var pool = new WorkerPool(2);
        await pool.RunAsync(
            () =>
            {
                cases.AssertAlways(CompareDiagonals, count: 40);
                return true;
            },
            TestContext.Current.CancellationToken);
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2)]
    public void The_edge_mass_has_an_exact_transpose_that_adds(int axis)
    {
        var mesh = Make(3, 8);
        Adjoint.AssertTransposes(
            cells =>
            {
                var edges = new double[mesh.Edges(axis).Count];
                mesh.EdgeMass(axis, cells, edges);
                return edges;
            },
            edges =>
            {
                var cells = Samples.Random(mesh.CellCount, 7);
                mesh.AddEdgeMassTransposed(axis, edges, cells);
                return Samples.Add(cells, -1, Samples.Random(mesh.CellCount, 7));
            },
            mesh.CellCount);
    }

    private static void CompareDiagonals((int X, int Y, int Z) cells, int axis, int seed)
    {
        Axis Graded(int count) => Axis.FromWidths(0.2, Samples.Random(count, seed + count, 0.05, 0.3));
        var mesh = new TensorMesh(Graded(cells.X), Graded(cells.Y), Graded(cells.Z));
        var property = Samples.Random(mesh.CellCount, seed, 0.1, 9);
        var (edges, faces) = (Samples.Random(mesh.Edges(axis).Count, 5), Samples.Random(mesh.Faces(axis).Count, 6));
        mesh.EdgeMass(axis, property, edges);
        mesh.FaceMass(axis, property, faces);

        var (onEdges, onFaces) = (mesh.EdgeInnerProduct(property), mesh.FaceInnerProduct(property));
        Assert.Equal((mesh.EdgeCount, mesh.FaceCount), (onEdges.NonZerosCount, onFaces.NonZerosCount));
        Assert.All(edges, (value, i) => Assert.Equal(onEdges.Values[mesh.FirstEdge(axis) + i], value, 1e-15));
        Assert.All(faces, (value, i) => Assert.Equal(onFaces.Values[mesh.FirstFace(axis) + i], value, 1e-15));
    }

    private static SparseMatrix InnerProduct(Mesh mesh, bool onEdges, double[] property) =>
        onEdges ? mesh.EdgeInnerProduct(property) : mesh.FaceInnerProduct(property);
}
