using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster.Tests;

[Quick]
public sealed class ForecastTests
{
    private const long Megabyte = 1_000_000;

    [Fact]
    public void Of_thousands_of_units_few_are_asked_and_none_gets_too_little_memory()
    {
        SizedUnit[] units = [.. Enumerable.Range(0, 3000).Select(index => new SizedUnit(cells: 50 + (index * 37 % 200)))];

        var allowances = UnitAllowance.Allot(PlanOf(units), new SiloBudget(2, 1000 * Megabyte));

        Assert.InRange(units.Count(unit => unit.WasAsked), 1, 60);
        Assert.All(units.Zip(allowances), one =>
        {
            var own = one.First.Forecast(long.MaxValue);
            Assert.InRange(one.Second.Forecast.PeakBytes, own.PeakBytes, 1.2 * own.PeakBytes);
            Assert.Equal(own.Seconds, one.Second.Forecast.Seconds, 1e-9);
        });
    }

    [Fact]
    public void The_rows_leave_the_units_less_memory()
    {
        var plan = PlanOf([new(cells: 60)], rowBytes: 30 * Megabyte);

        var allowance = Assert.Single(UnitAllowance.Allot(plan, new SiloBudget(1, 100 * Megabyte)));

        Assert.Equal(70 * Megabyte, allowance.MemoryLimit);
        Assert.False(allowance.FitsOn(new(1, 80 * Megabyte)));
        Assert.Contains(
            "needs about 90 MB of memory, with 30 MB for the job's rows, but the limit is 80 MB",
            Assert.Throws<InputException>(() => UnitAllowance.Allot(plan, new SiloBudget(1, 80 * Megabyte))).Message);
    }

    [Fact]
    public void Threads_help_most_where_units_fit_side_by_side()
    {
        var plan = PlanOf([.. Enumerable.Range(0, 8).Select(_ => new SizedUnit(cells: 60))]);
        double Seconds(params SiloBudget[] silos) =>
            new JobForecast(plan, UnitAllowance.Allot(plan, silos), silos).RoundSeconds([.. Enumerable.Range(0, 8)]);
        var alone = Seconds(new SiloBudget(1, 1000 * Megabyte));
        var (inTurn, together) = (Seconds(new SiloBudget(4, 100 * Megabyte)), Seconds(new SiloBudget(4, 1000 * Megabyte)));

        Assert.Equal(8 * 6, alone, 0.1);
        Assert.InRange(inTurn, 1.2 * together, alone / 1.2);
        Assert.InRange(together, alone / 4, alone / 2);
        Assert.Equal(alone / 2, Seconds(new(1, 100 * Megabyte), new(1, 100 * Megabyte)), 0.1);
    }

    // A unit takes a minute, and a silo holds one at a time.
    [Theory]
    [InlineData(10, 1, 1, 120, nameof(ScalingLimit.LongestUnit))]
    [InlineData(8, 1, 1, 60, nameof(ScalingLimit.Coordinator))]
    [InlineData(8, 2, 1, 120, nameof(ScalingLimit.RepeatedSetup))]
    [InlineData(128, 1, 16, 372, nameof(ScalingLimit.Memory))]
    public void Eight_silos_are_limited_by_what_wastes_most(int units, int repeats, int threads, double solvingSeconds, string limit)
    {
        JobForecast On(int silos, int count)
        {
            var plan = PlanOf([.. Enumerable.Range(0, count).Select(_ => new SizedUnit(cells: 600))]);
            SiloBudget[] budgets = [.. Enumerable.Repeat(new SiloBudget(threads, 1000 * Megabyte), silos)];
            return new(plan, UnitAllowance.Allot(plan, budgets), budgets);
        }

        var onEight = On(8, repeats * units);
        var scaling = ScalingForecast.Of(On(1, units), onEight, silos: 8, iterations: 0);

        Assert.Equal(limit, scaling.Limit.ToString());
        Assert.Equal(solvingSeconds, scaling.Seconds - onEight.Shares(0).Coordinator, 1.0);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(3)]
    public void The_time_left_follows_the_true_pace_and_weighs_units_by_their_forecast(double slowness)
    {
        double[] units = [400, 250, 90, 70, 50, 40];
        var (pace, whole) = (new RoundPace(units.Sum(), units.Sum()), slowness * units.Sum());
        Assert.Equal(units.Sum(), pace.SecondsLeft(0, 0, [units[0]]));
        for (var done = 1; done < units.Length; done++)
        {
            var finished = units[..done].Sum();
            foreach (var now in new[] { slowness * finished, slowness * (finished + (units[done] / 2)) })
            {
                Assert.Equal(whole - now, pace.SecondsLeft(now, finished, [units[done]])!.Value, 0.02 * whole);
            }
        }
    }

    [Fact]
    public void An_overdue_unit_lengthens_the_time_left_and_the_last_one_leaves_it_unknown()
    {
        Assert.InRange(new RoundPace(100, 100).SecondsLeft(150, 0, [50])!.Value, 140, 150);
        Assert.Null(new RoundPace(100, 100).SecondsLeft(150, 0, [100]));
    }

    [Theory]
    [InlineData(30, 16, 5)]
    [InlineData(3, 16, 2)]
    [InlineData(30, 32, 29)]
    [InlineData(30, 0.9, null)]
    public void An_inversion_has_the_iterations_left_that_the_fall_of_its_misfit_needs(int limit, double rms, int? left)
    {
        var pace = new IterationPace(new() { Iterations = limit }, iterationSeconds: 7, typicalIterations: 2);
        ImmutableArray<IterationRecord> iterations = [new(0, 32, 0, 0, 0, 0), new(1, rms, 40, 3, 1, 6)];
        pace.Note(iterations[..1], now: 5);
        Assert.Equal(2 * 7, pace.SecondsLeft(5));

        pace.Note(iterations, now: 25);
        Assert.Equal((20 * left) - 4, pace.SecondsLeft(29));
    }

    [Fact]
    public void The_ip_stage_is_expected_after_the_first_and_paced_by_its_own_iterations()
    {
        var pace = new IterationPace(new(), iterationSeconds: 7, typicalIterations: 2, hasTwoStages: true);
        ImmutableArray<IterationRecord> iterations = [new(0, 0.9, 0, 0, 0, 0), new(0, 32, 0, 0, 0, 0) { IsOfPolarisation = true }];
        pace.Note(iterations[..1], now: 5);
        Assert.Equal(3, pace.IterationsLeft);

        pace.Note(iterations, now: 25);
        Assert.Equal(2 * 7, pace.SecondsLeft(25));
    }

    private static JobPlan PlanOf(SizedUnit[] units, long rowBytes = 0) =>
        new(new SimulationPlan([.. units], units.Length, Space: null, []) { RowBytes = rowBytes });

    /// <summary>Each cell takes a megabyte and a tenth of a second.</summary>
    private sealed class SizedUnit(int cells) : WorkUnit
    {
        public bool WasAsked { get; private set; }

        public override string Name => $"{cells} cells";

        public override Mesh Mesh { get; } = new TensorMesh(Axis.Uniform(0, 70, cells), Axis.Uniform(0, 3, 1), Axis.Uniform(0, 5, 1));

        public override int[] DataIndices => [0];

        public override UnitForecast Forecast(long memoryLimit)
        {
            WasAsked = true;
            return new(SolverType.Layered, 1, cells * Megabyte, 0.1 * cells);
        }

        public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) => throw new NotSupportedException();
    }
}
