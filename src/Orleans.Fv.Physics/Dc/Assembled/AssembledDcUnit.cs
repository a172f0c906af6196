using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// DC data on a mesh of any kind. An inversion keeps the electrodes' fields until the first product, and then the Jacobian.
/// </summary>
internal sealed class AssembledDcUnit(string name, int[] dataIndices, Simulation simulation, DcLayout layout, Mesh mesh, ModelSpace? space)
    : WorkUnit
{
    public override string Name => name;

    public override Mesh Mesh => mesh;

    public override int[] DataIndices => dataIndices;

    public override FieldPlan? Fields => simulation.DcScheme != DcScheme.Nodal
        ? null
        : new(mesh, Array.ConvertAll(layout.Electrodes, RowFacts.Name), null, (memoryLimit, keep) =>
        {
            var (data, records) = Problem.Solve(Problem.Start, memoryLimit, keep);
            return new ForwardSolution(data, records);
        });

    private AssembledDcProblem Problem => field ??= new(simulation, layout, mesh);

    private SampledAverage Average => field ??= new(space!, mesh);

    private ModelMap Map => field ??= new(space!, Average);

    private long FieldBytes => space is null ? 0 : sizeof(double) * (long)Problem.Scheme.Assembly.Size * layout.Electrodes.Length;

    public override UnitForecast Forecast(long memoryLimit)
    {
        var forecast = Problem.Forecast(space is null ? layout.SourceCount : layout.Electrodes.Length, memoryLimit - FieldBytes);
        return forecast with
        {
            PeakBytes =
            FieldBytes + Math.Max(forecast.PeakBytes, space is null ? 0 : JacobianRows.BytesFor(Map.Parameters.Length, layout.DataCount))
        };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var conductivity = model is null ? Problem.Start : Map.Conductivity(Problem.Start, model);
        var fields = space is null ? null : new PairProducts(Problem, Average, Map, conductivity);
        try
        {
            var (data, records) = Problem.Solve(conductivity, memoryLimit - FieldBytes, fields is null ? null : fields.Keep);
            return new Solution(this, data, records, fields);
        }
        catch
        {
            fields?.Dispose();
            throw;
        }
    }

    private sealed class Solution : UnitSolution
    {
        private readonly AssembledDcUnit unit;
        private readonly PairProducts? fields;
        private JacobianRows? transposed;

        public Solution(AssembledDcUnit unit, double[] data, List<SolveRecord> records, PairProducts? fields)
        {
            (this.unit, Data, this.fields) = (unit, data, fields);
            Record(records);
        }

        public override double[] Data { get; }

        public override long Bytes => transposed?.Bytes ?? unit.FieldBytes;

        private JacobianRows Transposed =>
            transposed ??= fields?.ToTransposedJacobian() ?? throw new InvalidOperationException("A forward run keeps no sensitivities.");

        public override double[] Multiply(double[] modelVector) => Transposed.MultiplyTransposed(unit.Map.Gather(modelVector));

        public override double[] MultiplyTransposed(double[] dataVector) => unit.Map.Scatter(Transposed.Multiply(dataVector));

        public override void Dispose()
        {
            fields?.Dispose();
            transposed?.Dispose();
        }
    }
}
