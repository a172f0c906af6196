using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace Orleans.Fv.Inversion.Tests;

public class SmoothestTests
{
    [Theory, Slow]
    [InlineData(Optimiser.GaussNewton, 1, -6.3)]
    [InlineData(Optimiser.GaussNewton, -1, -4)]
    [InlineData(Optimiser.GaussNewton, 3, -4.5)]
    [InlineData(Optimiser.Lbfgs, 1, -6.3)]
    [InlineData(Optimiser.Lbfgs, -1, -4)]
    [InlineData(Optimiser.Lbfgs, 3, -4.5)]
    public async Task The_model_norm_falls_at_the_same_misfit(Optimiser optimiser, double power, double start)
    {
        var toy = new ToyOperator(power);
        var problem = toy.Problem(start: start) with { Settings = new() { Optimiser = optimiser, Iterations = 60 } };

        var first = (await Inversions.RunAsync(problem, toy)).State.Iterations;
        var (state, _) = await Inversions.RunAsync(problem with { Settings = problem.Settings with { SeeksSmoothest = true } }, toy);

        Assert.Equal(first.ToArray(), state.Iterations[..first.Length].ToArray());
        Assert.Equal(StopReason.TargetReached, state.Stop);
        Assert.InRange(state.Iterations[^1].Rms, 0.97, 1);
        Assert.InRange(state.Iterations[^1].ModelNorm / first[^1].ModelNorm, 0, 0.98);
    }

    /// <summary>For linear data d = K m, the least norm at a misfit is had with m = C Kᵀ (K C Kᵀ + β)⁻¹ d.</summary>
    [Theory, Slow, InlineData(Optimiser.GaussNewton), InlineData(Optimiser.Lbfgs)]
    public async Task It_comes_to_the_least_norm_that_linear_data_allow(Optimiser optimiser)
    {
        var section = new SectionOperator(SectionOperator.Surface);
        var problem = section.Problem(SectionOperator.Block(12, 20, -7, -3, 2), 0.01) with
        {
            Settings = new() { Optimiser = optimiser, SeeksSmoothest = true },
        };
        var last = (await Inversions.RunAsync(problem, section)).State.Iterations[^1];

        using var covariance = new SeparableCovariance(SectionOperator.Mesh, problem.FreeCells, false);
        var (errors, columns) = (problem.StandardDeviations, new List<double[]>());
        foreach (var unit in Matrix<double>.Build.DenseIdentity(errors.Length).ToRowArrays())
        {
            var row = await section.MultiplyTransposedAsync([], unit.Over(errors), TestContext.Current.CancellationToken);
            columns.Add(section.Apply(covariance.Multiply(row)).Over(errors));
        }

        var (gram, data) = (Matrix<double>.Build.DenseOfColumnArrays(columns), Vector<double>.Build.Dense(problem.Observed.Over(errors)));
        Vector<double> Weights(double logTradeOff) =>
            (gram + Matrix<double>.Build.DenseDiagonal(data.Count, Math.Exp(logTradeOff))).Solve(data);
        var weights = Weights(Brent.FindRoot(at => (data - (gram * Weights(at))).ToArray().Rms() - last.Rms, -5, 20, 1e-6));

        Assert.InRange(last.Rms, 0.97, 1);
        Assert.InRange(last.ModelNorm / (weights * gram * weights), 1 - 1e-4, 1.02);
    }
}
