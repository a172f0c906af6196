using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Numerics;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Inversion.Tests;

public class GaussNewtonTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory, Slow, InlineData(1, -4, 8), InlineData(-1, -4, 8), InlineData(1, -6.3, 14), InlineData(1, -1.7, 14), InlineData(3, -4.5, 10)]
    public async Task The_misfit_falls_in_steps_to_just_under_the_target(double power, double start, int mostIterations)
    {
        var toy = new ToyOperator(power);
        var state = await RunAsync(toy.Problem(start: start), toy);
        Assert.Equal(StopReason.TargetReached, state.Stop);
        Assert.InRange(state.Iterations[^1].Rms, 0.9, 1);
        Assert.InRange(state.Iterations[^1].Number, 3, mostIterations);
        Assert.All(state.Iterations.Zip(state.Iterations.Skip(1)), pair => Assert.True(pair.Second.Rms < pair.First.Rms));
        Assert.Equal(toy.Predict(state.Model), state.Predicted);
    }

    [Theory, InlineData(-11), InlineData(1)]
    public async Task A_start_that_is_wrong_by_decades_makes_progress_without_stalling(double start)
    {
        var toy = new ToyOperator();
        var state = await RunAsync(toy.Problem(start: start) with { Settings = new() { Iterations = 8 } }, toy);
        Assert.Equal(StopReason.IterationLimit, state.Stop);
        Assert.InRange(state.Iterations[^1].Rms / state.Iterations[0].Rms, 0, 0.5);
    }

    [Theory, InlineData(1), InlineData(2)]
    public async Task A_step_is_the_dense_solution_of_the_linearised_problem(int number)
    {
        var toy = new ToyOperator();
        var problem = toy.Problem();
        var before = await RunAsync(problem with { Settings = new() { Iterations = number - 1 } }, toy);
        var after = await RunAsync(problem with { Settings = new() { Iterations = number } }, toy);

        var misfit = new StepMisfit(problem, isCompressed: true);
        var dataWeights = misfit.Weights(before.Predicted);
        var residual = misfit.Residual(before.Predicted);
        var a = Matrix<double>.Build.DenseOfColumnArrays(toy.Jacobian(before.Model).ToColumnArrays().Select(dataWeights.Multiply));
        var covariance = new SeparableCovariance(toy.Mesh, toy.FreeCells);
        var spread = Matrix<double>.Build.DenseOfColumnArrays(a.ToRowArrays().Select(covariance.Multiply));
        var pulled = StepSubspace.Pull * Dense(before.Model.Plus(-1, problem.Reference));
        var data = Dense(residual) + (a * pulled);
        var weights = ((a * spread) + (after.Iterations[^1].TradeOff * Matrix<double>.Build.DenseIdentity(a.RowCount))).Solve(data);
        var exact = spread * weights;

        Assert.InRange((Dense(after.Model.Plus(-1, before.Model)) + pulled - exact).L2Norm() / exact.L2Norm(), 0, 0.05);
        Assert.InRange(covariance.Multiply(after.Dual).Plus(1, problem.Reference).Plus(-1, after.Model).Rms(), 0, 1e-12);

        // The trade-off meets the goal, unless it has fallen as far as one step allows.
        var reduction = (data - (a * exact)).ToArray().Rms() / residual.Rms();
        var fall = before.Iterations[^1].TradeOff / after.Iterations[^1].TradeOff;
        var wanted = GaussNewton.Goal(before.Iterations[^1].Rms, before.Reduction, 1) / before.Iterations[^1].Rms;
        Assert.True(Math.Abs(reduction - wanted) < 0.01 || (reduction > wanted && Math.Abs(fall - 30) < 1e-6));

        static Vector<double> Dense(double[] values) => Vector<double>.Build.Dense(values);
    }

    [Fact]
    public void The_compressed_misfit_has_its_stated_slope_and_is_the_true_one_near_a_fit()
    {
        var problem = new InverseProblem(new ToyOperator().Mesh, [7], [0], [40, -7, 12, 0, 5, 9], [2, 0.3, 0.3, 0.5, 0.4, 0.4], new())
        {
            ComplexRuns = [1..3, 4..6],
        };
        var misfit = new StepMisfit(problem, isCompressed: true);
        double[] far = [3, 11, 4, -0.2, -2, 30], near = [40.002, -7.0003, 12.0001, 0.0005, 5.0002, 8.9997];
        Taylor.AssertDerivative(misfit.Residual, v => misfit.Weights(far).Multiply(v).Over(-1), far);
        Adjoint.AssertTransposes(misfit.Weights(far).Multiply, misfit.Weights(far).MultiplyTransposed, far.Length);
        Assert.InRange(misfit.Residual(near).Plus(-1, problem.Residual(near)).Rms(), 0, 1e-7);
        Assert.InRange(new StepMisfit(problem, isCompressed: false).Residual(far).Plus(-1, problem.Residual(far)).Rms(), 0, 1e-12);
    }

    [Fact]
    public async Task A_buried_body_is_found_at_its_place()
    {
        var toy = new ToyOperator();
        var state = await RunAsync(toy.Problem(), toy);
        Assert.InRange((toy.Centres[Array.IndexOf(state.Model, state.Model.Max())] - ToyOperator.Body).Length(), 0, 20);
    }

    [Fact]
    public async Task The_unit_of_length_does_not_matter()
    {
        var (metres, scaled) = (new ToyOperator(), new ToyOperator(unit: 1024));
        var (first, second) = (await RunAsync(metres.Problem(), metres), await RunAsync(scaled.Problem(), scaled));
        Assert.InRange(first.Model.Plus(-1, second.Model).Rms(), 0, 1e-6);
    }

    [Fact]
    public async Task A_run_resumed_at_every_step_on_other_threads_equals_an_undisturbed_one()
    {
        var toy = new ToyOperator();
        var problem = toy.Problem();
        var whole = await RunAsync(problem, toy);
        using var pool = new WorkerPool(2);
        OptimiserState? state = null;
        while (state?.Stop is null)
        {
            using var optimiser = new GaussNewton(problem, toy, pool);
            state = await (state is null ? optimiser.StartAsync(Cancellation) : optimiser.StepAsync(state, Cancellation));
        }

        Assert.Equal(whole.Model, state.Model);
        Assert.Equal<IterationRecord>(whole.Iterations, state.Iterations);
    }

    [Fact, Slow]
    public async Task Errors_that_are_too_small_stall_at_the_noise_with_a_sane_model()
    {
        var toy = new ToyOperator();
        var state = await RunAsync(toy.Problem(error: 0.005, noise: 5), toy);
        Assert.Equal(StopReason.Stalled, state.Stop);
        Assert.InRange(state.Iterations[^1].Rms, 2, 5.5);
        Assert.All(state.Model, value => Assert.InRange(value, -9, 1));
    }

    [Fact]
    public async Task A_single_free_cell_is_fitted_as_well_as_it_can_be()
    {
        var toy = new ToyOperator();
        var problem = new InverseProblem(toy.Mesh, [7], [0], [1, 3], [0.1, 0.1], new());
        var state = await RunAsync(problem, new TwinData());
        Assert.Equal(StopReason.Stalled, state.Stop);
        Assert.Equal(Math.Log(2), state.Model[0], 0.02);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_trial_model_that_cannot_be_solved_shortens_the_step(bool throws)
    {
        var (toy, calls) = (new ToyOperator(), 0);
        toy.OnPredict = (_, data) =>
            data[0] = ++calls != 2 ? data[0] : throws ? throw new ComputationException("No convergence.") : double.NaN;
        var state = await RunAsync(toy.Problem(), toy);
        Assert.InRange(state.Iterations[1].StepLength, 0.01, 0.4);
        Assert.Equal(StopReason.TargetReached, state.Stop);
    }

    [Fact]
    public async Task No_trial_changes_a_log_conductivity_by_more_than_three()
    {
        var (toy, highest) = (new ToyOperator(), double.MinValue);
        toy.OnPredict = (model, _) => highest = Math.Max(highest, model.Max());
        var state = await RunAsync(toy.Problem(start: -11) with { Settings = new() { Iterations = 1 } }, toy);
        Assert.Equal((StopReason.IterationLimit, 2), (state.Stop, state.Iterations.Length));
        Assert.InRange(highest, -9, -8);
    }

    [Fact]
    public async Task A_start_that_fits_is_left_alone()
    {
        var toy = new ToyOperator();
        var state = await RunAsync(toy.Problem() with { Settings = new() { Target = 500 } }, toy);
        Assert.Equal((StopReason.TargetReached, 1), (state.Stop, state.Iterations.Length));
    }

    [Fact]
    public async Task Bad_input_is_refused_before_any_solve()
    {
        var toy = new ToyOperator { OnPredict = (_, _) => Assert.Fail("A model was solved.") };
        var good = toy.Problem();
        await AssertRefusedAsync("inversion.target is -1. Give a positive RMS", good with { Settings = new() { Target = -1 } });
        await AssertRefusedAsync("inversion.iterations is -2. Give zero or more.", good with { Settings = new() { Iterations = -2 } });
        await AssertRefusedAsync("no cell is free", good with { FreeCells = [] });
        await AssertRefusedAsync("the start has 1 finite values", good with { Reference = [1, double.NaN] });
        await AssertRefusedAsync("no observed values", good with { Observed = [] });
        await AssertRefusedAsync("75 observed values and 1 errors", good with { StandardDeviations = [1] });
        await AssertRefusedAsync("value 2 is NaN", good with { Observed = [1, double.NaN], StandardDeviations = [1, 1] });
        await AssertRefusedAsync(
            "value 2 has the error 0. Give a positive one", good with { Observed = [1, 2], StandardDeviations = [1, 0] });

        async Task AssertRefusedAsync(string text, InverseProblem problem) =>
            Assert.Contains(text, (await Assert.ThrowsAsync<InputException>(() => RunAsync(problem, toy))).Message);
    }

    private static async Task<OptimiserState> RunAsync(InverseProblem problem, IForwardOperator forward) =>
        (await Inversions.RunAsync(problem, forward)).State;

    /// <summary>Measures exp(m) twice.</summary>
    private sealed class TwinData : IForwardOperator
    {
        public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) => MultiplyAsync(model, [1], cancellation);

        public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
            Task.FromResult(Enumerable.Repeat(Math.Exp(model[0]) * modelVector[0], 2).ToArray());

        public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
            Task.FromResult<double[]>([Math.Exp(model[0]) * dataVector.Sum()]);

        public Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
            double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) => throw new NotSupportedException();
    }
}
