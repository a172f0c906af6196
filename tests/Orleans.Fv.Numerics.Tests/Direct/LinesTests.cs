using CsCheck;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Numerics.Tests;

public unsafe class LinesTests
{
    private const double Factor = -2.5;

    private delegate void Kernel(double* source, double* target, int length);

    [Fact]
    public void Copying_equals_the_plain_loop() =>
        Compare((source, target, length) => Lines.Copy(source, target, length), (source, _) => source);

    [Fact]
    public void Adding_equals_the_plain_loop() =>
        Compare((source, target, length) => Lines.Add(Factor, source, target, length), (source, target) => target + (Factor * source));

    [Fact]
    public void Scaling_equals_the_plain_loop()
    {
        Compare((source, target, length) => Lines.Scale(Factor, source, target, length), (source, _) => Factor * source);
        Compare((_, target, length) => Lines.Scale(Factor, target, target, length), (_, target) => Factor * target);
    }

    // Gaps are rare, so that some vectors land in one piece and others do not.
    [Fact]
    public void Scattering_equals_the_plain_loop() => Gen.Select(Gen.Int[0, 60], Samples.Seeds).AssertAlways((span, seed) =>
    {
        var random = new Random(seed);
        int[] places = [.. Enumerable.Range(0, span).Where(_ => random.Next(10) > 0)];
        var (source, target) = (Samples.WholeNumbers<double>(span + 8, seed), Samples.WholeNumbers<double>(span + 8, seed + 1));
        double[] expected = [.. target];
        foreach (var (i, place) in places.Index())
        {
            expected[place] -= source[i];
        }

        fixed (double* from = source, to = target)
        fixed (int* at = places)
        {
            Lines.SubtractScattered(from, at, to, places.Length);
        }

        Assert.Equal(expected, target);
    });

    /// <summary>Runs a kernel on a stretch of an array. The values on both sides of it must stay.</summary>
    private static void Compare(Kernel kernel, Func<double, double, double> twin) =>
        Gen.Select(Gen.Int[0, 40], Gen.Int[0, 7], Samples.Seeds).AssertAlways((length, start, seed) =>
        {
            var (source, target) = (Samples.WholeNumbers<double>(length + 16, seed), Samples.WholeNumbers<double>(length + 16, seed + 1));
            double[] expected = [.. target.Select((value, i) => i >= start && i < start + length ? twin(source[i], value) : value)];
            fixed (double* from = source, to = target)
            {
                kernel(from + start, to + start, length);
            }

            Assert.Equal(expected, target);
        });
}
