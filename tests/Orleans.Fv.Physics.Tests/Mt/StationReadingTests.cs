using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.MtFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Stations near the sides of a mesh, and near steps and contacts of the ground.</summary>
public class StationReadingTests
{
    private const double Frequency = 0.2, StepHeight = 12, Block = 400;

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void A_half_space_has_its_impedance_and_no_tipper_two_cells_inside_a_mesh_under_any_air(int airCells)
    {
        var levels = Axis.FromWidths(-900, [.. Enumerable.Repeat(75.0, 12), .. Enumerable.Range(1, airCells).Select(k => 130.0 * k)]);
        var mesh = new TensorMesh(Axis.Uniform(-1200, 1200, 8), Axis.Uniform(-700, 700, 7), levels);
        Vector3D[] stations = [default, new(600, 0, 0), new(-600, -300, 0), new(520, 270, 0), new(-470, 230, 0)];
        AssertHalfSpace(Predict(new Simulation(HalfSpace(40), [Stations(0.01, stations)]) { Mesh = mesh }), 0.01, 1e-4);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(2000)]
    public void So_it_has_at_the_ends_of_a_long_line_on_a_designed_mesh(double frequency)
    {
        Vector3D[] stations = [.. Enumerable.Range(0, 5).Select(i => new Vector3D(3100 * i, 700 * i, 0))];
        AssertHalfSpace(Predict(new Simulation(HalfSpace(40), [Stations(frequency, stations)])), frequency, 0.007);
    }

    [Theory]
    [InlineData(-90, 0)]
    [InlineData(90, -StepHeight)]
    public void A_station_beside_a_step_reads_its_own_side_and_is_warned_of_until_the_mesh_is_refined(double east, double elevation)
    {
        var (coarse, fine) = (Stepped(east, elevation, cellsInBlock: 1), Stepped(east, elevation, cellsInBlock: 10));

        Assert.Equal(
            "Station s0 is 90 m from a step of 12 m in the ground. In cells 400 m wide its data may be far off. " +
            "Refine the mesh until at least 2 cells lie between the station and the step.",
            Assert.Single(SimulationPlan.Create(coarse, null).Warnings));
        Assert.Empty(SimulationPlan.Create(fine, null).Warnings);
        Assert.InRange(Error([Predict(fine)[(int)MtComponent.Zyx]], [Predict(coarse)[(int)MtComponent.Zyx]]), 0, 0.15);
    }

    [Theory]
    [InlineData(-330, true)]
    [InlineData(-470, true)]
    [InlineData(-200, false)]
    [InlineData(-900, false)]
    public void A_station_that_takes_E_from_beyond_a_contact_is_warned_of(double east, bool isSpoilt)
    {
        var warnings = SimulationPlan.Create(Stepped(east, 0, cellsInBlock: 1, stepHeight: 0), null).Warnings;
        Assert.Equal(isSpoilt ? 1 : 0, warnings.Length);
        Assert.All(warnings, warning => Assert.StartsWith("Station s0 is 70 m from a jump in conductivity by a factor of 4.", warning));
    }

    private static void AssertHalfSpace(Complex[] data, double frequency, double tolerance) => Assert.All(data.Chunk(6), values =>
    {
        Assert.InRange(Error([0, Recursion(frequency, 40), -Recursion(frequency, 40), 0], values[..4]), 0, tolerance);
        Assert.All(values[4..], tipper => Assert.InRange(tipper.Magnitude, 0, 1e-9));
    });

    /// <summary>The ground falls to the east at x = 0, and a conductive block lies under the upper side of the step.</summary>
    private static Simulation Stepped(double east, double elevation, int cellsInBlock, double stepHeight = StepHeight)
    {
        double[] padding = [Block, 900, 2000, 4500, 9000], heights = [5000, 3000, 1700, 1000, 550, 300, 160, 90, 45, 25, 12, 12, 12];
        double[] widths = [.. Enumerable.Reverse(padding), .. Enumerable.Repeat(Block / cellsInBlock, 4 * cellsInBlock), .. padding];
        var mesh = new TensorMesh(
            Axis.FromWidths(-widths.Sum() / 2, widths), Axis.Uniform(-15_000, 15_000, 5), Axis.FromWidths(-heights.Sum(), heights));
        var cells = Enumerable.Range(0, mesh.CellCount).Select(mesh.CellCentre).Select(at =>
            at.X > 0 && at.Z > -stepHeight ? 1e-8 : at.X is > -Block and < 0 && at.Z < -StepHeight ? 0.25 : 0.05);
        return new(new() { Grid = new(mesh, [.. cells]) }, [Stations(Frequency, [new(east, 0, elevation)])]);
    }
}
