namespace Orleans.Fv.Numerics;

/// <summary>
/// A process's budget of dedicated threads. Queued jobs come first; a thread that finds none joins the
/// <see cref="Workers.For"/> loops of the running jobs, so spare threads end up inside a solve.
/// </summary>
internal sealed class WorkerPool : IDisposable
{
    // A solve opens its next loop within microseconds, and waking a sleeping thread takes longer than that.
    private const int SpinsBeforeSleep = 2000;

    private readonly object gate = new();
    private readonly Queue<Action> jobs = new();
    private readonly List<ParallelLoop> loops = [];
    private volatile int announcements;
    private int sleepers;
    private bool disposed;

    public WorkerPool(int threadCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threadCount, 1);
        ThreadCount = threadCount;
        for (var i = 0; i < threadCount; i++)
        {
            new Thread(Work) { IsBackground = true, Name = $"fv worker {i}" }.Start();
        }
    }

    public int ThreadCount { get; }

    /// <summary>Queues a job. Cancelling the token ends it at its next parallel loop.</summary>
    public Task<T> RunAsync<T>(Func<T> job, CancellationToken cancellation = default)
    {
        var completion = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            jobs.Enqueue(() => Run(job, completion, cancellation));
            Announce();
        }

        return completion.Task;
    }

    /// <summary>Lets the threads end once the queued jobs are done.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            Announce();
        }
    }

    internal void Share(ParallelLoop loop)
    {
        lock (gate)
        {
            loops.Add(loop);
            Announce();
        }

        loop.Work();
        lock (gate)
        {
            loops.Remove(loop);
        }

        loop.Finish(whileWaiting: HelpWithNestedLoop);

        bool HelpWithNestedLoop()
        {
            ParallelLoop? nested;
            lock (gate)
            {
                nested = loops.Find(other => other.HasWork && other.IsNestedIn(loop));
            }

            nested?.Work();
            return nested is not null;
        }
    }

    private static void Run<T>(Func<T> job, TaskCompletionSource<T> completion, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            Workers.Cancellation = cancellation;
            completion.SetResult(job());
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            completion.SetCanceled(cancellation);
        }
        catch (Exception error)
        {
            completion.SetException(error);
        }
    }

    private void Announce()
    {
        announcements++;
        if (sleepers > 0)
        {
            Monitor.PulseAll(gate);
        }
    }

    private void Work()
    {
        Workers.Pool = this;
        while (RunNextTask())
        {
        }
    }

    private bool RunNextTask()
    {
        int seen;
        Action? task;
        lock (gate)
        {
            seen = announcements;
            if (!jobs.TryDequeue(out task) && loops.Find(loop => loop.HasWork) is { } open)
            {
                task = open.Work;
            }

            if (task is null && disposed)
            {
                return false;
            }
        }

        if (task is null)
        {
            AwaitAnnouncementAfter(seen);
        }
        else
        {
            task();
        }

        return true;
    }

    private void AwaitAnnouncementAfter(int seen)
    {
        for (var spin = 0; spin < SpinsBeforeSleep && announcements == seen; spin++)
        {
            Thread.SpinWait(2);
        }

        lock (gate)
        {
            while (announcements == seen)
            {
                sleepers++;
                Monitor.Wait(gate);
                sleepers--;
            }
        }
    }
}
