using System.Runtime.ExceptionServices;

namespace Orleans.Fv.Numerics;

/// <summary>One loop whose iterations any number of threads claim, in order, one at a time.</summary>
internal sealed class ParallelLoop(int count, Action<int> body, CancellationToken cancellation)
{
    [ThreadStatic]
    private static ParallelLoop? running;

    private readonly ParallelLoop? parent = running;
    private int claimed;
    private int finished;
    private ExceptionDispatchInfo? failure;

    public bool HasWork => Volatile.Read(ref claimed) < count;

    public bool IsNestedIn(ParallelLoop other) => parent is not null && (parent == other || parent.IsNestedIn(other));

    public void Work()
    {
        var (outerLoop, outerCancellation) = (running, Workers.Cancellation);
        (running, Workers.Cancellation) = (this, cancellation);
        for (int index; (index = Interlocked.Increment(ref claimed) - 1) < count; Interlocked.Increment(ref finished))
        {
            try
            {
                if (failure is null)
                {
                    body(index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        (running, Workers.Cancellation) = (outerLoop, outerCancellation);
    }

    /// <summary>Waits for the iterations that other threads hold, then throws the first failure, if any.</summary>
    /// <param name="whileWaiting">Does other work and says whether there was any.</param>
    public void Finish(Func<bool> whileWaiting)
    {
        var wait = default(SpinWait);
        while (Volatile.Read(ref finished) < count)
        {
            if (whileWaiting())
            {
                wait.Reset();
            }
            else
            {
                wait.SpinOnce(sleep1Threshold: 5000);
            }
        }

        failure?.Throw();
    }
}
