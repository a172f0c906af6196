namespace Orleans.Fv.Numerics.Tests;

public sealed class JacobianRowsTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(7, 101)]
    [InlineData(10, 9001)]
    public void Products_match_plain_sums_whatever_the_size_of_a_row(int rows, int columns)
    {
        var random = new Random(rows);
        double[] Draw(int count, double size) => [.. Enumerable.Range(0, count).Select(_ => size * (random.NextDouble() - 0.4))];
        double[] sizes = [.. Enumerable.Range(0, rows).Select(row => Math.Pow(10, 20 - (13 * row)))];
        var matrix = Array.ConvertAll(sizes, size => Draw(columns, size));
        using var stored = new JacobianRows(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            stored.SetRow(row, matrix[row]);
        }

        var v = Draw(columns, 1);
        double[] w = [.. Draw(rows, 1).Zip(sizes, (value, size) => value / size)];
        var (product, transposed) = (stored.Multiply(v), stored.MultiplyTransposed(w));

        Assert.All(product, (value, row) => Assert.Equal(matrix[row].Zip(v, (a, b) => a * b).Sum(), value, 1e-5 * sizes[row]));
        Assert.All(transposed, (value, column) => Assert.Equal(matrix.Zip(w, (row, b) => row[column] * b).Sum(), value, 1e-6));
    }

    [Fact]
    public void A_row_of_zeros_gives_zeros()
    {
        using var stored = new JacobianRows(1, 40);
        stored.SetRow(0, new double[40]);

        Assert.Equal([0.0], stored.Multiply([.. Enumerable.Repeat(3.0, 40)]));
    }
}
