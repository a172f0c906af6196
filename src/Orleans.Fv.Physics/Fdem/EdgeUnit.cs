using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A unit that solves Maxwell's equations at one frequency on one mesh, and what that takes.</summary>
internal abstract class EdgeUnit(Simulation simulation, Mesh mesh, double frequency, ModelSpace? space) : WorkUnit
{
    // The products with J or Jᵀ that one Gauss-Newton step typically takes.
    private const int ProductsPerModel = 50;

    public Simulation Simulation => simulation;

    public override Mesh Mesh => mesh;

    public double Frequency => frequency;

    public ModelSpace? Space => space;

    public long FieldBytes =>
        2L * sizeof(double) * mesh.EdgeCount * Scheme switch { EdgeScheme.Lebedev => 12, EdgeScheme.Potentials => 4, _ => 3 } / 3;

    /// <summary>
    /// The memory besides the solver's and the rows', in fields: the materials, and the fields of this model and the one before.
    /// </summary>
    protected abstract int FieldsHeld { get; }

    protected virtual EdgeScheme Scheme => EdgeScheme.Yee;

    /// <summary>Paints the starting model on the mesh.</summary>
    public IEdgeScheme Discretise() =>
        Scheme == EdgeScheme.Potentials ? new GaugeScheme(simulation, (TensorMesh)mesh, frequency)
        : Scheme == EdgeScheme.Lebedev ? new LebedevScheme(simulation.Earth, (TensorMesh)mesh, frequency)
        : mesh is TensorMesh tensor && !simulation.Earth.IsTilted() ? new YeeScheme(simulation.Earth, tensor, frequency)
        : new AssembledScheme(simulation.Earth, mesh, frequency);

    /// <summary>Whether the Jacobian's rows are wanted, fit, and cost fewer solves than products without them would.</summary>
    public bool StoresRows(int parameters, long memoryLimit) =>
        space is { NeedsGradientsOnly: false } && (space.NeedsEachRow || ReceiverCount < ProductsPerModel * SourceCount) &&
            JacobianRows.BytesFor(DataIndices.Length, parameters) < (0.6 * memoryLimit) - (FieldsHeld * FieldBytes);

    /// <summary>The solves that the sensitivities at one model take.</summary>
    public int SensitivitySolves(int parameters, long memoryLimit) =>
        space is null ? 0
        : StoresRows(parameters, memoryLimit) ? ReceiverCount
        : (space.NeedsGradientsOnly ? 1 : ProductsPerModel) * SourceCount;

    public SystemSolver CreateSolver(LinearSystem system, int parameters, long memoryLimit, SolverExperience experience) =>
        new(system, simulation.Solver, memoryLimit - HeldBytes(parameters, memoryLimit), experience);

    public override UnitForecast Forecast(long memoryLimit)
    {
        var parameters = space is null ? 0 : new ModelMap(space, mesh).Parameters.Length;
        using var solver = CreateSolver(Discretise().Assemble(null, null).System, parameters, memoryLimit, new());
        var (type, seconds, bytes) =
            solver.Forecast(SourceCount + SensitivitySolves(parameters, memoryLimit), willRoughen: space is not null);
        return new(type, SourceCount, bytes + HeldBytes(parameters, memoryLimit), seconds);
    }

    private long HeldBytes(int parameters, long memoryLimit) =>
        (FieldsHeld * FieldBytes) + (StoresRows(parameters, memoryLimit) ? JacobianRows.BytesFor(DataIndices.Length, parameters) : 0);
}
