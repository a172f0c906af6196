using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Where a unit keeps its solution, or its scores, between calls. Its work may touch it; at other times only the scheduler does.
/// </summary>
internal sealed class UnitCache
{
    public UnitSolution? Solution { get; private set; }

    public CandidateScores? Scores { get; private set; }

    /// <summary>The name of the model that the solution is for, or of the table that the scores come from.</summary>
    public string? Model { get; private set; }

    /// <summary>The size of what is kept, as last measured.</summary>
    public long Bytes { get; private set; }

    public bool IsEmpty => Solution is null && Scores is null;

    public bool IsReleased { get; set; }

    public bool IsFor(string? model) => !IsEmpty && Model == model;

    public void Replace(UnitSolution solution, string? model)
    {
        Clear();
        (Solution, Model) = (solution, model);
    }

    public void Replace(CandidateScores scores, string table)
    {
        Clear();
        (Scores, Model) = (scores, table);
    }

    /// <summary>Brings <see cref="Bytes"/> up to date, since a solution grows when it is first asked for products.</summary>
    public long Measure() => Bytes = Solution?.Bytes ?? Scores?.Bytes ?? 0;

    public void Clear()
    {
        Solution?.Dispose();
        Solution = null;
        Scores = null;
        Model = null;
        Bytes = 0;
    }
}
