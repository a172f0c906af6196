using System.Globalization;
using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>The forward operator of an inversion, computed by the solve grains. It does one thing at a time.</summary>
internal sealed class FleetOperator(UnitFleet fleet, SolveLog log) : IForwardOperator
{
    private const string Sensitivities = "sensitivities";

    private readonly int[] allUnits = [.. Enumerable.Range(0, fleet.Plan.Units.Length)];
    private (double[] Values, ArrayHandle Handle)? lastModel;
    private long directionCount;

    public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation)
    {
        var at = ShareModel(model);
        return (await AddUpAsync("solving", (_, grain, terms) => grain.PredictAsync(terms, at), modelCount: 0, cancellation)).InDataSpace;
    }

    public async Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation)
    {
        var (at, direction) = (ShareModel(model), ShareDirection(modelVector));
        var sums = await AddUpAsync(Sensitivities, (_, grain, terms) => grain.MultiplyAsync(terms, at, direction, null), 0, cancellation);
        return sums.InDataSpace;
    }

    public async Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation)
    {
        var at = ShareModel(model);
        var sums = await AddUpAsync(
            Sensitivities,
            (unit, grain, terms) => grain.MultiplyTransposedAsync(terms, at, PartOf(dataVector, unit)),
            model.Length,
            cancellation);
        return sums.InModelSpace;
    }

    public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
    {
        var (at, direction) = (ShareModel(model), ShareDirection(modelVector));
        return await AddUpAsync(
            Sensitivities,
            (unit, grain, terms) => grain.MultiplyAsync(terms, at, direction, PartOf(weights, unit)),
            model.Length,
            cancellation);
    }

    private async Task<(double[] InDataSpace, double[] InModelSpace)> AddUpAsync(
        string activity, Func<int, ISolveGrain, UnitTerms, Task<UnitAnswer>> ask, int modelCount, CancellationToken cancellation)
    {
        var (inDataSpace, inModelSpace) = (new double[fleet.Plan.DataCount], new double[modelCount]);
        await fleet.RunAsync(new(activity, ask, Add) { AnswerBytes = 1 + ((long)sizeof(double) * modelCount) }, allUnits, cancellation);
        return (inDataSpace, inModelSpace);

        void Add(int unit, UnitAnswer answer)
        {
            log.Add(answer.Solves.Select(solve => solve.ToRecord()));
            if (answer.InDataSpace is { } part)
            {
                DataVector.Place(part.Values, fleet.Plan.Units[unit].DataIndices, inDataSpace);
            }

            if (answer.InModelSpace is { } term)
            {
                TensorPrimitives.Add<double>(inModelSpace, term.Values, inModelSpace);
            }
        }
    }

    private PackedVector PartOf(double[] dataVector, int unit) =>
        PackedVector.Of(Array.ConvertAll(fleet.Plan.Units[unit].DataIndices, index => dataVector[index]));

    private ArrayHandle ShareModel(double[] model)
    {
        if (lastModel?.Values != model)
        {
            var name = Convert.ToHexString(XxHash128.Hash(MemoryMarshal.AsBytes(model.AsSpan())));
            lastModel = (model, fleet.Arrays.Publish(ArrayRole.Model, name, model));
        }

        return lastModel.Value.Handle;
    }

    private ArrayHandle ShareDirection(double[] direction) =>
        fleet.Arrays.Publish(ArrayRole.Direction, (++directionCount).ToString(CultureInfo.InvariantCulture), direction);
}
