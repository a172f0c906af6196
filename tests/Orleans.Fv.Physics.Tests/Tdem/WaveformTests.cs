using System.Numerics;

namespace Orleans.Fv.Physics.Tests;

public class WaveformTests
{
    private const double Period = 4e-3;

    private static readonly WaveformPoint[] Pulse = [new(-8e-4, 0), new(-5e-4, 0.9), new(-2e-4, 1), new(0, 0)];

    /// <summary>A signal that repeats is a Fourier series, on which a filter is a factor.</summary>
    [Theory]
    [InlineData(true, 1, 0)]
    [InlineData(false, 2, 0)]
    [InlineData(true, 1, 1)]
    [InlineData(true, 3, 2)]
    public void A_mode_behind_filters_answers_a_repeated_pulse_as_its_Fourier_series_does(bool isBipolar, int order, int secondOrder)
    {
        const double Cutoff = 3000;
        LowPassFilter[] filters = secondOrder > 0 ? [new(Cutoff, order), new(Cutoff, secondOrder)] : [new(Cutoff, order)];
        var waveform = new Waveform(new([], []) { Waveform = [.. Pulse], Period = Period, IsBipolar = isBipolar, Filters = [.. filters] });
        static Complex Butterworth(int poles, Complex s) =>
            1 / (poles switch { 0 => 1, 1 => 1 + s, 2 => 1 + (Math.Sqrt(2) * s) + (s * s), _ => (1 + s) * (1 + s + (s * s)) });

        foreach (var (rate, time) in new[] { (700, 3e-4), (2 * Math.PI * Cutoff, 1e-4), (9e4, -4e-4), (40, 7.1e-3) })
        {
            var mean = Pulse.Zip(Pulse.Skip(1), (a, b) => (b.Time - a.Time) * (a.Current + b.Current) / 2).Sum() / Period;
            var (value, slope) = (isBipolar ? 0 : mean, 0.0);
            for (var harmonic = 1; harmonic < 20_000; harmonic += isBipolar ? 2 : 1)
            {
                var s = new Complex(0, 2 * Math.PI * harmonic / Period);
                var ofPulse = Pulse.Zip(Pulse.Skip(1), (a, b) =>
                        (b.Current - a.Current) / (b.Time - a.Time) * (Complex.Exp(-s * a.Time) - Complex.Exp(-s * b.Time)))
                    .Aggregate(Complex.Add) / (s * s * Period);
                var scaled = s / (2 * Math.PI * Cutoff);
                var term = (isBipolar ? 4 : 2) * ofPulse * rate / (rate + s) *
                    Butterworth(order, scaled) * Butterworth(secondOrder, scaled) * Complex.Exp(s * time);
                (value, slope) = (value + term.Real, slope + (s * term).Real);
            }

            Assert.Equal(1, waveform.Response(rate, new(time, 0), isSlope: false) / value, 5e-4);
            Assert.Equal(1, waveform.Response(rate, new(time, 0), isSlope: true) / slope, 5e-4);
        }
    }

    [Fact]
    public void The_mean_slope_over_a_gate_that_holds_a_step_includes_the_step()
    {
        var waveform = new Waveform(new([], []) { Waveform = [new(0, 0), new(1e-3, 1), new(2e-3, 1), new(2e-3, 0)] });

        Assert.Equal(-1 / 5e-4, waveform.Response(double.PositiveInfinity, new(1.7e-3, 5e-4), isSlope: true), 1e-9);
        Assert.Equal(0.6, waveform.Response(double.PositiveInfinity, new(1.7e-3, 5e-4), isSlope: false), 1e-12);
    }
}
