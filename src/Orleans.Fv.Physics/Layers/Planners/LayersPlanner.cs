using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Gives each row of a survey to the sounding that is nearest to its middle, and makes units of batches of soundings.</summary>
internal abstract class LayersPlanner(Survey survey, PlanningContext context) : ISurveyPlanner
{
    // A sounding takes less time than a message, so they go in batches. Threads share the soundings of one.
    private const int FewestInAUnit = 64, MostUnits = 24;

    // Ground is told of as sloping if it differs under a row's sensors by this part of the distance over which they measure.
    private const double NotableRelief = 0.1;

    public bool IsOfSoundings => true;

    public virtual IEnumerable<Nuisance> Nuisances => [];

    protected PlanningContext Context => context;

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        var (columns, middles) = ((ColumnMesh)space!.Mesh, new RowPlaces(survey).Middles);
        var soundings = Enumerable.Range(0, survey.RowCount).GroupBy(row => columns.ColumnAt(middles[row].X, middles[row].Y))
            .OrderBy(rows => rows.Key).ToArray();
        var isDispersive = survey is not DcSurvey && context.Earth.IsChargeable();
        return soundings.Chunk(Math.Max(FewestInAUnit, (soundings.Length + MostUnits - 1) / MostUnits)).Select(batch => new SoundingUnit(
            $"{survey.Method} over layers, " +
            (batch.Length == 1 ? $"sounding {batch[0].Key + 1}" : $"soundings {batch[0].Key + 1} to {batch[^1].Key + 1}"),
            [.. batch.SelectMany(rows => Blocks(new(context.Earth, space, rows.Key, isDispersive), [.. rows]))],
            firstValue,
            space));
    }

    /// <summary>The blocks of a sounding's rows.</summary>
    /// <exception cref="InputException">Layers cannot give one of them.</exception>
    protected abstract IEnumerable<DataBlock> Blocks(LayerStack stack, int[] rows);

    protected void WarnOfRelief(int row, IEnumerable<Vector3D> sensors, LayerProbe probe)
    {
        double[] grounds = [.. sensors.Select(at => context.Earth.SolidGroundAt(at.X, at.Y))];
        if (grounds.Max() - grounds.Min() is var relief && relief > NotableRelief * probe.Size)
        {
            context.Warn(
                "relief under soundings",
                $"{survey.Locate(row)}: the ground under its sensors differs by {relief:G3} m in height, but layers are level. Expect false structure there, or set inversion.dimensions to 2 or 3.");
        }
    }
}
