using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>
/// Splits a transient survey into windows of time, each with meshes that serve a whole band of frequencies. A datum is a weighted sum
/// of one reading at those frequencies. Airborne soundings have wider windows, and each has a small mesh of its own.
/// </summary>
internal sealed class TdemPlanner : ISurveyPlanner
{
    // A wider window needs fewer solves in all, but a larger mesh. A recursion's cost grows less with it.
    private const double DecadesInAWindow = 1.6;
    private const double DecadesInARecursion = 3.2;
    private const double DecadesOfASounding = 2.8;

    // A sounding is factorised at this rate of decay, over a geometric mean of its first and last time with this weight on the last.
    private const double ShiftOfASounding = 3, WeightOfTheLastTime = 0.6;

    // The factor on the widths in an inversion, whose data have errors of per cents.
    private const double InversionCoarseness = 2;

    // The change at which a sounding's Krylov space is large enough, for data and for a model that only steers an inversion.
    private const double SettledForData = 1e-3, SettledForSteering = 4e-3;

    // A field has hardly begun to decay while its sensors span more skin depths than these, at ω = 1 ÷ the time.
    private const double EarlySkinDepths = 5;

    // The static field of a sweep is solved at this part of its lowest frequency, in ground at rest.
    private const double StaticPart = 0.01;

    // Late times are small differences of large terms.
    private static readonly Precision NearlyExact = Precision.Throughout(new Tolerance(1e-10, 1e-7));

    private readonly TdemSurvey survey;
    private readonly PlanningContext context;
    private readonly Waveform waveform;
    private readonly DecaySpectrum spectrum;
    private readonly bool recurs;
    private readonly Window[] windows;

    public TdemPlanner(TdemSurvey survey, PlanningContext context)
    {
        (this.survey, this.context, waveform) = (survey, context, TdemChecks.CheckedWaveform(survey));
        spectrum = DecaySpectrum.Of(context);
        recurs = context.Region is null && survey.Period is null && !spectrum.IsDispersive && DecayModes.Suit(context.Simulation);
        var rows = TdemChecks.CheckedRows(survey, waveform, context).ToLookup(row => waveform.IsSteadyAt(row.Gate.Time));
        TransientRow[] changing = [.. rows[false]];
        var mayFly = !context.GivesFields && !recurs && Array.TrueForAll(changing, row => row.Channel.IsInductive);
        Window[] soundings = mayFly ? [.. InWindows(changing, DecadesOfASounding).Select(same => Transient(same, asSoundings: true))] : [];
        IsOfSoundings = soundings.Length > 0 && Array.TrueForAll(soundings, window => window.Planner.IsOfSoundings);
        windows =
        [
            .. IsOfSoundings
                ? soundings
                : InWindows(changing, recurs ? DecadesInARecursion : DecadesInAWindow).Select(same => Transient(same, asSoundings: false)),
            .. rows.Where(same => same.Key)
                .Select(same => Plan("before the current changes", [.. same], 0, null, _ => TimeTransform.Steady(waveform))),
        ];
    }

    public bool IsOfSoundings { get; }

    public void DesignModelMesh(TensorDesign design) => Array.ForEach(windows, window => window.Planner.DesignModelMesh(design));

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) =>
        from window in windows
        let batches = window.Planner.Plan(space, space is null ? 1 : InversionCoarseness).Single()
        from unit in window.Planner.IsOfSoundings
            ? SoundingTiles.Of(batches, context).Select(tile => Soundings(window, tile, firstValue))
            : batches.Select(batch => Unit(window, batch, firstValue))
        select unit;

    private IEnumerable<TransientRow[]> InWindows(TransientRow[] rows, double mostDecades)
    {
        var decades = Array.ConvertAll(rows, row => Math.Log10(waveform.SinceLastCorner(row.Gate.Time)));
        var first = decades.DefaultIfEmpty().Min();
        var span = decades.DefaultIfEmpty().Max() - first + 1e-6;
        var count = Math.Ceiling(span / mostDecades);
        return rows.Zip(decades).GroupBy(row => (int)((row.Second - first) / span * count), row => row.First)
            .OrderBy(same => same.Key).Select(same => same.ToArray());
    }

    private SurveyUnit Soundings(Window window, Batch[] tile, int firstValue)
    {
        var frequencies = window.Frequencies;
        TransientValue Value(TransientRow row, int reading)
        {
            Complex[] WithGain(Complex[] weights) => [.. weights.Zip(frequencies, (weight, frequency) => weight * row.Gain(frequency))];
            return new(
                reading,
                WithGain(window.Transform.Weights(row.Gate, row.IsSlope)),
                WithGain(window.Transform.CruderWeights(row.Gate, row.IsSlope)));
        }

        TransientExperiment Sounding(Batch batch)
        {
            var rows = window.RowsOf(batch);
            var times = Array.ConvertAll(rows, one => waveform.SinceLastCorner(one.Row.Gate.Time));
            var rate = ShiftOfASounding / (times.Min() * Math.Pow(times.Max() / times.Min(), WeightOfTheLastTime));
            return new(batch.Arrangement, rate / (2 * Math.PI), frequencies, [.. rows.Select(one => Value(one.Row, one.Reading))])
            {
                Precision = NearlyExact,
                IsDispersive = spectrum.IsDispersive,
                Settled = batch.Arrangement.Space is null ? SettledForData : SettledForSteering,
            };
        }

        return new(
            $"{window.Name}, {SoundingTiles.SourceNames(tile)}",
            [.. tile.Select(Sounding)],
            [.. tile.SelectMany(window.RowsOf).Select(one => firstValue + one.Row.Row)]);
    }

    private SurveyUnit Unit(Window window, Batch batch, int firstValue)
    {
        var rows = window.RowsOf(batch);
        var (name, indices) = ($"{window.Name}, {batch.Arrangement.SourceNames}", Array.ConvertAll(rows, one => firstValue + one.Row.Row));
        if (recurs && !batch.IsStatic)
        {
            return new(name, [DecayModes.Experiment(batch.Arrangement, waveform, rows)], indices);
        }

        var (frequencies, count) = (batch.IsStatic ? [batch.Frequency] : window.Frequencies, batch.Rows.Length);
        var asRead = new LinearRule(count, batch.Arrangement.Receivers.Length, reading => [new(reading, 1)]);
        IEnumerable<Term> Weights(TransientRow row, int reading, Func<Gate, bool, Complex[]> transform) =>
            transform(row.Gate, row.IsSlope).SelectMany((weight, k) =>
            {
                var (factor, real) = (weight * row.Gain(frequencies[k]), 2 * ((k * count) + reading));
                return new Term[] { new(real, factor.Real), new(real + 1, -factor.Imaginary) };
            });
        Complex OfField(double time, int k) =>
            window.Transform.Weights(new(time, 0), isSlope: false)[k] * Component.ElectricGain(frequencies[k]);
        var precision = batch.IsStatic ? Precision.Usual : NearlyExact;
        var sweep = frequencies.Select((frequency, k) => new LinearExperiment(batch.Arrangement, frequency, asRead)
        {
            Precision = precision,
            IsAtRest = window.Transform.Frequencies[k] == 0,
        });
        var times = rows.Select(one => one.Row.Gate.Time).Distinct().Order();
        return new(name, [.. sweep], indices)
        {
            Weights = datum => Weights(rows[datum].Row, rows[datum].Reading, window.Transform.Weights),
            CruderWeights = datum => Weights(rows[datum].Row, rows[datum].Reading, window.Transform.CruderWeights),
            Snapshots = [.. times.Select(time => new Snapshot(null, time, k => OfField(time, k)))],
        };
    }

    private Window Transient(TransientRow[] rows, bool asSoundings)
    {
        var scales = new Interval(rows.Min(row => waveform.SinceLastCorner(row.Gate.Time)), rows.Max(row => waveform.Age(row.Gate)));

        // Thousands of soundings have the same few gates.
        TransientRow[] unlike = [.. rows.DistinctBy(row => (row.Gate, row.IsSlope))];
        var band = new TransientBand(
            LowestFrequency: 0.5 / (2 * Math.PI * scales.Max),
            IsOffTime: rows.All(row => waveform.IsOffAt(row.Gate.Time)),
            SeesSources: !recurs && unlike.Any(row => TdemChecks.SeesSource(row, waveform)))
        {
            AllowsSoundings = asSoundings,
            IsChargeable = spectrum.IsDispersive,
        };
        TimeTransform Transform(BatchPlanner planner) => TimeTransform.Over(
            waveform, spectrum, [.. unlike.Select(row => (row.Gate, row.IsSlope))], planner.SkinDepthsAcross > EarlySkinDepths);
        return Plan(Invariant($"{scales.Min:G3} to {scales.Max:G3} s"), rows, 1 / (2 * Math.PI * scales.Min), band, Transform);
    }

    private Window Plan(
        string name, TransientRow[] rows, double frequency, TransientBand? band, Func<BatchPlanner, TimeTransform> transform)
    {
        var alike = rows.GroupBy(row => (row.Channel.SourceIndex, row.Channel.Receiver)).Select(same => same.ToArray()).ToArray();
        var planner = new BatchPlanner(survey, alike.Select(same => (same[0].Row, same[0].Channel, frequency)), context, band);
        return new(name, planner, transform(planner), alike.ToDictionary(same => same[0].Row));
    }

    /// <param name="Name">Its times, for a person.</param>
    /// <param name="Planner">Plans the first of the rows that share a source and a receiver.</param>
    /// <param name="Transform">From its frequencies to its times.</param>
    /// <param name="RowsLike">For each such row, all of them.</param>
    private sealed record Window(string Name, BatchPlanner Planner, TimeTransform Transform, Dictionary<int, TransientRow[]> RowsLike)
    {
        /// <summary>Those that are solved for the transform's.</summary>
        public double[] Frequencies => Transform.Frequencies is [0, var lowest, ..] all
            ? [StaticPart * lowest, .. all[1..]]
            : Transform.Frequencies;

        public (TransientRow Row, int Reading)[] RowsOf(Batch batch) =>
            [.. batch.Rows.SelectMany((pair, reading) => RowsLike[pair.Row].Select(row => (row, reading)))];
    }
}
