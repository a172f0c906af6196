using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A method whose datum i is Σⱼ Kernel(i, j) exp(mⱼ), or Kernel(i, 0) in a forward run. The units' data interleave.</summary>
public sealed record ToySurvey(string ProbeName, int Units) : Survey
{
    internal const long UnitBytes = 3_000_000;

    /// <summary>Whether a unit is forecast to take minutes, and can be divided by its data.</summary>
    public bool IsLong { get; init; }

    internal override string Method => "toy";

    internal override int RowCount => 3 * Units;

    internal override int ValuesPerRow => 1;

    internal static double Kernel(int datum, int parameter) => 1.3 + Math.Sin((0.7 * datum) + (0.011 * (datum + 2) * (parameter % 571)));

    internal static double Datum(int datum, double[]? model) =>
        model?.Select((value, parameter) => Kernel(datum, parameter) * Math.Exp(value)).Sum() ?? Kernel(datum, 0);

    private protected override Survey WithRows(int[] rows) => throw new NotSupportedException();

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new Planner(this, (TensorMesh)context.GivenMesh!);

    private sealed class Planner(ToySurvey survey, TensorMesh mesh) : ISurveyPlanner
    {
        public void DesignModelMesh(TensorDesign design) => throw new NotSupportedException();

        public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) =>
            Enumerable.Range(0, survey.Units)
                .Select(index => new Unit(survey, index, mesh, [index, index + survey.Units, index + (2 * survey.Units)]));
    }

    private sealed class Unit(ToySurvey survey, int index, TensorMesh mesh, int[] rows) : WorkUnit
    {
        private readonly Probe probe = Probe.Named(survey.ProbeName);

        public override string Name => $"toy {index}";

        public override Mesh Mesh => mesh;

        public override int[] DataIndices => rows;

        public override Work Work => survey.IsLong ? new(rows.Length, Repeated: 0) : base.Work;

        public override Division Divide(int count, int firstSlot) => survey.IsLong
            ? new([.. rows.Chunk((rows.Length + count - 1) / count).Select(own => new Unit(survey, index, mesh, own))])
            : base.Divide(count, firstSlot);

        public override UnitForecast Forecast(long memoryLimit) =>
            new(SolverType.Direct, 1, UnitBytes, Seconds: (1 + index) * (survey.IsLong ? 60 : 1));

        public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
        {
            probe.BeforeSolve?.Invoke(index);
            ObjectDisposedException.ThrowIf(previous is Solution { IsDisposed: true }, this);
            probe.Solves.Enqueue((index, Numerics.Workers.Pool, previous is not null));
            return new Solution(probe, this, index, model);
        }
    }

    private sealed class Solution : UnitSolution
    {
        private readonly Probe probe;
        private readonly int index;
        private readonly int[] rows;
        private readonly double[] model;
        private SolveRecord[] solves;

        public Solution(Probe probe, Unit unit, int index, double[]? model)
        {
            (this.probe, this.index, rows, this.model) = (probe, index, unit.DataIndices, model ?? []);
            Data = Array.ConvertAll(rows, row => Datum(row, model));
            probe.Hold(UnitBytes);
            solves = [new(unit.Name, SolverType.Direct, 1, 2, 3e-12, 0.25)];
        }

        public bool IsDisposed { get; private set; }

        public override double[] Data { get; }

        // Every other unit has none, as when DC is solved beside another method.
        public override double[]? TerrainData => index % 2 == 0 ? null : Array.ConvertAll(rows, row => Kernel(row, 7));

        public override long Bytes => UnitBytes;

        public override double[] Multiply(double[] modelVector) =>
            Array.ConvertAll(rows, row => modelVector.Select((value, parameter) => Slope(row, parameter) * value).Sum());

        public override double[] MultiplyTransposed(double[] dataVector) =>
            [.. model.Select((_, parameter) => rows.Select((row, i) => Slope(row, parameter) * dataVector[i]).Sum())];

        public override SolveRecord[] TakeSolves() => Interlocked.Exchange(ref solves, []);

        public override void Dispose()
        {
            IsDisposed = true;
            probe.Hold(-UnitBytes);
        }

        private double Slope(int row, int parameter)
        {
            ObjectDisposedException.ThrowIf(IsDisposed, this);
            return Kernel(row, parameter) * Math.Exp(model[parameter]);
        }
    }
}
