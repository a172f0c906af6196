using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// A unit's fields and data for one model. A change δσ changes a field u by −A⁻¹ iωμ₀ M(δσ) u. Since A is symmetric, a
/// receiver's row of the Jacobian takes one solve with the receiver as the source.
/// </summary>
internal sealed class FdemSolution : UnitSolution
{
    private readonly FdemUnit unit;
    private readonly Setup setup;
    private readonly SolverExperience experience;
    private readonly long memoryLimit;
    private Working? working;
    private JacobianRows? rows;

    public FdemSolution(FdemUnit unit, double[]? model, FdemSolution? previous, long memoryLimit, Action<int, double[]>? keep = null)
    {
        (this.unit, this.memoryLimit) = (unit, memoryLimit);
        setup = previous?.setup ?? Prepare();
        experience = previous?.experience.Copy() ?? new();
        Data = new double[unit.DataIndices.Length];

        var (system, differentiate) = setup.Scheme.Assemble(setup.Map, model);
        working = new(unit.CreateSolver(system, Parameters, memoryLimit, experience), new double[model is null ? 0 : unit.Sources.Length][],
            new(differentiate));
        try
        {
            Record(Solver.Solve(
                [.. Enumerable.Range(0, unit.Sources.Length).Select(source => SourceProblem(source, previous, keep))],
                expectedLater: unit.SensitivitySolves(Parameters, memoryLimit)));
        }
        catch
        {
            Solver.Dispose();
            throw;
        }
    }

    public override double[] Data { get; }

    public override long Bytes =>
        (working?.Solver.Bytes ?? 0) + (rows?.Bytes ?? 0) + ((Fields.Length + 1) * unit.FieldBytes / (working is null ? 4 : 1));

    private FdemSensors Sensors => setup.Sensors;

    private ModelMap Map => setup.Map ?? throw new InvalidOperationException("A forward run has no sensitivities.");

    private int Parameters => setup.Map?.Parameters.Length ?? 0;

    private Tolerance Precision => unit.MustBeExact ? new(1e-10, 1e-7) : Tolerance.Data;

    private SystemSolver Solver => working!.Solver;

    private double[][] Fields => working?.Fields ?? [];

    private IEdgeSensitivity Sensitivity => working!.Sensitivity.Value;

    /// <summary>Frees the solver. If the rows of the Jacobian are to be stored, it makes them now and keeps nothing else.</summary>
    public void Condense()
    {
        var hasRows = StoredRows() is not null;
        working?.Solver.Dispose();
        working = hasRows ? null : working;
    }

    public override double[] Multiply(double[] modelVector)
    {
        if (StoredRows() is { } stored)
        {
            return stored.Multiply(Map.Gather(modelVector));
        }

        var (scatter, product) = (Sensitivity.Scattering(Map.ToCells(Map.Gather(modelVector))), new double[Data.Length]);
        Record(Solver.Solve([.. Sensors.RowsOfSource.Select(ofSource => new Problem(
            Label($"J·v for {unit.Sources[ofSource.Key].Name}"),
            source => scatter(Fields[ofSource.Key], source),
            change => Read(ofSource, product, (reading, receiver) => reading.Gain * receiver.DotComplex(change)))
        {
            Tolerance = Precision,
            Probes = [.. ofSource.Select(row => new Probe(Sensors.Receivers[Sensors.Readings[row].Receiver]))],
        })]));
        return product;
    }

    public override double[] MultiplyTransposed(double[] dataVector) => MultiplyTransposed(dataVector, null);

    /// <summary>The same, added to a vector of the model space.</summary>
    public double[] MultiplyTransposed(double[] dataVector, double[]? total)
    {
        if (StoredRows() is { } stored)
        {
            return Map.Scatter(stored.MultiplyTransposed(dataVector), total);
        }

        var sum = new double[Map.CellValues];
        Record(Solver.Solve([.. Sensors.RowsOfSource.Select(ofSource => new Problem(
            Label($"Jᵀ·w for {unit.Sources[ofSource.Key].Name}"),
            source =>
            {
                foreach (var row in ofSource)
                {
                    var reading = Sensors.Readings[row];
                    Sensors.Receivers[reading.Receiver].AddToComplex(
                        source, reading.Gain * new Complex(dataVector[2 * row], -dataVector[(2 * row) + 1]));
                }
            },
            adjoint => Sensitivity.AddProduct(adjoint, Fields[ofSource.Key], Complex.One, sum, null))
        {
            Tolerance = Precision,
            Probes = [new(Sensors.Currents[ofSource.Key])],
        })]));
        return Map.Scatter(Map.FromCells(sum), total);
    }

    public override void Dispose()
    {
        working?.Solver.Dispose();
        rows?.Dispose();
    }

    private Setup Prepare()
    {
        var scheme = unit.Discretise();
        var sensors = new FdemSensors(unit, scheme);
        Record(sensors.SolveFreeSpace(unit, scheme, memoryLimit));
        return new(scheme, sensors, unit.Space is null ? null : new(unit.Space, unit.Mesh));
    }

    private string Label(string what) => FormattableString.Invariant($"{what} at {unit.Frequency:G6} Hz");

    private Problem SourceProblem(int index, FdemSolution? previous, Action<int, double[]>? keep) => new(
        Label(unit.Sources[index].Name),
        source => Sensors.Currents[index].AddTo(source),
        field =>
        {
            Read(
                Sensors.RowsOfSource[index],
                Data,
                (reading, receiver) => reading.Base + (reading.Gain * (receiver.DotComplex(field) - reading.FreeSpace)));
            keep?.Invoke(index, field);
            if (Fields.Length > 0)
            {
                Vectors.Copy(field, Fields[index] = LargeArray.Allocate(field.Length));
            }
        })
    {
        Tolerance = Precision,
        WriteGuess = previous is { Fields.Length: > 0 } ? guess => Vectors.Copy(previous.Fields[index], guess) : null,
        Probes = [.. Sensors.RowsOfSource[index].Select(row => Sensors.Readings[row]).Select(
            reading => new Probe(Sensors.Receivers[reading.Receiver], reading.FreeSpace))],
    };

    private void Read(IEnumerable<int> ofSource, double[] values, Func<FdemSensors.Reading, SparseVector, Complex> read)
    {
        foreach (var row in ofSource)
        {
            var value = read(Sensors.Readings[row], Sensors.Receivers[Sensors.Readings[row].Receiver]);
            (values[2 * row], values[(2 * row) + 1]) = (value.Real, value.Imaginary);
        }
    }

    private JacobianRows? StoredRows()
    {
        if (rows is not null || !unit.StoresRows(Parameters, memoryLimit))
        {
            return rows;
        }

        var built = new JacobianRows(Data.Length, Parameters);
        try
        {
            var (real, imaginary) = (new double[Map.CellValues], new double[Map.CellValues]);
            Record(Solver.Solve([.. Sensors.RowsOfReceiver.Select(ofReceiver => new Problem(
                Label($"{unit.Links[ofReceiver.First()].Datum.Component.Spelled()} receiver {unit.Links[ofReceiver.First()].At}"),
                source => Sensors.Receivers[ofReceiver.Key].AddTo(source),
                adjoint =>
                {
                    foreach (var row in ofReceiver)
                    {
                        Vectors.Clear(real);
                        Vectors.Clear(imaginary);
                        Sensitivity.AddProduct(adjoint, Fields[Sensors.Readings[row].Source], Sensors.Readings[row].Gain, real, imaginary);
                        Workers.For(2, part => built.SetRow((2 * row) + part, Map.FromCells(part == 0 ? real : imaginary)));
                    }
                })
            {
                Probes = [.. ofReceiver.Select(row => Sensors.Readings[row]).Select(
                    reading => new Probe(Sensors.Currents[reading.Source], reading.FreeSpace))],
                Tolerance = unit.MustBeExact ? Precision : Tolerance.Sensitivity,
            })]));
        }
        catch
        {
            built.Dispose();
            throw;
        }

        Solver.Dispose();
        return rows = built;
    }

    /// <summary>What all of a unit's models share.</summary>
    private sealed record Setup(IEdgeScheme Scheme, FdemSensors Sensors, ModelMap? Map);

    /// <summary>What stored rows make needless.</summary>
    private sealed record Working(SystemSolver Solver, double[][] Fields, Lazy<IEdgeSensitivity> Sensitivity);
}
