using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Orleans.Fv.Physics;

/// <summary>
/// From a few frequencies to a range of times. Any quasi-static response is a constant plus a sum of modes λ/(λ + iω), with rates λ in
/// the ground's <see cref="DecaySpectrum"/>. Weights that give the right transient for every such λ give it for every model. Their error
/// is analytic in λ, so it is enough to fit them along the spectrum's edge.
/// </summary>
/// <param name="waveform">The current, and the filters.</param>
/// <param name="spectrum">The modes to serve.</param>
/// <param name="angularFrequencies">Ascending. A first one of zero is the static field.</param>
/// <param name="hasSlowModes">Whether modes far slower than a gate may count in it. A field then needs the static one.</param>
internal sealed class TimeTransform(Waveform waveform, DecaySpectrum spectrum, double[] angularFrequencies, bool hasSlowModes)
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

    // Slow modes count at least so much, if there are any.
    private const double WeightOfSlowModes = 30;

    // Keeps the weights from magnifying the solvers' errors.
    private const double Damping = 1e-6;

    private readonly ConcurrentDictionary<(Gate, bool), Complex[]> known = [];

    /// <summary>In Hz.</summary>
    public double[] Frequencies { get; } = Array.ConvertAll(angularFrequencies, omega => omega / (2 * Math.PI));

    /// <summary>How many of the frequencies are zero.</summary>
    private int Static => angularFrequencies[0] == 0 ? 1 : 0;

    private TimeTransform Cruder =>
        field ??= new(waveform, spectrum, [.. angularFrequencies[..Static], .. angularFrequencies[(Static + 1)..^1]], hasSlowModes);

    /// <summary>The transform with the fewest frequencies for some gates.</summary>
    /// <param name="waveform">The current, and the filters.</param>
    /// <param name="spectrum">The modes to serve.</param>
    /// <param name="gates">Each with whether its datum is a slope.</param>
    /// <param name="isEarly">Whether the field has hardly begun to decay at the first of them.</param>
    public static TimeTransform Over(Waveform waveform, DecaySpectrum spectrum, (Gate Gate, bool IsSlope)[] gates, bool isEarly)
    {
        var hasSlowModes = isEarly || spectrum.IsDispersive;
        var ladder = spectrum.Ladder(
            Lowest / gates.Max(one => waveform.Age(one.Gate)), Highest / gates.Min(one => Scale(waveform, one.Gate)), FrequenciesInADecade);
        return new(waveform, spectrum, hasSlowModes && gates.Any(one => !one.IsSlope) ? [0, .. ladder] : ladder, hasSlowModes);
    }

    /// <summary>For times before the current changes, which take the static field alone.</summary>
    public static TimeTransform Steady(Waveform waveform) => new(waveform, DecaySpectrum.Real, [0], hasSlowModes: false);

    /// <summary>A transient, or its slope, is the real part of the sum of these weights times the spectrum.</summary>
    public Complex[] Weights(Gate gate, bool isSlope) =>
        waveform.IsSteadyAt(gate.Time) ? [isSlope ? 0 : waveform.InitialCurrent] : known.GetOrAdd((gate, isSlope), _ => Fit(gate, isSlope));

    /// <summary>
    /// The weights of a transform that does without the lowest and the highest frequency. It errs some times more, and so shows how far
    /// this one can be trusted.
    /// </summary>
    public Complex[] CruderWeights(Gate gate, bool isSlope) => waveform.IsSteadyAt(gate.Time)
        ? Weights(gate, isSlope)
        : [.. Cruder.Weights(gate, isSlope)[..Static], 0, .. Cruder.Weights(gate, isSlope)[Static..], 0];

    /// <summary>The shortest time over which the field may change within a gate.</summary>
    public static double Scale(Waveform waveform, Gate gate) =>
        Math.Min(waveform.SinceLastCorner(gate.Time), waveform.SinceLastCorner(gate.Time + gate.Duration));

    private Complex[] Fit(Gate gate, bool isSlope)
    {
        var (scale, count) = (Scale(waveform, gate), 2 * angularFrequencies.Length);
        var unit = isSlope ? 1 / scale : 1;
        var (rows, targets) = (new List<double[]>(), new List<double>());
        void Ask(double importance, Complex[] parts, Complex target)
        {
            rows.Add(Array.ConvertAll(parts, part => importance * part.Real));
            targets.Add(importance * target.Real / unit);
        }

        // Fast modes make up nearly all of the response, so their errors count most. They come first, which keeps the QR stable.
        Ask(
            WeightOfTheConstant * Weightiest * Weightiest,
            [.. angularFrequencies.SelectMany(_ => new Complex[] { 1, 0 })],
            waveform.Response(double.PositiveInfinity, gate, isSlope));
        var slowest = Math.Min(Slowest / waveform.Age(gate), hasSlowModes ? Lowest * angularFrequencies[Static] : double.MaxValue);
        foreach (var size in spectrum.Ladder(slowest, Fastest / scale, RatesInADecade).Reverse())
        {
            var bySpeed = size * scale < 1 ? size * scale : Math.Pow(Math.Min(size * scale, Weightiest), 2);
            var (importance, rate) = (Math.Max(bySpeed, hasSlowModes ? WeightOfSlowModes : 0), spectrum.Edge(size));
            var (parts, target) = (PartsOfMode(rate), waveform.Response(rate, gate, isSlope));
            Ask(importance, parts, target);
            if (rate.Imaginary != 0)
            {
                Ask(importance, Array.ConvertAll(parts, part => Complex.ImaginaryOne * part), Complex.ImaginaryOne * target);
            }
        }

        var matrix = Matrix<double>.Build.DenseOfRowArrays(rows).Stack(Matrix<double>.Build.DenseDiagonal(count, Damping));
        var weights = matrix.QR().Solve(Vector<double>.Build.Dense([.. targets, .. new double[count]])) * unit;
        return [.. weights.Chunk(2).Select(onParts => new Complex(onParts[0], -onParts[1]))];
    }

    /// <summary>The real and the imaginary part of a real mode at each frequency, continued to a complex rate.</summary>
    private Complex[] PartsOfMode(Complex rate)
    {
        var parts = new Complex[2 * angularFrequencies.Length];
        foreach (var (k, omega) in angularFrequencies.Index())
        {
            var ratio = omega / rate;
            parts[2 * k] = 1 / (1 + (ratio * ratio));
            parts[(2 * k) + 1] = -ratio * parts[2 * k];
        }

        return parts;
    }
}
