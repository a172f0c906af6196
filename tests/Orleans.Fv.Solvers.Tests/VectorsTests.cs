using System.Numerics;
using CsCheck;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class VectorsTests
{
    // Mostly short, for every tail, and now and then of more than one chunk.
    private static readonly Gen<int> Lengths = Gen.Frequency((15, Gen.Int[1, 70]), (1, Gen.Int[32_768, 32_800]));

    [Theory, InlineData(false), InlineData(true)]
    public void The_arithmetic_equals_plain_loops(bool isComplex) => Gen.Select(Lengths, Samples.Seeds).AssertAlways((length, seed) =>
    {
        double[] Stored(int which) => Samples.WholeNumbers<double>(isComplex ? 2 * length : length, seed + which);
        Complex[] Plain(double[] vector) => isComplex ? Joined(vector) : [.. vector.Select(value => (Complex)value)];
        var (x, added, scaled, factor) = (Stored(0), Stored(1), Stored(1), new Complex(-2.5, isComplex ? 3 : 0));
        var y = Plain(added);

        Assert.Equal(PlainDot(Plain(x), y), Vectors.Dot(x, added, isComplex));
        Assert.Equal(Math.Sqrt(x.Sum(value => value * value)), Vectors.Norm(x));

        Vectors.AddScaled(added, factor, x, isComplex);
        Vectors.ScaleAndAdd(factor, scaled, x, isComplex);
        Assert.Equal(Plus(y, factor, Plain(x)), Plain(added));
        Assert.Equal(Plus(Plain(x), factor, y), Plain(scaled));
    });
}
