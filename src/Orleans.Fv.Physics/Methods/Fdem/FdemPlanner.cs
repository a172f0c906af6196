using System.Numerics;
using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Makes a unit of each batch of a frequency-domain survey. A datum is a gain times one reading.</summary>
internal sealed class FdemPlanner : ISurveyPlanner
{
    // Thousands of soundings would each send a whole vector of the model space, which takes far longer than their solves.
    // So beyond this many batches of a frequency, small ones are gathered into a few tiles of at most so many.
    private const int MostUnits = 16;
    private const int FewestTiles = 4;
    private const int MostInATile = 256;
    private const int MostSourcesOfASounding = 2;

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

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) =>
        batches.Plan(space, space is null ? 1 : AllowedByNoise()).SelectMany(Tiles).Select(tile => Unit(tile, firstValue));

    private IEnumerable<Batch[]> Tiles(Batch[] all)
    {
        var isTiled = all.Length > MostUnits && context.GivenMesh is null &&
            all.All(batch => !batch.IsStatic && batch.Arrangement.Sources.Length <= MostSourcesOfASounding);
        return all.Chunk(isTiled ? Math.Min(MostInATile, (all.Length + FewestTiles - 1) / FewestTiles) : 1);
    }

    private static SurveyUnit Unit(Batch[] tile, int firstValue)
    {
        var (arrangement, _, frequency, isStatic) = tile[0];
        var sources = tile.Length == 1
            ? arrangement.SourceNames
            : $"{arrangement.Sources[0].Name} and {tile.Sum(batch => batch.Arrangement.Sources.Length) - 1} more";
        return new(
            Invariant($"{(isStatic ? 0 : frequency):G6} Hz, {sources}"),
            [.. tile.Select(batch => new LinearExperiment(batch.Arrangement, batch.Frequency, Rule(batch)))],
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
        if (survey.Observed is not { } observed)
        {
            return 1;
        }

        var lowerQuartile = Enumerable.Range(0, survey.RowCount)
            .Select(row => observed.StandardDeviations[2 * row] / double.Hypot(observed.Values[2 * row], observed.Values[(2 * row) + 1]))
            .Order().ElementAt(survey.RowCount / 4);
        return lowerQuartile > 0 ? Math.Clamp(Math.Sqrt(lowerQuartile / NoiseOfNormalMeshes), 1, MostWideningByNoise) : 1;
    }
}
