using MathNet.Numerics;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class TdemTests
{
    private static readonly MagneticDipole Coil = new("coil", default, new(0, 0, 1), 1);

    [Theory, InlineData(2e-4, 0), InlineData(1.3e-3, 0), InlineData(4e-3, 0), InlineData(1.5e-3, 1e-3)]
    public void The_transform_gives_a_circuits_answer_to_a_pulse(double time, double gate)
    {
        const double Rate = 900, Step = 1e-8;
        var pulse = new Waveform(new([], []) { Waveform = [new(0, 0), new(5e-4, 1), new(1e-3, 1), new(1e-3, 0)] });
        var transform = TimeTransform.Over(pulse, DecaySpectrum.Real, [(new(2e-4, 0), false), (new(4e-3, 0), false)], isEarly: false);
        var spectrum = transform.Frequencies.Select(frequency => 0.5 + (Rate / new System.Numerics.Complex(Rate, 2 * Math.PI * frequency)));
        static double Current(double t) => t < 1e-3 ? Math.Min(t / 5e-4, 1) : 0;
        var (x, sum, count) = (0.0, 0.0, 0);
        for (var t = Step / 2; t < time + gate + Step; t += Step)
        {
            x += Step * Rate * (Current(t) - x);
            (sum, count) = t > time ? (sum + x + (0.5 * Current(t)), count + 1) : (0, 0);
        }

        var weights = transform.Weights(new(time, gate), isSlope: false);
        Assert.Equal(1, weights.Zip(spectrum, (weight, value) => (weight * value).Real).Sum() / (sum / count), 3e-3);
    }

    // Ward and Hohmann (1988), equations 4.69a and 4.70.
    [Theory, Slow, InlineData(MeshKind.Tensor, 0.03), InlineData(MeshKind.Cylindrical, 0.01)]
    public void A_coil_on_a_half_space_matches_its_closed_form(MeshKind kind, double tolerance)
    {
        const double Offset = 60, Conductivity = 0.02;
        double[] times = [1e-4, 5e-4, 2e-3];
        double Hz(double time) => Offset * Math.Sqrt(Mu0 * Conductivity / (4 * time)) is var x
            ? ((((4.5 / (x * x)) - 1) * SpecialFunctions.Erf(x)) - (((9 / x) + (4 * x)) * Math.Exp(-x * x) / Math.Sqrt(Math.PI))) / (4 *
            Math.PI * Math.Pow(Offset, 3))
            : 0;
        var survey = new TdemSurvey([Coil], [.. times.SelectMany(time =>
            new TdemDatum[] { new(0, time, new(48, 36, 0), TdemComponent.Hz), new(0, time, new(48, 36, 0), TdemComponent.Dbzdt) })]);
        var exact = times.SelectMany(time => new[] { Hz(time), Mu0 * (Hz(1.001 * time) - Hz(0.999 * time)) / (0.002 * time) });
        Assert.All(DcFixtures.Forward(new(HalfSpace(1 / Conductivity), [survey]) { MeshKind = kind }).Zip(exact), pair =>
            Assert.Equal(1, pair.First / pair.Second, tolerance));
    }
}
