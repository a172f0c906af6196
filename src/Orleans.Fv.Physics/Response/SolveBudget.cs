using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Shares out an experiment's memory among its fields, its solver and its rows of the Jacobian.</summary>
internal sealed class SolveBudget
{
    // The products with J or Jᵀ that one Gauss-Newton step typically takes.
    public const int ProductsInAStep = 60;

    // Rows that come from adjoint solves lie beside the solver, and leave it the rest.
    private const double MostShareOfRows = 0.6;

    // The painted model and a system's coefficients, for each cell. A complex conductivity takes as much again.
    private const int MaterialBytes = 50;

    // Each cell of a chargeable grid may have a dispersion of its own.
    private const int DispersionBytes = 200;

    // In fields: the derivative and the scratch of its products; and the known field of plane waves with its scratch.
    private const int SensitivityFields = 3;
    private const int WaveFields = 3;

    // For each entry of a field: a pass of the forms over it, and the making of a row or a product from two fields. Then for each
    // byte of stored rows in a product.
    private const double PassSeconds = 1.5e-10;
    private const double ScatteringSeconds = 5e-9;
    private const double RowByteSeconds = 5e-11;

    private readonly LinearExperiment experiment;
    private readonly IScheme scheme;
    private readonly LinearSystem system;
    private readonly long memoryLimit;
    private readonly long materialBytes;
    private readonly long workingBytes;
    private readonly long rowBytes;

    public SolveBudget(LinearExperiment experiment, IScheme scheme, LinearSystem system, ModelMap? map, long memoryLimit)
    {
        (this.experiment, this.scheme, this.system, this.memoryLimit) = (experiment, scheme, system, memoryLimit);
        var (arrangement, fieldBytes) = (experiment.Arrangement, sizeof(double) * (long)system.Length);
        var parts = arrangement.Stages > 0 ? 2 : 1;
        materialBytes = Math.Max(fieldBytes, (long)MaterialBytes * arrangement.Domain.Mesh.CellCount) * parts;
        materialBytes += parts > 1 && arrangement.Domain.Earth.Grid is { Chargeability.IsEmpty: false }
            ? (long)DispersionBytes * arrangement.Domain.Mesh.CellCount
            : 0;
        workingBytes = arrangement.Sources[0] is PlaneWave ? WaveFields * fieldBytes : 0;
        if (arrangement.Space is not { } space)
        {
            // Those of the model before stay until this one is solved.
            KeptBytes = experiment.StartsWarm ? arrangement.ReadingsOfSource.Count * fieldBytes : 0;
            workingBytes += 2 * KeptBytes;
            return;
        }

        var rows = experiment.Rule.Count * (system.IsComplex ? 2 : 1);
        var products = space.NeedsGradientsOnly ? 1 : ProductsInAStep;
        rowBytes = JacobianRows.BytesFor(rows, map!.ParameterCount);
        if (scheme is IReciprocalScheme reciprocal)
        {
            // Rows take long to make, but multiply faster than the fields when there are few data or few parameters.
            var costs = reciprocal.Costs(arrangement.Pairs, space.Components);
            var byRows = rows * (costs.RowPasses + (2.0 * ProductsInAStep * map.ParameterCount / system.Length));
            (workingBytes, KeptBytes) = (costs.Bytes, costs.Bytes);
            StoresRows = !space.NeedsEachRow && byRows < ProductsInAStep * costs.ProductPasses && workingBytes + rowBytes <= memoryLimit;
            ProductSeconds = PassSeconds * system.Length *
                (space.NeedsEachRow ? rows * costs.RowPasses : StoresRows ? byRows : products * costs.ProductPasses);
            return;
        }

        // The fields of this model and the one before, and the adjoint fields of a gradient likewise.
        var ofOneModel = experiment.SourceCount * (space.NeedsGradientsOnly ? 2 : 1);
        var ofDerivatives = SensitivityFields + (parts == 1 ? 0 : arrangement.Blocks);
        workingBytes += (ofDerivatives + (2 * ofOneModel)) * fieldBytes;
        var rowsSaveSolves = experiment.ReceiverCount < ProductsInAStep * experiment.SourceCount;
        StoresRows = !space.NeedsGradientsOnly && (space.NeedsEachRow || rowsSaveSolves) &&
            rowBytes < (MostShareOfRows * memoryLimit) - materialBytes - workingBytes;
        SensitivitySolves = StoresRows ? experiment.ReceiverCount : products * experiment.SourceCount;
        ProductSeconds = (ScatteringSeconds * system.Length * (StoresRows ? rows : SensitivitySolves)) +
            (StoresRows ? RowByteSeconds * rowBytes * (space.NeedsEachRow ? rows : products) : 0);
        KeptBytes = (materialBytes / 4) + (StoresRows ? rowBytes : (ofOneModel + ofDerivatives) * fieldBytes);
    }

    public LinearSystem System => system;

    /// <summary>Whether the Jacobian's rows are wanted, fit, and cost less than products without them would.</summary>
    public bool StoresRows { get; }

    /// <summary>The solves that the sensitivities at one model take.</summary>
    public int SensitivitySolves { get; }

    /// <summary>The time that they take besides those solves.</summary>
    public double ProductSeconds { get; }

    /// <summary>What the sensitivities keep once the solver is freed.</summary>
    public long KeptBytes { get; }

    private long RowsBesideSolver => StoresRows && SensitivitySolves > 0 ? rowBytes : 0;

    public long PeakBytes(long solverBytes) =>
        materialBytes + workingBytes + Math.Max(solverBytes + RowsBesideSolver, StoresRows ? rowBytes : 0);

    public SystemSolver CreateSolver(SolverExperience experience) => new(
        system, experiment.Arrangement.Domain.Simulation.Solver, memoryLimit - materialBytes - workingBytes - RowsBesideSolver, experience);

    /// <summary>The keeper of the fields, for a scheme that takes its sensitivities from them alone.</summary>
    /// <exception cref="ComputationException">They do not fit.</exception>
    public IFieldForms? CreateForms(ConductivityChange change) => scheme is not IReciprocalScheme reciprocal ? null
        : workingBytes < memoryLimit ? reciprocal.Forms(experiment.Arrangement.Pairs, change)
        : throw new ComputationException(
            Invariant($"The fields of {experiment.Arrangement.Sources.Length} electrodes need {workingBytes / 1e9:G3} GB ") +
            Invariant($"where {memoryLimit / 1e9:G3} GB are allowed. Raise --memory, or use a coarser mesh."));
}
