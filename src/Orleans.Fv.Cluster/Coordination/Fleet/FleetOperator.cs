using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>The forward operator of an inversion, computed by the solve grains. It does one thing at a time.</summary>
internal sealed class FleetOperator(UnitFleet fleet, SolveLog log) : IForwardOperator
{
    private readonly int[] allUnits = [.. Enumerable.Range(0, fleet.Plan.Units.Length)];
    private (double[] Values, ArrayHandle Handle)? lastModel;
    private long vectorCount;

    /// <summary>Takes the terrain data that come with a prediction, if they are wanted.</summary>
    public TerrainVector? Terrain { get; set; }

    /// <summary>What the user is told of a prediction.</summary>
    public string Activity { get; init; } = "solving";

    public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) =>
        (await AddUpAsync(model, null, null, cancellation)).InDataSpace;

    public async Task<double[]> DraftAsync(double[] model, CancellationToken cancellation) =>
        (await AddUpAsync(model, null, null, cancellation, isDraft: true)).InDataSpace;

    public async Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
        (await AddUpAsync(model, modelVector, null, cancellation)).InDataSpace;

    public async Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
        (await AddUpAsync(model, null, dataVector, cancellation)).InModelSpace;

    public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) =>
        await AddUpAsync(model, modelVector, weights, cancellation);

    private static string HashOf(double[] vector) => Convert.ToHexString(XxHash128.Hash(MemoryMarshal.AsBytes(vector.AsSpan())));

    private async Task<(double[] InDataSpace, double[] InModelSpace)> AddUpAsync(
        double[] model, double[]? direction, double[]? dataVector, CancellationToken cancellation, bool isDraft = false)
    {
        var question = new SolveQuestion(
            ShareModel(model),
            direction is null ? null : fleet.Arrays.Publish(ArrayRole.Direction, NextName(), direction),
            dataVector is null ? null : fleet.Arrays.Publish(ArrayRole.DataVector, HashOf(dataVector), dataVector))
        {
            IsDraft = isDraft,
        };
        var (inDataSpace, solves) = (new double[fleet.Plan.DataCount], new UnitSolve[]?[allUnits.Length]);
        var inModelSpace = await fleet.RunAsync(
            new(direction is null && dataVector is null ? Activity : "sensitivities", question, Add), allUnits, cancellation);
        log.Add(solves.SelectMany(ofUnit => ofUnit!).Select(solve => solve.ToRecord()));
        return (inDataSpace, inModelSpace);

        void Add(UnitTerms[] units, BatchAnswer answer)
        {
            var (values, at) = (answer.Values!.Values, 0);
            foreach (var (unit, own, terrainData) in units.Zip(answer.Solves, answer.TerrainData()))
            {
                solves[unit.Unit] = [.. solves[unit.Unit] ?? [], .. own];
                Terrain?.Place(terrainData, fleet.Plan.Units[unit.Unit].DataIndices);
                at += question.HasDataAnswer
                    ? DataVector.Place(values.AsSpan(at), fleet.Plan.Units[unit.Unit].DataIndices, inDataSpace)
                    : 0;
            }
        }
    }

    private ArrayHandle ShareModel(double[] model)
    {
        if (lastModel?.Values != model)
        {
            lastModel = (model, fleet.Arrays.Publish(ArrayRole.Model, HashOf(model), model));
        }

        return lastModel.Value.Handle;
    }

    private string NextName() => (++vectorCount).ToString(CultureInfo.InvariantCulture);
}
