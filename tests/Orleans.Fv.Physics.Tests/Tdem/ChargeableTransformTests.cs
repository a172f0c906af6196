using System.Numerics;

namespace Orleans.Fv.Physics.Tests;

public class ChargeableTransformTests
{
    private static readonly TdemSurvey StepOff = new([], []);

    /// <summary>A bipolar trapezoid behind two filters.</summary>
    internal static TdemSurvey Pulsed { get; } = StepOff with
    {
        Waveform = [new(-5e-3, 0), new(-4e-3, 1), new(-2e-5, 1), new(0, 0)],
        Period = 0.02,
        IsBipolar = true,
        Filters = [new(2e5, 2), new(1.2e5)],
    };

    [Theory]
    [InlineData(0.8, 0.25, 1e-4, false)]
    [InlineData(0.45, 0.7, 1e-3, true)]
    [InlineData(0.8, 1, 5e-4, false)]
    [InlineData(0.6, 1, 3e-4, true)]
    public void A_transient_that_changes_its_sign_is_within_its_stated_error(double eta, double exponent, double tau, bool isPulsed)
    {
        var (ground, survey) = (new ColeColeHalfSpace(exponent < 0.5 ? 100 : 400, eta, tau, exponent), isPulsed ? Pulsed : StepOff);
        Gate[] gates = [.. new[] { 4e-5, 1.2e-4, 4e-4, 1.3e-3 }.Select(time => new Gate(time, isPulsed ? time / 4 : 0))];

        var exact = AssertTransform(s => ground.InLoop(20, s), new([ground.Material.ColeCole]), survey, gates, isSlope: true, 5e-3);

        Assert.True(exact.Min() < 0 && exact.Max() > 0);
    }

    [Theory, InlineData(0.25, 1e-3), InlineData(1, 1)]
    public void An_electric_field_keeps_what_relaxes_far_more_slowly_than_its_gates(double exponent, double tau)
    {
        var ground = new ColeColeHalfSpace(100, 0.2, tau, exponent);
        Gate[] gates = [new(1e-4, 0), new(3e-3, 0)];

        AssertTransform(s => ground.InLine(150, s), new([ground.Material.ColeCole]), StepOff, gates, isSlope: false, 5e-3);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_gate_at_which_the_field_has_hardly_begun_to_decay_is_right(bool isSlope)
    {
        // μσa² is 300 times the first gate's time.
        var ground = new ColeColeHalfSpace(4.2, 0, 1, 1);

        AssertTransform(s => ground.InLoop(100, s), DecaySpectrum.Real, StepOff, [new(1e-5, 0), new(3e-4, 0)], isSlope, 0.01);
    }

    /// <summary>Beside a change of sign, an error is measured against the gate on its other side.</summary>
    internal static double[] Sizes(double[] values) =>
        [.. values.Select((value, i) => values[Math.Max(0, i - 1)..Math.Min(values.Length, i + 2)]
            .Where(other => other * value < 0).Append(value).Max(Math.Abs))];

    private static double[] AssertTransform(
        Func<Complex, Complex> field, DecaySpectrum spectrum, TdemSurvey survey, Gate[] gates, bool isSlope, double tolerance)
    {
        var isEarly = !spectrum.IsDispersive;
        var transform = TimeTransform.Over(new(survey), spectrum, [.. gates.Select(gate => (gate, isSlope))], isEarly);
        double Sum(Complex[] weights) =>
            weights.Zip(transform.Frequencies, (weight, frequency) => (weight * field(new(0, 2 * Math.PI * frequency))).Real).Sum();
        var exact = Array.ConvertAll(gates, gate => ColeColeHalfSpace.Transient(field, survey, gate, isSlope));
        foreach (var (gate, value, size) in gates.Zip(exact, Sizes(exact)))
        {
            var (own, cruder) = (Sum(transform.Weights(gate, isSlope)), Sum(transform.CruderWeights(gate, isSlope)));
            Assert.InRange(Math.Abs(own - value) / size, 0, Math.Min(tolerance, (Math.Abs(cruder - own) / 3 / size) + (tolerance / 2)));
        }

        return exact;
    }
}
