namespace Orleans.Fv.Inversion;

/// <summary>
/// What the candidates measure in one earth. Its part of a design's table has each basic value followed by its derivatives. For apparent
/// chargeabilities those are the voltages at the first instant, and all the voltages at rest come after them.
/// </summary>
internal sealed class ExpectedData
{
    private const double MillivoltsInAVolt = 1000;

    private readonly Candidates candidates;
    private readonly double[] table, values, atRest;
    private readonly int start, width;

    private ExpectedData(Candidates candidates, double[] table, int start, int derivatives)
    {
        (this.candidates, this.table, this.start, width) = (candidates, table, start, derivatives + 1);
        values = [.. Enumerable.Range(0, candidates.BasicCount).Select(basic => table[start + (basic * width)]), 0, 0];
        atRest = candidates.IsPolarised ? [.. table.AsSpan(start + (candidates.BasicCount * width), candidates.BasicCount), 0, 0] : [];
    }

    /// <summary>The length of one earth's part of a table.</summary>
    public static long Length(Candidates candidates, int derivatives) =>
        candidates.BasicCount * (derivatives + (candidates.IsPolarised ? 2L : 1L));

    /// <summary>The earths that follow one another in a table.</summary>
    public static ExpectedData[] In(double[] table, Candidates candidates, int derivatives)
    {
        var length = (int)Length(candidates, derivatives);
        return [.. Enumerable.Range(0, table.Length / length).Select(i => new ExpectedData(candidates, table, i * length, derivatives))];
    }

    public ReadOnlySpan<double> Derivatives(int basic) => table.AsSpan(start + (basic * width) + 1, width - 1);

    /// <summary>One real number of a candidate. Chargeabilities do not superpose, but both of their voltages do.</summary>
    public double Value(int candidate, int part) => candidates.IsPolarised
        ? Slope(candidate) * (candidates.Combine(candidate, 0, values) - candidates.Combine(candidate, 0, atRest))
        : candidates.Combine(candidate, part, values);

    /// <summary>The derivative of a candidate by the sum of its basic values. An array without a voltage measures nothing.</summary>
    public double Slope(int candidate) => !candidates.IsPolarised ? 1
        : candidates.Combine(candidate, 0, atRest) is not 0 and var voltage ? -MillivoltsInAVolt / voltage
        : 0;

    /// <summary>
    /// One over the variance of a candidate's noise. Its relative part is of the size that the datum may well have, so an array that
    /// happens to cancel in this earth does not pass for exact. A datum that has no error says nothing.
    /// </summary>
    /// <param name="candidate">Its index.</param>
    /// <param name="variance">That of the datum before the survey.</param>
    /// <param name="slope">What turns the noise of a voltage into that of the datum.</param>
    public double Precision(int candidate, double variance, double slope)
    {
        var size = double.Hypot(Value(candidate, 0), candidates.IsComplex ? Value(candidate, 1) : 0);
        var deviation = candidates.Noise(candidate, Math.Sqrt((size * size) + variance)) + (Math.Abs(slope) * candidates.VoltageFloor);
        return deviation > 0 ? 1 / (deviation * deviation) : 0;
    }
}
