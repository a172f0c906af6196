using System.Collections.Immutable;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Jobs;

/// <summary>The end of an inversion, or of a stage of it.</summary>
/// <param name="Result">What it found.</param>
/// <param name="Model">The conductivity of that, as parameters.</param>
/// <param name="Predicted">The data of the job's surveys.</param>
internal sealed record InversionOutcome(InversionResult Result, double[] Model, double[] Predicted)
{
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>The modelling errors of the data; empty unless those were solved accurately.</summary>
    public ImmutableArray<double> Errors { get; init; } = [];

    /// <summary>The values that the conductivity was fitted to.</summary>
    public int FittedCount { get; init; }
}

/// <summary>How far each stage has come. One that has not begun, or that the job lacks, is null.</summary>
internal sealed record InversionState(OptimiserState? Resistivity, OptimiserState? Polarisation)
{
    public ImmutableArray<IterationRecord> Iterations =>
        [.. Resistivity?.Iterations ?? [], .. (Polarisation?.Iterations ?? []).Select(one => one with { IsOfPolarisation = true })];
}
