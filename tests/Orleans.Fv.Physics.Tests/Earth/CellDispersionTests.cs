using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.ChargeableFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class CellDispersionTests
{
    private static readonly double[] Frequencies = [1e-3, 0.7, 30, 2e3, 1e6];
    private static readonly Material Host = Material.FromResistivity(90), Ore = Chargeable(12, 0.6, 0.02, 0.7);
    private static readonly TensorMesh Cube = new(Axis.Uniform(-5, 5, 1), Axis.Uniform(-5, 5, 1), Axis.Uniform(-15, -5, 1));

    [Fact]
    public void A_bed_in_a_cell_conducts_in_parallel_along_it_and_in_series_across_it()
    {
        var cells = CellProperties.AlongAxes(new() { Layers = [new(0, Host), new(-8, Ore), new(-11, Host)] }, Cube);
        foreach (var frequency in Frequencies)
        {
            var (ore, painted) = (Pelton(Ore, frequency), ConductivityChange.None.Apply(cells, frequency));
            AssertNear((0.3 / ore) + (0.7 / 90), painted.Along(0, 0), 1e-12);
            AssertNear(1 / ((0.3 * ore) + (0.7 * 90)), painted.Along(2, 0), 1e-12);
        }
    }

    [Fact]
    public void Beds_that_relax_at_different_times_each_keep_their_own()
    {
        var clay = Chargeable(20, 0.3, 1e-5, 0.4);
        var cells = CellProperties.AlongAxes(new() { Layers = [new(0, clay), new(-9, Ore)] }, Cube);
        foreach (var frequency in Frequencies)
        {
            var (one, other) = (Pelton(clay, frequency), Pelton(Ore, frequency));
            var painted = ConductivityChange.None.Apply(cells, frequency);
            AssertNear((0.4 / one) + (0.6 / other), painted.Along(0, 0), 0.02);
            AssertNear(1 / ((0.4 * one) + (0.6 * other)), painted.Along(2, 0), 0.02);
        }
    }

    [Theory, InlineData(12), InlineData(90), InlineData(700)]
    public void A_dipping_sheet_in_a_cell_is_a_laminate_in_its_own_frame(double resistivity)
    {
        var (ore, normal) = (Chargeable(resistivity, 0.6, 0.02, 0.7), Frame.Dipping(25, 70).Z);
        var earth = new EarthModel { Layers = [new(0, Host)], Bodies = [new SlabBody(new(0, 0, -10), new(900, 900, 2), 25, 70, ore)] };
        var (cells, share) = (CellProperties.Whole(earth, CurvilinearMesh.FromTensor(Cube, at => at)), 0.2 / Math.Abs(normal.Z));
        foreach (var frequency in Frequencies)
        {
            var (real, imaginary) = ConductivityChange.None.Apply(cells, frequency);
            Complex Towards(Vector3D way) => new(way.Dot(real[0].Times(way)), way.Dot(imaginary![0].Times(way)));
            AssertNear((share / Pelton(ore, frequency)) + ((1 - share) / 90), Towards(Frame.Dipping(25, 70).X), 0.005);
            AssertNear(1 / ((share * Pelton(ore, frequency)) + ((1 - share) * 90)), Towards(normal), 0.005);
        }
    }

    [Fact]
    public void Every_cell_of_a_grid_keeps_its_own_dispersion_from_a_few_paintings()
    {
        var mesh = new TensorMesh(Axis.Uniform(0, 50, 5), Axis.Uniform(0, 40, 4), Axis.Uniform(-30, 0, 3));
        double[] Between(double least, double most, int seed) =>
            [.. Testing.Samples.Random(mesh.CellCount, seed, min: 0).Select(part => least * Math.Pow(most / least, part))];
        var grid = new ConductivityGrid(mesh, [.. Between(0.001, 2, 1)])
        {
            Chargeability = [.. Between(0.001, 0.9, 2)],
            TimeConstant = [.. Between(1e-6, 100, 3)],
            Exponent = [.. Between(0.1, 1, 4)],
        };
        var earth = new EarthModel { Grid = grid };
        Assert.InRange(RelaxationStage.Of(earth).Length, 1, 6);
        foreach (var frequency in Frequencies)
        {
            var painted = ConductivityChange.None.Apply(CellProperties.AlongAxes(earth, mesh), frequency);
            Assert.All(
                Enumerable.Range(0, mesh.CellCount),
                cell => AssertNear(1 / Pelton(grid.MaterialOf(cell), frequency), painted.Along(1, cell), 1e-8));
        }
    }

    [Fact]
    public void A_step_of_chargeability_alone_is_an_interface()
    {
        var mesh = new TensorMesh(Axis.Uniform(0, 30, 3), Axis.Uniform(0, 10, 1), Axis.Uniform(-10, 0, 1));
        var earth = new EarthModel { Grid = new(mesh, [0.01, 0.01, 0.01]) { Chargeability = [0, 0, 0.1] } };
        var cells = CellProperties.AlongAxes(earth, mesh);
        Assert.Equal([false, true], [cells.Differ(0, 1), cells.Differ(1, 2)]);

        var plane = Assert.Single(GridContacts.Of(earth).Planes);
        Assert.Equal(20, plane.Position);
        Assert.True(plane.Contacts[0].Contrast >= GridContacts.Sharp);
    }

    private static void AssertNear(Complex expected, Complex actual, double tolerance) =>
        Assert.InRange(((actual / expected) - 1).Magnitude, 0, tolerance);
}
