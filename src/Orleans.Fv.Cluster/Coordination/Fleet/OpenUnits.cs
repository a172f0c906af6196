namespace Orleans.Fv.Cluster;

/// <summary>The units of a round that no silo is working on, the costliest first, and the choice of what a silo gets next.</summary>
/// <param name="units">The units.</param>
/// <param name="allowances">Their costs, by index in the plan.</param>
/// <param name="homes">Their silos in an inversion; null in a forward run, where a unit goes to whichever silo is free.</param>
/// <param name="suspects">Holds back those under which silos were lost.</param>
internal sealed class OpenUnits(IEnumerable<UnitTerms> units, UnitAllowance[] allowances, UnitHomes? homes, UnitSuspects suspects)
{
    // Tiny units travel together, in batches that are still short beside what is left.
    private const int MostInABatch = 256;
    private const double LongestBatchSeconds = 0.5;
    private const int BatchesForEachThread = 8;

    private readonly LinkedList<UnitTerms> open = new(units.OrderBy(unit => unit.Rank));

    public bool IsEmpty => open.Count == 0;

    public UnitTerms First => open.First!.Value;

    public void PutBack(UnitTerms[] lost) => Array.ForEach([.. lost.OrderByDescending(unit => unit.Rank)], unit => open.AddFirst(unit));

    /// <summary>A silo's next batch, in the order of the plan. A unit that may have brought a silo down goes alone.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="busyWith">Its batches so far.</param>
    /// <param name="allThreads">The threads of all silos.</param>
    public UnitTerms[] Take(Member silo, SentBatch[] busyWith, int allThreads)
    {
        var taken = new List<UnitTerms>();
        var hasRoom = homes is not null || (busyWith.Length < silo.Budget.Threads && !suspects.Spares(silo));
        var seconds = 0.0;
        var most = Math.Clamp(open.Count / (BatchesForEachThread * allThreads), 1, MostInABatch);
        for (var node = hasRoom ? open.First : null; node is not null;)
        {
            var (unit, next) = (node.Value.Unit, node.Next);
            var isSuspect = suspects.GoesAlone(unit, silo);
            if ((homes is null ? allowances[unit].FitsOn(silo.Budget) : homes[unit] == silo) &&
                suspects.MayStart(unit, silo, busyWith) && (!isSuspect || taken.Count == 0))
            {
                taken.Add(node.Value);
                open.Remove(node);
                seconds += allowances[unit].Seconds;
                if (isSuspect || (homes is null && (taken.Count == most || seconds > LongestBatchSeconds)))
                {
                    break;
                }
            }

            node = next;
        }

        return [.. taken.OrderBy(unit => unit.Unit)];
    }
}
