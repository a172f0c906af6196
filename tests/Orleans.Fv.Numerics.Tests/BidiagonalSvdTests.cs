using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Numerics.Tests;

public class BidiagonalSvdTests
{
    [Fact]
    public void The_vectors_are_orthonormal_and_give_the_matrix_back() =>
        Gen.Select(Gen.Int[1, 35], Samples.Seeds).AssertAlways((size, seed) =>
        {
            double[] diagonal = Samples.Random(size, seed, 0.1, 2), upper = [.. Samples.Random(size - 1, seed + 1), 0];
            var build = Matrix<double>.Build;
            var matrix = build.Dense(size, size, (row, column) => column == row ? diagonal[row] : column == row + 1 ? upper[row] : 0);

            var svd = new BidiagonalSvd(diagonal, upper);

            var (left, right) = (build.Dense(size, size, svd.Left), build.Dense(size, size, svd.Right));
            Assert.InRange(((left * build.DenseOfDiagonalArray(svd.Values) * right.Transpose()) - matrix).FrobeniusNorm(), 0, 1e-13);
            Assert.All([left, right], vectors =>
                Assert.InRange(((vectors.Transpose() * vectors) - build.DenseIdentity(size)).FrobeniusNorm(), 0, 1e-13));
        }, count: 50);
}
