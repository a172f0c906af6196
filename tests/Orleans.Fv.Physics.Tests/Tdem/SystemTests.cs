using MathNet.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.DcFixtures;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Transient systems as they are in the field, against the closed forms for a half-space (Ward and Hohmann 1988).</summary>
[Slow]
public class SystemTests
{
    private const double Conductivity = 0.05, Radius = 40, Current = 3;

    private static readonly EarthModel Ground = HalfSpace(1 / Conductivity);
    private static readonly Wire Loop = Circle("loop", default, Radius, Current);

    [Theory, InlineData(MeshKind.Tensor), InlineData(MeshKind.Cylindrical)]
    public void A_coil_reads_its_own_centre_after_turn_off(MeshKind kind)
    {
        var coil = new MagneticDipole("coil", new(512_345, 6_198_765, 0), new(0, 0, 1), 250);
        var survey = new TdemSurvey([coil], [new(0, 1e-4, coil.At, TdemComponent.Dbzdt), new(0, 1e-3, coil.At, TdemComponent.Dbzdt)]);

        AssertClose(survey, kind, time => -250 * Mu0 * Math.Pow(Mu0 * Conductivity / Math.PI, 1.5) / (20 * Math.Pow(time, 2.5)), 0.02);
    }

    [Fact]
    public void A_loop_of_several_turns_reads_its_own_voltage()
    {
        var survey = new TdemSurvey(
            [Loop with { Turns = 4 }], [new(0, 3e-5, default, TdemComponent.Voltage), new(0, 6e-4, default, TdemComponent.Voltage)])
        {
            Wires = [new("loop", Loop.Path) { Turns = 4 }],
        };

        // The impulse response of the half-space's reflection coefficient, at a wavenumber.
        static double Reflected(double k, double diffusion) => 2 * k / (Mu0 * Conductivity) *
            ((Math.Exp(-k * k * diffusion) / Math.Sqrt(Math.PI * diffusion)) - (k * SpecialFunctions.Erfc(k * Math.Sqrt(diffusion))));
        static double Voltage(double time) => time / (Mu0 * Conductivity) is var diffusion
            ? 16 * Current * Mu0 * Math.PI * Radius * Radius * Integrate.GaussLegendre(
                k => Math.Pow(SpecialFunctions.BesselJ(1, k * Radius), 2) * Reflected(k, diffusion), 0, 7 / Math.Sqrt(diffusion), 256)
            : 0;
        AssertClose(survey, MeshKind.Cylindrical, Voltage, 0.01);
    }

    [Theory, InlineData(MeshKind.Tensor), InlineData(MeshKind.Cylindrical)]
    public void Times_before_zero_lie_before_or_within_the_ramp(MeshKind kind)
    {
        const double Ramp = 1e-4;
        var square = kind == MeshKind.Tensor ? Circle("loop", default, Radius, Current, corners: 12) : Loop;
        TdemDatum[] data =
        [
            new(0, -3e-4, default, TdemComponent.Bz),
            new(0, -5e-5, default, TdemComponent.Dbzdt),
            new(0, 4e-5, default, TdemComponent.Dbzdt),
        ];
        var survey = new TdemSurvey([square], [.. data])
        {
            Waveform = [new(-Ramp, 1), new(0, 0)],
        };

        AssertClose(survey, kind, time => time < -Ramp ? AtCentre(time) : (AtCentre(time + Ramp) - AtCentre(time)) / Ramp, 0.015);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_waveform_that_repeats_adds_the_tails_of_earlier_pulses(bool isBipolar)
    {
        const double On = 4e-4, Interval = 1e-3;
        var survey = new TdemSurvey([Loop], [new(0, 5e-4, default, TdemComponent.Bz), new(0, 3e-4 - Interval, default, TdemComponent.Bz)])
        {
            Waveform = [new(-On, 0), new(-On, 1), new(0, 1), new(0, 0)],
            Period = isBipolar ? 2 * Interval : Interval,
            IsBipolar = isBipolar,
        };

        double OfPulse(double time, int pulse) =>
            (isBipolar && pulse % 2 == 1 ? -1 : 1) * (AtCentre(time + (pulse * Interval)) - AtCentre(time + On + (pulse * Interval)));
        AssertClose(survey, MeshKind.Cylindrical, time => Enumerable.Range(0, 2000).Sum(pulse => OfPulse(time, pulse)), 0.01);
    }

    [Fact]
    public void A_filter_delays_the_field_that_the_turn_off_ends()
    {
        const double Rate = 2 * Math.PI * 4e4;
        var survey = new TdemSurvey([Loop], [new(0, 1e-5, default, TdemComponent.Bz), new(0, 4e-5, default, TdemComponent.Bz)])
        {
            Filters = [new(4e4)],
        };

        AssertClose(survey, MeshKind.Cylindrical, time => (AtCentre(0) * Math.Exp(-Rate * time)) +
            Integrate.GaussLegendre(earlier => Rate * Math.Exp(-Rate * (time - earlier)) * AtCentre(earlier), 0, time, 256), 0.01);
    }

    [Fact]
    public void The_fields_are_the_closed_form_of_the_currents_around_a_coil()
    {
        var coil = new MagneticDipole("coil", default, new(0, 0, 1), 9);
        var survey = new TdemSurvey([coil], [new(0, 2e-4, new(40, 0, 0), TdemComponent.Hz)]);
        var earth = WholeSpace(Material.FromResistivity(1 / Conductivity));
        var fields = SimulationPlan.Create(new(earth, [survey]), null).Units.Single().Fields!;
        var values = new double[fields.Count];

        fields.Solve(Plenty, values, first: 0).Dispose();

        var cell = fields.Mesh.Locate(new(70, 45, -30));
        var (at, theta) = (fields.Mesh.CellCentre(cell), Math.Sqrt(Mu0 * Conductivity / (4 * 2e-4)));
        var size = 2 * 9 * Math.Pow(theta, 5) / (Math.Pow(Math.PI, 1.5) * Conductivity) * Math.Exp(-theta * theta * at.Dot(at));
        var exact = size * new Vector3D(-at.Y, at.X, 0);
        Assert.Equal(2e-4, Assert.Single(fields.Snapshots).Time);
        Assert.InRange((Solvers.Vectors.Triple(values, 3 * cell) - exact).Length() / exact.Length(), 0, 0.02);
    }

    [Theory]
    [InlineData(
        -5e-5, 0, null, "receiver loop sits on source loop, whose field there is infinite at -5E-05 s. Ask for a time after turn-off")]
    [InlineData(-3e-4, 4e-4, null, "all before or all after the current first changes at -0.0001 s")]
    [InlineData(1e-4, 0, 1e-2, "it ends with the current 0, but the next pulse begins with 1. Give the whole pulse")]
    [InlineData(1e-4, 0, 5e-5, "its period is 5E-05 s, but must hold a pulse of 0.0001 s")]
    public void What_has_no_answer_is_refused(double time, double gate, double? period, string expected)
    {
        var survey = new TdemSurvey([Loop], [new(0, time, default, TdemComponent.Voltage, gate)])
        {
            Wires = [new("loop", Loop.Path)],
            Waveform = [new(-1e-4, 1), new(0, 0)],
            Period = period,
        };

        Assert.Contains(expected, Assert.Throws<InputException>(() => SimulationPlan.Create(new(Ground, [survey]), null)).Message);
    }

    /// <summary>B at the centre of the loop, some time after its current has stopped.</summary>
    private static double AtCentre(double time)
    {
        var x = Radius * Math.Sqrt(Mu0 * Conductivity / (4 * time));
        return Mu0 * Current / (2 * Radius) * (
            time <= 0 ? 1
            : x < 0.03 ? 8 * x * x * x / (15 * Math.Sqrt(Math.PI)) * (1 - (3 * x * x / 7))
            : (3 / (Math.Sqrt(Math.PI) * x) * Math.Exp(-x * x)) + ((1 - (1.5 / (x * x))) * SpecialFunctions.Erf(x)));
    }

    private static void AssertClose(TdemSurvey survey, MeshKind kind, Func<double, double> exact, double tolerance) => Assert.All(
        Forward(new(Ground, [survey]) { MeshKind = kind }).Zip(survey.Data),
        pair => Assert.Equal(1, pair.First / exact(pair.Second.Time), tolerance));
}
