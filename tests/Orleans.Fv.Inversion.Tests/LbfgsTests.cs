using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion.Tests;

public class LbfgsTests
{
    [Theory, InlineData(1, -4, false), InlineData(-1, -4, true), InlineData(1, -6.3, true), InlineData(3, -4.5, false)]
    public async Task It_reaches_the_target_and_finds_the_body(double power, double start, bool smoothsByCell)
    {
        var toy = new ToyOperator(power);
        var state = await RunAsync(toy.Problem(start: start) with { SmoothsByCell = smoothsByCell }, toy);
        Assert.Equal(StopReason.TargetReached, state.Stop);
        Assert.InRange(state.Iterations[^1].Rms, 0.8, 1);
        Assert.Equal(toy.Predict(state.Model), state.Predicted);
        Assert.InRange((toy.Centres[state.Model.Index().MaxBy(cell => power * cell.Item).Index] - ToyOperator.Body).Length(), 0, 35);
    }

    [Fact]
    public async Task A_new_optimiser_goes_on_from_a_state_to_the_last_bit()
    {
        var toy = new ToyOperator();
        var (whole, part) =
            (await RunAsync(toy.Problem(), toy), await RunAsync(toy.Problem() with { Settings = new() { Iterations = 2 } }, toy));
        Assert.InRange(whole.Iterations.Length, 4, int.MaxValue);
        Assert.Equal(whole.Model, (await RunAsync(toy.Problem(), toy, part with { Stop = null })).Model);
    }

    [Theory, InlineData(1, StopReason.IterationLimit), InlineData(30, StopReason.TargetReached)]
    public async Task It_steps_on_drafts_but_never_ends_on_one(int limit, StopReason expected)
    {
        var toy = new ToyOperator { DraftError = 1e-3 };
        var problem = toy.Problem() with { Settings = new() { Iterations = limit } };
        var state = await RunAsync(problem, toy);
        Assert.InRange(toy.Drafts, 5, int.MaxValue);
        Assert.Equal(expected, state.Stop);
        Assert.Equal(toy.Predict(state.Model), state.Predicted);
        Assert.Equal(problem.Residual(state.Predicted).Rms(), state.Iterations[^1].Rms);
    }

    [Fact]
    public async Task A_last_model_that_cannot_be_solved_in_full_is_kept_as_a_draft()
    {
        var seen = new HashSet<double[]>();
        var toy = new ToyOperator { OnPredict = (model, _) => _ = seen.Add(model) ? model : throw new ComputationException("It stalls.") };
        Assert.True(await RunAsync(toy.Problem(), toy) is { Stop: StopReason.TargetReached, IsDraft: true });
    }

    [Fact]
    public async Task A_model_that_cannot_be_solved_only_shortens_the_step()
    {
        var calls = 0;
        var toy = new ToyOperator { OnPredict = (_, _) => _ = ++calls % 4 == 0 ? throw new ComputationException("It stalls.") : 0 };
        Assert.Equal(StopReason.TargetReached, (await RunAsync(toy.Problem(), toy)).Stop);
    }

    [Fact, Slow]
    public async Task Data_that_cannot_be_fitted_end_in_a_stall()
    {
        var toy = new ToyOperator();
        var state = await RunAsync(toy.Problem(noise: 8) with { Settings = new() { Iterations = 500 } }, toy);
        Assert.Equal(StopReason.Stalled, state.Stop);
    }

    private static async Task<OptimiserState> RunAsync(InverseProblem problem, IForwardOperator forward, OptimiserState? state = null)
    {
        using var pool = new WorkerPool(1);
        using var optimiser = new Lbfgs(problem, forward, pool);
        for (state ??= await optimiser.StartAsync(TestContext.Current.CancellationToken); state.Stop is null;)
        {
            state = await optimiser.StepAsync(state, TestContext.Current.CancellationToken);
        }

        return state;
    }
}
