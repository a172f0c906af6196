namespace Orleans.Fv.Inversion;

/// <summary>Candidates that are linear in some parameters, which are independent and have the variance 1 before the survey.</summary>
internal abstract class Scenario(Candidates candidates, int parameters)
{
    public Candidates Candidates => candidates;

    public int Parameters => parameters;

    /// <summary>One for each earth of a table, with the parameters that its derivatives are by.</summary>
    public static Scenario[] In(double[] table, Candidates candidates, int parameters) =>
        [.. ExpectedData.In(table, candidates, parameters).Select(earth => new LinearisedEarth(candidates, earth, parameters))];

    /// <summary>One over the variance of the noise in a candidate's rows.</summary>
    /// <param name="candidate">Its index.</param>
    /// <param name="variance">The sum of the squares in its rows.</param>
    public abstract double Precision(int candidate, double variance);

    /// <summary>Writes the derivatives of one real number of a candidate into an array, and returns that.</summary>
    public abstract double[] Row(int candidate, int part, double[] row);

    /// <summary>Gives the products of a direction with the rows of a run of candidates.</summary>
    /// <param name="direction">A vector of the parameters.</param>
    /// <param name="first">The first candidate of the run.</param>
    /// <param name="basics">The basic values that the run needs.</param>
    /// <param name="products">Is filled with an array for each part, as long as the run.</param>
    public abstract void Project(double[] direction, int first, int[] basics, double[][] products);
}
