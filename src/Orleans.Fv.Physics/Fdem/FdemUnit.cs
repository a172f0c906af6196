using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>One frequency and a batch of sources on one mesh.</summary>
internal sealed class FdemUnit(Simulation simulation, TensorMesh mesh, FdemLink[] links, int firstValue, ModelSpace? space) : WorkUnit
{
    // The products with J or Jᵀ that one iteration of an inversion typically takes.
    private const int ProductsPerModel = 50;

    public FdemLink[] Links => links;

    public Source[] Sources { get; } = [.. links.DistinctBy(link => link.Datum.Source).Select(link => link.Source)];

    public double Frequency => links[0].Datum.Frequency;

    public ModelSpace? Space => space;

    public override string Name => FormattableString.Invariant(
        $"{Frequency:G6} Hz, {Sources[0].Name}{Sources.Length switch { 1 => "", 2 => $" and {Sources[1].Name}", var count => $" and {count - 1} more" }}");

    public override TensorMesh Mesh => mesh;

    public override int[] DataIndices { get; } =
        [.. links.SelectMany(link => new[] { firstValue + (2 * link.Row), firstValue + (2 * link.Row) + 1 })];

    public int ReceiverCount { get; } = links.DistinctBy(ReceiverOf).Count();

    public long FieldBytes => 2L * sizeof(double) * mesh.EdgeCount;

    /// <summary>Rows with the same key read the field in the same way, and share an adjoint field.</summary>
    public static (Vector3D At, int Axis, bool IsElectric) ReceiverOf(FdemLink link) =>
        (link.At, link.Datum.Component.Axis(), link.Datum.Component.IsElectric());

    public CellMaterials Paint() => CellMaterials.Paint(simulation.Earth, mesh);

    public EdgeSystem Assemble(CellMaterials materials) => new(mesh, new(
        2 * Math.PI * Frequency,
        materials.Conductivity,
        materials.Permeability?.Select(values => Array.ConvertAll(values, permeability => 1 / permeability)),
        materials.Permittivity));

    /// <summary>Whether the Jacobian's rows fit, and cost fewer solves than products without them would.</summary>
    public bool StoresRows(int parameters, long memoryLimit) =>
        ReceiverCount < ProductsPerModel * Sources.Length &&
            JacobianRows.BytesFor(DataIndices.Length, parameters) < 0.6 * memoryLimit - ModelBytes();

    /// <summary>The solves that the sensitivities at one model take.</summary>
    public int SensitivitySolves(int parameters, long memoryLimit) =>
        StoresRows(parameters, memoryLimit) ? ReceiverCount : ProductsPerModel * Sources.Length;

    public SystemSolver CreateSolver(EdgeSystem system, int parameters, long memoryLimit, SolverExperience experience) =>
        new(system, simulation.Solver, memoryLimit - HeldBytes(parameters, memoryLimit), experience);

    public override UnitForecast Forecast(long memoryLimit)
    {
        var parameters = space is null ? 0 : new ModelMap(space, mesh).Parameters.Length;
        using var solver = CreateSolver(Assemble(Paint()), parameters, memoryLimit, new());
        var (type, seconds, bytes) = solver.Forecast(
            Sources.Length + (space is null ? 0 : SensitivitySolves(parameters, memoryLimit)), willRoughen: space is not null);
        return new(type, Sources.Length, bytes + HeldBytes(parameters, memoryLimit), seconds);
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        new FdemSolution(this, model, previous as FdemSolution, memoryLimit);

    /// <summary>The materials and the mass matrix; when inverting also the fields, at this model and the one before.</summary>
    private long ModelBytes() => FieldBytes * (space is null ? 1 : 4 + (2 * Sources.Length));

    private long HeldBytes(int parameters, long memoryLimit) =>
        ModelBytes() +
            (space is not null && StoresRows(parameters, memoryLimit) ? JacobianRows.BytesFor(DataIndices.Length, parameters) : 0);
}
