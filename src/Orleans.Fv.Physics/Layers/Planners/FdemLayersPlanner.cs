using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>A frequency-domain survey over layers. Each frequency of a sounding is a block.</summary>
internal sealed class FdemLayersPlanner(FdemSurvey survey, PlanningContext context) : ChannelLayersPlanner(survey, context)
{
    private readonly FdemSurvey survey = survey;
    private readonly Channel[] channels = FdemChecks.CheckedChannels(survey, context);

    protected override Channel ChannelOf(int row) => channels[row];

    protected override IEnumerable<HankelBlock> Blocks(LayerStack stack, int[] rows, Func<int, LayerProbe> probeOf, Nuisance? height) =>
        from row in rows
        group row by Math.Max(survey.Data[row].Frequency, HankelBlock.StaticFrequency) into same
        select new HankelBlock(stack, [same.Key], [.. same.SelectMany(row => Values(row, probeOf(row), same.Key))]) { Height = height };

    private ProbeValue[] Values(int row, LayerProbe probe, double frequency)
    {
        var ppm = channels[row].Component.Quantity == Quantity.PartsPerMillion ? new PpmScale(channels[row]) : default(PpmScale?);
        var gain = ppm?.Gain ?? channels[row].Component.Gain(frequency);

        // The static limit is the real part alone.
        var ofImaginary = survey.Data[row].Frequency == 0 ? 0 : -Complex.ImaginaryOne * gain;
        return [new(2 * row, probe, [gain], ppm?.Constant ?? 0), new((2 * row) + 1, probe, [ofImaginary])];
    }
}
