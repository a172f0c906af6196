using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The fields of both polarisations in one model, and the transfer functions that they give.</summary>
internal sealed class MtSolution : UnitSolution
{
    // The data of an inversion are compared with errors of per cents.
    private static readonly Tolerance ForInversion = new(1e-4, 1e-2);
    private static readonly Tolerance ForSensitivities = new(1e-5, 0);
    private static readonly int[] Polarisations = [0, 1];

    private readonly MtUnit unit;
    private readonly Setup setup;
    private readonly long memoryLimit;
    private readonly SolverExperience experience;
    private readonly SystemSolver solver;
    private readonly IWaveSystem waves;
    private readonly double[][] fields = new double[2][];
    private readonly MtSite.Response[] responses;

    // The adjoint fields of the latest gradient, from which the next model's start.
    private readonly double[]?[] adjoints;
    private bool hasGradient;
    private JacobianRows? rows;

    public MtSolution(MtUnit unit, double[]? model, MtSolution? previous, long memoryLimit)
    {
        (this.unit, this.memoryLimit, setup) = (unit, memoryLimit, previous?.setup ?? Prepare(unit));
        (experience, adjoints) = (previous?.experience.Copy() ?? new(), [.. previous?.adjoints ?? [null, null]]);
        waves = setup.Scheme is GaugeScheme gauge
            ? new GaugeWaves(gauge, setup.Map, model)
            : new YeeWaves((YeeScheme)setup.Scheme, setup.Map, model);
        solver = unit.CreateSolver(waves.System, Parameters, memoryLimit, experience);
        try
        {
            Record(solver.Solve(
                [.. Polarisations.Select(axis => WaveProblem(axis, previous))], unit.SensitivitySolves(Parameters, memoryLimit)));
        }
        catch
        {
            solver.Dispose();
            throw;
        }

        responses = Array.ConvertAll(setup.Sites, site => site.Read(fields));
        Data = [.. unit.Rows.Select((row, index) => Response(index).Values[(int)row.Datum.Component])
            .SelectMany(value => new[] { value.Real, value.Imaginary })];
    }

    public override double[] Data { get; }

    /// <summary>E of each polarisation.</summary>
    public IReadOnlyList<double[]> Fields => fields;

    public override long Bytes => solver.Bytes + (rows?.Bytes ?? 0) + (7 * unit.FieldBytes);

    private ModelMap Map => setup.Map ?? throw new InvalidOperationException("A forward run has no sensitivities.");

    private int Parameters => setup.Map?.Parameters.Length ?? 0;

    public override double[] Multiply(double[] modelVector)
    {
        if (StoredRows() is { } stored)
        {
            return stored.Multiply(Map.Gather(modelVector));
        }

        var (scatter, product) = (waves.Scattering(Map.ToCells(Map.Gather(modelVector))), new double[Data.Length]);
        Record(solver.Solve([.. Polarisations.Select(axis => new Problem(
            Label("J·v", axis),
            source => scatter(axis, fields[axis], source),
            change =>
            {
                foreach (var (index, row) in unit.Rows.Index())
                {
                    var value = Response(index).Change(row.Output, change) * Response(index).Inverse[axis, row.Input];
                    (product[2 * index], product[(2 * index) + 1]) =
                        (product[2 * index] + value.Real, product[(2 * index) + 1] + value.Imaginary);
                }
            }))]));
        return product;
    }

    public override double[] MultiplyTransposed(double[] dataVector)
    {
        if (StoredRows() is { } stored)
        {
            return Map.Scatter(stored.MultiplyTransposed(dataVector));
        }

        var sum = new double[Map.CellValues];
        var isGradient = !Interlocked.Exchange(ref hasGradient, true) && unit.Space!.NeedsGradientsOnly;
        Record(solver.Solve([.. Polarisations.Select(axis => new Problem(
            Label("Jᵀ·w", axis),
            source =>
            {
                foreach (var (index, row) in unit.Rows.Index())
                {
                    var weight = new Complex(dataVector[2 * index], -dataVector[(2 * index) + 1]);
                    Response(index).AddSource(row.Output, weight * Response(index).Inverse[axis, row.Input], source);
                }
            },
            adjoint =>
            {
                waves.AddProduct(axis, adjoint, fields[axis], sum, null);
                adjoints[axis] = isGradient ? [.. adjoint] : adjoints[axis];
            })
        {
            WriteGuess = isGradient && adjoints[axis] is { } last ? guess => Vectors.Copy(last, guess) : null,
            Tolerance = isGradient ? ForSensitivities : Tolerance.Data,
        })]));
        waves.Tidy();
        return Map.Scatter(Map.FromCells(sum));
    }

    public override void Dispose()
    {
        solver.Dispose();
        rows?.Dispose();
    }

    private static Setup Prepare(MtUnit unit)
    {
        var scheme = unit.Discretise();
        var (sites, siteOfRow) = unit.PlaceSites(scheme);
        return new(scheme, sites, siteOfRow, unit.Space is null ? null : new(unit.Space, unit.Mesh));
    }

    private MtSite.Response Response(int row) => responses[setup.SiteOfRow[row]];

    private string Label(string what, int axis) =>
        FormattableString.Invariant($"{what} with E {(axis == 0 ? "east" : "north")} at {unit.Frequency:G6} Hz");

    private Problem WaveProblem(int axis, MtSolution? previous) => new(
        Label("the wave", axis),
        source => waves.WriteScattering(axis, source),
        scattered =>
        {
            Vectors.Copy(scattered, fields[axis] = LargeArray.Allocate(scattered.Length));
            waves.AddIncident(axis, fields[axis]);
        })
    {
        WriteGuess = previous is null ? null : guess =>
        {
            Vectors.Copy(previous.fields[axis], guess);
            waves.RemoveIncident(axis, guess);
        },
        Probes = [.. setup.Sites.SelectMany(Probes)],
        Tolerance = unit.Space is null ? Tolerance.Data : ForInversion,
    };

    /// <summary>A channel is judged against the plane wave's E or H at its site, however small it is itself.</summary>
    private IEnumerable<Probe> Probes(MtSite site)
    {
        double Size(int channel) => double.Hypot(
            site.Sensors[channel].DotComplex(waves.Incident).Magnitude, site.Sensors[channel + 1].DotComplex(waves.Incident).Magnitude);
        return site.Sensors.Select((sensor, channel) => new Probe(sensor) { Size = Size(channel < 2 ? 0 : 3) / 2 });
    }

    /// <summary>One adjoint solve gives both columns of one output at a site.</summary>
    private JacobianRows? StoredRows()
    {
        if (rows is not null || !unit.StoresRows(Parameters, memoryLimit))
        {
            return rows;
        }

        var built = new JacobianRows(Data.Length, Parameters);
        double[][] cells = [new double[Map.CellValues], new double[Map.CellValues]];
        try
        {
            Record(solver.Solve([.. Enumerable.Range(0, unit.Rows.Length)
                .GroupBy(index => (setup.SiteOfRow[index], unit.Rows[index].Output)).Select(same => new Problem(
                FormattableString.Invariant($"the station at {unit.Rows[same.First()].At} at {unit.Frequency:G6} Hz"),
                source => Response(same.First()).AddSource(same.Key.Output, 1, source),
                adjoint => SetRows(same, adjoint))
            {
                Tolerance = ForSensitivities,
            })]));
        }
        catch
        {
            built.Dispose();
            throw;
        }

        solver.Dispose();
        waves.Tidy();
        return rows = built;

        void SetRows(IEnumerable<int> same, double[] adjoint)
        {
            var parts = Array.ConvertAll(Polarisations, axis =>
            {
                Array.ForEach(cells, Vectors.Clear);
                waves.AddProduct(axis, adjoint, fields[axis], cells[0], cells[1]);
                return (double[])[.. Map.FromCells(cells[0]), .. Map.FromCells(cells[1])];
            });
            foreach (var index in same)
            {
                var row = new double[2 * Parameters];
                Array.ForEach(Polarisations, axis =>
                    Vectors.AddScaled(row, Response(index).Inverse[axis, unit.Rows[index].Input], parts[axis], isComplex: true));
                built.SetRow(2 * index, row.AsSpan(0, Parameters));
                built.SetRow((2 * index) + 1, row.AsSpan(Parameters));
            }
        }
    }

    /// <summary>What all of a unit's models share.</summary>
    private sealed record Setup(IEdgeScheme Scheme, MtSite[] Sites, int[] SiteOfRow, ModelMap? Map);
}
