using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.MtFixtures;

namespace Orleans.Fv.Physics.Tests;

public class SeafloorTests
{
    private static readonly EarthModel Marine = Layers((0, 0.3), (-640, 25));

    [Theory]
    [InlineData(0.3, 1, -700)]
    [InlineData(0.3, 0.6, -700)]
    [InlineData(0.3, 0.01, -700)]
    [InlineData(0.8, 1, -700)]
    [InlineData(0.22, 0.33, -950)]
    [InlineData(1, 40, 15)]
    [InlineData(0.01, 40, 15)]
    public void Water_is_told_from_sediments_and_ores_by_its_resistivity(double upper, double lower, double expected) =>
        Assert.Equal(expected, Layers((15, upper), (-700, lower), (-950, 80)).SolidGroundAt(3, 4));

    [Fact]
    public void A_sea_may_lack_air_above_it_but_not_a_floor()
    {
        Assert.Equal(-700, Layers((double.PositiveInfinity, 0.3), (-700, 2)).SolidGroundAt(3, 4));
        Assert.Equal(15, Layers((15, 0.3)).SolidGroundAt(3, 4));
    }

    [Fact]
    public void In_a_model_of_cells_stations_stand_on_the_seafloor_and_on_the_land()
    {
        var mesh = new TensorMesh(Axis.Uniform(-4000, 4000, 16), Axis.Uniform(-3000, 3000, 6), Axis.Uniform(-600, 100, 14));
        var cells = Enumerable.Range(0, mesh.CellCount).Select(mesh.CellCentre)
            .Select(at => at.Z < (at.X < 0 ? -350 : 50) ? 1 : at.Z < 0 ? 3.3 : 1e-8);
        var survey = Stations(0.01, [new(-2100, 0, 0), new(2100, 0, -900)]) with { IsOnSurface = true, IsRelativeToSeafloor = true };
        var context = new PlanningContext(new(new() { Grid = new(mesh, [.. cells]) }, [survey]));

        Assert.Equal([-350, 50], MtStations.Place(survey, context).Select(row => row.At.Z).Distinct());
        Assert.Empty(context.Warnings);
    }

    [Fact]
    public void A_station_on_the_seafloor_sees_the_rock_alone()
    {
        var survey = Stations(0.05, [new(30, 40, -500)]) with { IsOnSurface = true, IsRelativeToSeafloor = true };
        Assert.InRange(Error([0, Recursion(0.05, 25), -Recursion(0.05, 25), 0], Predict(new Simulation(Marine, [survey]))[..4]), 0, 0.01);
    }

    [Theory]
    [InlineData(true, -600, "Station s0 was lifted from -600 m to the top of the sea at 0 m. To put it on the seafloor at -640 m, set")]
    [InlineData(false, -600, "Station s0 is in the sea, 40 m above the model's seafloor.")]
    [InlineData(false, -670, "Station s0 is 30 m below the model's seafloor.")]
    [InlineData(false, -640, null)]
    [InlineData(true, 0, null)]
    public void A_station_that_misses_the_seafloor_is_warned_of(bool isOnSurface, double elevation, string? expected)
    {
        var survey = Stations(0.05, [new(30, 40, elevation)]) with { IsOnSurface = isOnSurface };
        var warnings = SimulationPlan.Create(new(Marine, [survey]), null).Warnings;

        Assert.Equal(expected is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.StartsWith(expected, warning));
        Assert.All(warnings, warning => Assert.EndsWith("set the survey's elevation to 'seafloor'.", warning));
    }

    private static EarthModel Layers(params (double Top, double Resistivity)[] layers) =>
        new() { Layers = [.. layers.Select(layer => new Layer(layer.Top, Material.FromResistivity(layer.Resistivity)))] };
}
