using MathNet.Numerics.Statistics;
using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

internal sealed record Quantiles(double Median, double Percentile95, double Largest)
{
    /// <summary>Null if no value is finite.</summary>
    public static Quantiles? Of(IEnumerable<double> values) => values.Where(double.IsFinite).Order().ToArray() is [.., var last] sorted
        ? new(SortedArrayStatistics.Median(sorted), SortedArrayStatistics.Percentile(sorted, 95), last)
        : null;
}

/// <summary>How large the modelling errors of a whole job are.</summary>
/// <param name="OfData">As parts of the data's sizes.</param>
/// <param name="OfDeviations">As parts of their standard deviations; null without those.</param>
/// <param name="Refinement">Null without a tolerance.</param>
/// <param name="RowsAboveTolerance">The rows that do not meet it.</param>
internal sealed record ErrorSpread(Quantiles OfData, Quantiles? OfDeviations, RefinementOutcome? Refinement, int RowsAboveTolerance)
{
    public string Sentences =>
        $"The modelling error is {ErrorReview.Percent(OfData.Median)} in the median, " +
        $"and under {ErrorReview.Percent(OfData.Percentile95)} for 95 % of the data." + Refinement switch
        {
            null => "",
            _ when RowsAboveTolerance > 0 => Invariant($" {RowsAboveTolerance:N0} of them do not meet mesh.tolerance."),
            { Units: 0 } => " All meet mesh.tolerance on the first meshes.",
            _ => Invariant($" All meet mesh.tolerance, for which {Refinement.Units:N0} of the work units were refined."),
        };

    /// <summary>Null if the result has no errors.</summary>
    public static ErrorSpread? Of(JobFile file, JobResult result)
    {
        var reviews = Reviews(file, result);
        return Quantiles.Of(reviews.SelectMany(review => review.Shares)) is not { } ofData ? null : new(
            ofData,
            Quantiles.Of(reviews.SelectMany(review => review.InDeviations)),
            result.Refinement,
            result.Refinement is { } refinement ? reviews.Sum(review => review.Above(refinement.Tolerance).Length) : 0);
    }

    /// <summary>
    /// The result's warnings. A forward job knows no standard deviations but its file may, so those of its errors are made again.
    /// </summary>
    public static IEnumerable<string> Warnings(JobFile file, JobResult result)
    {
        IEnumerable<string> Of(ErrorReview[] reviews) => reviews.SelectMany(review => review.Warnings(result.Refinement));
        return LikeWarnings.Counted(file.Kind != JobKind.Forward || !file.Tables.Any(table => table.HasErrors)
            ? result.Warnings
            : result.Warnings.Except(Of(ErrorReview.Of(file.Job.Simulation, result))).Concat(Of(Reviews(file, result))));
    }

    private static ErrorReview[] Reviews(JobFile file, JobResult result) =>
        result.ModellingErrors.IsEmpty ? [] : [.. Prediction.Of(file, result).Select(prediction => prediction.Errors!)];
}
