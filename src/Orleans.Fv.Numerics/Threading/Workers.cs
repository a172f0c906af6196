namespace Orleans.Fv.Numerics;

/// <summary>Parallel loops on the <see cref="WorkerPool"/> that runs the caller. On any other thread they run in sequence.</summary>
internal static class Workers
{
    [field: ThreadStatic]
    public static WorkerPool? Pool { get; set; }

    /// <summary>The token of the job that this thread works for.</summary>
    [field: ThreadStatic]
    public static CancellationToken Cancellation { get; set; }

    /// <summary>Runs <paramref name="body"/> for 0 ≤ i &lt; count. Loops may nest.</summary>
    public static void For(int count, Action<int> body)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (count > 1 && Pool is { ThreadCount: > 1 } pool)
        {
            pool.Share(new ParallelLoop(count, body, Cancellation));
            return;
        }

        for (var i = 0; i < count; i++)
        {
            body(i);
        }
    }

    /// <summary>Runs body(start, length) over consecutive chunks of a range.</summary>
    public static void ForChunks(int count, int chunk, Action<int, int> body) =>
        For((count + chunk - 1) / chunk, i => body(i * chunk, Math.Min(chunk, count - (i * chunk))));

    /// <summary>Adds term(start, length) over chunks in a fixed order, so that the sum does not depend on the thread count.</summary>
    public static T SumChunks<T>(int count, int chunk, Func<int, int, T> term)
        where T : System.Numerics.INumberBase<T>
    {
        var terms = new T[(count + chunk - 1) / chunk];
        ForChunks(count, chunk, (start, length) => terms[start / chunk] = term(start, length));
        var sum = T.Zero;
        foreach (var value in terms)
        {
            sum += value;
        }

        return sum;
    }
}
