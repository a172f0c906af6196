using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;

namespace Orleans.Fv.Physics.Tests;

public class LayerSensitivityTests
{
    private static readonly FreeRegion WithHeights = OneDimension with { HeightError = 2 };

    [Theory]
    [InlineData("airborne")]
    [InlineData("transient")]
    [InlineData("marine")]
    [InlineData("dc")]
    [InlineData("mt")]
    public void The_products_are_the_derivative_and_its_transpose(string kind)
    {
        var bedded = OneDimension with { Parameters = CellParameters.HorizontalVertical };
        var plan = kind switch
        {
            "airborne" => Plan(HalfSpace(20), Flight(30), WithHeights),
            "transient" => Plan(HalfSpace(20), Transient(30), WithHeights with { Box = Box.All with { Z = new(-60, -5) } }),
            "marine" => Plan(
                Marine, Survey(new Wire("w", [At(-50, 0, -170), At(50, 20, -160)], 1), 1, [At(900, 400, -200)], Fields), bedded),
            "dc" => Plan(HalfSpace(20), new DcSurvey([.. DcFixtures.Arrays(DcFixtures.Line(At(0, 0), new(3, 4, -1), 6))])),
            _ => Plan(HalfSpace(20), new MtSurvey([new("s", At(0, 0))], [new(0, 3, MtComponent.Zxy), new(0, 50, MtComponent.Zyx)]), bedded),
        };

        var model = Samples.Add(plan.Space!.Start, 0.8, Samples.Random(plan.Space.Count, 5));
        UnitChecks.AssertExactDerivatives(plan.Units.Single(), model, step: 0.1, adjointTolerance: 1e-12);
    }

    [Fact]
    public void A_height_parameter_gives_the_data_of_sensors_that_fly_there()
    {
        foreach (var survey in new Func<double, Survey>[] { Flight, Transient })
        {
            var plan = Plan(HalfSpace(20), survey(30), WithHeights);
            var (space, model) = (plan.Space!, plan.Space!.Start.ToArray());
            Array.ForEach(space.Nuisances, height => model[space.ParameterOf(height)] = -6);

            Assert.All(space.Nuisances, height => Assert.Equal(("heights", 30, 18), (height.Kind, height.Start, height.ValueOf(-6))));
            AssertEach(OverLayers(HalfSpace(20), survey(18)), Values(plan, model), 2e-3);
        }
    }

    [Fact]
    public void Each_unit_sees_only_the_columns_of_its_own_soundings()
    {
        var plan = Plan(HalfSpace(20), Flight(30, soundings: 70));
        var (space, last) = (plan.Space!, plan.Units[^1]);
        using var solution = last.Solve(space.Start, null, Plenty);
        var weights = Samples.Random(solution.Data.Length, 3);

        Assert.Equal([64 * space.Count / 70, space.Count], last.Seen!.Bounds);
        Assert.Equal(solution.MultiplyTransposed(weights)[last.Seen.Bounds[0]..], solution.MultiplyTransposed(weights, last.Seen));
    }

    private static FdemSurvey Flight(double height) => Flight(height, soundings: 2);

    private static FdemSurvey Flight(double height, int soundings) => new(
        [.. Enumerable.Range(0, soundings).Select(i => new MagneticDipole($"s{i}", At(30 * i, 0, height), new(1, 0, 2), 1))],
        [
            .. from i in Enumerable.Range(0, soundings)
               from frequency in new[] { 900, 25e3 }
               select new FdemDatum(i, frequency, At((30 * i) + 8, 0, height), FdemComponent.HzPpm),
        ]);

    private static TdemSurvey Transient(double height) => new(
        [Square(16, height)],
        [new(0, 5e-5, At(10, 0, height + 2), TdemComponent.Dbzdt, 1e-5), new(0, 8e-4, At(10, 0, height + 2), TdemComponent.Bx)]);
}
