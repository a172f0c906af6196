using System.Collections.Immutable;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>Sets the modelling errors of one survey beside its data, and says where they matter.</summary>
/// <param name="simulation">The job's.</param>
/// <param name="survey">One of its surveys.</param>
/// <param name="values">That survey's data.</param>
/// <param name="errors">Their errors.</param>
internal sealed class ErrorReview(Simulation simulation, Survey survey, ImmutableArray<double> values, ImmutableArray<double> errors)
{
    // The errors that are told of: as a part of the standard deviation, or of the datum if it has none.
    private const double OfDeviation = 1.0 / 3, OfDatum = 0.03;

    private const int RowsNamed = 5;

    /// <summary>A row's standard deviation, if it has one.</summary>
    public Func<int, double?> Deviation { get; init; } = row => survey.Observed?.StandardDeviations[row * survey.ValuesPerRow];

    /// <summary>Each row's error as a part of its size.</summary>
    public IEnumerable<double> Shares => Rows.Select(Share);

    /// <summary>The same as a part of its standard deviation; NaN without one.</summary>
    public IEnumerable<double> InDeviations => Rows.Select(row => Error(row) / (Deviation(row) ?? double.NaN));

    private bool IsInverted { get; init; }

    private IEnumerable<int> Rows => Enumerable.Range(0, survey.RowCount);

    private int MeasuredValues => Rows.Sum(survey.MeasuredValuesOf);

    private double[] Sizes => field ??= DataSizes.Of(survey, [.. Rows], values.AsMemory());

    /// <summary>The reviews of all surveys; none if the result has no errors.</summary>
    public static ErrorReview[] Of(Simulation simulation, JobResult result) => result.ModellingErrors.IsEmpty ? [] :
    [
        .. from part in simulation.SurveyParts()
           let count = part.Survey.ValueCount
           select new ErrorReview(
               simulation, part.Survey, result.Data.Slice(part.First, count), result.ModellingErrors.Slice(part.First, count))
           {
               IsInverted = result.Inversion is not null,
           },
    ];

    /// <summary>The result with the warnings of its errors.</summary>
    public static JobResult Reviewed(Simulation simulation, JobResult result) =>
        result with { Warnings = [.. result.Warnings, .. Of(simulation, result).SelectMany(review => review.Warnings(result.Refinement))] };

    public ErrorReview With(Func<int, double?> deviation) =>
        new(simulation, survey, values, errors) { Deviation = deviation, IsInverted = IsInverted };

    public double Error(int row) => errors[row * survey.ValuesPerRow];

    /// <summary>The rows whose error passes a part of their size.</summary>
    public int[] Above(double share) => [.. Rows.Where(row => Passes(row, share))];

    public IEnumerable<string> Warnings(RefinementOutcome? refinement)
    {
        if (Rows.Where(row => double.IsNaN(Error(row))).ToArray() is [var first, ..] unknown)
        {
            yield return Invariant($"{survey.Locate(first)}: {Count(unknown)} no modelling_error, ") +
                "since the coarser meshes that tell it could not be solved. Compare with a run at another mesh.accuracy.";
        }

        int[] noisy = [.. Rows.Where(row => Deviation(row) is > 0 and var std && Error(row) > OfDeviation * std)];
        if (noisy.Length > 0)
        {
            yield return Telling(noisy, "a third of their std", row => Error(row) / Deviation(row)!.Value, Remedy);
        }

        if (Rows.Where(row => Deviation(row) is not > 0 && Passes(row, OfDatum)).ToArray() is [_, ..] large)
        {
            yield return Telling(large, Percent(OfDatum), Share, Remedy);
        }

        if (refinement is not null && Above(refinement.Tolerance) is [_, ..] unmet)
        {
            var reason = IsInverted && survey is DcSurvey { IsPolarised: true }
                ? "An inversion does not refine the meshes of its ip data. Set mesh.accuracy to fine."
                : refinement.RanOutOfMemory
                ? "The memory is spent: raise --memory and use --restart, or raise the tolerance."
                : "Finer meshes did not bring it down, as near a null or a change of sign. Drop these rows, or raise the tolerance.";
            yield return Telling(unmet, Invariant($"mesh.tolerance ({refinement.Tolerance})"), Share, reason);
        }
    }

    public static string Percent(double share) => Invariant($"{double.Parse(Invariant($"{100 * share:G2}"), provider: null)} %");

    private static string Count(int[] rows) => rows.Length == 1 ? "1 row has" : Invariant($"{rows.Length:N0} rows have");

    private string Remedy => Consequence + (
        simulation.HasGivenMesh ? "Refine or widen the mesh, or leave it out, so that meshes are designed."
        : simulation.Tolerance is not null ? "Lower mesh.tolerance."
        : survey.Observed is not null && simulation.Accuracy != Accuracy.Fine ? "Set a finer mesh.accuracy, or a mesh.tolerance."
        : "Set mesh.tolerance to the error that you can accept, such as 0.01.");

    private string Consequence => survey.Observed is null ? "" : Invariant(
        $"On their own these errors would give an RMS of {Math.Sqrt(InDeviations.Sum(part => part * part) / MeasuredValues):0.00}. ");

    private double Share(int row) => Error(row) == 0 ? 0 : Error(row) / Sizes[row];

    /// <summary>Finding the sizes takes long in a large survey, and most errors are small even beside their own datum.</summary>
    private bool Passes(int row, double share) => Error(row) > share * LeastSize(row) && Share(row) > share;

    /// <summary>Only a phase is measured against less than its own size.</summary>
    private double LeastSize(int row) => survey is MtSurvey mt && mt.Data[row].Quantity == MtQuantity.Phase
        ? 0
        : Datum.At(values.AsSpan(), row * survey.ValuesPerRow, survey.ValuesPerRow).Magnitude;

    private string Telling(int[] rows, string limit, Func<int, double> excess, string remedy)
    {
        int[] worst = [.. rows.OrderByDescending(excess).Take(RowsNamed)];
        var named = string.Join(", ", worst.Select(row => Invariant($"{row + 1} ({Percent(Share(row))})")));
        return Invariant($"{survey.Locate(worst[0])}: of {survey.RowCount:N0} {survey.Method} data, {Count(rows)} a modelling_error ") +
            $"above {limit}. {(rows.Length == 1 ? "It is row" : "The worst are rows")} {named}. {remedy}";
    }
}
