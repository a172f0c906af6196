using System.Numerics.Tensors;
using CSparse.Double;
using MathNet.Numerics.Integration;
using Orleans.Fv.Testing;
using static Orleans.Fv.Meshes.Tests.Fixtures;

namespace Orleans.Fv.Meshes.Tests;

/// <summary>What every kind of mesh must do. The fields are symmetric around the z axis, so that rings can hold them too.</summary>
public class ContractTests
{
    private static readonly int[] Steps = [4, 8, 16];
    private static readonly SymmetricTensor Tilted = SymmetricTensor.FromPrincipal(new(3, 2, 0.5), 40, 25);

    public static TheoryData<string> Kinds => ["tensor", "curvilinear", "curvilinear 2D", "octree", "quadtree", "cylindrical"];

    public static MatrixTheoryData<string, bool> Locations => new(Kinds.Select(row => row.Data), [true, false]);

    [Theory, Slow, MemberData(nameof(Locations))]
    public void Inner_products_of_whole_tensors_are_of_second_order(string kind, bool onEdges) => AssertIntegral(
        kind, 2,
        mesh => Form(
            InnerProduct(mesh, onEdges, mesh.Components(Tilted, mesh.OnCells(Scalar))),
            onEdges ? mesh.OnEdges(Swirl) : mesh.OnFaces(Swirl)),
        (mesh, at) => Swirl(at) with { Z = mesh.Dimension == 3 ? Swirl(at).Z : 0 } is var v ? Scalar(at) * v.Dot(Tilted.Times(v)) : 0);

    [Theory, MemberData(nameof(Kinds))]
    public void The_gradient_converges(string kind) => AssertIntegral(
        kind, 2,
        mesh => Form(mesh.EdgeInnerProduct(mesh.OnCells(_ => 1)), mesh.NodalGradient.Times(mesh.OnNodes(Scalar))),
        (mesh, at) => Enumerable.Range(0, mesh.Dimension).Sum(axis => Math.Pow(Slope(p => new(Scalar(p), 0, 0), at, axis).X, 2)));

    // Beside a hanging edge or face the curl and the divergence are wrong by O(1), in O(h) of the volume.
    [Theory, MemberData(nameof(Kinds))]
    public void The_curl_converges(string kind) => AssertMeanError(kind, mesh =>
    {
        Vector3D Curl(Vector3D at) => Enumerable.Range(0, mesh.Dimension).Select(axis => Vector3D.Unit(axis).Cross(Slope(Swirl, at, axis)))
            .Aggregate((a, b) => a + b);
        return (mesh.EdgeCurl.Times(mesh.OnEdges(Swirl)), mesh.Dimension == 3 ? mesh.OnFaces(Curl) : mesh.OnCells(at => Curl(at).Z));
    });

    [Theory, MemberData(nameof(Kinds))]
    public void The_divergence_converges(string kind) => AssertMeanError(kind, mesh =>
        (mesh.FaceDivergence.Times(mesh.OnFaces(Swirl)),
            mesh.OnCells(at => Enumerable.Range(0, mesh.Dimension).Sum(axis => Slope(Swirl, at, axis)[axis]))));

    [Theory, Slow, MemberData(nameof(Kinds))]
    public void Interpolation_is_of_second_order_anywhere_in_a_cell(string kind) => Convergence.AssertOrder(2, Steps, size =>
    {
        var (mesh, direction) = (Create(kind, size), new Vector3D(0.6, -0.48, kind is "quadtree" or "curvilinear 2D" ? 0 : 0.64));
        Vector3D[] points =
            [.. Samples.Random(900, 5, 0.01, 0.7).Chunk(3).Select(p => new Vector3D(p[0], p[1], mesh.Dimension == 3 ? p[2] : 0))];
        double[] components = [.. points.Select(at => Swirl(at).Dot(direction))];
        return Samples.Add(mesh.NodeInterpolation(points).Times(mesh.OnNodes(Scalar)), -1, [.. points.Select(Scalar)]).Average(Math.Abs) +
            Samples.Add(mesh.EdgeInterpolation(points, direction).Times(mesh.OnEdges(Swirl)), -1, components).Average(Math.Abs) +
            Samples.Add(mesh.FaceInterpolation(points, direction).Times(mesh.OnFaces(Swirl)), -1, components).Average(Math.Abs);
    });

    [Theory, MemberData(nameof(Locations))]
    public void Each_component_has_its_derivative_and_transpose(string kind, bool onEdges)
    {
        var mesh = Create(kind, 4);
        var (components, field) = (mesh.Dimension == 3 ? 6 : 3, Samples.Random(onEdges ? mesh.EdgeCount : mesh.FaceCount, 2));
        var model = Samples.Random(components * mesh.CellCount, 3);
        var derivative = onEdges ? mesh.EdgeInnerProductDerivative(field, components) : mesh.FaceInnerProductDerivative(field, components);
        Taylor.AssertDerivative(
            m => InnerProduct(mesh, onEdges, Array.ConvertAll(m, Math.Exp)).Times(field), v =>
                derivative.Times(Table(v.Length, i => Math.Exp(model[i]) * v[i])), model);
        Adjoint.AssertTransposes(v =>
            InnerProduct(mesh, onEdges, v).Times(field), w => ((SparseMatrix)derivative.Transpose()).Times(w), model.Length);
    }

    [Theory, InlineData("curvilinear"), InlineData("curvilinear 2D")]
    public void The_curvilinear_cells_are_distorted(string kind) => Assert.All(Steps.Select(size => Create(kind, size)), mesh =>
        Assert.Contains(Enumerable.Range(0, mesh.CellCount), cell =>
            mesh.Shape(cell).Spans(default) is var (x, y, _) && Math.Abs(x.Normalised().Dot(y.Normalised())) > 0.15));

    [Theory, InlineData("octree"), InlineData("quadtree")]
    public void The_trees_have_hanging_nodes_edges_and_faces(string kind) => Assert.All(Steps.Select(size => Create(kind, size)), mesh =>
    {
        Assert.Contains(mesh.Slots(Location.Faces).Users, cells => cells.Length == 1 + (1 << (mesh.Dimension - 1)));
        Assert.Contains(mesh.Slots(Location.Edges).Users, cells => cells.Length > 1 << (mesh.Dimension - 1));
        Assert.Contains(Enumerable.Range(0, mesh.CellCount), cell => mesh.Slots(Location.Nodes).OfCell(cell).Length > 1 << mesh.Dimension);
    });

    [Fact]
    public void A_tree_that_is_refined_at_one_point_is_balanced()
    {
        var axis = Axis.Uniform(0, 1, 64);
        var mesh = TreeMesh.Refine([axis, axis, Axis.Uniform(0, 0.5, 32)], box => box.Contains(new(0.49, 0.51, 0.26)));
        var boxes = Enumerable.Range(0, mesh.CellCount).Select(cell => Box.Around([mesh.Corner(cell, 0), mesh.Corner(cell, 7)])).ToArray();
        Assert.Equal(1.0 / 64, boxes.Min(box => box.X.Length));
        Assert.Equal(2,
            boxes.SelectMany(one => boxes.Where(other => one.DistanceTo(other) == 0), (one, other) => one.X.Length / other.X.Length).Max());
    }

    [Fact]
    public void A_corner_that_is_a_little_hollow_is_no_tangle()
    {
        var mesh = new CurvilinearMesh([1, 1], [default, new(1, 0, 0), new(0, 1, 0), new(0.48, 0.48, 0)]);
        Assert.Equal(0.48, mesh.CellVolume(0), 1e-12);
    }

    [Fact]
    public void A_tangled_cell_is_refused_by_its_index()
    {
        var axis = Axis.Uniform(0, 4, 4);
        var error = Assert.Throws<InputException>(() =>
            CurvilinearMesh.FromTensor(new(axis, axis, axis), at => at == new Vector3D(2, 1, 3) ? at with { X = 3.5 } : at));
        Assert.StartsWith("Cell (2, 0, 2) of the curvilinear mesh", error.Message);
    }

    [Theory, InlineData(1, "Cell 2 of"), InlineData(2, "leave a gap")]
    public void Cells_that_form_no_tree_are_refused(int second, string message) => Assert.Contains(message, Assert.Throws<InputException>(
        () => new TreeMesh([Axis.Uniform(0, 1, 4), Axis.Uniform(0, 1, 4)], [new(0, 0, 0, 2), new(second, 0, 0, 1)])).Message);

    /// <summary>The unit square or cube, or the unit cylinder.</summary>
    private static Mesh Create(string kind, int size)
    {
        var graded = new Axis([.. Axis.Uniform(0, 1, size).Nodes.Select(t => t * (2 + t) / 3)]);
        var (fine, dimension) = (Axis.Uniform(0, 1, 2 * size), kind is "quadtree" or "curvilinear 2D" ? 2 : 3);
        double Bulge(Vector3D at, int axis) => 0.09 * double.SinPi(at[axis]) * double.CosPi(at[(axis + 1) % dimension] - 0.2);
        return kind switch
        {
            "tensor" => new TensorMesh(graded, graded, graded),
            "cylindrical" => new CylindricalMesh(graded, graded),
            "octree" or "quadtree" => TreeMesh.Refine([.. Enumerable.Repeat(fine, dimension)], box =>
                box.X.Length > 1.5 / size || box.Centre is { X: < 0.5, Y: > 0.5, Z: < 0.5 }),
            _ => CurvilinearMesh.FromTensor(new([.. Enumerable.Repeat(graded, dimension)]), at =>
                at + new Vector3D(Bulge(at, 0), Bulge(at, 1), dimension == 3 ? Bulge(at, 2) : 0)),
        };
    }

    private static double Scalar(Vector3D at) => Math.Exp((0.4 * ((at.X * at.X) + (at.Y * at.Y))) + (0.7 * at.Z));

    private static Vector3D Swirl(Vector3D at) => Scalar(at) * new Vector3D(at.X - (0.6 * at.Y), at.Y + (0.6 * at.X), 0.8);

    private static Vector3D Slope(Func<Vector3D, Vector3D> field, Vector3D at, int axis) =>
        5e4 * (field(at + (1e-5 * Vector3D.Unit(axis))) - field(at - (1e-5 * Vector3D.Unit(axis))));

    private static SparseMatrix InnerProduct(Mesh mesh, bool onEdges, double[] property) =>
        onEdges ? mesh.EdgeInnerProduct(property) : mesh.FaceInnerProduct(property);

    private static double Form(SparseMatrix matrix, double[] field) => TensorPrimitives.Dot<double>(field, matrix.Times(field));

    private static void AssertMeanError(string kind, Func<Mesh, (double[] Computed, double[] Exact)> values) => Convergence.AssertOrder(
        kind.EndsWith("tree", StringComparison.Ordinal) ? 1 : 2,
        Steps,
        size => values(Create(kind, size)) is var (computed, exact) ? Samples.Add(computed, -1, exact).Average(Math.Abs) : 0);

    private static void AssertIntegral(string kind, int order, Func<Mesh, double> computed, Func<Mesh, Vector3D, double> integrand)
    {
        var (shape, rule) = (Create(kind, 2), new GaussLegendreRule(0, 1, 10));
        (double At, double Weight)[] line = [.. rule.Abscissas.Zip(rule.Weights)], none = [(0, 1)];
        var exact = (from x in line
                     from y in shape is CylindricalMesh ? none : line
                     from z in shape.Dimension == 3 ? line : none
                     select x.Weight * y.Weight * z.Weight * (shape is CylindricalMesh ? 2 * Math.PI * x.At : 1) *
                         integrand(shape, new(x.At, y.At, z.At))).Sum();
        Convergence.AssertOrder(order, shape.Dimension == 3 && shape is not CylindricalMesh ? Steps : [16, 32, 64], size =>
            Math.Abs(computed(Create(kind, size)) - exact));
    }
}
