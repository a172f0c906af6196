namespace Orleans.Fv.Physics.Tests;

public class ShallowElectrodeTests
{
    [Theory]
    [InlineData(EdgeScheme.Potentials, 0, true)]
    [InlineData(EdgeScheme.Lebedev, 0, true)]
    [InlineData(EdgeScheme.Potentials, -300, false)]
    [InlineData(EdgeScheme.Yee, 0, false)]
    public void An_electrode_that_would_feed_the_air_is_warned_of(EdgeScheme scheme, double elevation, bool isWarnedOf)
    {
        var wire = new Wire("tx", [new(-50, 0, elevation), new(50, 0, elevation)], 1);
        var survey = new FdemSurvey([wire], [new(0, 10, new(400, 0, elevation), FdemComponent.Ex)]);
        var simulation = new Simulation(new() { Layers = [new(0, Material.FromResistivity(100))] }, [survey]) { EdgeScheme = scheme };

        var warnings = SimulationPlan.Create(simulation, region: null).Warnings;

        Assert.Equal(isWarnedOf, warnings.Any(warning => warning.Contains("through the air", StringComparison.Ordinal)));
    }
}
