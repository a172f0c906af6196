using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Cluster;

/// <summary>What one run of a job works with, whatever the kind of job.</summary>
internal sealed class RunContext(UnitFleet fleet, JobArchive archive, ProgressBoard board, Stopwatch clock)
{
    public UnitFleet Fleet => fleet;

    public JobArchive Archive => archive;

    public ProgressBoard Board => board;

    public SolveLog Log { get; } = new();

    /// <summary>The time that earlier runs of the job took.</summary>
    public double EarlierSeconds { get; set; }

    public double Seconds => EarlierSeconds + clock.Elapsed.TotalSeconds;

    public JobResult Result(double[] data, params ImmutableArray<string> warnings)
    {
        var largest = fleet.Plan.Units.MaxBy(unit => unit.Mesh.CellCount)!.Mesh;
        return new(
            ImmutableCollectionsMarshal.AsImmutableArray(data),
            new(largest.Kind, largest.CellCount),
            [.. Log.ToArray()],
            [.. fleet.Plan.Warnings, .. archive.Warnings, .. warnings],
            Seconds);
    }
}
