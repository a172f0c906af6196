using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Inversion.Tests;

public class CovarianceTests
{
    private static readonly Axis X = Axis.FromWidths(5e5, [90, 12, 10, 10, 11, 70]);
    private static readonly Axis Y = Axis.FromWidths(7e6, [50, 14, 15, 16, 40]);
    private static readonly Axis Z = Axis.FromWidths(-80, [30, 20, 15, 8]);

    [Fact]
    public void The_scales_come_from_the_core_of_the_mesh()
    {
        var covariance = new SeparableCovariance(new(X, Y, Z), [.. Enumerable.Range(0, 120)]);
        Assert.Equal((73.0 / 4, 22), (covariance.Length, covariance.DepthOffset));
    }

    [Fact]
    public void The_covariance_is_the_free_block_of_the_inverse_regulariser_on_the_bounding_box()
    {
        var box = new TensorMesh(X, Y, Z);
        var mesh = new TensorMesh(new Axis([4e5, .. X.Nodes]), Y, new Axis([.. Z.Nodes, 30]));
        int[] inBox = [.. Enumerable.Range(0, box.CellCount).Where(cell => cell % 7 != 3)];
        int[] free = [.. inBox.Select(box.Cells.Position).Select(at => mesh.Cells.Index(at.I + 1, at.J, at.K))];
        var covariance = new SeparableCovariance(mesh, free);

        var inverse = Regulariser(box, covariance.Length, covariance.DepthOffset).Inverse();
        var dual = Samples.Random(free.Length, 1);
        Assert.All(
            covariance.Multiply(dual),
            (value, p) => Assert.Equal(inBox.Select((cell, q) => inverse[inBox[p], cell] * dual[q]).Sum(), value, 1e-10));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void The_covariance_is_symmetric_in_every_dimension(int dimension)
    {
        var mesh = new TensorMesh([.. new[] { Axis.Uniform(0, 9, 31), Axis.Uniform(0, 7, 29), Axis.Uniform(0, 3, 23) }.Take(dimension)]);
        var covariance = new SeparableCovariance(mesh, [.. Enumerable.Range(0, mesh.CellCount)]);
        Adjoint.AssertTransposes(covariance.Multiply, covariance.Multiply, mesh.CellCount);
    }

    /// <summary>The volume integrals, cell by cell and face by face.</summary>
    private static Matrix<double> Regulariser(TensorMesh mesh, double length, double depthOffset)
    {
        var matrix = Matrix<double>.Build.Dense(mesh.CellCount, mesh.CellCount, (a, b) =>
            a == b ? mesh.CellVolume(a) * Weight(mesh.CellCentre(a)) / (length * length) : 0);
        var divergence = mesh.FaceDivergence;
        for (var face = 0; face < mesh.FaceCount; face++)
        {
            var beside = divergence.RowIndices[divergence.ColumnPointers[face]..divergence.ColumnPointers[face + 1]];
            if (beside is [var a, var b])
            {
                var coupling = Weight(mesh.FaceCentre(face)) * mesh.FaceArea(face) / (mesh.CellCentre(a) - mesh.CellCentre(b)).Length();
                matrix[a, a] += coupling;
                matrix[b, b] += coupling;
                matrix[a, b] = matrix[b, a] = -coupling;
            }
        }

        return matrix;

        double Weight(Vector3D at) => 1 / (mesh.Bounds.Z.Max - at.Z + depthOffset);
    }
}
