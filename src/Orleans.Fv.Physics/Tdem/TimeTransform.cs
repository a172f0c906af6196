using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// From a few frequencies to a range of times. On one mesh, any quasi-static response is a constant plus a sum of modes λ/(λ + iω)
/// with real rates λ. Weights that give the right transient for every λ therefore give it for every model.
/// </summary>
internal sealed class TimeTransform
{
    private const double FrequenciesInADecade = 3;
    private const double RatesInADecade = 12;

    // The fit holds for modes up to this much faster than the time asks, and this much slower.
    private const double Fastest = 1e4;
    private const double Slowest = 1e-3;

    // Keeps the weights from magnifying the solvers' errors.
    private const double Damping = 1e-6;

    private readonly Waveform waveform;

    /// <param name="waveform">The source's history.</param>
    /// <param name="scales">The shortest and the longest time since a change of the current.</param>
    public TimeTransform(Waveform waveform, Interval scales)
    {
        this.waveform = waveform;
        AngularFrequencies = InEqualRatios(0.03 / scales.Max, 15 / scales.Min, FrequenciesInADecade);
    }

    public double[] AngularFrequencies { get; }

    /// <summary>The weights on the real and the imaginary part at each frequency.</summary>
    /// <param name="time">When the gate opens.</param>
    /// <param name="duration">How long it averages; zero for an instant.</param>
    /// <param name="isSlope">Whether the field's rate of change is wanted.</param>
    public double[] Weights(double time, double duration, bool isSlope)
    {
        var (scale, count) = (waveform.SinceLastCorner(time), 2 * AngularFrequencies.Length);
        var unit = isSlope ? 1 / scale : 1;

        // Fast modes make up nearly all of the response, so their errors count most. They come first, which keeps the QR stable.
        double[] rates = [double.PositiveInfinity,
            .. InEqualRatios(Slowest / (time + duration - waveform.Start), 100 * Fastest / scale, RatesInADecade).Reverse()];
        var (matrix, target) = (Matrix<double>.Build.Dense(rates.Length + count, count), Vector<double>.Build.Dense(rates.Length + count));
        foreach (var (row, rate) in rates.Index())
        {
            var importance = (row == 0 ? 1e3 : 1) * (rate * scale < 1 ? rate * scale : Math.Pow(Math.Min(rate * scale, Fastest), 2));
            target[row] = importance * waveform.Response(rate, time, duration, isSlope) / unit;
            foreach (var (k, omega) in AngularFrequencies.Index())
            {
                var ratio = omega / rate;
                (matrix[row, 2 * k], matrix[row, (2 * k) + 1]) =
                    (importance / (1 + (ratio * ratio)), -importance * ratio / (1 + (ratio * ratio)));
            }
        }

        for (var i = 0; i < count; i++)
        {
            matrix[rates.Length + i, i] = Damping;
        }

        return [.. matrix.QR().Solve(target) * unit];
    }

    private static double[] InEqualRatios(double least, double most, double inADecade)
    {
        var steps = (int)Math.Ceiling(inADecade * Math.Log10(most / least));
        return [.. Enumerable.Range(0, steps + 1).Select(i => least * Math.Pow(most / least, (double)i / steps))];
    }
}
