using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// What the data say of each free cell. For random signs z, the mean of (zᵀ W J v)² is ‖W J v‖² whatever v, so a few products with Jᵀ
/// tell how far the data would move for any change of the model.
/// </summary>
/// <param name="Sensitivities">‖W J‖ of the cell's column, for each cubic metre.</param>
/// <param name="DoiIndices">
/// 1 / (1 + (‖W J v‖ / 3)²), where v is 1 in the body that <see cref="Vantage"/> gives the cell. Empty without sensors.
/// </param>
internal sealed record Appraisal(double[] Sensitivities, double[] DoiIndices)
{
    // The estimate of a norm from so many scatters by a sixth.
    private const int MostProbes = 16;

    // A change of the data by so many standard deviations is plain to see.
    private const double Plain = 3;

    /// <summary>The same for the parameters of the chargeability, if that is free beside the conductivity.</summary>
    public Appraisal? OfChargeability { get; init; }

    public static async Task<Appraisal> MeasureAsync(
        InverseProblem problem, IForwardOperator forward, double[] model, Vantage vantage, WorkerPool pool,
            CancellationToken cancellation)
    {
        var (cells, isCovered) = (problem.FreeCells.Length, vantage.Sensors.Length > 0);
        var conductivities = problem.ConductivityBlocks * cells;
        Range[] kinds = problem.HasChargeability ? [0..conductivities, conductivities..problem.CellParameters] : [0..conductivities];
        var squares = Array.ConvertAll(kinds, _ => (Own: new double[cells], Around: new double[isCovered ? cells : 0]));
        var bodies = isCovered ? await pool.RunAsync(() => vantage.Bodies(problem.Mesh, problem.FreeCells), cancellation) : null;
        foreach (var signs in Probes(problem, vantage.Soundings))
        {
            var product = await forward.MultiplyTransposedAsync(model, signs.Over(problem.StandardDeviations), cancellation);
            squares = await pool.RunAsync(
                () => kinds.Zip(squares, (kind, sums) =>
                {
                    var ofCells = product.Length == cells ? product : Enumerable.Range(0, (kind.End.Value - kind.Start.Value) / cells)
                        .Select(block => product.AsSpan(kind).Slice(block * cells, cells).ToArray())
                        .Aggregate((sum, block) => sum.Plus(1, block));
                    var around = bodies?.Invoke(ofCells) ?? [];
                    TensorPrimitives.MultiplyAdd<double>(ofCells, ofCells, sums.Own, sums.Own);
                    TensorPrimitives.MultiplyAdd<double>(around, around, sums.Around, sums.Around);
                    return sums;
                }).ToArray(),
                cancellation);
        }

        var appraisals = Array.ConvertAll(squares, sums => new Appraisal(
            [.. problem.FreeCells.Zip(sums.Own, (cell, square) => Math.Sqrt(square) / problem.Mesh.CellVolume(cell))],
            Array.ConvertAll(sums.Around, square => 1 / (1 + (square / (Plain * Plain))))));
        return appraisals[0] with { OfChargeability = appraisals.ElementAtOrDefault(1) };
    }

    /// <summary>The vectors z, whose products z zᵀ sum to the identity on average.</summary>
    private static IEnumerable<double[]> Probes(InverseProblem problem, int[] soundings)
    {
        var (count, random) = (problem.Observed.Length, new Random(1));
        int Sign() => (2 * random.Next(2)) - 1;
        if (soundings.Length == 0 && count > MostProbes)
        {
            double[] Draw() => [.. Enumerable.Range(0, count).Select(_ => Sign() / Math.Sqrt(MostProbes))];
            return Enumerable.Range(0, MostProbes / 2).SelectMany(_ =>
            {
                // Complex signs times i are as good a probe as new ones, and their product takes no further solve.
                var (signs, turned) = (Draw(), Draw());
                foreach (var (i, _) in problem.Data().Where(datum => datum.IsComplex))
                {
                    (turned[i], turned[i + 1]) = (-signs[i + 1], signs[i]);
                }

                return new[] { signs, turned };
            });
        }

        // One probe for each value is exact, and soundings can share it since they have no cell in common.
        var (turns, counts) = (new int[count], new int[soundings.DefaultIfEmpty().Max() + 1]);
        for (var i = 0; i < count; i++)
        {
            turns[i] = counts[soundings.ElementAtOrDefault(i)]++ % MostProbes;
        }

        return Enumerable.Range(0, turns.Max() + 1).Select(probe => Array.ConvertAll(turns, turn => turn == probe ? Sign() : 0.0));
    }
}
