using System.Numerics;
using CsCheck;
using CSparse;
using CSparse.Complex.Factorization;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Numerics.Tests;

public class LdlFactorizationTests
{
    private static readonly Dictionary<string, Func<TestSystem>> Systems = new()
    {
        ["one unknown"] = () => TestSystem.Nodal(1, 1, 1, complex: true),
        ["line"] = () => TestSystem.Nodal(1, 1, 301, complex: false),
        ["real grid"] = () => TestSystem.Nodal(13, 11, 7, complex: false),
        ["complex grid"] = () => TestSystem.Nodal(5, 17, 9, complex: true),
        ["curl-curl"] = () => TestSystem.CurlCurl(7, new Complex(0, 0.02)),
        ["curl-curl with displacement currents"] = () => TestSystem.CurlCurl(6, new Complex(-0.4, 0.3)),
        ["all in one place"] = () => TestSystem.Nodal(9, 8, 7, complex: true) with { Coordinates = new double[3 * 9 * 8 * 7] },
    };

    public static TheoryData<string> SystemNames => [.. Systems.Keys];

    [Theory]
    [MemberData(nameof(SystemNames))]
    public void Solutions_agree_with_the_LU_of_CSparse(string name) => CompareWithCSparse(Systems[name](), 1, 2, 5, 19, 203);

    [Theory, InlineData(false), InlineData(true)]
    public void Solutions_on_clouds_of_points_agree_with_the_LU_of_CSparse(bool complex) =>
        Gen.Select(Gen.Int[1, 900], Gen.OneOf(Gen.Int[1, 19], Gen.Int[20, 210]), Samples.Seeds).AssertAlways(
            (size, count, seed) => CompareWithCSparse(TestSystem.Scattered(size, seed, complex), count), count: 10);

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0, 0.02)]
    public async Task Cuts_of_several_panels_give_a_small_residual_and_the_same_bits_on_any_threads(double real, double imaginary)
    {
        var system = TestSystem.CurlCurl(18, new Complex(real, imaginary));
        var sources = system.RandomVectors(11);
        using var pool = new WorkerPool(3);
        var solutions = await pool.RunAsync(() => Solve(system, sources), TestContext.Current.CancellationToken);
        Assert.True(solutions.AsSpan().SequenceEqual(Solve(system, sources)));
        Assert.InRange(RelativeResidual(system, sources, solutions, 10), 0, 1e-11);
    }

    [Fact]
    public void A_point_source_reaches_every_unknown()
    {
        var system = TestSystem.Nodal(12, 9, 8, complex: true);
        var source = new double[system.VectorLength];
        source[system.Size + 5] = 2.5;
        Assert.InRange(RelativeResidual(system, source, Solve(system, source), 0), 0, 1e-13);
    }

    [Fact]
    public void Nearly_singular_gradients_do_not_spoil_a_divergence_free_solve()
    {
        var system = TestSystem.CurlCurl(12, new Complex(0, 1e-10));
        var source = new Complex[system.Size];
        system.Matrix.Multiply(system.Vector(system.RandomVectors(1), 0), source);
        double[] sources = [.. source.Select(value => value.Real), .. source.Select(value => value.Imaginary)];
        Assert.InRange(RelativeResidual(system, sources, Solve(system, sources), 0), 0, 1e-12);
    }

    [Fact]
    public async Task Threads_may_solve_with_one_factorisation_at_once()
    {
        var system = TestSystem.CurlCurl(8, new Complex(0, 0.02));
        using var factorization = system.Factorize();
        using var pool = new WorkerPool(4);
        double[] SolveCopy(int count)
        {
            var vectors = system.RandomVectors(count);
            factorization.Solve(vectors, count);
            return vectors;
        }

        var jobs = Enumerable.Range(1, 12).Select(count => pool.RunAsync(() => SolveCopy(count), TestContext.Current.CancellationToken));
        Assert.All(await Task.WhenAll(jobs), (result, i) => Assert.True(result.AsSpan().SequenceEqual(SolveCopy(i + 1))));
    }

    [Theory]
    [InlineData(2.0, "zero")]
    [InlineData(double.NaN, "not finite")]
    [InlineData(double.PositiveInfinity, "not finite")]
    public void A_bad_pivot_is_a_failed_computation(double corner, string fault)
    {
        var analysis = SymbolicAnalysis.Create(2, [0, 2, 4], [0, 1, 0, 1], [0, 0, 0, 1, 0, 0]);
        var error = Assert.Throws<ComputationException>(() => LdlFactorization.Create(analysis, [8, 4, 4, corner], null));
        Assert.StartsWith($"The direct solver met a pivot that is {fault} at unknown 1 of 2.", error.Message);
    }

    [Fact]
    public void Arrays_of_the_wrong_length_are_refused()
    {
        var system = TestSystem.Nodal(3, 2, 2, complex: true);
        using var factorization = system.Factorize();
        Assert.Throws<ArgumentOutOfRangeException>(() => factorization.Solve(new double[system.Size], 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => LdlFactorization.Create(system.Analyse(), new double[3], null));
    }

    private static void CompareWithCSparse(TestSystem system, params int[] counts)
    {
        var reference = SparseLU.Create(system.Matrix, ColumnOrdering.MinimumDegreeAtPlusA, 0.1);
        using var factorization = system.Factorize();
        foreach (var count in counts)
        {
            double[] sources = system.RandomVectors(count), solutions = [.. sources];
            factorization.Solve(solutions, count);
            for (var i = 0; i < count; i++)
            {
                var expected = new Complex[system.Size];
                reference.Solve(system.Vector(sources, i), expected);
                Assert.InRange(RelativeDifference(expected, system.Vector(solutions, i)), 0, 1e-11);
            }
        }
    }

    private static double[] Solve(TestSystem system, double[] sources)
    {
        using var factorization = system.Factorize();
        double[] solutions = [.. sources];
        factorization.Solve(solutions, sources.Length / system.VectorLength);
        return solutions;
    }

    private static double RelativeResidual(TestSystem system, double[] sources, double[] solutions, int index)
    {
        var product = new Complex[system.Size];
        system.Matrix.Multiply(system.Vector(solutions, index), product);
        return RelativeDifference(system.Vector(sources, index), product);
    }

    private static double RelativeDifference(Complex[] expected, Complex[] actual) =>
        expected.Zip(actual, (a, b) => (a - b).Magnitude).Sum() / expected.Sum(value => value.Magnitude);
}
