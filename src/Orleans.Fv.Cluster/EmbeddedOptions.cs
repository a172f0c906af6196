namespace Orleans.Fv;

/// <summary>How jobs run on a silo inside this process.</summary>
/// <param name="StateFolder">Where the job and its checkpoints are kept. It is made when the first job is accepted.</param>
public sealed record EmbeddedOptions(string StateFolder)
{
    /// <summary>The threads that solve. The default is one for each core that the process may use.</summary>
    public int? Threads { get; init; }

    /// <summary>The bytes that the solves may hold together. The default is four fifths of what the process may use.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>Whether to discard what the folder holds, instead of resuming from it.</summary>
    public bool Restart { get; init; }

    /// <summary>The part of the memory that the process needs for itself.</summary>
    internal long ReservedBytes { get; init; }
}
