using System.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A transient survey over layers. Its gates share a ladder of frequencies, and each takes the rungs near its time.</summary>
internal sealed class TdemLayersPlanner : ChannelLayersPlanner
{
    // ω times a gate's longest and shortest time. Frequencies are cheap here, and so many keep a gate right even where the field has
    // hardly begun to decay, as inside a large loop on conductive ground.
    private const double Lowest = 0.02, Highest = 100, FrequenciesInADecade = 5;

    // The longest waves are those that diffuse in ground of this conductivity by the latest time, over this part.
    private const double LeastConductivity = 1e-4, PartOfDiffusion = 0.03;

    private readonly Dictionary<(Gate, Signal, double), Complex[]> factors = [];
    private readonly Waveform waveform;
    private readonly TransientRow[] transients;
    private readonly double[] ladder;

    public TdemLayersPlanner(TdemSurvey survey, PlanningContext context)
        : base(survey, context)
    {
        waveform = TdemChecks.CheckedWaveform(survey);
        transients = TdemChecks.CheckedRows(survey, waveform, context);
        ladder = [.. transients.DistinctBy(row => (row.Gate, row.IsSlope)).SelectMany(FrequenciesOf).Distinct().Order()];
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

    private double[] FrequenciesOf(TransientRow row)
    {
        if (waveform.IsSteadyAt(row.Gate.Time))
        {
            return [HankelBlock.StaticFrequency];
        }

        static double Rung(double angular) => FrequenciesInADecade * Math.Log10(angular / (2 * Math.PI));
        var first = (int)Math.Floor(Rung(Lowest / waveform.Age(row.Gate)));
        var last = (int)Math.Ceiling(Rung(Highest / TimeTransform.Scale(waveform, row.Gate)));
        var rungs = Enumerable.Range(first, last - first + 1).Select(rung => Math.Pow(10, rung / FrequenciesInADecade));

        // A field, unlike its slope, holds in full the modes that are far slower than its time. Only the static limit sees those.
        return row.IsSlope ? [.. rungs] : [HankelBlock.StaticFrequency, .. rungs];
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
        var transform = new TimeTransform(waveform, Array.ConvertAll(own, frequency => 2 * Math.PI * frequency));
        var weights = transform.Weights(row.Gate, row.IsSlope);
        return Array.ConvertAll(ladder, rung => Array.IndexOf(own, rung) is >= 0 and var k ? weights[k] * row.Gain(rung) : 0);
    }
}
