using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion.Tests;

internal static class Inversions
{
    /// <summary>Takes a problem to its end, by Gauss-Newton unless its settings ask for L-BFGS.</summary>
    public static async Task<(OptimiserState State, double[] Model)> RunAsync(InverseProblem problem, IForwardOperator forward)
    {
        using var pool = new WorkerPool(1);
        using Descent optimiser = problem.Settings.Optimiser == Optimiser.Lbfgs
            ? new Lbfgs(problem, forward, pool)
            : new GaussNewton(problem, forward, pool);
        var state = await optimiser.StartAsync(TestContext.Current.CancellationToken);
        while (state.Stop is null)
        {
            state = await optimiser.StepAsync(state, TestContext.Current.CancellationToken);
        }

        TestContext.Current.TestOutputHelper?.WriteLine(string.Join('\n', state.Iterations));
        return (state, optimiser.ModelOf(state));
    }
}
