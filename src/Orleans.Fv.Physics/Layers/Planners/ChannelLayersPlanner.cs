namespace Orleans.Fv.Physics;

/// <summary>What the layers of surveys in frequency and in time have in common: probes for their channels, and flying heights.</summary>
internal abstract class ChannelLayersPlanner(Survey survey, PlanningContext context) : LayersPlanner(survey, context)
{
    private readonly Survey survey = survey;

    public override IEnumerable<Nuisance> Nuisances => Heights.Values;

    private Dictionary<int, Nuisance> Heights => field ??= FlyingHeights.Of(Context, survey.Epoch);

    protected abstract Channel ChannelOf(int row);

    protected sealed override IEnumerable<DataBlock> Blocks(LayerStack stack, int[] rows)
    {
        var probes = new Dictionary<Channel, LayerProbe>(ReferenceEqualityComparer.Instance);
        LayerProbe ProbeOf(int row) => probes.GetValueOrDefault(ChannelOf(row)) ?? (probes[ChannelOf(row)] = Checked(row, stack));
        var height = Heights.GetValueOrDefault(stack.Column);
        bool Flies(int row) => height is not null && ProbeOf(row).IsReflected &&
            ChannelOf(row).Source.Points().Concat(ChannelOf(row).Receiver.Points()).All(at => FlyingHeights.Flies(Context.Earth, at));
        return rows.GroupBy(Flies).SelectMany(same => Blocks(stack, [.. same], ProbeOf, same.Key ? height : null));
    }

    /// <summary>The blocks of rows that all move with one flying height, or with none.</summary>
    protected abstract IEnumerable<HankelBlock> Blocks(LayerStack stack, int[] rows, Func<int, LayerProbe> probeOf, Nuisance? height);

    private ChannelProbe Checked(int row, LayerStack stack)
    {
        var channel = ChannelOf(row);
        var probe = new ChannelProbe(channel, stack);
        WarnOfRelief(row, channel.Source.Points().Concat(channel.Receiver.Points()), probe);
        return probe.Fault is not { } fault ? probe : throw new InputException(
            $"{survey.Locate(row)}: source {channel.Source.Name} and {channel.Subject} {fault}, which layers cannot model. " +
            "Give a wire's points one height above the ground, or set inversion.dimensions to 2 or 3.");
    }
}
