namespace Orleans.Fv.Physics;

/// <summary>A magnetotelluric survey over layers, whose impedance is the same along every azimuth.</summary>
internal sealed class MtLayersPlanner : LayersPlanner
{
    private readonly MtRow[] placed;

    public MtLayersPlanner(MtSurvey survey, PlanningContext context)
        : base(survey, context)
    {
        placed = MtStations.Place(survey, context);
        if (Array.FindAll(placed, row => FactorOf(row) == 0 && !row.Datum.IsAuxiliary) is [var first, ..] zeros)
        {
            context.Warn(
                "data that layers lack",
                $"{survey.Locate(first.Row)}: over layers zxx, zyy and the tippers are zero, so no model changes the misfit of these {zeros.Length} rows. Leave them out, or set inversion.dimensions to 3.");
        }
    }

    protected override IEnumerable<DataBlock> Blocks(LayerStack stack, int[] rows) =>
        from index in rows
        let row = placed[index]
        group new ImpedanceRow(index, row.Datum.Frequency, FactorOf(row)) by row.At into station
        select new ImpedanceBlock(stack, stack.Place(station.Key).Z, [.. station]);

    private static double FactorOf(MtRow row) => row.Datum.Component switch { MtComponent.Zxy => 1, MtComponent.Zyx => -1, _ => 0 };
}
