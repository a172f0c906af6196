using System.Numerics.Tensors;

namespace Orleans.Fv.Inversion;

/// <summary>
/// The basic values in one earth, and their derivatives by parameters that are independent and have the variance 1 before the survey.
/// </summary>
internal sealed class Scenario
{
    private readonly double[] table;
    private readonly int start;
    private readonly double[] values;

    /// <param name="candidates">What may be measured.</param>
    /// <param name="table">For each basic value in turn, itself and then its derivatives.</param>
    /// <param name="start">Where this scenario begins in the table.</param>
    /// <param name="parameters">How many derivatives a value has.</param>
    public Scenario(Candidates candidates, double[] table, int start, int parameters)
    {
        (Candidates, this.table, this.start, Parameters) = (candidates, table, start, parameters);
        values = [.. Enumerable.Range(0, candidates.BasicCount).Select(basic => table[start + (basic * (parameters + 1))]), 0, 0];
    }

    public Candidates Candidates { get; }

    public int Parameters { get; }

    /// <summary>The scenarios that follow one another in a table.</summary>
    public static Scenario[] In(double[] table, Candidates candidates, int parameters)
    {
        var length = candidates.BasicCount * (parameters + 1);
        return [.. Enumerable.Range(0, table.Length / length).Select(i => new Scenario(candidates, table, i * length, parameters))];
    }

    public ReadOnlySpan<double> Derivatives(int basic) => table.AsSpan(start + (basic * (Parameters + 1)) + 1, Parameters);

    /// <summary>
    /// One over the variance of a candidate's noise. Its relative part is of the size that the datum may well have, so an array that
    /// happens to cancel in this earth does not pass for exact. A datum that has no error says nothing.
    /// </summary>
    /// <param name="candidate">Its index.</param>
    /// <param name="variance">The sum of its squared derivatives.</param>
    public double Precision(int candidate, double variance)
    {
        var size =
            double.Hypot(Candidates.Combine(candidate, 0, values), Candidates.IsComplex ? Candidates.Combine(candidate, 1, values) : 0);
        return Candidates.Noise(candidate, Math.Sqrt((size * size) + variance)) is > 0 and var deviation ? 1 / (deviation * deviation) : 0;
    }

    /// <summary>Writes the derivatives of one real number of a candidate into an array, and returns that.</summary>
    public double[] Row(int candidate, int part, double[] row)
    {
        Array.Clear(row);
        for (var term = 0; term < 4; term++)
        {
            if (Candidates.Terms[(4 * candidate) + term] is var basic && basic < Candidates.BasicCount)
            {
                TensorPrimitives.MultiplyAdd(Derivatives(basic + part), term is 0 or 3 ? 1 : -1, row, row);
            }
        }

        return row;
    }
}
