using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class DraftTests
{
    private const long Memory = 1L << 30;

    [Theory]
    [InlineData(SolverType.Multigrid, 1.0), InlineData(SolverType.Multigrid, 0.1), InlineData(SolverType.Layered, 0.5)]
    public void A_draft_errs_by_a_small_part_of_its_step_and_saves_iterations(SolverType solver, double step)
    {
        var (unit, exact) = (Plan(solver).Units[0], Plan(SolverType.Direct));
        var before = Samples.Add(exact.Space!.Start, 2, Samples.Random(exact.Space.Count, 11));
        var after = Samples.Add(before, step, Samples.Random(before.Length, 12));
        using var trueBefore = exact.Units[0].Solve(before, null, Memory);
        using var trueAfter = exact.Units[0].Solve(after, null, Memory);
        var weights = Samples.Random(trueBefore.Data.Length, 13);
        using var previous = unit.Solve(before, null, Memory);
        previous.MultiplyTransposed(weights);

        using var draft = unit.Draft(after, previous, Memory);

        static double Distance(double[] one, double[] other) => TensorPrimitives.Distance<double>(one, other);
        static int Iterations(UnitSolution solution) => solution.TakeSolves().Sum(solve => solve.Iterations);
        var (gradient, earlierGradient) = (trueAfter.MultiplyTransposed(weights), trueBefore.MultiplyTransposed(weights));
        Assert.InRange(Distance(draft.Data, trueAfter.Data) / Distance(trueBefore.Data, trueAfter.Data), 0, 0.1);
        Assert.InRange(Distance(draft.MultiplyTransposed(weights), gradient) / Distance(earlierGradient, gradient), 0, 0.1);
        Assert.InRange(Iterations(draft), 1, 0.6 * Iterations(previous));

        using var finished = unit.Solve(after, draft, Memory);
        Assert.Equal((true, false), (draft.IsDraft, finished.IsDraft));
        Assert.InRange(Distance(finished.Data, trueAfter.Data) / TensorPrimitives.Norm<double>(trueAfter.Data), 0, 1e-3);
    }

    [Fact]
    public void Without_fields_to_start_from_a_draft_is_a_whole_solve()
    {
        var plan = Plan(SolverType.Multigrid);
        var model = Samples.Add(plan.Space!.Start, 2, Samples.Random(plan.Space.Count, 11));
        using var draft = plan.Units[0].Draft(model, null, Memory);
        using var whole = plan.Units[0].Solve(model, null, Memory);
        Assert.False(draft.IsDraft);
        Assert.Equal(whole.Data, draft.Data);
    }

    [Fact]
    public void The_product_for_the_same_weights_times_i_takes_no_solve()
    {
        var plan = Plan(SolverType.Direct);
        var model = Samples.Add(plan.Space!.Start, 2, Samples.Random(plan.Space.Count, 11));
        using var solution = plan.Units[0].Solve(model, null, Memory);
        var weights = Samples.Random(solution.Data.Length, 13);
        double[] turned = [.. weights.Chunk(2).SelectMany(weight => new[] { -weight[1], weight[0] })];
        solution.MultiplyTransposed(weights);
        solution.TakeSolves();

        var product = solution.MultiplyTransposed(turned);

        Assert.Empty(solution.TakeSolves());
        var step = Samples.Random(model.Length, 14);
        Assert.Equal(1, TensorPrimitives.Dot<double>(product, step) / TensorPrimitives.Dot<double>(turned, solution.Multiply(step)), 1e-8);
    }

    private static SimulationPlan Plan(SolverType solver)
    {
        var levels = Axis.FromWidths(-3100, [1200, 800, 500, 300, 200, 100, 100, 300, 900, 2700]);
        var survey = MtFixtures.Stations(3, [new(-330, 170, 0), new(610, -460, 0), new(90, 820, 0)]);
        var mesh = new TensorMesh(Axis.Uniform(-3000, 3000, 12), Axis.Uniform(-2700, 2700, 11), levels);
        return SimulationPlan.Create(new(HalfSpace(30), [survey]) { Mesh = mesh, Solver = solver }, new(), needsGradientsOnly: true);
    }
}
