using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>Where a unit keeps its solution between calls. Its work may touch it; at other times only the scheduler does.</summary>
internal sealed class Residence
{
    public UnitSolution? Solution { get; private set; }

    /// <summary>The name of the model that the solution is for.</summary>
    public string? Model { get; private set; }

    /// <summary>The size of the solution when work on it last ended.</summary>
    public long Bytes { get; set; }

    public bool IsReleased { get; set; }

    public void Replace(UnitSolution? solution, string? model)
    {
        Solution?.Dispose();
        (Solution, Model, Bytes) = (solution, model, 0);
    }

    public void Clear() => Replace(null, null);
}
