using System.Diagnostics;

namespace Orleans.Fv.Benchmarks;

/// <summary>Waits that are right in sum, although a thread sleeps only for whole milliseconds.</summary>
internal static class Pause
{
    private const double Tick = 1e-3;

    [ThreadStatic]
    private static double owed;

    public static void For(double seconds)
    {
        if ((owed += seconds) >= Tick)
        {
            // A thread that is woken late gets no more than a tick back.
            var began = Stopwatch.GetTimestamp();
            Thread.Sleep(TimeSpan.FromSeconds(owed));
            owed = Math.Max(-Tick, owed - Stopwatch.GetElapsedTime(began).TotalSeconds);
        }
    }
}
