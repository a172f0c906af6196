using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Numerics.Tests;

/// <summary>The kernels on split matrices, against matrices of complex numbers.</summary>
public unsafe class SplitMatrixTests
{
    private const int Most = 29;
    private const int Room = 4 * (Most + 8) * (Most + 8);

    private static readonly Gen<(int, int, int)> Shapes = Gen.Select(Gen.Int[2, Most], Gen.Int[1, Most], Samples.Seeds);

    [Theory, InlineData(1), InlineData(2)]
    public void Adding_a_row_and_copying_equal_the_plain_steps(int parts) => Shapes.AssertAlways((rows, columns, seed) =>
    {
        using NativeBuffer<double> memory = new(Room), space = new(Room);
        var (plain, factor) = (WholeNumbers(rows, columns, parts, seed), new Complex(-3, parts == 2 ? 2 : 0));
        var matrix = Split(plain, parts, memory);
        var copy = matrix.Like(space.Pointer, rows, columns);

        matrix.AddRow(factor, rows - 1, 0);
        matrix.CopyTo(copy);

        plain.SetRow(0, plain.Row(0) + (factor * plain.Row(rows - 1)));
        Assert.Equal(plain.ToRowMajorArray(), Joined(copy).ToRowMajorArray());
    });

    [Theory, InlineData(1), InlineData(2)]
    public void An_operator_has_a_real_block_for_each_number(int parts) => Shapes.AssertAlways((rows, columns, seed) =>
    {
        using NativeBuffer<double> memory = new(Room), scaleMemory = new(Room), space = new(Room);
        var (plain, scales) = (WholeNumbers(rows, columns, parts, seed), WholeNumbers(rows, 1, parts, seed + 2));
        var matrix = Split(plain, parts, memory);

        AssertBlocks(plain, parts, matrix.AsOperator(space.Pointer));
        AssertBlocks(
            plain.MapIndexed((row, _, value) => scales[row, 0] * value).Transpose(),
            parts,
            matrix.AsScaledTransposedOperator(Split(scales, parts, scaleMemory), space.Pointer));
    });

    [Theory, InlineData(1), InlineData(2)]
    public void A_pivot_block_equals_plain_elimination(int parts) =>
        Gen.Select(Gen.Int[1, Most], Samples.Seeds).AssertAlways((size, seed) =>
        {
            using NativeBuffer<double> memory = new(Room), pivotMemory = new(Room), space = new(Room);
            var (random, inverse) = (WholeNumbers(size, size, parts, seed), Matrix<Complex>.Build.DenseIdentity(size));
            var plain = random + random.Transpose() + (30.0 * size * inverse);
            var square = Split(plain.UpperTriangle(), parts, memory);
            var inversePivots = square.Like(pivotMemory.Pointer, size, 1);

            Assert.Null(PivotBlock.Factorize(square, inversePivots, space.Pointer));

            for (var pivot = 0; pivot < size; pivot++)
            {
                for (var row = pivot + 1; row < size; row++)
                {
                    var factor = plain[row, pivot] / plain[pivot, pivot];
                    plain.SetRow(row, plain.Row(row) - (factor * plain.Row(pivot)));
                    inverse.SetRow(row, inverse.Row(row) - (factor * inverse.Row(pivot)));
                }

                Assert.InRange(((plain[pivot, pivot] * inversePivots[pivot, 0]) - 1).Magnitude, 0, 1e-14);
            }

            Assert.InRange((Joined(square) - inverse).FrobeniusNorm(), 0, 1e-14);
        }, count: 50);

    private static Matrix<Complex> WholeNumbers(int rows, int columns, int parts, int seed)
    {
        var real = Samples.WholeNumbers<double>(rows * columns, seed);
        var imaginary = parts == 2 ? Samples.WholeNumbers<double>(real.Length, seed + 1) : new double[real.Length];
        return Matrix<Complex>.Build.DenseOfRowMajor(rows, columns, real.Zip(imaginary, (re, im) => new Complex(re, im)));
    }

    /// <summary>NaN between the rows shows a read outside them.</summary>
    private static SplitMatrix Split(Matrix<Complex> plain, int parts, NativeBuffer<double> memory)
    {
        memory.Span.Fill(double.NaN);
        var matrix = new SplitMatrix(memory.Pointer, plain.RowCount, plain.ColumnCount, plain.ColumnCount + 3, parts);
        foreach (var (row, column, value) in plain.EnumerateIndexed())
        {
            matrix[row, column] = value;
        }

        return matrix;
    }

    private static Matrix<Complex> Joined(SplitMatrix matrix) =>
        Matrix<Complex>.Build.Dense(matrix.Rows, matrix.Columns, (row, column) => matrix[row, column]);

    private static void AssertBlocks(Matrix<Complex> expected, int parts, MatrixView<double> actual)
    {
        Assert.Equal((parts * expected.RowCount, parts * expected.ColumnCount), (actual.Rows, actual.Columns));
        foreach (var (row, column, value) in expected.EnumerateIndexed())
        {
            double At(int down, int right) => actual[(parts * row) + down, (parts * column) + right];
            Assert.Equal(value.Real, At(0, 0));
            if (parts == 2)
            {
                Assert.Equal((-value.Imaginary, value.Imaginary, value.Real), (At(0, 1), At(1, 0), At(1, 1)));
            }
        }
    }
}
