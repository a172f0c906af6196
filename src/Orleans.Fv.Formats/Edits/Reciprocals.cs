using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>A survey's 'errors: {reciprocals: true}': drops the pairs that disagree, averages the others, and fits their errors.</summary>
internal static class Reciprocals
{
    public const double DefaultLimit = 0.2;

    public const string DiscrepancyColumn = "reciprocal_error";

    // Fewer differences say too little of their spread.
    private const int FewestPairs = 3;

    // In mV/V. Chargeabilities near zero differ by any part of themselves, and dropping those would leave only the large ones.
    private const double AgreeingChargeabilities = 2;

    /// <summary>Whether a survey's 'errors' asks for this.</summary>
    public static bool AreAsked(JobNode errors) =>
        errors.IsMap ? errors["reciprocals"]?.Flag() ?? false : errors.Value.Text?.ToLowerInvariant() is "reciprocal" or "reciprocals";

    /// <param name="errors">The survey's 'errors'.</param>
    /// <param name="least">The errors below which the fitted ones do not go.</param>
    /// <param name="given">The data.</param>
    /// <param name="format">Their method.</param>
    /// <returns>Also the pairs of the phases of complex data, which were averaged with their amplitudes.</returns>
    public static (Table Table, ReciprocalErrors Errors, ReciprocalPair[] Phases) Apply(
        JobNode errors, NoiseModel least, Table? given, SurveyFormat format)
    {
        if (given is null || format is not DcFormat electrodes)
        {
            throw errors.Error("asks for reciprocals, which only measured dc data have. Give 'relative' and 'floor'.");
        }

        var options = errors.IsMap ? errors : null;
        var limit = options?["limit"]?.Positive() ?? DefaultLimit;
        if (limit > 2)
        {
            throw errors["limit"]!.Error($"is {errors["limit"]!.Text}. Give a fraction: 0.05 is 5 %, and 2 keeps every pair.");
        }

        var table = given.Without(DiscrepancyColumn).With(DiscrepancyColumn);
        var pairs = ReciprocalPair.In(table, electrodes);
        var kept = Array.FindAll(
            pairs, pair => pair.Discrepancy <= limit || (electrodes.IsPolarised && Math.Abs(pair.Difference) <= AgreeingChargeabilities));
        var percent = Numbers.Format(100 * limit, 6);
        if (kept.Length < FewestPairs)
        {
            throw errors.Error(
                $"asks for reciprocals, but {table.Header.File} has {pairs.Length} pairs with A B and M N exchanged, " +
                $"of which {kept.Length} agree within {percent} %. At least {FewestPairs} must. " +
                "Raise 'limit', or give only 'relative' and 'floor'.");
        }

        TableRow[] rows = [.. table.Rows];
        TableRow[] RowsOf(IEnumerable<ReciprocalPair> some) => [.. some.SelectMany(pair => pair.Rows).Select(row => rows[row])];
        foreach (var pair in pairs)
        {
            Array.ForEach(pair.Rows, row => rows[row].Set(DiscrepancyColumn, Math.Round(pair.Discrepancy, 6)));
        }

        foreach (var pair in kept)
        {
            rows[pair.Rows[0]].Set("value", pair.Mean);
            Array.ForEach(format.DerivedColumns, column => rows[pair.Rows[0]].Set(column, double.NaN));
        }

        var firsts = kept.Select(pair => pair.Rows[0]).ToHashSet();
        var phases = format is ComplexFormat
            ? Array.FindAll(ReciprocalPair.In(table, PhaseFormat.Instance, PhaseFormat.Phase), pair => firsts.Contains(pair.Rows[0]))
            : [];
        Array.ForEach(phases, pair => rows[pair.Rows[0]].Set(PhaseFormat.Phase, pair.Mean));
        table.Remove(
            RowsOf(pairs.Except(kept)), $"a reading and its reciprocal differ by more than {percent} %",
            row => Invariant($"{row.Describe(format)}, by {100 * row.Number(DiscrepancyColumn):G3} %"));
        if (options?["unpaired"]?.Choice("keep", "drop") == "drop")
        {
            table.Remove([.. rows.Except(RowsOf(pairs))], "a reading has no reciprocal", row => row.Describe(format));
        }

        // These live on in their means, and so are not listed as dropped.
        table.Rows.RemoveAll(kept.SelectMany(pair => pair.Rows[1..]).Select(row => rows[row]).ToHashSet().Contains);
        return (table, Fit(errors, kept, least, table, electrodes), phases);
    }

    /// <summary>The errors that some pairs give to the table in which they were averaged.</summary>
    public static ReciprocalErrors Fit(JobNode errors, ReciprocalPair[] pairs, NoiseModel least, Table table, DcFormat format)
    {
        var fitted = pairs.Length > 0
            ? ReciprocalErrors.Fit(pairs, least, unpaired: table.Rows.Count - pairs.Length) with { Unit = format.Unit }
            : throw errors.Error($"asks for reciprocals, but {table.Header.File} has no {format.Quantity} in them. Remove it.");
        return fitted.Used.Relative + fitted.Used.Floor > 0
            ? fitted
            : throw errors.Error("asks for reciprocals, but they agree exactly and so give no error. Add 'relative: 0.02'.");
    }
}
