using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Orleans.Fv.Physics;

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
        UnitWithFields[] fields = [.. fleet.Plan.Units.OfType<UnitWithFields>()];
        return new(
            ImmutableCollectionsMarshal.AsImmutableArray(fields is [var first, ..] ? data[..first.First] : data),
            new(largest.Kind, largest.CellCount),
            [.. Log.ToArray()],
            [.. fleet.Plan.Warnings, .. archive.Warnings, .. warnings],
            Seconds)
        {
            SolvedMesh = largest,
            Fields = [.. fields.Select(unit => new FieldSet(
                unit.Fields.Mesh, [.. unit.Fields.Sources], unit.Fields.Frequency, [.. data.AsSpan(unit.First, (int)unit.Fields.Count)]))],
        };
    }
}
