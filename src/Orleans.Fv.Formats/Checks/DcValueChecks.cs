using MathNet.Numerics.Statistics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Judges DC data by their apparent resistivities.</summary>
internal sealed class DcValueChecks(Findings data, DcSurvey survey)
{
    // In ohm metres: brine and ore lie above the first, and permafrost and dry rock below the second.
    private const double LeastOfGround = 0.01, MostOfGround = 1e6;

    // A datum is absurd at this factor from the survey's median.
    private const double WidestFactor = 1000;

    private const double LeastCoupling = 0.2;

    private readonly double[] resistivities = [.. data.Rows.Select(data.Input.Ground.ApparentResistivity)];

    public void Run()
    {
        int[] telling = [.. data.Sound.Where(row => double.IsFinite(resistivities[row]) && IsWellCoupled(row))];
        OfSigns(telling);
        OfSizes(telling);
        OfReciprocals();

        // In a survey of the wrong sign, it is the positive data that are odd.
        var sign = telling.Count(row => resistivities[row] < 0) > telling.Length / 2 ? -1 : 1;
        int[] judged = [.. data.Measured.Where(IsWellCoupled)];
        new SpoiltElectrodes(data, survey, judged, row => data.HasDummy(row) ? double.NaN : Math.Log(sign * resistivities[row])).Run();
    }

    private bool IsWellCoupled(int row) => data.Input.Ground.Coupling(survey.Data[row]) >= LeastCoupling;

    private void OfSigns(int[] telling)
    {
        var wrong = telling.Count(row => resistivities[row] < 0);
        if (wrong == 0)
        {
            return;
        }

        var remedy = wrong == telling.Length
            ? "The whole survey has the wrong sign: a value is V at M less V at N, for a current into A. " +
                "Flip them with 'edit: [flip: negative]', or drop them with 'edit: [drop: negative]'."
            : telling.All(row => data.Values[row].Real > 0)
            ? "No value is negative, so the file may have lost its signs. " +
                "Flip them with 'edit: [flip: negative]', or drop them with 'edit: [drop: negative]'."
            : "Ground seldom gives that. Drop them with 'edit: [drop: negative]', or flip them with 'edit: [flip: negative]' " +
                "if their cables were swapped.";
        data.Count(
            [.. data.Measured.Where(row => resistivities[row] < 0)], data.Measured.Count(), "have a negative apparent resistivity", remedy);
    }

    private void OfSizes(int[] telling)
    {
        var median = telling.Select(row => Math.Abs(resistivities[row])).Median();
        if (AreResistivities(telling))
        {
            const string Remedy = "Give V/A as 'value', or name the column 'apparent_resistivity'.";
            data.Warn($"the values hardly change with the spacing, so they look like apparent resistivities and not resistances. {Remedy}");
        }
        else if (median is < LeastOfGround or > MostOfGround)
        {
            var factor = median > 1 ? "1e-3" : "1e3";
            var remedy = $"Values are in V/A and places in metres. Mend a unit with 'edit: [{{scale: all, by: {factor}}}]'.";
            data.Warn($"the apparent resistivity is {median:G3} ohm m in the median, which hardly any ground has. {remedy}");
        }

        void OfOutliers(string side, string key, double limit, Func<double, bool> isBeyond) => data.Count(
            [.. telling.Where(row => isBeyond(Math.Abs(resistivities[row])))], data.Measured.Count(),
            Invariant($"have an apparent resistivity {side} the median of {median:G3} ohm m"),
            $"Drop them with 'edit: [drop: {{apparent_resistivity: {{{key}: {Numbers.Format(limit, 3)}}}}}]'.");
        OfOutliers("over 1000 times", "from", median * WidestFactor, size => size > median * WidestFactor);
        OfOutliers("under a thousandth of", "to", median / WidestFactor, size => size < median / WidestFactor);
    }

    /// <summary>Resistances follow the geometry over decades, whatever the ground.</summary>
    private bool AreResistivities(int[] telling)
    {
        const int FewestRows = 10;
        const double LeastSpreadOfGeometry = 0.7, MostSlope = 0.15;
        double[] values = [.. telling.Select(row => Math.Log(data.Values[row].Magnitude))];
        double[] geometry = [.. telling.Select((row, i) => values[i] - Math.Log(Math.Abs(resistivities[row])))];
        return telling.Length >= FewestRows && geometry.StandardDeviation() > LeastSpreadOfGeometry &&
            values.Covariance(geometry) / geometry.Variance() < MostSlope;
    }

    private void OfReciprocals()
    {
        // So many standard deviations are no chance.
        const double Significance = 4;
        var pairs = ReciprocalPair.In(data.Input.Table, (DcFormat)data.Input.Format);
        var bad = pairs.Count(pair => pair.Discrepancy > Reciprocals.DefaultLimit &&
            !(Math.Abs(pair.Difference) < Significance * double.Hypot(data.Deviation(pair.Rows[0]), data.Deviation(pair.Rows[^1]))));
        if (bad > 0)
        {
            const string Remedy = "Add 'errors: {reciprocals: true}' to drop those, average the others and take the errors from them.";
            var limit = 100 * Reciprocals.DefaultLimit;
            data.Warn($"{bad} of {pairs.Length} reciprocal pairs differ by more than {limit} %, and beyond their errors. {Remedy}");
        }
    }
}
