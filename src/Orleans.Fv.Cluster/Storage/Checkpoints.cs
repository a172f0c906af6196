using Orleans.Fv.Inversion;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster;

/// <summary>The forward units that finished since the checkpoint before, and the time that the job had run by then.</summary>
internal sealed record ForwardCheckpoint(FinishedUnit[] Units, double Seconds);

/// <summary>A unit's answer. Its indices tell whether a later release still splits the job in the same way.</summary>
internal sealed record FinishedUnit(int Unit, int[] DataIndices, double[] Data, SolveRecord[] Solves);

/// <summary>An inversion after an iteration.</summary>
/// <param name="Cells">The fingerprint of the <see cref="ModelCells"/>, since a later release may design another mesh.</param>
/// <param name="State">All that the optimiser needs to go on.</param>
/// <param name="Solves">The solves so far.</param>
/// <param name="Seconds">The time that the job had run.</param>
internal sealed record InversionCheckpoint(string Cells, OptimiserState State, SolveRecord[] Solves, double Seconds);

/// <summary>What the numbers of a model stand for.</summary>
internal sealed record ModelCells(Meshes.Mesh Mesh, int[] FreeCells);
