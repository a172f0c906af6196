using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>One system of an arrangement, whose solution gives some values. Like its unit, it is a light description.</summary>
internal abstract record Experiment(Arrangement Arrangement, double Frequency)
{
    public Precision Precision { get; init; } = Precision.Usual;

    /// <summary>The solves that a gradient takes.</summary>
    public int SourceCount => Arrangement.IsReciprocal ? 1 : Arrangement.ReadingsOfSource.Count;

    /// <summary>The further solves that the whole Jacobian takes.</summary>
    public virtual int ReceiverCount => 0;

    /// <summary>The real numbers of one of its values: 2 if it is complex.</summary>
    public abstract int Width { get; }

    /// <summary>Those of all its values.</summary>
    public abstract int RealCount { get; }

    protected double PaintingSeconds =>
        (1 + Arrangement.Stages) * Arrangement.Discretisation.CellSeconds.Setup * Arrangement.Domain.Mesh.CellCount;

    protected double AssemblySeconds => Arrangement.Discretisation.CellSeconds.Assembly * Arrangement.Domain.Mesh.CellCount;

    /// <summary>What solving will take, and the bytes that it keeps once its solver is freed.</summary>
    public abstract (UnitForecast Forecast, long KeptBytes) Forecast(long memoryLimit);

    public abstract Findings Solve(Trial trial);

    /// <summary>The readings whose solves a value needs.</summary>
    public abstract IEnumerable<int> ReadingsOf(int value);

    /// <summary>The experiment for some of its values.</summary>
    public abstract Experiment Only(int[] values);
}

/// <summary>When the iterations of an experiment may stop.</summary>
/// <param name="Fields">For the sources, and for the products with J.</param>
/// <param name="Gradient">For the one adjoint field of a source, where the optimiser needs no other.</param>
/// <param name="Rows">For the adjoint fields of the receivers, and for those of an appraisal after gradients.</param>
internal sealed record Precision(Tolerance Fields, Tolerance Gradient, Tolerance Rows)
{
    public static Precision Usual { get; } = new(Tolerance.Data, Tolerance.Data, Tolerance.Sensitivity);

    public Tolerance Products { get; init; } = Fields;

    /// <summary>For the uniform medium, whose iterations watch no readings.</summary>
    public Tolerance Calibration { get; init; } = Fields;

    /// <summary>The part of a stored row's absolute sum that may be dropped with its faintest entries.</summary>
    public double Negligible { get; init; }

    public static Precision Throughout(Tolerance tolerance) => new(tolerance, tolerance, tolerance);
}

/// <summary>What an experiment is solved with.</summary>
/// <param name="Setup">Its arrangement, set up.</param>
/// <param name="Model">A vector of the <see cref="ModelSpace"/>, or null in a forward run.</param>
/// <param name="MemoryLimit">The bytes that it may use.</param>
/// <param name="Log">Takes the record of every solve, now and later.</param>
internal sealed record Trial(Setup Setup, double[]? Model, long MemoryLimit, List<SolveRecord> Log)
{
    /// <summary>What the solution for another model has left.</summary>
    public WarmStart? Previous { get; init; }

    /// <summary>Whether iterations that start from those fields may end early.</summary>
    public bool IsDraft { get; init; }

    /// <summary>Is lent the field of every source, if that is wanted.</summary>
    public Action<int, double[]>? Keep { get; init; }

    /// <summary>What the arrangement's other frequencies have left, if they share a basis.</summary>
    public SweepSolver? Sweep { get; init; }
}

/// <summary>An experiment's real numbers, a complex value giving two; and in an inversion their derivatives.</summary>
internal sealed record Findings(double[] Values, Jacobian? Jacobian = null, WarmStart? WarmStart = null)
{
    /// <summary>Whether they come from iterations that were allowed to end early.</summary>
    public bool IsDraft { get; init; }

    /// <summary>The same numbers for the <see cref="Setup.TerrainReadings"/>.</summary>
    public double[]? TerrainValues { get; init; }

    /// <summary>The same numbers by a cruder time transform, if the experiment has made them by one.</summary>
    public double[]? CruderValues { get; init; }
}

/// <summary>What one model's solves hand on to the next one's. A field is null if it was not kept.</summary>
internal sealed record WarmStart(SolverExperience Experience, double[]?[] Fields, double[]?[] Adjoints)
{
    public long Bytes => Fields.Concat(Adjoints).Sum(values => sizeof(double) * (values?.LongLength ?? 0));

    /// <summary>The adjoint fields stay, since the next model shares them.</summary>
    public void ReleaseFields()
    {
        LargeArray.Release(Fields);
        Array.Clear(Fields);
    }
}
