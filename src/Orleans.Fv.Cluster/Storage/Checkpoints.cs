using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster;

/// <summary>The forward units that finished since the checkpoint before, and the time that the job had run by then.</summary>
internal sealed record ForwardCheckpoint(FinishedUnit[] Units, double Seconds);

/// <summary>A unit's answer. Its indices tell whether a later release still splits the job in the same way.</summary>
internal sealed record FinishedUnit(int Unit, int[] DataIndices, double[] Data, SolveRecord[] Solves)
{
    /// <summary>Its <see cref="UnitSolution.TerrainData"/>. Empty if it has none, and in format 1.</summary>
    public double[] TerrainData { get; init; } = [];
}

/// <summary>An inversion after an iteration.</summary>
/// <param name="ModelCells">Those of the state's model, since a later release may design another mesh. Null in format 1.</param>
/// <param name="State">All that the optimiser needs to go on.</param>
/// <param name="Solves">The solves so far.</param>
/// <param name="Seconds">The time that the job had run.</param>
internal sealed record InversionCheckpoint(ModelCells? ModelCells, OptimiserState State, SolveRecord[] Solves, double Seconds)
{
    /// <summary>What format 1 has in place of the cells: their <see cref="StateCodec.Format1Fingerprint"/>.</summary>
    public string? Cells { get; init; }

    /// <summary>The <see cref="TerrainVector.Values"/>, since a run that resumes after its last iteration predicts nothing.</summary>
    public double[] TerrainData { get; init; } = [];

    /// <summary>The one that took the steps. Format 1 does not say, but only L-BFGS leaves a memory.</summary>
    public Optimiser Optimiser
    {
        get => field != Optimiser.Auto || State.Iterations.Length < 2 ? field
            : State.Memory is null ? Optimiser.GaussNewton : Optimiser.Lbfgs;
        init;
    }

    /// <summary>Null unless the job asks for a uniform start.</summary>
    public FoundStart? Start { get; init; }

    /// <summary>Whether <see cref="State"/> is that of the ip surveys.</summary>
    public bool IsOfPolarisation { get; init; }

    /// <summary>In that case, the last state of the other surveys, if there are any.</summary>
    public OptimiserState? Resistivity { get; init; }

    public InversionState Stages() => IsOfPolarisation ? new(Resistivity, State) : new(State, null);

    /// <summary>The job with the ground, the mesh and the optimiser that it was begun with, whatever would be chosen now.</summary>
    public PlanInput InputFor(InversionJob job) => new(
        StartSearch.Planned(Optimiser == Optimiser.Auto ? job : job with { Settings = job.Settings with { Optimiser = Optimiser } }, Start),
        ModelCells?.Mesh ?? Format1Meshes.Design(job.Simulation, job.Region));

    /// <summary>Makes sure that the stored numbers stand for the parameters of a space planned from <see cref="InputFor"/>.</summary>
    /// <exception cref="InputException">They do not.</exception>
    public void CheckAgainst(ModelSpace space, StateCodec codec)
    {
        const string Remedy = "Finish it with the release that began it, or use --restart.";
        if (ModelCells is null && Cells != codec.Format1Fingerprint(ModelCells.Of(space)))
        {
            throw new InputException($"The stored inversion does not hold its mesh, and the one rebuilt for it is not the same. {Remedy}");
        }

        if (ModelCells is not null && !ModelCells.FreeCells.AsSpan().SequenceEqual(space.FreeCells))
        {
            throw new InputException(
                $"The stored inversion has {ModelCells.FreeCells.Length} free cells, and they are not the {space.FreeCells.Length} " +
                $"that this release finds on its mesh. {Remedy}");
        }
    }
}

/// <summary>What the numbers of a model stand for.</summary>
internal sealed record ModelCells(Mesh Mesh, int[] FreeCells)
{
    public static ModelCells Of(ModelSpace space) => new(space.Mesh, space.FreeCells);
}
