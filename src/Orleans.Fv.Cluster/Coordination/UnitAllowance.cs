using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Cluster;

/// <summary>The memory that a unit may use, and its forecast within that. Neither depends on threads or timing.</summary>
internal sealed record UnitAllowance(long MemoryLimit, UnitForecast Forecast)
{
    // Even a unit with nothing to solve costs its messages and its checkpoint. Without this, tiny units would weigh nothing.
    private const double OverheadSeconds = 1e-3;

    public double Seconds => Forecast.Seconds + OverheadSeconds;

    public bool FitsOn(SiloBudget silo) => Forecast.PeakBytes + RowBytes <= silo.MemoryBytes;

    /// <summary>The allowance of each unit of a plan on some silos.</summary>
    /// <exception cref="InputException">A unit fits none of them.</exception>
    public static UnitAllowance[] Allot(JobPlan plan, params SiloBudget[] silos)
    {
        var largest = silos.MaxBy(silo => silo.MemoryBytes)!;
        var limit = "the limit " + (silos.Length > 1 ? $"of the largest of {silos.Length} silos " : "") +
            $"is {Size(largest.MemoryBytes + largest.ReservedBytes)}";
        var held = plan.RowBytes + (largest.ReservedBytes > 0 ? SiloBudget.ProcessBytes : 0);
        if (plan.RowBytes >= largest.MemoryBytes)
        {
            throw new InputException(
                $"The job's rows need about {Size(held)} of memory before any solve, but {limit}. Raise --memory, or split the survey.");
        }

        // An optimiser shares the largest silo with the units, unless another can hold it.
        var optimiser = OptimiserRoom.LeastBytes(plan);
        if (plan.RowBytes + optimiser >= largest.MemoryBytes)
        {
            throw new InputException(
                Invariant($"The optimiser needs about {Size(held + optimiser)} of memory for {plan.Space!.Count:N0} parameters ") +
                $"before any solve, but {limit}. Raise --memory, or use a coarser mesh or a smaller inversion.region.");
        }

        optimiser = silos.Count(silo => plan.RowBytes + optimiser < silo.MemoryBytes) > 1 ? 0 : optimiser;

        // Every silo holds the rows. Forward units keep nothing, so each may take all the rest in its turn. Those of an inversion
        // all stay, and one more share is for a unit that holds its old solution while it makes a new one.
        long[] rooms =
            [.. silos.Select(silo => silo.MemoryBytes - plan.RowBytes - (silo == largest ? optimiser : 0)).Where(room => room > 0)];
        var unitsOnASilo = (plan.UnitCount + rooms.Length - 1) / rooms.Length;
        var share = plan.Space is null ? rooms.Min() : Math.Clamp((long)rooms.Average() / (unitsOnASilo + 1), 1, rooms.Min());
        var allowances = Array.ConvertAll(
            LikeUnits.Allowances(plan, unit => Fit(plan, unit, share, rooms.Max())), one => one with { RowBytes = plan.RowBytes });

        var tooLarge = Array.FindIndex(allowances, allowance => !allowance.Fits);
        return tooLarge < 0 ? allowances : throw new InputException(
            $"The unit \"{plan.NameOf(tooLarge)}\" " +
            (plan.Solves(tooLarge) ? Invariant($"({plan.Units[tooLarge].Mesh.CellCount:N0} cells) ") : "") +
            $"needs about {Size(allowances[tooLarge].Forecast.PeakBytes + held + optimiser)} of memory" +
            (plan.RowBytes > 0 ? $", with {Size(plan.RowBytes)} for the job's rows" : "") +
            (optimiser > 0 ? $", with {Size(optimiser)} for the optimiser" : "") +
            $", but {limit}. Raise --memory, or use a coarser mesh.");
    }

    public static string Size(long bytes) => bytes < 1e9 ? Invariant($"{bytes / 1e6:0.###} MB") : Invariant($"{bytes / 1e9:0.0#} GB");

    private long RowBytes { get; init; }

    private bool Fits => Forecast.PeakBytes <= MemoryLimit;

    // A unit that needs more than its share gets it, and the silo evicts others to make room.
    private static UnitAllowance Fit(JobPlan plan, int unit, long limit, long memoryBytes)
    {
        var allowance = new UnitAllowance(limit, plan.Forecast(unit, limit));
        return allowance.Fits || limit == memoryBytes
            ? allowance
            : Fit(plan, unit, Math.Min(memoryBytes, Math.Max(2 * limit, allowance.Forecast.PeakBytes)), memoryBytes);
    }
}
