using System.Collections.Immutable;
using System.Diagnostics;

namespace Orleans.Fv.Cluster;

/// <summary>What one run of a job works with, whatever the kind of job.</summary>
internal sealed class RunContext(UnitFleet fleet, JobArchive archive, ProgressBoard board, Stopwatch clock)
{
    public UnitFleet Fleet => fleet;

    public JobArchive Archive => archive;

    public ProgressBoard Board => board;

    public SolveLog Log { get; } = new();

    public TerrainVector Terrain { get; } = new(fleet.Plan.SurveyValueCount);

    /// <summary>The time that earlier runs of the job took.</summary>
    public double EarlierSeconds { get; set; }

    public double Seconds => EarlierSeconds + clock.Elapsed.TotalSeconds;

    public JobResult Result(double[] data, params ImmutableArray<string> warnings) =>
        fleet.Plan.Result(data, Terrain.Values, Log.ToArray(), [.. archive.Warnings, .. warnings], Seconds);
}
