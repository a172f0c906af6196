namespace Orleans.Fv.Physics;

/// <summary>A resistivity survey over layers. The arrays about one middle are a sounding.</summary>
internal sealed class DcLayersPlanner(DcSurvey survey, PlanningContext context) : LayersPlanner(survey, context)
{
    private readonly DcSurvey survey = survey;
    private readonly DcDatum[] data =
        new DcChecks(survey, context, context.Choose<ConductionDiscretisation>(survey, Drive.Electrodes)).PlaceElectrodes();

    protected override IEnumerable<DataBlock> Blocks(LayerStack stack, int[] rows) =>
        [new HankelBlock(stack, [0], Array.ConvertAll(rows, row => new ProbeValue(row, Checked(row, stack), [1])))];

    private ElectrodeProbe Checked(int row, LayerStack stack)
    {
        var placed = data[row].Moved(stack.Place);
        if (DcLayout.Couples(placed).Any(couple => couple.Current == couple.Potential))
        {
            throw new InputException(
                $"{survey.Locate(row)}: two electrodes fall on one another once the ground is made level. Set inversion.dimensions to 3.");
        }

        var probe = new ElectrodeProbe(placed);
        WarnOfRelief(row, DcLayout.Couples(data[row]).SelectMany(couple => new[] { couple.Current, couple.Potential }).Distinct(), probe);
        return probe;
    }
}
