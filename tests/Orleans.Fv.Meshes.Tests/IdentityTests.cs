using System.Numerics.Tensors;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using Orleans.Fv.Testing;
using static Orleans.Fv.Meshes.Tests.Fixtures;

namespace Orleans.Fv.Meshes.Tests;

/// <summary>What holds exactly on every mesh, however coarse and uneven.</summary>
public class IdentityTests
{
    private const int Meshes = 12;

    public static TheoryData<string> Kinds => [.. RandomMesh.Kinds];

    public static TheoryData<string> KindsWithCurl => [.. RandomMesh.Kinds.Except(["tensor 1D"])];

    public static TheoryData<string> Solids => ["tensor", "curvilinear", "cylindrical", "octree", "unbalanced octree"];

    public static TheoryData<string> Trees => [.. RandomMesh.Trees];

    [Theory, MemberData(nameof(KindsWithCurl))]
    public void The_curl_of_a_gradient_vanishes(string kind) => ForMeshes(kind, (sample, mesh) =>
        AssertCancels(mesh.EdgeCurl, mesh.NodalGradient, sample.Seed));

    [Theory, MemberData(nameof(Solids))]
    public void The_divergence_of_a_curl_vanishes(string kind) => ForMeshes(kind, (sample, mesh) =>
        AssertCancels(mesh.FaceDivergence, mesh.EdgeCurl, sample.Seed));

    [Theory, MemberData(nameof(Kinds))]
    public void The_gradient_of_a_linear_field_is_exact(string kind) => ForMeshes(kind, (sample, mesh) =>
    {
        var slope = Constant(sample, 1);
        AssertEqual(mesh.OnEdges(_ => slope), mesh.NodalGradient.Times(mesh.OnNodes(at => slope.Dot(at - sample.Origin))), 1e-12);
    });

    // A hanging edge has the value of the whole edge beside it, so on a tree a component must not vary along itself.
    [Theory, MemberData(nameof(KindsWithCurl))]
    public void The_curl_of_a_linear_field_is_exact(string kind) => ForMeshes(kind, (sample, mesh) =>
    {
        var spin = mesh.Dimension == 3 ? Constant(sample, 1) : new(0, 0, 0.7);
        var strain = Strain(sample, stretches: mesh is not TreeMesh, shears: true);
        var field = mesh.OnEdges(at => Constant(sample, 2) + spin.Cross(at - sample.Origin) + strain.Times(at - sample.Origin));
        var expected = mesh.Dimension == 3 ? mesh.OnFaces(_ => 2 * spin) : mesh.OnCells(_ => 2 * spin.Z);
        AssertEqual(expected, mesh.EdgeCurl.Times(field), Rounding(sample));
    });

    // Likewise a component must not vary over a face that others hang on. Through a warped face only a constant's flux is exact.
    [Theory, MemberData(nameof(Kinds))]
    public void The_divergence_of_a_linear_field_is_exact(string kind) => ForMeshes(kind, (sample, mesh) =>
    {
        var strain = kind == "curvilinear" ? default : Strain(sample, stretches: true, shears: mesh is not TreeMesh);
        var field = mesh.OnFaces(at => Constant(sample, 2) + strain.Times(at - sample.Origin));
        var trace = sample.InSpace(new(strain.Xx, strain.Yy, strain.Zz)).Dot(new(1, 1, 1));
        AssertEqual(mesh.OnCells(_ => trace), mesh.FaceDivergence.Times(field), Rounding(sample));
    });

    [Theory, MemberData(nameof(Kinds))]
    public void The_volumes_add_up(string kind) => ForMeshes(kind, (sample, mesh) =>
        Assert.Equal(1, Table(mesh.CellCount, mesh.CellVolume).Sum() / sample.Volume, Rounding(sample)));

    [Theory, MemberData(nameof(Kinds))]
    public void Inner_products_are_symmetric_positive_definite_and_exact_for_constant_fields(string kind) =>
        ForMeshes(kind, (sample, mesh) =>
        {
            var angles = Samples.Random(2, sample.Seed, 0, 90);
            var tensor = SymmetricTensor.FromPrincipal(new(3, 2, 0.5), angles[0], angles[1]);
            var factors = Samples.Random(mesh.CellCount, sample.Seed, 0.01, 9);
            var (u, v, property) = (Constant(sample, 1), Constant(sample, 2), mesh.Components(tensor, factors));
            var scale = TensorPrimitives.Dot<double>(factors, Table(mesh.CellCount, mesh.CellVolume));

            AssertProduct(mesh.EdgeInnerProduct(property), mesh.OnEdges(_ => u), mesh.OnEdges(_ => v));
            AssertProduct(mesh.FaceInnerProduct(property), mesh.OnFaces(_ => u), mesh.OnFaces(_ => v));

            void AssertProduct(SparseMatrix matrix, double[] first, double[] second)
            {
                var rounding = 1e-15 * matrix.L1Norm();
                matrix.EnumerateIndexed((row, column, value) => Assert.Equal(value, matrix.At(column, row), rounding));
                Assert.Null(Record.Exception(() => SparseCholesky.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA)));
                Assert.Equal(u.Dot(tensor.Times(v)), TensorPrimitives.Dot<double>(first, matrix.Times(second)) / scale, 1e-12);
            }
        });

    // The fit on meshes other than tensor meshes is damped, which costs it the last digits.
    [Theory, MemberData(nameof(Kinds))]
    public void Interpolation_reproduces_linear_fields(string kind) => ForMeshes(kind, (sample, mesh) =>
    {
        var (slope, strain) = (Constant(sample, 1), Strain(sample, stretches: true, shears: true));
        var direction = sample.InSpace(new(0.6, -0.48, 0.64));
        double Scalar(Vector3D at) => 1.7 + slope.Dot(at - sample.Origin);
        Vector3D Field(Vector3D at) => slope + strain.Times(at - sample.Origin);

        var random = new Random(sample.Seed);
        Vector3D[] points = [.. Enumerable.Range(0, 6).Select(_ =>
            mesh.Shape(random.Next(mesh.CellCount)).At(new(random.NextDouble(), random.NextDouble(), random.NextDouble())))];
        double[] scalars = [.. points.Select(Scalar)], components = [.. points.Select(at => Field(at).Dot(direction))];
        var tolerance = mesh is TensorMesh ? Rounding(sample) : 1e-5;

        AssertEqual(scalars, mesh.CellInterpolation(points).Times(mesh.OnCells(Scalar)), tolerance);
        AssertEqual(scalars, mesh.NodeInterpolation(points).Times(mesh.OnNodes(Scalar)), tolerance);
        AssertEqual(components, mesh.EdgeInterpolation(points, direction).Times(mesh.OnEdges(Field)), tolerance);
        AssertEqual(components, mesh.FaceInterpolation(points, direction).Times(mesh.OnFaces(Field)), tolerance);
    });

    // Just above a boundary a point counts as lying on it, and so goes to the cell below, which may be far narrower.
    [Theory, MemberData(nameof(Kinds))]
    public void A_point_just_inside_a_cell_lies_in_the_mesh(string kind) => ForMeshes(kind, (_, mesh) =>
        Assert.DoesNotContain(Enumerable.Range(0, mesh.CellCount), cell => !mesh.Contains(mesh.Shape(cell).At(new(9e-5, 9e-5, 9e-5)))));

    [Theory, MemberData(nameof(Trees))]
    public void A_hanging_node_is_weighted_by_its_position(string kind)
    {
        var (offCentre, largestStep) = (0, 1);
        ForMeshes(kind, (sample, mesh) =>
        {
            var (nodes, cells) = (mesh.Slots(Location.Nodes), ((TreeMesh)mesh).Cells);
            for (var place = 0; place < mesh.CellCount * nodes.PerCell; place++)
            {
                var (cell, corner) = Math.DivRem(place, nodes.PerCell);
                var position = mesh.Corner(cell, corner);
                var terms = nodes[cell, corner].ToArray();
                var offsets = Array.ConvertAll(terms, term => mesh.NodePosition(term.Index) - position);
                Assert.Equal(1, terms.Sum(term => term.Weight), 1e-14);
                Assert.InRange(terms.Zip(offsets, (term, offset) => term.Weight * offset).Aggregate((a, b) => a + b).Length(), 0, 1e-13);
                offCentre += offsets is [var one, var other] && (one + other).Length() > 1 ? 1 : 0;
            }

            var steps = mesh.Slots(Location.Faces).Users.Select(users => users.Max(c => cells[c].Size) / users.Min(c => cells[c].Size));
            largestStep = Math.Max(largestStep, steps.Max());
        });

        // The hard cases occur among the meshes that every property here sees.
        Assert.InRange(offCentre, 50, int.MaxValue);
        Assert.Equal(kind.StartsWith("unbalanced", StringComparison.Ordinal), largestStep > 2);
    }

    private static void ForMeshes(string kind, Action<RandomMesh, Mesh> assert) =>
        RandomMesh.Of(kind).AssertAlways(sample => assert(sample, sample.Build()), Meshes);

    private static double Rounding(RandomMesh sample) => sample.IsOnMap ? 1e-8 : 1e-12;

    /// <summary>A random vector that the mesh can hold as a constant field. Around an axis that is a vertical one.</summary>
    private static Vector3D Constant(RandomMesh sample, int which)
    {
        var values = Samples.Random(3, sample.Seed + which);
        return sample.Kind == "cylindrical" ? new(0, 0, values[2]) : sample.InSpace(new(values[0], values[1], values[2]));
    }

    /// <summary>The random slopes of a linear field without curl, which has the mesh's symmetry.</summary>
    private static SymmetricTensor Strain(RandomMesh sample, bool stretches, bool shears)
    {
        var along = stretches ? Samples.Random(3, sample.Seed + 3) : new double[3];
        var across = shears ? Samples.Random(3, sample.Seed + 4) : new double[3];
        return sample.Kind == "cylindrical"
            ? new(along[0], along[0], along[2])
            : new(along[0], along[1], along[2], across[0], across[1], across[2]);
    }

    private static void AssertCancels(SparseMatrix second, SparseMatrix first, int seed)
    {
        var between = first.Times(Samples.Random(first.ColumnCount, seed));
        Assert.InRange(between.Max(Math.Abs), 0.01, 10);
        AssertEqual(new double[second.RowCount], second.Times(between), 1e-14);
    }

    private static void AssertEqual(double[] expected, double[] actual, double tolerance) =>
        Assert.InRange(Math.Abs(TensorPrimitives.MaxMagnitude<double>(Samples.Add(actual, -1, expected))), 0, tolerance);
}
