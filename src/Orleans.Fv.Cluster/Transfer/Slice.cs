namespace Orleans.Fv.Cluster;

/// <summary>A stretch of a long array. Slices travel by themselves, so that all levels of a tree of silos work at once.</summary>
[GenerateSerializer, Immutable, Alias("fv.slice")]
internal sealed record Slice(int Start, int End)
{
    public const int MaxLength = 1 << 18;

    // Enough to keep every level of a tree of some hundred silos busy.
    private const int MostUnderWay = 8;

    public int Length => End - Start;

    public static int CountIn(int length) => (int)(((long)length + MaxLength - 1) / MaxLength);

    public static Task ForEachAsync(int length, Func<Slice, Task> work, CancellationToken cancellation) => Parallel.ForAsync(
        0,
        CountIn(length),
        new ParallelOptions { MaxDegreeOfParallelism = MostUnderWay, CancellationToken = cancellation },
        (index, _) => new(work(new(index * MaxLength, (int)Math.Min(length, (index + 1L) * MaxLength)))));
}
