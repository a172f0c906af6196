namespace Orleans.Fv;

/// <summary>The machines that a <see cref="RunPlan"/> is for.</summary>
public sealed record PlanOptions
{
    internal const int MostSilos = 10_000;

    /// <summary>The threads that solve on each silo. The default is one for each core that this process may use.</summary>
    public int? Threads { get; init; }

    /// <summary>The bytes that the solves on a silo may hold. The default is four fifths of what this process may use.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>The silos of a cluster, with cores like this machine's. Null stands for a run inside this process.</summary>
    public int? Silos { get; init; }

    /// <inheritdoc cref="EmbeddedOptions.ReservedBytes"/>
    internal long ReservedBytes { get; init; }
}
