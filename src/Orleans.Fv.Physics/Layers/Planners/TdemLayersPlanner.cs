using System.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A transient survey over layers. With no mesh to suit, one band of frequencies serves all its times.</summary>
internal sealed class TdemLayersPlanner : ChannelLayersPlanner
{
    // The longest waves are those that diffuse in ground of this conductivity by the latest time, over this part.
    private const double LeastConductivity = 1e-4, PartOfDiffusion = 0.03;

    // Frequencies are cheap here. Higher ones keep the first gates right where the field has hardly begun to decay.
    private const double HigherFrequencies = 10;

    private static readonly double[] Static = [StaticFrequency];

    private readonly Dictionary<(Gate, Signal, double), Complex[]> factors = [];
    private readonly Waveform waveform;
    private readonly TransientRow[] transients;
    private readonly Gate[] gates;

    public TdemLayersPlanner(TdemSurvey survey, PlanningContext context)
        : base(survey, context)
    {
        waveform = TdemChecks.CheckedWaveform(survey);
        transients = TdemChecks.CheckedRows(survey, waveform, context);
        gates = [.. transients.Select(row => row.Gate).Distinct().Where(gate => !waveform.IsSteadyAt(gate.Time))];
    }

    private TimeTransform Transform => field ??= gates.Length == 0
        ? TimeTransform.Steady(waveform)
        : TimeTransform.Over(waveform, gates, HigherFrequencies);

    protected override Channel ChannelOf(int row) => transients[row].Channel;

    protected override IEnumerable<HankelBlock> Blocks(LayerStack stack, int[] rows, Func<int, LayerProbe> probeOf, Nuisance? height) =>
        from row in rows
        group transients[row] by waveform.IsSteadyAt(transients[row].Gate.Time) into same
        let frequencies = same.Key ? Static : Transform.Frequencies
        let age = same.Key ? 0 : same.Max(row => waveform.Age(row.Gate))
        select new HankelBlock(stack, frequencies, [.. same.Select(row => new ProbeValue(row.Row, probeOf(row.Row), Factors(row, frequencies)))])
        {
            Height = height,
            LeastWavenumber = PartOfDiffusion * Math.Sqrt(EdgeCoefficients.Mu0 * LeastConductivity / age),
        };

    /// <summary>Thousands of soundings have the same few gates.</summary>
    private Complex[] Factors(TransientRow row, double[] frequencies)
    {
        var key = (row.Gate, row.Signal, row.FluxGain);
        return factors.GetValueOrDefault(key) ??
            (factors[key] = [.. Transform.Weights(row.Gate, row.IsSlope).Zip(frequencies, (weight, at) => weight * row.Gain(at))]);
    }
}
