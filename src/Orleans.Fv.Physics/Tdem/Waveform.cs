using MathNet.Numerics.Integration;

namespace Orleans.Fv.Physics;

/// <summary>A source's history, and how a mode of the ground that decays at a given rate answers it.</summary>
internal sealed class Waveform(IReadOnlyList<WaveformPoint> given)
{
    private static readonly GaussLegendreRule InGate = new(0, 1, 16);

    private readonly IReadOnlyList<WaveformPoint> points = given.Count > 0 ? given : [new(0, 1), new(0, 0)];

    /// <summary>When the current first changes; infinite if never.</summary>
    public double Start => Changes.Select(change => change.From.Time).DefaultIfEmpty(double.PositiveInfinity).First();

    public double InitialCurrent => points[0].Current;

    /// <summary>The time in which its steepest ramp would reach its largest current. It is zero if there is a step.</summary>
    public double RiseTime => points.Max(point => Math.Abs(point.Current)) *
        Changes.Min(change => (change.To.Time - change.From.Time) / Math.Abs(change.To.Current - change.From.Current));

    private IEnumerable<(WaveformPoint From, WaveformPoint To)> Changes =>
        points.Zip(points.Skip(1)).Where(piece => piece.First.Current != piece.Second.Current);

    /// <summary>The time since the latest corner before a time, which is the shortest scale of the field then.</summary>
    public double SinceLastCorner(double time) =>
        time - Changes.SelectMany(change => new[] { change.From.Time, change.To.Time }).Last(corner => corner < time);

    /// <summary>The x of dx/dt = rate × (current − x), or its slope. At an infinite rate x is the current itself.</summary>
    public double Response(double rate, double time, bool isSlope)
    {
        // Counting from the present current keeps the digits of a late, faint tail.
        var (current, lag, slope) = (points[0].Current, 0.0, 0.0);
        foreach (var (from, to) in Changes.Where(change => change.From.Time < time))
        {
            var (length, end) = (to.Time - from.Time, Math.Min(time, to.Time));
            var (change, x) = ((to.Current - from.Current) * (length > 0 ? (end - from.Time) / length : 1), rate * (end - from.Time));
            (current, slope) =
                (end == to.Time ? to.Current : from.Current + change, time > to.Time ? 0 : (to.Current - from.Current) / length);
            lag += double.IsFinite(rate) ? change * Math.Exp(-rate * (time - end)) * (x > 1e-5 ? (1 - Math.Exp(-x)) / x : 1 - (x / 2)) : 0;
        }

        return !isSlope ? current - lag : double.IsFinite(rate) ? rate * lag : slope;
    }

    /// <summary>The same as a mean over a gate.</summary>
    public double Response(double rate, double time, double duration, bool isSlope) => duration > 0
        ? InGate.Abscissas.Zip(InGate.Weights, (at, weight) => weight * Response(rate, time + (at * duration), isSlope)).Sum()
        : Response(rate, time, isSlope);

    public double Response(double rate, TdemDatum datum, bool isSlope) => Response(rate, datum.Time, datum.Duration, isSlope);

    /// <summary>
    /// The current convolved with cos Ωt, and integrated so many times more, as a mean over a datum's gate. The current must start
    /// from zero and have no step.
    /// </summary>
    public double Oscillation(double angularFrequency, TdemDatum datum, int integrals)
    {
        double At(double time, int order) => Changes.Sum(change =>
            (change.To.Current - change.From.Current) / (change.To.Time - change.From.Time) *
            (Cosine(angularFrequency, time - change.From.Time, order) - Cosine(angularFrequency, time - change.To.Time, order)));
        return datum.Duration > 0
            ? (At(datum.Time + datum.Duration, integrals + 3) - At(datum.Time, integrals + 3)) / datum.Duration
            : At(datum.Time, integrals + 2);
    }

    /// <summary>cos Ωt integrated so many times from zero; zero before then.</summary>
    private static double Cosine(double omega, double time, int order)
    {
        var phase = omega * time;
        double Power(int n) => Math.Pow(time, n) / MathNet.Numerics.SpecialFunctions.Factorial(n);
        return time <= 0 ? 0
            : phase < 0.03 ? Power(order) - (omega * omega * Power(order + 2))
            : order == 0 ? Math.Cos(phase)
            : order == 1 ? Math.Sin(phase) / omega
            : (Power(order - 2) - Cosine(omega, time, order - 2)) / (omega * omega);
    }
}
