using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>A job's units on some silos that are all alike, and what they are forecast to take.</summary>
internal sealed record ClusterPlan(int Silos, JobPlan Plan, UnitAllowance[] Allowances, JobForecast Forecast)
{
    /// <exception cref="InputException">A unit is too large.</exception>
    public static ClusterPlan For(JobPlan whole, int silos, SiloBudget each)
    {
        SiloBudget[] budgets = [.. Enumerable.Repeat(each, silos)];
        var plan = new DividedPlan(whole, silos, each.Threads).Pieces;
        var allowances = UnitAllowance.Allot(plan, budgets);
        return new(silos, plan, allowances, new(plan, allowances, budgets));
    }

    public static string Name(ScalingLimit limit) => limit switch
    {
        ScalingLimit.LongestUnit => "the longest unit",
        ScalingLimit.RepeatedSetup => "repeated set-up",
        ScalingLimit.Coordinator => "the coordinator's own arithmetic",
        ScalingLimit.Network => "the network",
        _ => "memory",
    };

    public string Explain(ScalingLimit limit) => limit switch
    {
        ScalingLimit.LongestUnit =>
            $"Silos wait for the last of {Plan.UnitCount:N0} units; the longest is " +
            $"\"{Plan.NameOf(Allowances.Index().MaxBy(unit => unit.Item.Seconds).Index)}\". More threads help more than more silos.",
        ScalingLimit.RepeatedSetup => "Each piece of a divided unit sets up its system again. More threads help more than more silos.",
        ScalingLimit.Coordinator => "One silo starts the job, runs any optimiser and gathers the results. More silos do not shorten that.",
        ScalingLimit.Network => "Every product moves the model's vectors, here at 10 Gbit/s. Fewer, larger silos move less.",
        _ => "Units take turns in memory, or solve again. Raise --memory, or add silos.",
    };
}
