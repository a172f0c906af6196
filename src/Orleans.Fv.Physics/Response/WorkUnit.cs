using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// One frequency, or the DC problem, with a batch of sources. A unit is a light description that any silo derives
/// from the job alone; the heavy state is in its <see cref="UnitSolution"/>.
/// </summary>
internal abstract class WorkUnit
{
    /// <summary>What the unit is, for a person: "0.25 Hz, tx1 to tx9".</summary>
    public abstract string Name { get; }

    public abstract Mesh Mesh { get; }

    /// <summary>Where each of the unit's values stands in the simulation's data vector. No two units share one.</summary>
    public abstract int[] DataIndices { get; }

    /// <summary>The solves that a gradient takes.</summary>
    public virtual int SourceCount => 1;

    /// <summary>The further solves that the whole Jacobian takes.</summary>
    public virtual int ReceiverCount => 0;

    /// <summary>The only parameters that it reads and that its data depend on; null for all. Finding them may take a while.</summary>
    public virtual IndexRuns? Seen => null;

    /// <summary>How a forward run can give the unit's fields as well; null if it cannot.</summary>
    public virtual FieldPlan? Fields => null;

    /// <summary>One that cannot be divided repeats all of it.</summary>
    public virtual Work Work => new((double)Mesh.CellCount * SourceCount, (double)Mesh.CellCount * SourceCount);

    /// <summary>The units that do its solves: itself, unless it derives its data from those of others.</summary>
    public virtual IEnumerable<WorkUnit> Innermost => [this];

    /// <summary>The same data on coarser or finer meshes, without sensitivities. One that has no mesh to err by stays as it is.</summary>
    public virtual WorkUnit At(MeshGrade grade) => this;

    /// <summary>At most so many pieces. Those that need a joint put their values in the slots from some place on.</summary>
    public virtual Division Divide(int count, int firstSlot) => new([this]);

    /// <summary>What solving will take when the unit may use so many bytes. Solves nothing, but may paint the mesh.</summary>
    public abstract UnitForecast Forecast(long memoryLimit);

    /// <summary>Assembles and solves. Call it on a worker thread, so that its loops find the spare threads.</summary>
    /// <param name="model">A vector of the <see cref="ModelSpace"/>, or null in a forward run, which keeps no fields.</param>
    /// <param name="previous">This unit's solution for another model, to start from. It stays valid, and the caller's to dispose.</param>
    /// <param name="memoryLimit">The bytes that the unit may use, for the solve and later for its sensitivities.</param>
    /// <exception cref="ComputationException">No solver converged, or none fits the memory.</exception>
    public abstract UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit);

    /// <summary>The same, but its data and its first gradient may err by a few per cent of their change since the previous.</summary>
    public virtual UnitSolution Draft(double[] model, UnitSolution? previous, long memoryLimit) => Solve(model, previous, memoryLimit);
}

/// <summary>The expected cost of a unit.</summary>
/// <param name="Solver">The solver that will be tried first.</param>
/// <param name="RightHandSides">How many systems one evaluation of the data solves.</param>
/// <param name="PeakBytes">The most memory in use at a time, sensitivities included when inverting.</param>
/// <param name="Seconds">The time on one core of the reference machine. In an inversion, for one model with its sensitivities.</param>
internal sealed record UnitForecast(SolverType Solver, int RightHandSides, long PeakBytes, double Seconds)
{
    /// <summary>The part of the time that all frequencies of an arrangement share.</summary>
    public double SetupSeconds { get; init; }

    /// <summary>The memory that stays in use between an inversion's questions.</summary>
    public long KeptBytes { get; init; }
}
