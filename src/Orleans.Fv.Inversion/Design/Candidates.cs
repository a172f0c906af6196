namespace Orleans.Fv.Inversion;

/// <summary>
/// Data that a survey could measure. Each real number is a signed sum of up to four basic values, so millions of four-electrode
/// arrays need no more rows of a Jacobian than their pairs of poles.
/// </summary>
/// <param name="Terms">Four indices of basic values for each candidate, with the signs +, −, −, +.</param>
/// <param name="IsComplex">Whether a candidate has a second real number, whose terms are each one further.</param>
/// <param name="BasicCount">How many basic values there are. That index, and the next, stand for zero.</param>
internal sealed record Candidates(int[] Terms, bool IsComplex, int BasicCount)
{
    public int Count => Terms.Length / 4;

    public int Parts => IsComplex ? 2 : 1;

    /// <summary>The standard deviation of a candidate, given its index and its size.</summary>
    public required Func<int, double, double> Noise { get; init; }

    /// <summary>Whether a candidate is the apparent chargeability of two such sums, at the first instant and at rest.</summary>
    public bool IsPolarised { get; init; }

    /// <summary>The noise of their difference, in V/A. It adds more to a chargeability's noise as the voltage falls.</summary>
    public double VoltageFloor { get; init; }

    /// <summary>The cost of a datum by itself.</summary>
    public double DatumCost { get; init; } = 1;

    /// <summary>The price of each thing that is paid for once: a source, a station or a frequency.</summary>
    public double[] Prices { get; init; } = [];

    /// <summary>The same number of indices into the prices for each candidate.</summary>
    public int[] Needs { get; init; } = [];

    public ReadOnlySpan<int> NeedsOf(int candidate) => Needs.AsSpan(candidate * (Needs.Length / Count), Needs.Length / Count);

    /// <summary>One real number of a candidate, from a vector over the basic values.</summary>
    public double Combine(int candidate, int part, double[] basic)
    {
        var at = 4 * candidate;
        return basic[Terms[at] + part] - basic[Terms[at + 1] + part] - basic[Terms[at + 2] + part] + basic[Terms[at + 3] + part];
    }
}
