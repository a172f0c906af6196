using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Cluster;

/// <summary>The memory that a unit may use, and its forecast within that. Neither depends on threads or timing.</summary>
internal sealed record UnitAllowance(long MemoryLimit, UnitForecast Forecast)
{
    // Even a unit with nothing to solve costs its messages and its checkpoint. Without this, tiny units would weigh nothing.
    private const double OverheadSeconds = 1e-3;

    public double Seconds => Forecast.Seconds + OverheadSeconds;

    public bool FitsOn(SiloBudget silo) => Forecast.PeakBytes <= silo.MemoryBytes;

    /// <summary>The allowance of each unit of a plan on some silos.</summary>
    /// <exception cref="InputException">A unit fits none of them.</exception>
    public static UnitAllowance[] Allot(JobPlan plan, params SiloBudget[] silos)
    {
        // Forward units keep nothing, so each may take a whole budget in its turn. Those of an inversion all stay,
        // and one more share is for a unit that holds its old solution while it makes a new one.
        var (smallest, largest) = (silos.Min(silo => silo.MemoryBytes), silos.MaxBy(silo => silo.MemoryBytes)!);
        var unitsOnASilo = (plan.UnitCount + silos.Length - 1) / silos.Length;
        var share = plan.Space is null
            ? smallest
            : Math.Clamp((long)silos.Average(silo => silo.MemoryBytes) / (unitsOnASilo + 1), 1, smallest);
        var allowances = new UnitAllowance[plan.UnitCount];
        Workers.For(allowances.Length, unit => allowances[unit] = Fit(plan, unit, share, largest.MemoryBytes));

        var tooLarge = Array.FindIndex(allowances, allowance => !allowance.Fits);
        var reserved = largest.ReservedBytes;
        return tooLarge < 0 ? allowances : throw new InputException(
            $"The unit \"{plan.NameOf(tooLarge)}\" " +
            (plan.Solves(tooLarge) ? Invariant($"({plan.Units[tooLarge].Mesh.CellCount:N0} cells) ") : "") + "needs about " +
            $"{Size(allowances[tooLarge].Forecast.PeakBytes + (reserved > 0 ? SiloBudget.ProcessBytes : 0))} of memory, but the limit " +
            (silos.Length > 1 ? $"of the largest of {silos.Length} silos " : "") +
            $"is {Size(largest.MemoryBytes + reserved)}. Raise --memory, or use a coarser mesh.");
    }

    private bool Fits => Forecast.PeakBytes <= MemoryLimit;

    // A unit that needs more than its share gets it, and the silo evicts others to make room.
    private static UnitAllowance Fit(JobPlan plan, int unit, long limit, long memoryBytes)
    {
        var allowance = new UnitAllowance(limit, plan.Forecast(unit, limit));
        return allowance.Fits || limit == memoryBytes
            ? allowance
            : Fit(plan, unit, Math.Min(memoryBytes, Math.Max(2 * limit, allowance.Forecast.PeakBytes)), memoryBytes);
    }

    private static string Size(long bytes) => bytes < 1e9 ? Invariant($"{bytes / 1e6:0.###} MB") : Invariant($"{bytes / 1e9:0.0#} GB");
}
