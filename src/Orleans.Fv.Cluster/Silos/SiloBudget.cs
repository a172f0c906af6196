namespace Orleans.Fv.Cluster;

/// <summary>The threads and the memory that all jobs on a silo share.</summary>
[GenerateSerializer, Immutable, Alias("fv.budget")]
internal sealed record SiloBudget(int Threads, long MemoryBytes)
{
    /// <summary>Fills in what the user left open. The runtime's figures respect a container's limits.</summary>
    public static SiloBudget Create(int? threads = null, long? memoryBytes = null) => (threads, memoryBytes) switch
    {
        ( < 1, _) => throw new InputException($"--threads is {threads}. Give 1 or more."),
        (_, < 1) => throw new InputException($"--memory is {memoryBytes} bytes. Give a size above zero, such as 8GB."),
        _ => new(threads ?? Environment.ProcessorCount, memoryBytes ?? (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 5 * 4)),
    };
}
