using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Orleans.Fv.Physics;

/// <summary>
/// From a few frequencies to a range of times. On one mesh, any quasi-static response is a constant plus a sum of modes λ/(λ + iω)
/// with real rates λ. Weights that give the right transient for every λ therefore give it for every model.
/// </summary>
internal sealed class TimeTransform(Waveform waveform, double[] angularFrequencies)
{
    // The frequencies, as ω times the longest and the shortest time. They are empirical, for the errors of docs/accuracy.md.
    private const double Lowest = 0.03;
    private const double Highest = 15;
    private const double FrequenciesInADecade = 3;

    // The modes that are fitted, as λ times the time. Their errors count the more, the faster they are, up to the second figure.
    private const double Slowest = 1e-3;
    private const double Weightiest = 1e4;
    private const double Fastest = 1e6;
    private const double RatesInADecade = 12;

    // The constant holds a source's own field, which may be far larger than all the modes.
    private const double WeightOfTheConstant = 1e3;

    // Keeps the weights from magnifying the solvers' errors.
    private const double Damping = 1e-6;

    private readonly ConcurrentDictionary<(Gate, bool), Complex[]> known = [];

    /// <summary>In Hz.</summary>
    public double[] Frequencies { get; } = Array.ConvertAll(angularFrequencies, omega => omega / (2 * Math.PI));

    private TimeTransform Cruder => field ??= new(waveform, angularFrequencies[1..^1]);

    public static TimeTransform Over(Waveform waveform, IEnumerable<Gate> gates) => new(
        waveform,
        InEqualRatios(Lowest / gates.Max(waveform.Age), Highest / gates.Min(gate => Scale(waveform, gate)), FrequenciesInADecade));

    /// <summary>For times before the current changes, which take the static field alone.</summary>
    public static TimeTransform Steady(Waveform waveform) => new(waveform, [0]);

    /// <summary>A transient, or its slope, is the real part of the sum of these weights times the spectrum.</summary>
    public Complex[] Weights(Gate gate, bool isSlope) =>
        waveform.IsSteadyAt(gate.Time) ? [isSlope ? 0 : waveform.InitialCurrent] : known.GetOrAdd((gate, isSlope), _ => Fit(gate, isSlope));

    /// <summary>
    /// The weights of a transform that does without the lowest and the highest frequency. It errs some times more, and so shows how far
    /// this one can be trusted.
    /// </summary>
    public Complex[] CruderWeights(Gate gate, bool isSlope) =>
        waveform.IsSteadyAt(gate.Time) ? Weights(gate, isSlope) : [0, .. Cruder.Weights(gate, isSlope), 0];

    /// <summary>The shortest time over which the field may change within a gate.</summary>
    public static double Scale(Waveform waveform, Gate gate) =>
        Math.Min(waveform.SinceLastCorner(gate.Time), waveform.SinceLastCorner(gate.Time + gate.Duration));

    private static double[] InEqualRatios(double least, double most, double inADecade)
    {
        var steps = (int)Math.Ceiling(inADecade * Math.Log10(most / least));
        return [.. Enumerable.Range(0, steps + 1).Select(i => least * Math.Pow(most / least, (double)i / steps))];
    }

    private Complex[] Fit(Gate gate, bool isSlope)
    {
        var (scale, count) = (Scale(waveform, gate), 2 * angularFrequencies.Length);
        var unit = isSlope ? 1 / scale : 1;

        // Fast modes make up nearly all of the response, so their errors count most. They come first, which keeps the QR stable.
        double[] rates =
            [double.PositiveInfinity, .. InEqualRatios(Slowest / waveform.Age(gate), Fastest / scale, RatesInADecade).Reverse()];
        var (matrix, target) = (Matrix<double>.Build.Dense(rates.Length + count, count), Vector<double>.Build.Dense(rates.Length + count));
        foreach (var (row, rate) in rates.Index())
        {
            var bySpeed = rate * scale < 1 ? rate * scale : Math.Pow(Math.Min(rate * scale, Weightiest), 2);
            var importance = (row == 0 ? WeightOfTheConstant : 1) * bySpeed;
            target[row] = importance * waveform.Response(rate, gate, isSlope) / unit;
            foreach (var (k, omega) in angularFrequencies.Index())
            {
                var ratio = omega / rate;
                matrix[row, 2 * k] = importance / (1 + (ratio * ratio));
                matrix[row, (2 * k) + 1] = -importance * ratio / (1 + (ratio * ratio));
            }
        }

        for (var i = 0; i < count; i++)
        {
            matrix[rates.Length + i, i] = Damping;
        }

        return [.. (matrix.QR().Solve(target) * unit).Chunk(2).Select(onParts => new Complex(onParts[0], -onParts[1]))];
    }
}
