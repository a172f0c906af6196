using System.Numerics;
using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Makes a unit of each batch of a frequency-domain survey. A datum is a gain times one reading.</summary>
internal sealed class FdemPlanner : ISurveyPlanner
{
    // Meshes of normal accuracy err by about a fifth of this relative error, and the error goes with the square of the widths.
    private const double NoiseOfNormalMeshes = 0.006;
    private const double MostWideningByNoise = 2.8;

    private readonly FdemSurvey survey;
    private readonly PlanningContext context;
    private readonly BatchPlanner batches;

    public FdemPlanner(FdemSurvey survey, PlanningContext context)
    {
        (this.survey, this.context) = (survey, context);
        var channels = FdemChecks.CheckedChannels(survey, context);
        MeshWarnings.OfUndampedWaves(survey.Data.Max(datum => datum.Frequency), context);
        batches = new(survey, channels.Select((channel, row) => (row, channel, survey.Data[row].Frequency)), context);
    }

    public bool IsOfSoundings => batches.IsOfSoundings;

    public void DesignModelMesh(TensorDesign design) => batches.DesignModelMesh(design);

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        SurveyUnit[] units = [.. batches.Plan(space, space is null ? 1 : AllowedByNoise())
            .SelectMany(all => SoundingTiles.Of(all, context)).Select(tile => Unit(tile, firstValue, isInverted: space is not null))];
        return space is null ? FdemSweeps.Join(units, context) : units;
    }

    private SurveyUnit Unit(Batch[] tile, int firstValue, bool isInverted)
    {
        var (_, _, frequency, isStatic) = tile[0];
        return new(
            Invariant($"{(isStatic ? 0 : frequency):G6} Hz, {SoundingTiles.SourceNames(tile)}"),
            [.. tile.Select(batch => new LinearExperiment(batch.Arrangement, batch.Frequency, Rule(batch))
            {
                IsAtRest = isStatic,
                Precision = isInverted && IsOfSoundings && survey.Observed is not null
                    ? SoundingPrecision.For(batch.Rows.Min(row => Noise(row.Row)), context.Simulation.Tolerance)
                    : Precision.Usual,
            })],
            [.. tile.SelectMany(batch => batch.Rows).SelectMany(row => Enumerable.Range(firstValue + (2 * row.Row), 2))])
        {
            // The limit is the real part alone.
            Weights = isStatic ? value => value % 2 == 0 ? [new Term(value, 1)] : [] : null,
            Snapshots = isStatic || tile.Length > 1 ? [] : [new(frequency, null, _ => Component.ElectricGain(frequency))],
        };
    }

    private static LinearRule Rule(Batch batch)
    {
        bool IsPpm(int row) => batch.Rows[row].Channel.Component.Quantity == Quantity.PartsPerMillion;
        Complex Gain(int row) =>
            IsPpm(row) ? new PpmScale(batch.Rows[row].Channel).Gain : batch.Rows[row].Channel.Component.Gain(batch.Frequency);
        return new(
            batch.Rows.Length,
            batch.Arrangement.Receivers.Length,
            row => [new(row, Gain(row))],
            row => IsPpm(row) ? new PpmScale(batch.Rows[row].Channel).Constant : 0);
    }

    /// <summary>An inversion needs its modelling error well below the errors of its better data, and no smaller.</summary>
    private double AllowedByNoise()
    {
        if (survey.Observed is null)
        {
            return 1;
        }

        var lowerQuartile = Enumerable.Range(0, survey.RowCount).Select(Noise).Order().ElementAt(survey.RowCount / 4);
        return lowerQuartile > 0 ? Math.Clamp(Math.Sqrt(lowerQuartile / NoiseOfNormalMeshes), 1, MostWideningByNoise) : 1;
    }

    /// <summary>The relative error of an observed row.</summary>
    private double Noise(int row) =>
        survey.Observed!.StandardDeviations[2 * row] / double.Hypot(survey.Observed.Values[2 * row], survey.Observed.Values[(2 * row) + 1]);
}
