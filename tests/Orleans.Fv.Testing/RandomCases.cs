using CsCheck;

namespace Orleans.Fv.Testing;

/// <summary>
/// Checks a property on random cases that are the same in every run. CsCheck's own seed fixes only the first case of a sample,
/// so each case is a sample of its own. A failure is shrunk, and names a seed with which the variable CsCheck_Seed repeats it.
/// </summary>
public static class RandomCases
{
    private const int UsualCount = 100;
    private const int ShrinkingAttempts = 300;

    public static void AssertAlways<T>(this Gen<T> cases, Action<T> assert, int count = UsualCount)
    {
        var states = new PCG(1, 0x9E3779B97F4A7C15);
        var seeds = Enumerable.Range(0, count).Select(_ => new PCG(1, states.Next64()).ToString());
        foreach (var seed in Check.Seed is { } chosen ? seeds.Prepend(chosen) : seeds)
        {
            try
            {
                cases.Sample(assert, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                // From a seed that fails, CsCheck looks for a smaller case and throws the smallest.
                cases.Sample(assert, seed: seed, iter: ShrinkingAttempts, threads: 1);
                throw;
            }
        }
    }

    public static void AssertAlways<T1, T2>(this Gen<(T1, T2)> cases, Action<T1, T2> assert, int count = UsualCount) =>
        cases.AssertAlways(values => assert(values.Item1, values.Item2), count);

    public static void AssertAlways<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Action<T1, T2, T3> assert, int count = UsualCount) =>
        cases.AssertAlways(values => assert(values.Item1, values.Item2, values.Item3), count);
}
