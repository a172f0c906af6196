using System.Collections.Immutable;
using MathNet.Numerics.Distributions;
using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One survey of a job with its predicted values, to which a forward run may have added noise.</summary>
internal sealed class Prediction
{
    private readonly ImmutableArray<double> clean, terrainFactors;
    private readonly double[] values;
    private readonly Lazy<Func<int, double[]>?> elevations;
    private readonly Lazy<bool> isOnLevelGround;

    /// <param name="file">The job.</param>
    /// <param name="index">Which of its surveys.</param>
    /// <param name="data">The values of all surveys.</param>
    /// <param name="factors">Their <see cref="JobResult.TerrainFactors"/>, if there are any.</param>
    /// <param name="measured">The survey with its measured values, if the job's own lacks them and they are wanted.</param>
    public Prediction(
        JobFile file, int index, ImmutableArray<double> data, ImmutableArray<double> factors = default, Survey? measured = null)
    {
        (Input, Earth, Survey) = (file.Tables[index], file.Job.Simulation.Earth, measured ?? file.Job.Simulation.Surveys[index]);
        var first = file.Job.Simulation.Surveys.Take(index).Sum(earlier => earlier.ValueCount);
        clean = data.Slice(first, Survey.ValueCount);
        terrainFactors = factors.IsDefaultOrEmpty ? [] : factors.Slice(first, Survey.ValueCount);
        isOnLevelGround = new(() => LevelGround.Holds(Earth));
        values = [.. clean];
        IsPlainDc = Survey is DcSurvey { IsRelativeToGround: false, IsRelativeToSeafloor: false, IsPolarised: false, Frequencies: [] } &&
            file.Job.Simulation is { Mesh: null, Earth: { Topography: null, Grid: null } } && !Earth.Bodies.OfType<LayerBody>().Any();
        elevations = new(() => Elevations.Used(file.Job.Simulation, (file.Job as InversionJob)?.Region, Survey));
        if (file.Kind == JobKind.Forward && Input.NoiseSeed is { } seed)
        {
            var random = new Random(seed);
            double Noise(int row, int part) => part < Survey.MeasuredValuesOf(row) ? Deviation(row) ?? 0 : 0;
            var width = Survey.ValuesPerRow;
            values = [.. clean.Select((value, i) => value + (Normal.Sample(random, 0, 1) * Noise(i / width, i % width)))];
        }
    }

    public SurveyTable Input { get; }

    public EarthModel Earth { get; }

    public Survey Survey { get; }

    /// <summary>Whether its electrodes stand as given on level layers, so that its table needs only the columns of release 0.1.0.</summary>
    public bool IsPlainDc { get; }

    /// <summary>Null unless the meshes were checked.</summary>
    public ErrorReview? Errors { get; private set; }

    public ReadOnlyMemory<double> Values => values;

    public bool IsOnLevelGround => isOnLevelGround.Value;

    public static Prediction[] Of(JobFile file, ImmutableArray<double> data, ImmutableArray<double> factors = default) =>
        [.. file.Tables.Select((_, index) => new Prediction(file, index, data, factors))];

    public static Prediction[] Of(JobFile file, JobResult result) => Reviewed(Of(file, result.Data, result.TerrainFactors), file, result);

    /// <summary>Each with its measured values, in a forward run too, if the job has any.</summary>
    public static Prediction[] Compared(JobFile file, JobResult result) => Reviewed(
        [.. file.Tables.Select((_, index) => new Prediction(file, index, result.Data, result.TerrainFactors, file.Measured?[index]))], file,
            result);

    public double[] Datum(int row) => values[(row * Survey.ValuesPerRow)..((row + 1) * Survey.ValuesPerRow)];

    /// <summary>The numbers of a row under the format's elevation columns.</summary>
    public double[] ElevationsUsed(int row) => elevations.Value?.Invoke(row) ?? [.. Input.Format.ElevationColumns.Select(_ => double.NaN)];

    /// <summary>NaN unless the solve gave one.</summary>
    public double TerrainFactor(int row) => terrainFactors.IsEmpty ? double.NaN : terrainFactors[row * Survey.ValuesPerRow];

    /// <summary>Null unless it is compared with measured values.</summary>
    public double[]? Observed(int row) => Survey.Observed?.Values.AsSpan(row * Survey.ValuesPerRow, Survey.ValuesPerRow).ToArray();

    /// <summary>That of the observation, or else that of the prediction without its noise.</summary>
    public double? Deviation(int row) => Survey.Observed?.StandardDeviations[row * Survey.ValuesPerRow]
        ?? Input.Errors?.Of(Survey, row, clean.AsSpan(row * Survey.ValuesPerRow, Survey.ValuesPerRow))
        ?? (Numbers.TryParse(Input.Table.Rows[row][SurveyFormat.StdColumn], out var given) ? given : null);

    /// <summary>The RMS of a row's residuals, in standard deviations.</summary>
    public double Misfit(int row) => Math.Sqrt(Residuals(row).Average(residual => residual * residual));

    /// <summary>Those of all its measured values, in standard deviations.</summary>
    public IEnumerable<double> Residuals() => Enumerable.Range(0, Survey.RowCount).SelectMany(Residuals);

    private IEnumerable<double> Residuals(int row) => Observed(row)!.Take(Survey.MeasuredValuesOf(row))
        .Zip(Datum(row), (observed, predicted) => Survey.Residual(row, observed, predicted) / Deviation(row)!.Value);

    private static Prediction[] Reviewed(Prediction[] all, JobFile file, JobResult result)
    {
        foreach (var (prediction, review) in all.Zip(ErrorReview.Of(file.Job.Simulation, result)))
        {
            prediction.Errors = review.With(prediction.Deviation);
        }

        return all;
    }
}
