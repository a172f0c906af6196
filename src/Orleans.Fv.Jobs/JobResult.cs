using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv;

/// <summary>What a finished job gives.</summary>
/// <param name="Data">The predicted values of all surveys, one survey after another.</param>
/// <param name="LargestMesh">The largest mesh that was solved on.</param>
/// <param name="Solves">How each system was solved.</param>
/// <param name="Warnings">What the user should know about the result.</param>
/// <param name="Seconds">The time that the job ran.</param>
public sealed record JobResult(
    ImmutableArray<double> Data, MeshSummary LargestMesh,
    ImmutableArray<SolveRecord> Solves, ImmutableArray<string> Warnings, double Seconds)
{
    /// <summary>The model and its history, after an inversion.</summary>
    public InversionResult? Inversion { get; init; }

    /// <summary>The chosen survey, after a design. A design has no data.</summary>
    public DesignResult? Design { get; init; }

    /// <summary>Those of each work unit, if a forward job asked for them.</summary>
    public ImmutableArray<FieldSet> Fields { get; init; } = [];

    /// <summary>The mesh that <see cref="LargestMesh"/> sums up.</summary>
    public Mesh? SolvedMesh { get; init; }

    /// <summary>
    /// For each of the <see cref="Data"/>, the geometric factor of the terrain in metres: a DC value times it is an apparent resistivity.
    /// Only a DC solve on a mesh draped over isotropic ground gives one. The others are NaN, and it is empty if all would be.
    /// </summary>
    public ImmutableArray<double> TerrainFactors { get; init; } = [];

    /// <summary>
    /// For each of the <see cref="Data"/>, the estimated size of its error from the mesh, the solver and the time transform. Both parts
    /// of a complex datum have the size of its complex error. Empty if the meshes were not checked.
    /// </summary>
    public ImmutableArray<double> ModellingErrors { get; init; } = [];

    /// <summary>What was done to meet the simulation's tolerance; null without one.</summary>
    public RefinementOutcome? Refinement { get; init; }
}

/// <summary>The fields of some sources at the centres of a mesh's cells.</summary>
/// <param name="Mesh">The mesh.</param>
/// <param name="Sources">Their names. In DC each is an electrode with one ampere; in MT, a plane wave of arbitrary strength.</param>
/// <param name="Frequency">In Hz; null for DC and for a transient.</param>
/// <param name="Values">
/// For DC the potential in V, by source and cell. Else E in V/m: all real parts by source, cell and component, then all imaginary ones.
/// </param>
public sealed record FieldSet(Mesh Mesh, ImmutableArray<string> Sources, double? Frequency, ImmutableArray<double> Values)
{
    /// <summary>For a transient, the time in seconds. The values are then E in V/m, by source, cell and component.</summary>
    public double? Time { get; init; }
}

/// <summary>What was done to meet a tolerance.</summary>
/// <param name="Tolerance">The part of each datum that its error was to be.</param>
/// <param name="Units">The work units that needed finer meshes.</param>
/// <param name="Cells">The size of the largest of those meshes.</param>
/// <param name="RanOutOfMemory">Whether some unit needed a mesh that the memory could not hold.</param>
public sealed record RefinementOutcome(double Tolerance, int Units, int Cells, bool RanOutOfMemory);

/// <summary>The kind and size of a mesh.</summary>
public sealed record MeshSummary(string Type, int Cells);

/// <summary>The outcome of an inversion.</summary>
/// <param name="Mesh">The model's mesh.</param>
/// <param name="Conductivity">The horizontal conductivity of every cell, in S/m.</param>
/// <param name="FreeCells">The cells that were free to change.</param>
/// <param name="Iterations">The starting model first, the returned model last.</param>
/// <param name="Stop">Why it ended.</param>
public sealed record InversionResult(
    Mesh Mesh, ImmutableArray<double> Conductivity, ImmutableArray<int> FreeCells,
    ImmutableArray<IterationRecord> Iterations, StopReason Stop)
{
    /// <summary>The vertical conductivity of every cell, if that was inverted for; else empty.</summary>
    public ImmutableArray<double> VerticalConductivity { get; init; } = [];

    /// <summary>
    /// For each free cell, the norm of the data's change, in standard deviations, for a unit change of ln σ in one cubic metre.
    /// Empty without an appraisal.
    /// </summary>
    public ImmutableArray<double> Sensitivity { get; init; } = [];

    /// <summary>For each free cell, from 0 where the data determine its surroundings to 1 where they say nothing. Or empty.</summary>
    public ImmutableArray<double> DoiIndex { get; init; } = [];

    /// <summary>The chargeability of every cell, from 0 to 1, if that was inverted for; else empty.</summary>
    public ImmutableArray<double> Chargeability { get; init; } = [];

    /// <summary>The phase of every cell's conductivity in mrad, if complex resistivities were inverted; else empty.</summary>
    public ImmutableArray<double> Phase { get; init; } = [];

    /// <summary>
    /// The <see cref="Sensitivity"/> of the ip surveys to the chargeability or the phase, if they follow an inversion for the resistivity.
    /// An inductive survey has it for a chargeability that was freed. Else empty: that of ip surveys alone is
    /// <see cref="Sensitivity"/> itself.
    /// </summary>
    public ImmutableArray<double> IpSensitivity { get; init; } = [];

    /// <summary>The <see cref="DoiIndex"/> that goes with <see cref="IpSensitivity"/>.</summary>
    public ImmutableArray<double> IpDoiIndex { get; init; } = [];

    /// <summary>The misfit of all surveys. It differs from the last iteration's where ip surveys were fitted after the others.</summary>
    public double Rms { get => field > 0 ? field : Iterations[^1].Rms; init; }

    /// <summary>The resistivity in Ωm that was found for a <see cref="UniformStart"/>; else null.</summary>
    public double? StartResistivity { get; init; }

    /// <summary>The model of each epoch, if there are several. <see cref="Conductivity"/> is then that of the first.</summary>
    public ImmutableArray<EpochModel> Epochs { get; init; } = [];

    /// <summary>What was found besides the ground.</summary>
    public ImmutableArray<FoundNuisance> Nuisances { get; init; } = [];
}

/// <summary>The ground at one time.</summary>
/// <param name="Name">The <see cref="Survey.Epoch"/>.</param>
/// <param name="Conductivity">The horizontal conductivity of every cell, in S/m.</param>
/// <param name="VerticalConductivity">The vertical one, if that was inverted for; else empty.</param>
public sealed record EpochModel(string Name, ImmutableArray<double> Conductivity, ImmutableArray<double> VerticalConductivity)
{
    /// <inheritdoc cref="InversionResult.Chargeability"/>
    public ImmutableArray<double> Chargeability { get; init; } = [];

    /// <inheritdoc cref="InversionResult.Phase"/>
    public ImmutableArray<double> Phase { get; init; } = [];
}

/// <summary>The value that an inversion has found for a number that is no part of the ground.</summary>
public sealed record FoundNuisance(Nuisance Nuisance, double Value);

/// <summary>How far a job has come.</summary>
/// <param name="Activity">What is being done, such as "solving" or "sensitivities".</param>
/// <param name="UnitsDone">The units that have finished this activity.</param>
/// <param name="UnitCount">The units of the job.</param>
/// <param name="Iterations">The finished iterations of an inversion.</param>
public sealed record JobProgress(string Activity, int UnitsDone, int UnitCount, ImmutableArray<IterationRecord> Iterations)
{
    /// <summary>How an activity begins that says why nothing is being done.</summary>
    internal const string Waiting = "waiting";

    /// <summary>The part of this activity that is done, from 0 to 1. Each unit counts by its forecast time.</summary>
    public double ShareDone { get; init; }

    /// <summary>An estimate of the time until the last solve or iteration ends; null while there is none.</summary>
    public double? SecondsLeft { get; init; }
}
