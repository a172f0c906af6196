using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;

namespace Orleans.Fv.Physics.Tests;

public class LayerPlanningTests
{
    [Theory, Slow]
    [InlineData("fdem")]
    [InlineData("marine")]
    [InlineData("tdem")]
    [InlineData("dc")]
    [InlineData("mt")]
    public void Layers_give_the_data_of_a_mesh_over_the_same_ground(string kind)
    {
        var earth = kind == "marine" ? Marine : DcFixtures.Layers((0, 60), (-12, 8), (-40, 100));
        Survey survey = kind switch
        {
            "fdem" => Survey(new MagneticDipole("s", At(0, 0, 30), new(0, 0, 1), 1), 4e3, [At(8, 0, 30)], FdemComponent.HzPpm),
            "marine" => Survey(
                new Wire("w", [At(-50, 0, -170), At(50, 0, -170)], 1), 0.5, [At(900, 0, -200)], FdemComponent.Ex, FdemComponent.Hy),
            "tdem" => new TdemSurvey([Square(40)], [new(0, 2e-4, At(0, 0), TdemComponent.Dbzdt, 5e-5)])
            {
                Waveform = [new(-2e-3, 0), new(-1e-3, 1), new(0, 1), new(3e-5, 0)],
                Filters = [new(6e4)],
            },
            "dc" => new DcSurvey([new(At(-30, 0), At(30, 0), At(-10, 0), At(10, 0)), new(At(-30, 0), null, At(10, 0, -20), null)]),
            _ => new MtSurvey([new("s", At(0, 0))], [new(0, 500, MtComponent.Zxy, 25), new(0, 500, MtComponent.Zyx, 25)]),
        };

        var (meshed, layered) = (Values(SimulationPlan.Create(new(earth, [survey]), region: null)), OverLayers(earth, survey));

        if (survey.ValuesPerRow == 2)
        {
            AssertEach(meshed.Paired(), layered.Paired(), 0.01);
        }
        else
        {
            AssertEach(meshed, layered, 0.01);
        }
    }

    [Fact]
    public void Sensors_keep_their_heights_above_their_own_ground_and_a_slope_is_warned_of()
    {
        var slope = new Surface([At(-500, -500, 200), At(500, -500, 500), At(500, 500, 500), At(-500, 500, 200)]);
        var hill = HalfSpace(20) with { Topography = slope };
        var survey = Survey(Square(40), 3e3, [At(60, 0, 1)], FdemComponent.Ey) with { IsRelativeToGround = true };

        var plan = Plan(hill, survey);

        AssertEach(OverLayers(HalfSpace(20), survey), Values(plan), 1e-8);
        Assert.Contains(plan.Warnings, warning => warning.Contains("differs by 24 m in height", StringComparison.Ordinal));
    }

    [Fact]
    public void Electrodes_stay_on_a_lake_and_on_its_bed_where_that_is_deeper_or_shallower_than_at_their_middle()
    {
        var bed = new Surface([At(-100, -100, -8), At(100, -100, -4), At(100, 100, -4), At(-100, 100, -8)]);
        var lake = new EarthModel
        {
            Layers = [new(0, Material.FromResistivity(20) with { IsFixed = true })],
            Bodies = [new LayerBody(bed, null, Material.FromResistivity(90))],
        };
        DcDatum Wenner(double west, double east) => new(At(-15, 0), At(15, 0), At(-5, 0, west), At(5, 0, east));

        AssertEach(
            [DcFixtures.Exact(Wenner(-6, -6), DcFixtures.TwoLayers(6, 20, 90))],
            OverLayers(lake, new DcSurvey([Wenner(-6.1, -5.9)])),
            1e-5);
    }

    [Fact]
    public void Diagonal_impedances_and_tippers_are_zero_with_a_warning()
    {
        var plan = Plan(HalfSpace(20), new MtSurvey([new("s", At(0, 0))], [new(0, 1, MtComponent.Zxx), new(0, 1, MtComponent.Tzy)]));

        Assert.Equal(new double[4], Values(plan));
        Assert.Contains("misfit of these 2 rows", plan.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void What_layers_cannot_model_is_refused_by_name()
    {
        var sloping = new FdemSurvey([new Wire("tx", [At(0, 0), At(50, 0, -9)], 1)], [new(0, 1, default, FdemComponent.Voltage)])
        {
            Wires = [new("rx", [At(200, 0), At(250, 0, -9)])],
        };
        var onGround = Survey(Square(40), 3e3, [At(60, 0)], FdemComponent.Hz);
        string Refusal(Survey survey, FreeRegion? region = null) =>
            Assert.Throws<InputException>(() => Plan(HalfSpace(20), survey, region)).Message;

        Assert.Contains("source tx and receiver rx are both wires whose height", Refusal(sloping), StringComparison.Ordinal);
        Assert.Contains("2 m or more above the ground", Refusal(onGround, OneDimension with { HeightError = 1 }), StringComparison.Ordinal);
        Assert.Contains("with inversion.dimensions: 1", Refusal(onGround, new() { HeightError = 1 }), StringComparison.Ordinal);
    }
}
