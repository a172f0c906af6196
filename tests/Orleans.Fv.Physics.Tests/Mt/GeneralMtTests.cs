using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Magnetotellurics with tilted tensors, on bent meshes, and against a base station.</summary>
public class GeneralMtTests
{
    private static readonly MtComponent[] Impedances = [MtComponent.Zxx, MtComponent.Zxy, MtComponent.Zyx, MtComponent.Zyy];

    /// <summary>No current crosses a level plane, so down the dip the resistivities add as ρ₁ cos² + ρ₃ sin².</summary>
    [Theory, InlineData(MeshKind.Tensor, 1e-3), InlineData(MeshKind.Curvilinear, 50)]
    public void A_half_space_of_dipping_beds_has_one_impedance_down_the_dip_and_one_along_the_strike(MeshKind kind, double frequency)
    {
        const double Dip = 35, Azimuth = 70;
        var tilted = SymmetricTensor.FromPrincipal(new(1 / 20.0, 1 / 45.0, 1 / 300.0), Dip, Azimuth);
        var earth = new EarthModel { Layers = [new(0, new(tilted))] };
        var data = Impedances.Select(one => new MtDatum(0, frequency, one, Azimuth));
        var survey = new MtSurvey([new("s", new(512_345, 6_198_765, 0))], [.. data]);
        var (sin, cos) = double.SinCosPi(Dip / 180);

        var predicted = Predict(new Simulation(earth, [survey]) { MeshKind = kind });

        var downDip = Impedance(frequency, (20 * cos * cos) + (300 * sin * sin));
        Assert.InRange(Error([0, downDip, -Impedance(frequency, 45), 0], predicted), 0, 0.005);
    }

    /// <summary>The boundary's columns are those of the start, so nothing but the 3D solve can give this answer.</summary>
    [Fact]
    public void On_a_mesh_that_is_bent_inside_a_half_space_is_still_one()
    {
        var across = DcFixtures.Padded(-400, 400, 100, 5);
        var down = Axis.FromWidths(-1200, [450, 300, 150, 100, 60, 50, 40, 30, 20, 40, 120, 400, 1500]);
        var bent = CurvilinearMesh.FromTensor(new(across, across, down), at =>
            at + (Math.Exp(-at.Dot(at) / 4e5) * new Vector3D(40 * Math.Sin(at.Y / 200), 0.2 * at.Z, 0.3 * at.Z * Math.Sin(at.X / 250))));
        var survey = new MtSurvey([new("s", new(70, -45, 0))], [.. Impedances.Select(one => new MtDatum(0, 100, one))]);

        var predicted = Predict(new Simulation(HalfSpace(30), [survey]) { Mesh = bent });

        Assert.InRange(Error([0, Impedance(100, 30), -Impedance(100, 30), 0], predicted), 0, 0.01);
    }

    [Fact]
    public void Under_a_slope_a_draped_model_acts_on_the_mesh_of_a_frequency()
    {
        var earth = HalfSpace(30) with { Topography = new([new(-3000, 0, -150), new(3000, 0, 150)]) };
        var survey = new MtSurvey(
            [new("a", default), new("b", new(200, 100, 10))], [new(0, 300, MtComponent.Zxy), new(1, 3, MtComponent.Zxy)]);
        var plan = SimulationPlan.Create(new(earth, [survey]) { MeshKind = MeshKind.Curvilinear }, new());

        using var doubled = plan.Units[0].Solve([.. plan.Space!.Start.Select(value => value + Math.Log(2))], null, Plenty);

        Assert.IsType<CurvilinearMesh>(plan.Units[0].Mesh);
        Assert.True(plan.Units[0].Mesh.Bounds.X.Length < plan.Units[1].Mesh.Bounds.X.Length);
        Assert.InRange(Error([Impedance(300, 15)], [new(doubled.Data[0], doubled.Data[1])]), 0, 0.03);
    }

    /// <summary>In the air Hz is harmonic, so above a long body it is the Poisson integral of its values on the ground.</summary>
    [Fact]
    public void A_tipper_in_the_air_against_a_base_station_is_the_upward_continuation_of_those_on_the_ground()
    {
        const double Height = 80, East = 230, Step = 40;
        var conductor = new BoxBody(new(new(-100, 100), Interval.All, new(-300, -100)), Material.FromResistivity(3));
        var earth = HalfSpace(100) with { Bodies = [conductor] };
        Vector3D[] places = [new(East, 0, Height), .. Enumerable.Range(-40, 81).Select(i => new Vector3D(East + (Step * i), 0, 0))];
        var stations = places.Select(at => new MtStation($"{at}", at));
        var survey = new MtSurvey([.. stations], [.. places.Select((_, i) => new MtDatum(i, 90, MtComponent.Tzy))])
        {
            BaseStation = new(20, 0, 0),
        };
        var simulation = new Simulation(earth, [survey]);

        var tippers = Predict(simulation);

        var continued = places.Zip(tippers).Skip(1)
            .Select(one => one.Second * Step * Height / (Math.PI * (Math.Pow(one.First.X - East, 2) + (Height * Height))))
            .Aggregate(Complex.Add);
        Assert.Empty(SimulationPlan.Create(simulation, null).Warnings);
        Assert.InRange(Error([continued], [tippers[0]]), 0, 0.02);
        Assert.InRange(Error([tippers[41]], [tippers[0]]), 0.2, 1);

        // Above the conductor the horizontal field is stronger than beside it.
        var local = Predict(simulation with { Surveys = [survey with { BaseStation = null, Data = [survey.Data[41]] }] });
        Assert.InRange(local[0].Magnitude / tippers[41].Magnitude, 1.2, 2);
    }

    private static Complex Impedance(double frequency, double resistivity) =>
        Complex.Sqrt(new Complex(0, 2 * Math.PI * frequency * Mu0 * resistivity));
}
