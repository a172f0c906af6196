using System.Collections.Immutable;
using System.Diagnostics;

namespace Orleans.Fv.Cluster;

/// <summary>What one run of a job works with, whatever the kind of job.</summary>
internal sealed class RunContext(DividedFleet fleet, JobArchive archive, ProgressBoard board, Stopwatch clock)
{
    /// <summary>That of the undivided plan.</summary>
    public UnitFleet Fleet => fleet.Whole;

    public DividedFleet Pieces => fleet;

    public JobArchive Archive => archive;

    public ProgressBoard Board => board;

    public SolveLog Log { get; } = new();

    public TerrainVector Terrain { get; } = new(fleet.Whole.Plan.SurveyValueCount);

    /// <summary>The time that earlier runs of the job took.</summary>
    public double EarlierSeconds { get; set; }

    public double Seconds => EarlierSeconds + clock.Elapsed.TotalSeconds;

    public JobResult Result(double[] data, params ImmutableArray<string> warnings) =>
        fleet.Whole.Plan.Result(data, Terrain.Values, Log.ToArray(), [.. archive.Warnings, .. warnings], Seconds);
}
