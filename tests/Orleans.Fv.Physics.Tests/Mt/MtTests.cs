using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.MtFixtures;

namespace Orleans.Fv.Physics.Tests;

public class MtTests
{
    private static readonly Material Sea = Material.FromResistivity(0.3);

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1)]
    [InlineData(1e3)]
    public void Layers_give_the_impedance_recursion_over_six_decades_in_any_frame(double frequency)
    {
        var earth = new EarthModel
        {
            Layers =
            [new(30, Material.FromResistivity(200)), new(-370, new(new(0.1, 0.02, 0.02))), new(-2600, Material.FromResistivity(900))]
        };
        var (north, east) = (Recursion(frequency, 900, (50, 2230), (200, 400)), Recursion(frequency, 900, (10, 2230), (200, 400)));
        Vector3D at = new(512_300, 7_100_400, 30);
        Assert.InRange(Error([0, north, -east, 0, 0, 0], Predict(earth, frequency, at)), 0, 0.007);
        Assert.InRange(Error([0, east, -north, 0], Predict(earth, frequency, at, azimuth: 90)[..4]), 0, 0.007);
    }

    /// <summary>The sea above a station does not change its impedance, however few cells it has.</summary>
    [Theory, InlineData(60), InlineData(500)]
    public void A_station_on_the_seafloor_sees_the_rock_below(double depth)
    {
        var survey = MtFixtures.Stations(0.3, [new(0, 0, -depth)]);
        var data = FdemFixtures.Predict(new Simulation(DcFixtures.Layers((0, 0.3), (-depth, 5)), [survey]));
        Assert.InRange(((data[(int)MtComponent.Zxy] / MtFixtures.Recursion(0.3, 5)) - 1).Magnitude, 0, 0.005);
    }

    [Fact]
    public void The_columns_of_a_3D_mesh_are_the_1D_problem()
    {
        var levels = Axis.FromWidths(-900, [400, 250, 150, 100, 100, 300, 900]);
        double[] conductivity = [0.3, 0.01, 0.1, 0.02, 1e-8, 1e-8, 1e-8];
        var mesh = new TensorMesh(Axis.Uniform(0, 90, 3), Axis.Uniform(0, 50, 2), levels);
        var waves = new YeeColumns(new(mesh,
            new(2 * Math.PI * 3, AxisValues.Isotropic([.. conductivity.SelectMany(value => Enumerable.Repeat(value, 6))]), null, null)));
        var problem = new Maxwell1D(levels, 3, [.. conductivity]);

        var column = Enumerable.Range(0, 8).Select(k => mesh.FirstEdge(1) + mesh.Edges(1).Index(3, 1, k))
            .Select(edge => new Complex(waves.Field[edge], waves.Field[mesh.EdgeCount + edge]));
        Assert.InRange(Error(problem.Solve(problem.HalfSpaceBelow, EndCondition.OnB(new(0, 1 / (2 * Math.PI * 3)))).E, column), 0, 1e-12);
    }

    [Fact]
    public void Far_from_a_coast_the_land_and_the_seafloor_each_see_the_rock_and_near_it_the_tipper_points_inland()
    {
        var earth = HalfSpace(40) with { Bodies = [new BoxBody(new(new(double.NegativeInfinity, 0), Interval.All, new(-200, 0)), Sea)] };
        Vector3D[] stations = [new(-30_000, 0, -200), new(30_000, 0, 0), new(700, -4000, 0), new(700, 9000, 0)];
        var data = Predict(earth, 2, stations).Chunk(6).ToArray();

        var rock = Recursion(2, 40);
        Assert.All(data[..2], values => Assert.InRange(Error([0, rock, -rock, 0], values[..4]), 0, 0.015));
        Assert.InRange(data[2][(int)MtComponent.Tzy].Real, 0.2, 1);
        Assert.InRange(Error(data[2], data[3]), 0, 0.005);
    }

    [Fact]
    public void A_station_on_a_wide_plateau_of_a_model_without_air_is_put_on_it_and_sees_a_half_space()
    {
        var across = Axis.FromWidths(-9000, [4000, 2000, .. Enumerable.Repeat(1000.0, 6), 2000, 4000]);
        var mesh = new TensorMesh(across, across, Axis.FromWidths(-560, [200, 120, 80, 60, 40, .. Enumerable.Repeat(20.0, 8)]));
        var cells = Enumerable.Range(0, mesh.CellCount).Select(mesh.CellCentre).Select(at => at.Z < (at.X > -3000 ? 100 : 0) ? 0.05 : 1e-8);
        var simulation = new Simulation(new() { Grid = new(mesh, [.. cells]) }, [Stations(100, [new(1500, 200, 130)])]);

        Assert.Equal(
            "Station s0 was lowered by 30 m onto the model's surface.", Assert.Single(SimulationPlan.Create(simulation, null).Warnings));
        Assert.InRange(Error([0, Recursion(100, 20), -Recursion(100, 20), 0], FdemFixtures.Predict(simulation)[..4]), 0, 0.01);
    }

    [Theory]
    [InlineData(0, 900, "is 900 m above the model's surface at 0 m. Raise the model, or add 'elevation: surface'")]
    [InlineData(950, 0, "is not two cells inside the mesh")]
    public void A_station_far_above_the_ground_or_at_the_edge_is_refused(double east, double elevation, string expected)
    {
        var simulation = new Simulation(HalfSpace(10), [Stations(1, [new(east, 0, elevation)])]) { Mesh = SmallMesh() };
        Assert.Contains(expected, Assert.Throws<InputException>(() => SimulationPlan.Create(simulation, null)).Message);
    }

    /// <summary>The mesh is much smaller than a skin depth, so the boundary values and the half-space matter.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_Jacobian_is_the_derivative_in_every_cell_and_has_its_transpose(bool needsGradientsOnly)
    {
        var body =
            new BoxBody(new(new(100, 2000), new(-300, 2000), new(-300, 0)), new(new(0.3, 0.1, 0.2)) { Permeability = new(2, 3, 1.5) });
        var survey = Stations(3, [new(-130, 70, 0), new(210, -160, -50)], azimuth: 25);
        var plan = SimulationPlan.Create(new(HalfSpace(30) with { Bodies = [body] }, [survey])
        {
            Mesh = SmallMesh(),
            Solver =
            SolverType.Direct
        }, new(), needsGradientsOnly);
        double[] Data(double[] model)
        {
            using var other = plan.Units[0].Solve(model, null, Plenty);
            return other.Data;
        }

        var point = Samples.Add(plan.Space!.Start, 0.8, Samples.Random(plan.Space.Count, 11));
        using var solution = plan.Units[0].Solve(point, null, Plenty);
        Taylor.AssertDerivative(Data, solution.Multiply, point, step: 0.2);
        Adjoint.AssertTransposes(solution.Multiply, solution.MultiplyTransposed, point.Length, tolerance: 1e-8);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(12, false)]
    [InlineData(59, true)]
    [InlineData(150, true)]
    public void Many_stations_are_inverted_by_gradients(int stations, bool expected)
    {
        var survey = Stations(1, [.. Enumerable.Range(0, stations).Select(i => new Vector3D(900 * (i % 15), 900 * (i / 15), 0))]);
        survey = survey with
        {
            Data =
            [.. Enumerable.Range(1, 8).SelectMany(step => survey.Data.Select(datum => datum with { Frequency = 0.1 * step }))]
        };
        Assert.Equal(expected, SimulationPlan.Create(new(HalfSpace(50), [survey]), new()).Space!.NeedsGradientsOnly);
    }

    private static Complex[] Predict(EarthModel earth, double frequency, Vector3D at, double azimuth = 0) =>
        FdemFixtures.Predict(new Simulation(earth, [Stations(frequency, [at], azimuth)]));

    private static Complex[] Predict(EarthModel earth, double frequency, Vector3D[] stations) =>
        FdemFixtures.Predict(new Simulation(earth, [Stations(frequency, stations)]));
}
