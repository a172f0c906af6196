using CsCheck;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Inversion.Tests;

public class VectorsTests
{
    [Fact]
    public void The_arithmetic_equals_plain_loops_and_leaves_its_arguments() =>
        Gen.Select(Gen.Int[1, 150], Samples.Seeds).AssertAlways((length, seed) =>
        {
            var (x, y) = (Samples.WholeNumbers<double>(length, seed), Samples.WholeNumbers<double>(length, seed + 1));
            var divisors = Samples.Random(length, seed, 0.5, 3);

            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), x.Dot(y));
            Assert.Equal(Samples.Add(x, -2.5, y), x.Plus(-2.5, y));
            Assert.Equal(x.Zip(divisors, (a, b) => a / b), x.Over(divisors));
            Assert.Equal(Samples.WholeNumbers<double>(length, seed), x);
            Assert.Equal(Samples.WholeNumbers<double>(length, seed + 1), y);
        });
}
