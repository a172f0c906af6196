using System.Collections.Concurrent;

namespace Orleans.Fv.Numerics.Tests;

public class WorkerPoolTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Nested_loops_run_every_iteration_once(int threads)
    {
        using var pool = new WorkerPool(threads);
        var visits = new int[5 * 7 * 11];
        await Run(pool, () => Workers.For(5, i => Workers.For(7, j => Workers.For(11, k =>
            Interlocked.Increment(ref visits[(77 * i) + (11 * j) + k])))), Token);
        Assert.All(visits, count => Assert.Equal(1, count));
    }

    [Fact]
    public async Task Spare_threads_join_a_loop()
    {
        using var pool = new WorkerPool(3);
        using var meeting = new Barrier(3);
        await Run(pool, () => Workers.For(3, _ => Assert.True(meeting.SignalAndWait(Patience, Token))), Token);
    }

    [Fact]
    public async Task Jobs_and_their_loops_use_no_more_threads_than_the_pool_has()
    {
        using var pool = new WorkerPool(2);
        var seen = new ConcurrentDictionary<int, bool>();
        await Task.WhenAll(Enumerable.Range(0, 9).Select(_ => Run(pool, () => Workers.For(20, _ =>
        {
            seen[Environment.CurrentManagedThreadId] = true;
            Thread.Yield();
        }), Token)));
        Assert.InRange(seen.Count, 1, 2);
    }

    [Fact]
    public async Task A_failure_in_a_nested_loop_reaches_the_caller_and_the_pool_lives_on()
    {
        using var pool = new WorkerPool(3);
        var failure = new ComputationException("stalled");
        var job = Run(pool, () => Workers.For(4, i => Workers.For(9, j => _ = (i, j) == (2, 5) ? throw failure : 0)), Token);
        Assert.Same(failure, await Assert.ThrowsAsync<ComputationException>(() => job));
        Assert.Equal(42, await pool.RunAsync(() => 42, Token));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Cancelling_ends_a_job_at_its_next_loop_on_any_thread(int threads)
    {
        using var pool = new WorkerPool(threads);
        using var source = new CancellationTokenSource();
        var lateIterations = 0;
        var job = Run(pool, () => Workers.For(6, _ =>
        {
            source.Cancel();
            Workers.For(4, _ => Interlocked.Increment(ref lateIterations));
        }), source.Token);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => job);
        Assert.True(job.IsCanceled);
        Assert.Equal(0, lateIterations);
    }

    [Fact]
    public async Task A_sum_has_the_same_bits_on_a_pool_and_off_it()
    {
        using var pool = new WorkerPool(3);
        static double Sum() => Workers.SumChunks(1003, 10, (start, length) => Enumerable.Range(start, length).Sum(i => 1.0 / (i + 1)));
        Assert.Equal(Sum(), await pool.RunAsync(Sum, Token));
        Assert.Equal(Enumerable.Range(1, 1003).Sum(i => 1.0 / i), Sum(), 1e-12);
    }

    private static Task<bool> Run(WorkerPool pool, Action job, CancellationToken cancellation) => pool.RunAsync(
        () =>
        {
            job();
            return true;
        },
        cancellation);
}
