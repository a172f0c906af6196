namespace Orleans.Fv.Cluster;

/// <summary>The threads and the memory that all jobs on a silo share.</summary>
[GenerateSerializer, Immutable, Alias("fv.budget")]
internal sealed record SiloBudget(int Threads, long MemoryBytes)
{
    /// <summary>What the fv process holds besides its solves: .NET, Orleans and a job of few rows.</summary>
    public const long ProcessBytes = 130_000_000;

    /// <summary>The part of the user's limit that is not in <see cref="MemoryBytes"/>, because the process itself needs it.</summary>
    [Id(0)]
    public long ReservedBytes { get; init; }

    /// <summary>Another release may plan a job differently, so a job stays among silos of one.</summary>
    [Id(1)]
    public string Release { get; init; } = typeof(SiloBudget).Assembly.GetName().Version!.ToString(3);

    /// <summary>Fills in what the user left open. The runtime's figures respect a container's limits.</summary>
    public static SiloBudget Create(int? threads = null, long? memoryBytes = null, long reservedBytes = 0) => (threads, memoryBytes) switch
    {
        ( < 1, _) => throw new InputException($"--threads is {threads}. Give 1 or more."),
        (_, < 1) => throw new InputException($"--memory is {memoryBytes} bytes. Give a size above zero, such as 8GB."),
        _ => new(
            threads ?? Environment.ProcessorCount,
            Math.Max(1, (memoryBytes ?? (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 5 * 4)) - reservedBytes))
        {
            ReservedBytes = Math.Min(reservedBytes, memoryBytes - 1 ?? reservedBytes),
        },
    };
}
