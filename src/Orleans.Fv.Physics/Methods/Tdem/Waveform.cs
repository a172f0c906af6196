using System.Numerics;
using MathNet.Numerics.Integration;

namespace Orleans.Fv.Physics;

/// <summary>A time, or the stretch from it over which a datum is a mean.</summary>
internal readonly record struct Gate(double Time, double Duration);

/// <summary>A source's history, and how a mode of the ground with a given decay rate answers it behind the receiver's filters.</summary>
internal sealed class Waveform
{
    private static readonly GaussLegendreRule InGate = new(0, 1, 16);

    private readonly IReadOnlyList<WaveformPoint> points;
    private readonly FilterPoles filters;

    // From one pulse to the next, and the sign that the next one has.
    private readonly double? interval;
    private readonly int sign;

    public Waveform(TdemSurvey survey)
    {
        points = survey.Waveform.IsDefaultOrEmpty ? [new(0, 1), new(0, 0)] : survey.Waveform;
        Changes = [.. points.Zip(points.Skip(1)).Where(piece => piece.First.Current != piece.Second.Current)];
        (filters, interval, sign) = (new(survey.Filters), survey.Period / (survey.IsBipolar ? 2 : 1), survey.IsBipolar ? -1 : 1);
    }

    /// <summary>The ramps and steps of one pulse.</summary>
    public (WaveformPoint From, WaveformPoint To)[] Changes { get; }

    /// <summary>When the current first changes; infinite if never.</summary>
    public double Start => Changes is [var first, ..] ? first.From.Time : double.PositiveInfinity;

    public double InitialCurrent => points[0].Current;

    public double LargestCurrent => points.Max(point => Math.Abs(point.Current));

    /// <summary>Whether the current has never changed by a time.</summary>
    public bool IsSteadyAt(double time) => interval is null && time <= Start;

    /// <summary>Whether no current flows at a time.</summary>
    public bool IsOffAt(double time) => At([], time, isSlope: false) == 0;

    /// <summary>The time since the latest corner before a time, which is the shortest scale of the field then.</summary>
    public double SinceLastCorner(double time) => InPulse(time).Time is var own ? own - Corners().Last(corner => corner < own) : 0;

    /// <summary>The longest time since a change that counts by the end of a gate. Pulses before the last but one only add a tail.</summary>
    public double Age(Gate gate) => InPulse(gate.Time).Time + gate.Duration - Start + (interval ?? 0);

    /// <summary>The x of dx/dt = rate × (current − x), or its slope, averaged over a gate. An infinite rate gives the current.</summary>
    public double Response(double rate, Gate gate, bool isSlope) => Response(new Complex(rate, 0), gate, isSlope).Real;

    /// <summary>The same for a mode that swings as it decays.</summary>
    public Complex Response(Complex rate, Gate gate, bool isSlope)
    {
        var (time, flip) = InPulse(gate.Time);
        var (stages, end) = (filters.WithMode(rate), time + gate.Duration);
        var corners = Corners().Concat(Corners().Select(corner => corner + interval ?? end));
        double[] cuts = [time, .. corners.Where(at => at > time && at < end).Distinct(), end];
        Complex Integral(double from, double to) => (to - from) *
            Sum(InGate.Abscissas.Zip(InGate.Weights, (part, weight) => weight * At(stages, double.Lerp(from, to, part), isSlope)));
        return flip * (gate.Duration == 0 ? At(stages, time, isSlope)
            : isSlope && cuts.Length > 2 ? (At(stages, end, isSlope: false) - At(stages, time, isSlope: false)) / gate.Duration
            : Sum(cuts.Zip(cuts.Skip(1), Integral)) / gate.Duration);
    }

    private static Complex Sum(IEnumerable<Complex> terms) => terms.Aggregate(Complex.Zero, Complex.Add);

    private IEnumerable<double> Corners() => Changes.SelectMany(change => new[] { change.From.Time, change.To.Time });

    /// <summary>The same moment of the pulse that is written out, and the sign of the pulse that a time really falls in.</summary>
    private (double Time, int Sign) InPulse(double time) => interval is { } step && Math.Ceiling((time - Start) / step) - 1 is var pulses
        ? (time - (pulses * step), pulses % 2 == 0 ? 1 : sign)
        : (time, 1);

    /// <summary>Chained stages are a weighted sum of single ones. Counting from the present current keeps a faint tail's digits.</summary>
    private Complex At((Complex Rate, Complex Weight)[] stages, double when, bool isSlope)
    {
        var (time, flip) = InPulse(when);
        var lag = Sum(stages.Select(stage => stage.Weight * (isSlope ? stage.Rate : 1) * Lag(stage.Rate, time)));
        if (Changes.Where(change => change.From.Time < time).TakeLast(1).ToArray() is not [var (from, to)])
        {
            return isSlope ? 0 : InitialCurrent;
        }

        var slope = time > to.Time ? 0 : (to.Current - from.Current) / (to.Time - from.Time);
        var current = time >= to.Time ? to.Current : from.Current + (slope * (time - from.Time));
        return flip * (!isSlope ? current - lag : stages.Length > 0 ? lag : slope);
    }

    /// <summary>How far one stage is behind the current. The earlier pulses add up as a geometric series.</summary>
    private Complex Lag(Complex rate, double time) => interval is { } step
        ? LagOfPulse(rate, time) + (sign * LagOfPulse(rate, time + step) / (1 - (sign * Complex.Exp(-rate * step))))
        : LagOfPulse(rate, time);

    private Complex LagOfPulse(Complex rate, double time)
    {
        var lag = Complex.Zero;
        foreach (var (from, to) in Changes.Where(change => change.From.Time < time))
        {
            var (length, end) = (to.Time - from.Time, Math.Min(time, to.Time));
            var (change, x) = ((to.Current - from.Current) * (length > 0 ? (end - from.Time) / length : 1), rate * (end - from.Time));
            lag += change * Complex.Exp(-rate * (time - end)) * (x.Magnitude > 1e-5 ? (1 - Complex.Exp(-x)) / x : 1 - (x / 2));
        }

        return lag;
    }
}
