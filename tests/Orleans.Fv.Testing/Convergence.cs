namespace Orleans.Fv.Testing;

/// <summary>Checks how fast an error falls under refinement.</summary>
public static class Convergence
{
    private const double Slack = 0.15;

    /// <summary>Asserts that the error falls at every refinement, and at the last one with at least the given order, less 0.15.</summary>
    /// <param name="order">The expected order.</param>
    /// <param name="sizes">Ascending numbers of cells along an axis.</param>
    /// <param name="error">The error for a size. An error of zero fails, since it shows no order.</param>
    public static void AssertOrder(double order, int[] sizes, Func<int, double> error)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(sizes.Length, 2);
        var errors = Array.ConvertAll(sizes, size => error(size));
        var orders = Enumerable.Range(1, sizes.Length - 1)
            .Select(i => Math.Log(errors[i - 1] / errors[i]) / Math.Log((double)sizes[i] / sizes[i - 1])).ToArray();
        if (!(orders.All(found => found > 0 && double.IsFinite(found)) && orders[^1] >= order - Slack))
        {
            throw new CheckFailedException(
                $"Expected order {order}, but the errors {Samples.Format(errors)} have the orders {Samples.Format(orders)}.");
        }
    }

    /// <summary>The same, for the largest difference between computed and exact values.</summary>
    public static void AssertOrder(double order, int[] sizes, Func<int, (double[] Computed, double[] Exact)> values) =>
        AssertOrder(order, sizes, size =>
        {
            var (computed, exact) = values(size);
            return Samples.Add(computed, -1, exact).Max(Math.Abs);
        });
}
