using System.Numerics;
using CsCheck;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Numerics.Tests;

public unsafe class DenseTests
{
    [Fact]
    public void Products_of_doubles_equal_the_plain_loop_at_every_width()
    {
        CompareWithPlainLoop<Simd512<double>, double>();
        CompareWithPlainLoop<Simd256<double>, double>();
        CompareWithPlainLoop<Simd128<double>, double>();
    }

    [Fact]
    public void Products_of_floats_equal_the_plain_loop_at_every_width()
    {
        CompareWithPlainLoop<Simd512<float>, float>();
        CompareWithPlainLoop<Simd256<float>, float>();
        CompareWithPlainLoop<Simd128<float>, float>();
    }

    [Fact]
    public void Shapes_that_do_not_agree_are_refused()
    {
        var error = Assert.Throws<ArgumentException>(() =>
            Dense.Multiply(1.0, new(null, 2, 3, 3), new(null, 4, 5, 5), 0.0, new MatrixView<double>(null, 2, 5, 5)));
        Assert.StartsWith("Cannot multiply 2×3 by 4×5 into 2×5", error.Message);
    }

    private static void CompareWithPlainLoop<TV, T>()
        where TV : unmanaged, ISimd<TV, T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Empty shapes, and those that cross the limits of a block.
        (int, int, int)[] special = [(31, 601, 263), (7, 9, 0), (0, 5, 3), (5, 0, 3), (3, 2, 0), (3, 2, 9001), (9001, 1, 3), (26, 64, 515)];
        Assert.All(special, CompareProduct<TV, T>);

        // One or two columns have a kernel of their own.
        var shapes = Gen.Select(Gen.Int[1, 39], Gen.Frequency((1, Gen.Int[1, 2]), (2, Gen.Int[1, 89])), Gen.Int[1, 39]);
        Gen.Select(shapes, Samples.Seeds).AssertAlways(CompareProduct<TV, T>, count: 200);
    }

    // Small whole numbers make every sum exact, and NaN around each matrix shows a read or a write outside it.
    private static void CompareProduct<TV, T>((int Rows, int Columns, int Depth) shape, int seed)
        where TV : unmanaged, ISimd<TV, T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var ((rows, columns, depth), random) = (shape, new Random(seed));
        var (alpha, beta) = (T.CreateChecked(random.Next(-3, 4)), T.CreateChecked(random.Next(-2, 3)));
        using NativeBuffer<T> left = RandomMatrix<T>(random, rows, depth, out var a),
            right = RandomMatrix<T>(random, depth, columns, out var b),
            result = RandomMatrix<T>(random, rows, columns, out var c);
        var expected = result.Span.ToArray();
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                var sum = T.Zero;
                for (var k = 0; k < depth; k++)
                {
                    sum += a[row, k] * b[k, column];
                }

                expected[c.Slice(row, column, 1, 1).Pointer - result.Pointer] = (alpha * sum) + (beta * c[row, column]);
                c[row, column] = T.IsZero(beta) ? T.NaN : c[row, column];
            }
        }

        Dense.Multiply<TV, T>(alpha, a, b, beta, c);
        Assert.True(result.Span.SequenceEqual(expected), $"{typeof(TV)}: {rows}×{depth} by {depth}×{columns}");
    }

    private static NativeBuffer<T> RandomMatrix<T>(Random random, int rows, int columns, out MatrixView<T> view)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var transposed = random.Next(3) == 0;
        var (lines, length) = transposed ? (columns, rows) : (rows, columns);
        var stride = length + random.Next(4);
        var buffer = new NativeBuffer<T>((lines * stride) + 40);
        buffer.Span.Fill(T.NaN);
        view = new MatrixView<T>(buffer.Pointer + random.Next(20), lines, length, stride);
        for (var i = 0; i < lines * length; i++)
        {
            view[i / length, i % length] = T.CreateChecked(random.Next(-9, 10));
        }

        view = transposed ? view.Transposed : view;
        return buffer;
    }
}
