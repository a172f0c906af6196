using Orleans.Fv.Testing;
using static Orleans.Fv.Meshes.Tests.Fixtures;

namespace Orleans.Fv.Meshes.Tests;

public class OperatorTests
{
    public static MatrixTheoryData<int, bool> Meshes => new([1, 2, 3], [false, true]);

    [Theory, MemberData(nameof(Meshes))]
    public void The_gradient_is_of_second_order(int d, bool stretched) => AssertSecondOrder(d, stretched, mesh =>
        (mesh.NodalGradient.Times(mesh.OnNodes(at => Field(0, d, at))), mesh.OnEdges(at => Gradient(0, d, at))));

    [Theory, MemberData(nameof(Meshes))]
    public void The_divergence_is_of_second_order(int d, bool stretched) => AssertSecondOrder(d, stretched, mesh =>
        (mesh.FaceDivergence.Times(mesh.OnFaces(at => Vector(d, at))), mesh.OnCells(at => Table(d, a => Gradient(a, d, at)[a]).Sum())));

    [Theory, InlineData(2, false), InlineData(2, true), InlineData(3, false), InlineData(3, true)]
    public void The_curl_is_of_second_order(int d, bool stretched)
    {
        AssertSecondOrder(d, stretched, mesh =>
            (mesh.EdgeCurl.Times(mesh.OnEdges(at => Vector(d, at))), d == 3 ? mesh.OnFaces(Curl) : mesh.OnCells(at => Curl(at).Z)));

        Vector3D Curl(Vector3D at) =>
            Enumerable.Range(0, d).Select(a => Gradient(a, d, at).Cross(Vector3D.Unit(a))).Aggregate((a, b) => a + b);
    }

    [Fact]
    public void A_line_has_no_curl() => Assert.Empty(Make(1, 5).EdgeCurl.Times(new double[5]));

    [Theory, MemberData(nameof(Meshes))]
    public void The_averages_are_of_second_order(int d, bool stretched)
    {
        AssertSecondOrder(d, stretched, mesh => (mesh.AverageNodeToCell.Times(mesh.OnNodes(Scalar)), mesh.OnCells(Scalar)));
        AssertSecondOrder(d, stretched, mesh =>
            (mesh.AverageCellToFace.Times(mesh.OnCells(Scalar)), Table(mesh.FaceCount, face => Scalar(mesh.FaceCentre(face)))));
        AssertSecondOrder(d, stretched, mesh => (mesh.AverageFaceToCell.Times(mesh.OnFaces(at => Vector(d, at))), InCells(mesh)));
        if (d > 1)
        {
            AssertSecondOrder(d, stretched, mesh => (mesh.AverageEdgeToCell.Times(mesh.OnEdges(at => Vector(d, at))), InCells(mesh)));
        }
        else
        {
            Assert.Equal([2.0, 3, 5], Make(1, 3, stretched).AverageEdgeToCell.Times([2, 3, 5]));
        }

        double Scalar(Vector3D at) => Field(0, d, at);
        double[] InCells(Mesh mesh) => [.. Enumerable.Range(0, d).SelectMany(a => mesh.OnCells(at => Field(a, d, at)))];
    }

    [Theory, MemberData(nameof(Meshes))]
    public void Interpolation_is_of_second_order_up_to_the_boundary(int d, bool stretched)
    {
        var along = Extents.Select((extent, axis) => Samples.Random(4000, axis, extent.Min, extent.Max)).ToArray();
        Vector3D[] points = [.. along[0].Select((x, i) => new Vector3D(x, along[1][i], along[2][i])), new(1.5, 0.5, 0.3)];
        var direction = new Vector3D(0.6, -0.48, 0.64);
        var (scalars, components) = (Array.ConvertAll(points, Scalar), Array.ConvertAll(points, at => Vector(d, at).Dot(direction)));

        AssertMean(mesh => mesh.CellInterpolation(points).Times(mesh.OnCells(Scalar)), scalars);
        AssertMean(mesh => mesh.NodeInterpolation(points).Times(mesh.OnNodes(Scalar)), scalars);
        AssertMean(mesh => mesh.EdgeInterpolation(points, direction).Times(mesh.OnEdges(at => Vector(d, at))), components);
        AssertMean(mesh => mesh.FaceInterpolation(points, direction).Times(mesh.OnFaces(at => Vector(d, at))), components);

        double Scalar(Vector3D at) => Field(0, d, at);
        void AssertMean(Func<Mesh, double[]> values, double[] exact) =>
            Convergence.AssertOrder(2, Sizes, size => Samples.Add(values(Make(d, size, stretched)), -1, exact).Average(Math.Abs));
    }

    private static void AssertSecondOrder(int dimension, bool stretched, Func<Mesh, (double[], double[])> values) =>
        Convergence.AssertOrder(2, Sizes, size => values(Make(dimension, size, stretched)));
}
