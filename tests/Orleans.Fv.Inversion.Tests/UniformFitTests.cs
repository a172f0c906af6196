using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion.Tests;

public class UniformFitTests
{
    private static readonly double[] Apparent = [12, 30, 45, 200];

    /// <summary>With relative errors, Σ (1 − ρ/ρa)² is least at Σ ρa⁻¹ / Σ ρa⁻².</summary>
    private static double Best => Apparent.Sum(value => 1 / value) / Apparent.Sum(value => 1 / (value * value));

    [Theory, InlineData(100), InlineData(0.02), InlineData(1e5)]
    public async Task It_finds_the_least_misfit_of_data_that_no_half_space_fits(double seed) =>
        Assert.InRange(await FindAsync(seed, _ => true) / Best, 0.99, 1.01);

    [Fact]
    public async Task Ground_that_cannot_be_solved_is_passed_over_unless_it_is_the_first()
    {
        Assert.InRange(await FindAsync(100, resistivity => resistivity > 14) / Best, 0.99, 1.01);
        await Assert.ThrowsAsync<ComputationException>(() => FindAsync(100, _ => false));
    }

    private static async Task<double> FindAsync(double seed, Func<double, bool> isSolvable)
    {
        using var pool = new WorkerPool(1);
        var problem = new InverseProblem(SectionOperator.Mesh, [], [], Apparent, Apparent.Over(50), new());
        Task<double[]> PredictAsync(double resistivity) => isSolvable(resistivity)
            ? Task.FromResult(Array.ConvertAll(Apparent, _ => resistivity))
            : throw new ComputationException("It stalls.");
        return await new UniformFit(problem, PredictAsync, pool)
            .FindAsync([seed, seed / 10, seed * 10], 0.01, TestContext.Current.CancellationToken);
    }
}
