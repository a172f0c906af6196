using System.Numerics;
using MathNet.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Receivers that are not a point along an axis.</summary>
public class ReceiverTests
{
    private const double Frequency = 60, Conductivity = 0.05;

    private static readonly Vector3D Map = new(512_345, 6_198_765, 0);
    private static readonly Complex IOmegaMu = new(0, 2 * Math.PI * Frequency * Mu0);

    [Fact]
    public void Turned_receivers_read_E_H_and_B_along_their_azimuth_and_dip()
    {
        const double Permeability = 3;
        var (moment, offset) = (new Vector3D(4, -2, 1), new Vector3D(120, 70, -45));
        var source = new ElectricDipole("tx", Map, moment, moment.Length());
        FdemComponent[] components = [FdemComponent.E, FdemComponent.H, FdemComponent.B];
        var data = components.Select(one => new FdemDatum(0, Frequency, Map + offset, one) { Azimuth = 60, Dip = 30 });
        var survey = new FdemSurvey([source], [.. data]);
        var ground = Material.FromResistivity(1 / Conductivity) with { Permeability = SymmetricTensor.Isotropic(Permeability) };

        var predicted = Predict(new Simulation(WholeSpace(ground), [survey]) { Accuracy = Accuracy.Fine });

        var (current, magnetic) = Dipole(moment, offset, Complex.Sqrt(IOmegaMu * Permeability * Conductivity));
        var eastNorthDown = new Vector3D(0.75, Math.Sqrt(3) / 4, -0.5);
        var h = Along(magnetic, eastNorthDown);
        Complex[] exact = [Along(current, eastNorthDown) / Conductivity, h, Mu0 * Permeability * h];
        Assert.All(exact.Zip(predicted), pair => Assert.InRange(Error([pair.First], [pair.Second]), 0, 0.01));
    }

    [Theory, Slow, InlineData(MeshKind.Tensor), InlineData(MeshKind.Curvilinear), InlineData(MeshKind.Cylindrical)]
    public void A_voltage_is_the_integral_of_E_along_a_bent_wire_or_around_the_turns_of_a_loop(MeshKind kind)
    {
        var up = new Vector3D(0, 0, 6);
        Source[] sources = [new ElectricDipole("electric", Map, up, 6), new MagneticDipole("magnetic", Map, up, 6)];
        Vector3D[] bent = [new(90, 20, -30), new(150, 80, -60), new(130, 170, 40)];
        Vector3D[] loop = [new(70, -30, -40), new(140, -20, -50), new(110, 60, -10), new(70, -30, -40)];
        var data = Enumerable.Range(0, 2).Select(i => new FdemDatum(i, Frequency, default, FdemComponent.Voltage) { Wire = i });
        var survey = new FdemSurvey([.. sources], [.. data])
        {
            Wires = [new("bent", [.. bent.Select(at => Map + at)]), new("loop", [.. loop.Select(at => Map + at)]) { Turns = 8 }],
        };

        var earth = WholeSpace(Material.FromResistivity(1 / Conductivity));
        var predicted = Predict(new Simulation(earth, [survey]) { MeshKind = kind, Accuracy = Accuracy.Coarse });

        var gamma = Complex.Sqrt(IOmegaMu * Conductivity);
        Assert.InRange(Error([Integral(bent, at => Dipole(up, at, gamma).CurlCurl) / Conductivity], [predicted[0]]), 0, 0.02);
        Assert.InRange(Error([-8 * IOmegaMu * Integral(loop, at => Dipole(up, at, gamma).Curl)], [predicted[1]]), 0, 0.02);
    }

    /// <summary>Maxwell's formula for two coaxial circles, which are here polygons of their area.</summary>
    [Fact]
    public void Two_loops_in_free_space_have_their_mutual_inductance()
    {
        const double A = 30, B = 18, Gap = 7;
        var squared = 4 * A * B / (((A + B) * (A + B)) + (Gap * Gap));
        double Elliptic(double power) =>
            Integrate.GaussLegendre(angle => Math.Pow(1 - (squared * Math.Pow(Math.Sin(angle), 2)), power), 0, Math.PI / 2, 64);
        var exact = Math.Sqrt(A * B / squared) * (((2 - squared) * Elliptic(-0.5)) - (2 * Elliptic(0.5)));

        Assert.Equal(1, FreeSpace.Coupling(Circle("a", Map, A, 2), Circle("b", Map with { Z = Gap }, B, 3)) / (6 * exact), 1e-4);
    }

    /// <summary>At a low induction number the quadrature is ωμσs²/4 × (1 − 2h/√(4h² + s²)).</summary>
    [Theory, Slow, InlineData(90), InlineData(217)]
    public void Perpendicular_coils_are_in_parts_of_the_coplanar_field_at_any_heading(double heading)
    {
        const double Spacing = 2.1, Height = 0.3, Hertz = 1500;
        var (east, north) = double.SinCosPi(heading / 180);
        var coil = new MagneticDipole("tx", Map with { Z = Height }, new(0, 0, 1), 4);
        var at = coil.At + new Vector3D(Math.Round(Spacing * east, 3), Math.Round(Spacing * north, 3), 0);

        var predicted = Predict(HalfSpace(1 / Conductivity), new([coil], [new(0, Hertz, at, FdemComponent.HPpm) { Azimuth = heading }]))[0];

        var low = 2 * Math.PI * Hertz * Mu0 * Conductivity * Spacing * Spacing / 4 * (1 - (2 * Height / double.Hypot(2 * Height, Spacing)));
        Assert.Equal(1, predicted.Imaginary / (1e6 * low), 0.015);
    }

    [Theory]
    [InlineData(50, 50, true)]
    [InlineData(200, 20, true)]
    [InlineData(200, 0, false)]
    public void Four_corners_without_the_first_again_are_warned_of(double length, double width, bool isWarned)
    {
        var wire = new Wire("tx", [new(0, width, 0), default, new(length, 0, 0), new(length + 1, width, 0)], 3);

        var warnings = SimulationPlan.Create(new(HalfSpace(30), [Survey(wire, 10, [new(90, 300, 0)], FdemComponent.Hz)]), null).Warnings;

        Assert.Equal(isWarned, warnings.Any(text => text.StartsWith("Source tx: its path is open", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(20, 0, 80, 0, "receiver rx sits on source tx, where the field is infinite. Give the two wires their true distance apart")]
    [InlineData(50, 0, 90, 70, "receiver rx sits on source tx")]
    [InlineData(0, -40, 10, 40, null)]
    public void A_wire_that_lies_on_its_source_or_shares_an_electrode_is_refused_but_one_that_crosses_it_is_not(
        double x, double y, double endX, double endY, string? refusal)
    {
        var survey = new FdemSurvey([new Wire("tx", [new(-50, 0, 0), new(50, 0, 0)], 4)], [new(0, 10, default, FdemComponent.Voltage)])
        {
            Wires = [new("rx", [new(x, y, 0), new(endX, endY, 0)])],
        };

        var error = Record.Exception(() => SimulationPlan.Create(new(HalfSpace(30), [survey]), null));

        Assert.True(refusal is null ? error is null : error is InputException && error.Message.Contains(refusal), error?.Message);
    }

    [Fact]
    public void A_direction_beside_an_axis_component_and_a_nearly_perpendicular_pair_are_warned_of()
    {
        var coil = new MagneticDipole("m", new(0, 0, 30), new(0, 0, 1), 5);
        var survey = new FdemSurvey(
            [coil], [new(0, 900, new(8, 0, 30), FdemComponent.Hz) { Dip = 4 }, new(0, 900, new(8, 0, 30.05), FdemComponent.HxPpm)]);

        Assert.Collection(
            SimulationPlan.Create(new(HalfSpace(30), [survey]), null).Warnings,
            text => Assert.StartsWith("fdem survey, row 1: the azimuth and dip do not turn hz.", text),
            text => Assert.StartsWith("fdem survey, row 2: receiver (8, 0, 30.05) is nearly perpendicular", text));
    }

    private static Complex Along(Complex[] field, Vector3D direction) =>
        (field[0] * direction.X) + (field[1] * direction.Y) + (field[2] * direction.Z);

    private static Complex Integral(Vector3D[] path, Func<Vector3D, Complex[]> field) => path.Zip(path.Skip(1))
        .Select(piece => ContourIntegrate.GaussLegendre(
            part => Along(field(piece.First + (part * (piece.Second - piece.First))), piece.Second - piece.First), 0, 1, 32))
        .Aggregate(Complex.Add);
}
