using Orleans.Fv.Testing;

namespace Orleans.Fv.Meshes.Tests;

public class CheckHelperTests
{
    [Fact]
    public void The_order_check_passes_second_order_and_nothing_less()
    {
        Check(size => 3.0 / size / size);
        Assert.Throws<CheckFailedException>(() => Check(size => Math.Pow(size, -1.8)));
        Assert.Throws<CheckFailedException>(() => Check(size => size == 16 ? 0 : 1.0 / size));
        Assert.Throws<CheckFailedException>(() => Check(_ => double.NaN));

        static void Check(Func<int, double> error) => Convergence.AssertOrder(2, [4, 8, 16], error);
    }

    [Fact]
    public void The_Taylor_check_finds_a_derivative_that_is_off_by_a_thousandth()
    {
        Check(Math.Exp, Math.Exp(0.4));
        Check(x => 3 * x, 3);
        Assert.Throws<CheckFailedException>(() => Check(Math.Exp, 1.001 * Math.Exp(0.4)));
        Assert.Throws<CheckFailedException>(() => Check(Math.Exp, double.NaN));
        Assert.Throws<CheckFailedException>(() => Check(_ => 2, 0));

        static void Check(Func<double, double> function, double slope) =>
            Taylor.AssertDerivative(x => [function(x[0])], v => [slope * v[0]], [0.4]);
    }

    [Fact]
    public void The_adjoint_check_finds_a_wrong_entry_and_a_map_that_is_zero()
    {
        Adjoint.AssertTransposes(v => [(2 * v[0]) + (3 * v[1])], w => [2 * w[0], 3 * w[0]], 2);
        Assert.Throws<CheckFailedException>(
            () => Adjoint.AssertTransposes(v => [(2 * v[0]) + (3 * v[1])], w => [2 * w[0], 3.001 * w[0]], 2));
        Assert.Throws<CheckFailedException>(() => Adjoint.AssertTransposes(_ => [0], _ => [0, 0], 2));
    }
}
