using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A transient survey over layers. Its gates share a ladder of frequencies, and each takes the rungs near its time.</summary>
internal sealed class TdemLayersPlanner : ChannelLayersPlanner
{
    // ω times a gate's longest and shortest time. Frequencies are cheap here, and so many serve any model that an inversion reaches.
    private const double Lowest = 0.02, Highest = 100, FrequenciesInADecade = 5;

    // The longest waves are those that diffuse in ground of this conductivity by the latest time, over this part.
    private const double LeastConductivity = 1e-4, PartOfDiffusion = 0.03;

    private readonly Dictionary<(Gate, Signal, double), Complex[]> factors = [];
    private readonly Waveform waveform;
    private readonly TransientRow[] transients;
    private readonly DecaySpectrum spectrum;

    // In Hz: all the rungs between the gates, and those that any of them takes.
    private readonly double[] rungs, ladder;

    public TdemLayersPlanner(TdemSurvey survey, PlanningContext context)
        : base(survey, context)
    {
        waveform = TdemChecks.CheckedWaveform(survey);
        transients = TdemChecks.CheckedRows(survey, waveform, context);
        spectrum = DecaySpectrum.Of(context);
        TransientRow[] unlike = [.. transients.DistinctBy(row => (row.Gate, row.IsSlope))];
        Interval[] bands = [.. unlike.Where(row => !waveform.IsSteadyAt(row.Gate.Time)).Select(row => BandOf(row.Gate))];
        rungs = bands.Length == 0 ? [] : Rungs(bands.Min(band => band.Min), bands.Max(band => band.Max));
        ladder = [.. unlike.SelectMany(FrequenciesOf).Distinct().Order()];
    }

    protected override Channel ChannelOf(int row) => transients[row].Channel;

    protected override IEnumerable<HankelBlock> Blocks(LayerStack stack, int[] rows, Func<int, LayerProbe> probeOf, Nuisance? height)
    {
        var age = rows.Select(row => transients[row].Gate).Max(gate => waveform.IsSteadyAt(gate.Time) ? 0 : waveform.Age(gate));
        yield return new(stack, ladder, Array.ConvertAll(rows, row => new ProbeValue(row, probeOf(row), Factors(transients[row]))))
        {
            Height = height,
            LeastWavenumber = PartOfDiffusion * Math.Sqrt(EdgeCoefficients.Mu0 * LeastConductivity / age),
        };
    }

    private Interval BandOf(Gate gate) =>
        new(Lowest / (2 * Math.PI * waveform.Age(gate)), Highest / (2 * Math.PI * TimeTransform.Scale(waveform, gate)));

    private double[] Rungs(double least, double most)
    {
        static double Rounded(double frequency, Func<double, double> round) =>
            2 * Math.PI * Math.Pow(10, round(FrequenciesInADecade * Math.Log10(frequency)) / FrequenciesInADecade);
        var angular = spectrum.Ladder(Rounded(least, Math.Floor), Rounded(most, Math.Ceiling), FrequenciesInADecade);
        return Array.ConvertAll(angular, omega => omega / (2 * Math.PI));
    }

    private double[] FrequenciesOf(TransientRow row)
    {
        if (waveform.IsSteadyAt(row.Gate.Time))
        {
            return [HankelBlock.StaticFrequency];
        }

        var band = BandOf(row.Gate);
        var own = rungs[Math.Max(0, rungs.Count(rung => rung <= band.Min) - 1)..^Math.Max(0, rungs.Count(rung => rung >= band.Max) - 1)];

        // A field, unlike its slope, holds in full the modes that are far slower than its time. Only the static limit sees those.
        return row.IsSlope ? own : [HankelBlock.StaticFrequency, .. own];
    }

    /// <summary>Thousands of soundings have the same few gates.</summary>
    private Complex[] Factors(TransientRow row)
    {
        var key = (row.Gate, row.Signal, row.FluxGain);
        return factors.GetValueOrDefault(key) ?? (factors[key] = Fit(row));
    }

    private Complex[] Fit(TransientRow row)
    {
        var own = FrequenciesOf(row);
        var angular = Array.ConvertAll(own, frequency => frequency > HankelBlock.StaticFrequency ? 2 * Math.PI * frequency : 0);
        var weights = new TimeTransform(waveform, spectrum, angular, hasSlowModes: true).Weights(row.Gate, row.IsSlope);
        return Array.ConvertAll(ladder, rung => Array.IndexOf(own, rung) is >= 0 and var k ? weights[k] * row.Gain(rung) : 0);
    }
}
