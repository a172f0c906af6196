namespace Orleans.Fv.Inversion;

/// <summary>
/// Earths that are to be told apart. Each after the first has one parameter: the factor on the change that it makes to the first one's
/// data. A survey learns them all only if it senses each change, and no two of them look alike.
/// </summary>
internal sealed class RivalEarths(Candidates candidates, ExpectedData[] earths) : Scenario(candidates, earths.Length - 1)
{
    /// <summary>A chargeability is as noisy as in the earth that gives it the least voltage.</summary>
    public override double Precision(int candidate, double variance) =>
        earths[0].Precision(candidate, variance, earths.Max(earth => Math.Abs(earth.Slope(candidate))));

    public override double[] Row(int candidate, int part, double[] row)
    {
        var usual = earths[0].Value(candidate, part);
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = earths[i + 1].Value(candidate, part) - usual;
        }

        return row;
    }

    public override void Project(double[] direction, int first, int[] basics, double[][] products)
    {
        var row = new double[Parameters];
        foreach (var (part, own) in products.Index())
        {
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = Row(first + i, part, row).Dot(direction);
            }
        }
    }
}
