using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Surveys over an earth model, and how their data are to be computed.</summary>
public sealed record Simulation(EarthModel Earth, ImmutableArray<Survey> Surveys)
{
    /// <summary>A mesh that is used as it is. Without one, that of the model's grid serves, or meshes are designed.</summary>
    public Mesh? Mesh { get; init; }

    /// <summary>How fine the designed meshes are.</summary>
    public Accuracy Accuracy { get; init; }

    /// <summary>How the linear systems are solved.</summary>
    public SolverType Solver { get; init; }
}

/// <summary>The trade between time and error in a designed mesh.</summary>
public enum Accuracy
{
    /// <summary>Aims at errors of about 1 %.</summary>
    Normal = 0,

    /// <summary>For a first look: errors of a few per cent.</summary>
    Coarse = 1,

    /// <summary>About half the error of <see cref="Normal"/>.</summary>
    Fine = 2,
}

/// <summary>The cells that an inversion may change. Air never does.</summary>
public sealed record FreeRegion
{
    /// <summary>Only cells with their centre in this box change.</summary>
    public Box Box { get; init; } = Box.All;

    /// <summary>For each cell of the given mesh, whether it may change. Empty means that all may.</summary>
    public ImmutableArray<bool> Mask { get; init; } = [];
}
