using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>The index of a cell under flown coils, against what a change of the ground below its depth truly does to the data.</summary>
[Slow]
public sealed class InvestigationDepthTests : IDisposable
{
    private const double Deviation = 10, Ground = 120, Step = 0.01;

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>A body as wide as the footprint has most of a layer's effect, and sixteen probes scatter by a sixth.</summary>
    [Theory, InlineData(1, 0.98, 1.02), InlineData(2, 0.65, 1.2), InlineData(3, 0.6, 1.2)]
    public async Task The_index_tells_how_far_a_layer_moves_airborne_data(int dimensions, double least, double most)
    {
        using var pool = new WorkerPool(1);
        var cancellation = TestContext.Current.CancellationToken;
        var job = Job(dimensions, "");
        var (space, forward) = await pool.RunAsync(() => Solve(job), cancellation);
        var problem = new InverseProblem(
            space.Mesh, space.FreeCells, space.Start, forward.Data, Array.ConvertAll(forward.Data, _ => Deviation), job.Settings);
        var indices = (await Appraisal.MeasureAsync(
            problem, forward, space.Start, SurveyVantage.Of(job.Simulation, space.Mesh), pool, cancellation)).DoiIndices;

        int CellAt(double depth) => space.Mesh.Locate(new(500009, 6000012, Ground - depth));
        var plain = Solve(Job(1, "")).Forward.Data;
        foreach (var cell in new[] { 4.0, 12, 25 }.Select(CellAt))
        {
            // In 1D the change begins at the cell's top, and reaches only the middle sounding, which has the values 4 to 7.
            var top = dimensions == 1 ? space.Mesh.Corner(cell, 7).Z : space.Mesh.CellCentre(cell).Z;
            var changed = Solve(Job(1, FormattableString.Invariant($", {{top: {top}, resistivity: {10 * Math.Exp(-Step)}}}"))).Forward.Data;
            var effect = Math.Sqrt(changed.Plus(-1, plain)[dimensions == 1 ? 4..8 : ..].Sum(value => value * value)) / Deviation / Step;
            var estimate = 3 * Math.Sqrt((1 / indices[space.PlaceOfCell[cell]]) - 1);
            TestContext.Current.TestOutputHelper?.WriteLine(
                $"From {Ground - top:0.0} m down: {estimate:0.00} std, and truly {effect:0.00}.");
            Assert.InRange(estimate / effect, least, most);
        }

        Assert.InRange(indices[space.PlaceOfCell[CellAt(1)]], 0, 0.1);
        Assert.InRange(indices[space.PlaceOfCell[CellAt(110)]], 0.95, 1);
    }

    private static (ModelSpace Space, Solved Forward) Solve(InversionJob job)
    {
        var plan = job.Plan();
        return (plan.Space!, new([.. plan.Units.Select(unit => (unit.DataIndices, unit.Solve(plan.Space!.Start, null, 1L << 30)))]));
    }

    private InversionJob Job(int dimensions, string basement) => (InversionJob)folder
        .With("coils.csv", string.Join('\n', [
            "name,type,x,y,z,direction,moment",
            .. Enumerable.Range(0, 3).Select(i => $"s{i},magnetic-dipole,{499997 + (9 * i)},{5999996 + (12 * i)},{Ground + 35},z,1")]))
        .With("air.csv", string.Join('\n', [
            "source,frequency,x,y,z,component,real,imag,std",
            .. from i in Enumerable.Range(0, 3) from frequency in new[] { 900, 7200 }
               select $"s{i},{frequency},{500003 + (9 * i)},{6000004 + (12 * i)},{Ground + 35},hz-ppm,500,300,{Deviation}"]))
        .With("job.yaml", $$"""
            model: {layers: [{top: {{Ground}}, resistivity: 10}{{basement}}]}
            survey: {method: fdem, sources: coils.csv, data: air.csv}
            inversion: {dimensions: {{dimensions}}, optimiser: gauss-newton}
            """).Load().Job;

    /// <summary>The units' solutions for one model.</summary>
    private sealed class Solved((int[] Indices, UnitSolution Solution)[] units) : IForwardOperator
    {
        public double[] Data { get; } =
            [.. units.SelectMany(unit => unit.Indices.Zip(unit.Solution.Data)).OrderBy(value => value.First).Select(value => value.Second)];

        public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
            Task.FromResult(
            units.Select(unit => unit.Solution.MultiplyTransposed(Array.ConvertAll(unit.Indices, index => dataVector[index])))
                .Aggregate((sum, term) => sum.Plus(1, term)));

        public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) => throw new NotSupportedException();

        public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
            double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) => throw new NotSupportedException();
    }
}
