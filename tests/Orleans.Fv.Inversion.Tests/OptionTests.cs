using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using static Orleans.Fv.Inversion.Tests.SectionOperator;

namespace Orleans.Fv.Inversion.Tests;

/// <summary>Each option, on ground that suits it, brings the model nearer to the truth than the same inversion without it.</summary>
public class OptionTests
{
    private static readonly double[] Body = Block(12, 20, -7, -3, 2);
    private static readonly SectionOperator FromAbove = new(Surface);
    private static readonly SectionOperator FromAllSides = new([.. Surface, .. Crosshole]);

    [Fact]
    public async Task Bounds_hold_and_sharpen_a_body_that_reaches_them()
    {
        var problem = FromAbove.Problem(Body, 0.003);
        var model =
            await AssertImprovesAsync(Body, FromAbove, problem, problem with { Settings = new() { Bounds = new(Math.Exp(-2), 1) } }, 0.9);

        Assert.All(model, value => Assert.InRange(value, 0, 2));
    }

    [Theory, Slow, InlineData(ModelStyle.Blocky), InlineData(ModelStyle.Compact)]
    public async Task Reweighting_sharpens_a_block(ModelStyle style)
    {
        var problem = FromAllSides.Problem(Body, 0.005);
        await AssertImprovesAsync(Body, FromAllSides, problem, problem with { Settings = new() { Style = style } }, 0.7);
    }

    [Theory, Slow, InlineData(Optimiser.GaussNewton), InlineData(Optimiser.Lbfgs)]
    public async Task A_robust_misfit_passes_over_five_per_cent_of_outliers(Optimiser optimiser)
    {
        var problem = FromAllSides.Problem(Body, 0.01) with { Settings = new() { Optimiser = optimiser } };
        problem =
            problem with { Observed = [.. problem.Observed.Select((value, i) => value + (i % 20 == 7 ? (i % 40 == 7 ? 0.4 : -0.3) : 0))] };
        await AssertImprovesAsync(
            Body, FromAllSides, problem, problem with { Settings = problem.Settings with { Misfit = MisfitKind.Robust } }, 0.7);
    }

    /// <summary>The lengths are short, since smoothing carries structure away from the sensors by itself.</summary>
    [Fact]
    public async Task Depth_weighting_puts_a_body_at_its_depth()
    {
        var toy = new ToyOperator();
        Task<double> Error(Weighting weighting) => DepthErrorAsync(
            toy, toy.Problem(error: 0.005), new() { Weighting = weighting, SmoothingLengths = new(3, 3, 3) }, ToyOperator.Body.Z);

        Assert.InRange(await Error(Weighting.Depth) / await Error(Weighting.None), 0, 0.75);
    }

    [Fact]
    public async Task So_does_sensitivity_weighting_with_sensors_below_the_ground()
    {
        var fromBelow = new SectionOperator(
            [.. from depth in new[] { 1, 2, 4, 8 } from x in Enumerable.Range(0, 30) select Near(new(1.5 + x, 0.5, -16 - depth))]);
        var problem = fromBelow.Problem(Block(13, 19, -11, -7, 2), 0.01);
        Task<double> Error(Weighting weighting) =>
            DepthErrorAsync(fromBelow, problem, new() { Weighting = weighting, SmoothingLengths = new(1, 1, 1) }, -9);

        Assert.InRange(await Error(Weighting.Sensitivity) / await Error(Weighting.Auto), 0, 0.6);
    }

    [Fact]
    public async Task A_long_vertical_smoothing_length_finds_a_dike()
    {
        var dike = Block(14, 18, -16, 0, 2);
        var problem = FromAbove.Problem(dike, 0.01);
        await AssertImprovesAsync(dike, FromAbove, problem, problem with { Settings = new() { SmoothingLengths = new(3, 3, 100) } }, 0.6);
    }

    [Fact]
    public async Task A_reference_supplies_what_the_data_cannot_see_whatever_the_start()
    {
        var basement = Block(0, 32, -16, -12, 1.5);
        var truth = Body.Plus(1, basement);
        var problem = FromAbove.Problem(truth, 0.01);
        await AssertImprovesAsync(truth, FromAbove, problem, problem with { Reference = basement, Start = problem.Reference }, 0.8);
    }

    [Fact, Slow]
    public async Task Two_surveys_together_beat_either_alone()
    {
        var joint = FromAllSides.Problem(Body, 0.01) with { Surveys = [0..120, 120..184] };
        foreach (var alone in new[] { FromAbove, new(Crosshole) })
        {
            var error = Error(Body, (await Inversions.RunAsync(alone.Problem(Body, 0.01), alone)).Model);
            Assert.InRange(Error(Body, (await Inversions.RunAsync(joint, FromAllSides)).Model) / error, 0, 0.9);
        }
    }

    [Fact, Slow]
    public async Task The_balance_keeps_a_large_survey_from_drowning_a_small_one()
    {
        // The large one has generous errors, so the RMS of all the data reaches 1 while the small one is far from fitted.
        var both = new SectionOperator([.. Enumerable.Repeat(Surface, 10).SelectMany(some => some), .. Crosshole]);
        var problem = both.Problem(Body, 0.02) with { Surveys = [0..1200, 1200..1264] };
        problem = problem with { StandardDeviations = [.. problem.StandardDeviations.Select((value, i) => i < 1200 ? 4 * value : value)] };
        var model = await AssertImprovesAsync(Body, both, problem with { Settings = new() { BalancesSurveys = false } }, problem, 0.9);

        Assert.InRange(problem.Residual(both.Apply(model))[1200..].Rms(), 0, 1.1);
    }

    [Theory]
    [InlineData(5, 2, "leaves no resistivity")]
    [InlineData(2, 50, "the starting model has 1 Ωm at (0.5, 0.5, -15.5)")]
    public void Contradictory_bounds_are_refused(double least, double most, string expected) => Assert.Contains(
        expected, Assert.Throws<InputException>(
            (FromAbove.Problem(Body, 1) with { Settings = new() { Bounds = new(least, most) } }).Validate).Message);

    [Fact]
    public async Task The_appraisal_estimates_the_norms_of_the_columns_and_of_cubes()
    {
        using var pool = new WorkerPool(1);
        var problem = FromAbove.Problem(Body, 0.01);
        Vector3D[] sensors = [.. Enumerable.Range(0, 32).Select(x => new Vector3D(x + 0.5, 0.5, 0))];
        var (sensitivities, indices) =
            await Appraisal.MeasureAsync(problem, FromAbove, Body, new(sensors), pool, TestContext.Current.CancellationToken);
        double Norm(double[] change) => FromAbove.Apply(change).Over(problem.StandardDeviations).Rms() * Math.Sqrt(problem.Observed.Length);

        var ratios = sensitivities.Select((value, cell) => value / Norm([.. Body.Select((_, other) => other == cell ? 1.0 : 0)])).ToArray();
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.5, 1.6));
        Assert.InRange(
            3 * Math.Sqrt((1 / indices[SectionOperator.Mesh.Cells.Index(16, 0, 5)]) - 1) / Norm(Block(14, 19, -13, -8, 1)), 0.6, 1.5);
    }

    /// <summary>How far the middle of the anomaly is from an elevation.</summary>
    private static async Task<double> DepthErrorAsync(
        IForwardOperator forward, InverseProblem problem, InversionSettings settings, double elevation)
    {
        var anomaly = (await Inversions.RunAsync(problem with { Settings = settings }, forward)).Model.Plus(-1, problem.Reference);
        double[] weights = [.. anomaly.Zip(problem.FreeCells, (value, cell) => value * value * problem.Mesh.CellVolume(cell))];
        var middle = weights.Zip(problem.FreeCells, (weight, cell) => weight * problem.Mesh.CellCentre(cell).Z).Sum() / weights.Sum();
        TestContext.Current.TestOutputHelper?.WriteLine($"With {settings.Weighting} the middle is at {middle:0.00}, and not {elevation}.");
        return Math.Abs(middle - elevation);
    }

    private static double Error(double[] truth, double[] model) => model.Plus(-1, truth).Rms();

    private static async Task<double[]> AssertImprovesAsync(
        double[] truth, SectionOperator forward, InverseProblem plain, InverseProblem better, double ratio)
    {
        var (state, model) = await Inversions.RunAsync(better, forward);

        Assert.Equal(StopReason.TargetReached, state.Stop);
        var without = Error(truth, (await Inversions.RunAsync(plain, forward)).Model);
        TestContext.Current.TestOutputHelper?.WriteLine($"The error falls from {without:0.000} to {Error(truth, model):0.000}.");
        Assert.InRange(Error(truth, model) / without, 0, ratio);
        return model;
    }
}
