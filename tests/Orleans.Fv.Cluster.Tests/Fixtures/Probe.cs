using System.Collections.Concurrent;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>Watches and disturbs the units of one toy survey, on whatever silo of this process they run.</summary>
internal sealed class Probe
{
    private static readonly ConcurrentDictionary<string, Probe> All = new();

    private readonly Lock gate = new();

    public Probe() => All[Name] = this;

    public string Name { get; } = Guid.NewGuid().ToString();

    /// <summary>Called with the unit's index at the start of each solve.</summary>
    public Action<int>? BeforeSolve { get; set; }

    /// <summary>Called with the unit's index at the start of each Jᵀ·w of a <see cref="CombSurvey"/>.</summary>
    public Action<int>? BeforeProduct { get; set; }

    public ConcurrentQueue<(int Unit, WorkerPool? Pool, bool HadPrevious)> Solves { get; } = new();

    public long LiveBytes { get; private set; }

    public long PeakBytes { get; private set; }

    public static Probe Named(string name) => All[name];

    /// <summary>Stands for a long solve, which ends only when its run is stopped.</summary>
    public static void Hang()
    {
        Workers.Cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(1));
        Workers.Cancellation.ThrowIfCancellationRequested();
    }

    public void Hold(long bytes)
    {
        lock (gate)
        {
            PeakBytes = Math.Max(PeakBytes, LiveBytes += bytes);
        }
    }
}
