namespace Orleans.Fv.Inversion;

/// <summary>What a survey has cost so far, and what it has paid for.</summary>
internal sealed class SurveySpending(Candidates candidates, double budget)
{
    // Prices that add up to the budget must fit it, however their sum is rounded.
    private const double Rounding = 1e-12;

    private readonly double[] unpaid = [.. candidates.Prices];

    public double Spent { get; private set; }

    /// <summary>What a candidate would cost besides the datum itself.</summary>
    public double Charges(int candidate)
    {
        var sum = 0.0;
        foreach (var need in unpaid.Length > 0 ? candidates.NeedsOf(candidate) : [])
        {
            sum += unpaid[need];
        }

        return sum;
    }

    public bool Affords(double charges) => Spent + candidates.DatumCost + charges <= budget * (1 + Rounding);

    public void Buy(int candidate)
    {
        Spent += candidates.DatumCost + Charges(candidate);
        foreach (var need in candidates.NeedsOf(candidate))
        {
            unpaid[need] = 0;
        }
    }
}
