using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster;

/// <summary>The first solves of a job one by one, and the rest as one record for each solver, with its worst figures.</summary>
internal sealed class SolveLog
{
    public const int ListedSolves = 1000;

    private const string RestLabel = "all further solves";

    private readonly List<SolveRecord> records = [];

    public SolveRecord[] ToArray() => [.. records];

    public void Add(IEnumerable<SolveRecord> solves)
    {
        foreach (var solve in solves)
        {
            if (records.Count < ListedSolves)
            {
                records.Add(solve);
            }
            else if (records.FindIndex(ListedSolves, rest => rest.Solver == solve.Solver) is >= 0 and var index)
            {
                records[index] = Merge(records[index], solve);
            }
            else
            {
                records.Add(solve with { Label = RestLabel });
            }
        }
    }

    private static SolveRecord Merge(SolveRecord rest, SolveRecord solve) => rest with
    {
        RightHandSides = (int)Math.Min(int.MaxValue, (long)rest.RightHandSides + solve.RightHandSides),
        Iterations = Math.Max(rest.Iterations, solve.Iterations),
        Residual = Math.Max(rest.Residual, solve.Residual),
        Seconds = rest.Seconds + solve.Seconds,
    };
}
