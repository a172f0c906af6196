using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Pairs of like resistance.</summary>
/// <param name="Resistance">The mean of their sizes.</param>
/// <param name="Deviation">The root mean square of their differences.</param>
/// <param name="Pairs">How many they are.</param>
internal sealed record ReciprocalBin(double Resistance, double Deviation, int Pairs);

/// <summary>The line a + b |R| through the spread of reciprocal differences.</summary>
/// <param name="Fitted">That line.</param>
/// <param name="Used">The same, with neither part below what the job gives.</param>
/// <param name="Bins">What it was fitted to.</param>
/// <param name="Unpaired">The data without a reciprocal that get these errors too.</param>
internal sealed record ReciprocalErrors(NoiseModel Fitted, NoiseModel Used, ReciprocalBin[] Bins, int Unpaired)
{
    public const string FileName = "reciprocals.csv";

    private const int MostBins = 20, FewestInABin = 10, Reweightings = 10;

    // Reciprocals do not see errors of place or of the mesh, which are seldom smaller than this.
    private const double LeastLikely = 0.01;

    /// <summary>That of the values.</summary>
    public string Unit { get; init; } = "V/A";

    public string Sentences =>
        Invariant($"{Bins.Sum(bin => bin.Pairs)} reciprocal pairs were averaged, and their differences give std = {Formula(Fitted)}.") +
        (Used == Fitted ? "" : $" With the job's least errors, std = {Formula(Used)}.") +
        (Unpaired == 0 ? "" : Invariant($" That serves {Unpaired} data without a reciprocal too.")) +
        (Used.Relative >= LeastLikely ? "" : " Reciprocals miss errors of place and of the mesh; if the fit stalls, add 'relative: 0.02'.");

    public static ReciprocalErrors Fit(ReciprocalPair[] pairs, NoiseModel least, int unpaired)
    {
        var count = Math.Clamp(pairs.Length / FewestInABin, 1, MostBins);
        ReciprocalBin[] bins =
        [
            .. pairs.OrderBy(pair => Math.Abs(pair.Mean)).Index().GroupBy(one => (long)one.Index * count / pairs.Length, one => one.Item)
                .Select(same => new ReciprocalBin(
                    same.Average(pair => Math.Abs(pair.Mean)),
                    Math.Sqrt(same.Average(pair => pair.Difference * pair.Difference)),
                    same.Count())),
        ];

        // A bin's spread is uncertain in proportion to itself. Weights from the line, and not from the bins, keep it from sagging.
        var line = new NoiseModel(0, 0);
        var telling = Array.FindAll(bins, bin => bin.Resistance > 0);
        if (Array.Exists(telling, bin => bin.Deviation > 0))
        {
            line = new(telling.Average(bin => bin.Deviation / bin.Resistance), 0);
            for (var pass = 0; pass < Reweightings && telling.Length > 1; pass++)
            {
                line = Refit(telling, line);
            }
        }

        return new(line, new(Math.Max(line.Relative, least.Relative), Math.Max(line.Floor, least.Floor)), bins, unpaired);
    }

    /// <param name="writer">Receives a row for each bin.</param>
    /// <param name="surveys">Null for a survey with other errors.</param>
    public static void Write(TextWriter writer, IEnumerable<ReciprocalErrors?> surveys)
    {
        writer.WriteRow(["survey", "resistance", "pairs", "deviation", "fitted", "floor", "relative"]);
        foreach (var (index, errors) in surveys.Index())
        {
            foreach (var bin in errors?.Bins ?? [])
            {
                var line = errors!.Fitted;
                double[] numbers =
                    [index + 1, bin.Resistance, bin.Pairs, bin.Deviation, line.Of(bin.Resistance), line.Floor, line.Relative];
                writer.WriteRow(numbers.Select(number => Numbers.Format(number, 8)));
            }
        }
    }

    private string Formula(NoiseModel line) =>
        $"{Numbers.Format(line.Floor, 3)} {Unit} + {Numbers.Format(100 * line.Relative, 3)} % of {(Unit == "V/A" ? "|R|" : "the value")}";

    /// <summary>Weighted least squares, with neither part below zero.</summary>
    private static NoiseModel Refit(ReciprocalBin[] bins, NoiseModel last)
    {
        double Sum(Func<ReciprocalBin, double> term) => bins.Sum(bin => bin.Pairs * term(bin) / Math.Pow(last.Of(bin.Resistance), 2));
        var (weight, r, s) = (Sum(_ => 1), Sum(bin => bin.Resistance), Sum(bin => bin.Deviation));
        var (rr, rs) = (Sum(bin => bin.Resistance * bin.Resistance), Sum(bin => bin.Resistance * bin.Deviation));
        var determinant = (weight * rr) - (r * r);
        var (relative, floor) = (((weight * rs) - (r * s)) / determinant, ((rr * s) - (r * rs)) / determinant);

        // Bins of one resistance cannot tell the two parts apart.
        return determinant < 1e-6 * weight * rr || floor < 0 ? new(rs / rr, 0) : relative < 0 ? new(0, s / weight) : new(relative, floor);
    }
}
