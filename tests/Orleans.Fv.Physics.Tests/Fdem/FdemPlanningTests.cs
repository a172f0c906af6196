using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class FdemPlanningTests
{
    private static readonly Wire Wire = new("tx", [new(-50, 0, 0), new(50, 0, 0)], 4);
    private static readonly TensorMesh Small = new(Axis.Uniform(-400, 400, 8), Axis.Uniform(-400, 400, 8), Axis.Uniform(-400, 400, 8));

    [Fact]
    public void Distant_sources_get_meshes_of_their_own_and_rows_keep_their_order()
    {
        var coil = new MagneticDipole("near", new(0, 0, 30), new(0, 0, 1), 20);
        var survey = new FdemSurvey([coil, coil with { Name = "far", At = new(9000, 7000, 60) }],
        [
            new(1, 900, new(9008, 7000, 60), FdemComponent.HzPpm),
            new(0, 5000, new(8, 0, 30), FdemComponent.HzPpm),
            new(0, 900, new(8, 0, 30), FdemComponent.HzPpm),
        ]);
        var units = SimulationPlan.Create(new(HalfSpace(30), [survey]), null).Units;
        Assert.Equal(["900 Hz, near", "900 Hz, far", "5000 Hz, near"], units.Select(unit => unit.Name));
        Assert.Equal([4, 5, 0, 1, 2, 3], units.SelectMany(unit => unit.DataIndices));
    }

    [Fact]
    public void A_receiver_on_its_source_is_refused_by_its_line() => Assert.Equal(
        "survey.csv line 14: receiver (20, 0, 0) sits on source tx, where the field is infinite. Move it, or drop the row.",
        Refusal(Survey(Wire, 3, [new(20, 0, 0)], FdemComponent.Ex) with { Origin = new("survey.csv", [14]) }));

    [Fact]
    public void A_wire_that_ends_in_the_air_is_refused() => Assert.Equal(
        "Source tx: its current enters the air at (50, 0, 12), but needs contact with the ground, which is at z = 0. " +
        "Lower it, or close the path to make a loop.",
        Refusal(Survey(Wire with { Path = [default, new(50, 0, 12)] }, 3, [new(200, 0, 0)], FdemComponent.Ex)));

    [Fact]
    public void A_receiver_outside_a_given_mesh_is_refused_with_the_extent() => Assert.Contains(
        "row 1: receiver (900, 40, 0) is not inside the mesh (x -400 to 400,",
            Refusal(Survey(Wire, 3, [new(900, 40, 0)], FdemComponent.Ex), Small));

    [Fact]
    public void A_ratio_to_a_vanishing_primary_field_is_refused() => Assert.Contains(
        "hz-ppm is undefined at receiver (80, 0, 0), since source tx has no field there",
        Refusal(Survey(Wire, 900, [new(80, 0, 0)], FdemComponent.HzPpm)));

    [Theory]
    [InlineData(-2, 4, "the frequency is -2")]
    [InlineData(3, 0, "its current or moment is 0")]
    public void A_negative_frequency_or_no_current_is_refused(double frequency, double current, string cause) =>
        Assert.Contains(cause, Refusal(Survey(Wire with { Current = current }, frequency, [new(200, 0, 0)], FdemComponent.Ex)));

    [Theory]
    [InlineData("the cell at (120, 60, 0) is 100 m high, but the skin depth is 87.2 m")]
    [InlineData("the mesh ends 280 m from the sensors")]
    [InlineData("within two cells of 100 m")]
    [InlineData("is 12 m above the ground, so ex is the field in the air")]
    public void A_given_mesh_that_falls_short_is_warned_of(string warning)
    {
        var survey = Survey(Wire, 1000, [new(120, 60, 0), new(-20, 110, 12), new(-110, -115, -110)], FdemComponent.Ex);
        Assert.Contains(
            SimulationPlan.Create(new(HalfSpace(30), [survey]) { Mesh = Small }, null).Warnings, text => text.Contains(warning));
    }

    private static string Refusal(FdemSurvey survey, Mesh? mesh = null) =>
        Assert.Throws<InputException>(() => SimulationPlan.Create(new(HalfSpace(30), [survey]) { Mesh = mesh }, null)).Message;
}
