using System.Numerics;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Numerics.Tests;

public unsafe class SimdTests
{
    [Fact]
    public void Every_lane_equals_the_scalar_formula_at_every_width()
    {
        CompareWithScalars<Simd512<double>, double>();
        CompareWithScalars<Simd256<double>, double>();
        CompareWithScalars<Simd128<double>, double>();
        CompareWithScalars<Simd1<double>, double>();
        CompareWithScalars<Simd512<float>, float>();
        CompareWithScalars<Simd256<float>, float>();
        CompareWithScalars<Simd128<float>, float>();
        CompareWithScalars<Simd1<float>, float>();
    }

    private static void CompareWithScalars<TV, T>()
        where TV : unmanaged, ISimd<TV, T>
        where T : unmanaged, INumber<T> => Samples.Seeds.AssertAlways(seed =>
    {
        var values = Samples.WholeNumbers<T>(TV.Count + 1, seed);
        var (results, four) = (new T[TV.Count], T.CreateChecked(4));
        fixed (T* source = values, target = results)
        {
            TV a = TV.Load(source), b = TV.Load(source + 1), c = TV.Broadcast(four);
            var formula = (TV.MultiplyAdd(a, b, c) * -a) + (TV.NegatedMultiplyAdd(a, c, b) / c) - b + TV.Zero;
            formula.Store(target);
            Assert.Equal(values.Zip(values[1..], (x, y) => (((x * y) + four) * -x) + ((y - (x * four)) / four) - y), results);
            Assert.Equal(results.Aggregate((x, y) => x + y), formula.Sum());
        }
    });
}
