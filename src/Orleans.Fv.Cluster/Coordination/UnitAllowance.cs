using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Cluster;

/// <summary>The memory that a unit may use, and its forecast within that. Neither depends on threads or timing.</summary>
internal sealed record UnitAllowance(long MemoryLimit, UnitForecast Forecast)
{
    /// <summary>The allowance of each unit of a plan.</summary>
    /// <param name="plan">The units.</param>
    /// <param name="memoryBytes">The memory budget of one silo.</param>
    /// <param name="siloCount">The silos that share the units.</param>
    /// <exception cref="InputException">A unit does not fit the budget.</exception>
    public static UnitAllowance[] Allot(SimulationPlan plan, long memoryBytes, int siloCount = 1)
    {
        // Forward units keep nothing, so each may take the whole budget in its turn. Those of an inversion all stay,
        // and one more share is for a unit that holds its old solution while it makes a new one.
        var unitsOnASilo = (plan.Units.Length + siloCount - 1) / siloCount;
        var share = plan.Space is null ? memoryBytes : Math.Max(1, memoryBytes / (unitsOnASilo + 1));
        var allowances = new UnitAllowance[plan.Units.Length];
        Workers.For(allowances.Length, unit => allowances[unit] = Fit(plan.Units[unit], share, memoryBytes));

        var tooLarge = Array.FindIndex(allowances, allowance => !allowance.Fits);
        return tooLarge < 0 ? allowances : throw new InputException(
            Invariant($"The unit \"{plan.Units[tooLarge].Name}\" ({plan.Units[tooLarge].Mesh.CellCount:N0} cells) needs about ") +
            $"{Size(allowances[tooLarge].Forecast.PeakBytes)} of memory, but the limit is {Size(memoryBytes)}. " +
            "Raise --memory, or use a coarser mesh.");
    }

    private bool Fits => Forecast.PeakBytes <= MemoryLimit;

    // A unit that needs more than its share gets it, and the silo evicts others to make room.
    private static UnitAllowance Fit(WorkUnit unit, long limit, long memoryBytes)
    {
        var allowance = new UnitAllowance(limit, unit.Forecast(limit));
        return allowance.Fits || limit == memoryBytes
            ? allowance
            : Fit(unit, Math.Min(memoryBytes, Math.Max(2 * limit, allowance.Forecast.PeakBytes)), memoryBytes);
    }

    private static string Size(long bytes) => bytes < 1e9 ? Invariant($"{bytes / 1e6:0.###} MB") : Invariant($"{bytes / 1e9:0.0#} GB");
}
