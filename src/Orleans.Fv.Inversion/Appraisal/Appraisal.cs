using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// What the data say of each free cell. For random signs z, the mean of (zᵀ W J v)² is ‖W J v‖² whatever v, so a few products with Jᵀ
/// tell how far the data would move for any change of the model.
/// </summary>
/// <param name="Sensitivities">‖W J‖ of the cell's column, for each cubic metre.</param>
/// <param name="DoiIndices">
/// 1 / (1 + (‖W J v‖ / 3)²), where v is 1 in a cube around the cell. Its side is the sensors' spacing, or half the cell's distance from
/// the nearest of them if that is more. Empty without sensors.
/// </param>
internal sealed record Appraisal(double[] Sensitivities, double[] DoiIndices)
{
    // The estimate of a norm from so many scatters by a sixth.
    private const int Probes = 16;
    private const int MostSensors = 600;

    // A change of the data by so many standard deviations is plain to see.
    private const double Plain = 3;

    public static async Task<Appraisal> MeasureAsync(
        InverseProblem problem, IForwardOperator forward, double[] model, Vector3D[] sensors, WorkerPool pool,
            CancellationToken cancellation)
    {
        var (cells, count, random) = (problem.FreeCells.Length, problem.Observed.Length, new Random(1));
        var (squares, aroundSquares) = (new double[cells], new double[sensors.Length > 0 ? cells : 0]);
        var cubes = sensors.Length > 0 ? await pool.RunAsync(() => Cubes(problem, sensors), cancellation) : null;
        for (var probe = 0; probe < Math.Min(Probes, count); probe++)
        {
            // With so few data, one probe for each is exact.
            double[] signs = [.. Enumerable.Range(0, count).Select(i =>
                count <= Probes ? (i == probe ? 1 : 0) : ((2 * random.Next(2)) - 1) / Math.Sqrt(Probes))];
            var product = await forward.MultiplyTransposedAsync(model, signs.Over(problem.StandardDeviations), cancellation);
            (squares, aroundSquares) = await pool.RunAsync(
                () =>
                {
                    var ofCells = product.Take(problem.CellParameters).Chunk(cells).Aggregate((sum, block) => sum.Plus(1, block));
                    var around = cubes?.Sum(ofCells) ?? [];
                    return (squares.Plus(1, ofCells.Times(ofCells)), aroundSquares.Plus(1, around.Times(around)));
                },
                cancellation);
        }

        return new(
            [.. problem.FreeCells.Zip(squares, (cell, square) => Math.Sqrt(square) / problem.Mesh.CellVolume(cell))],
            Array.ConvertAll(aroundSquares, square => 1 / (1 + (square / (Plain * Plain)))));
    }

    private static CubeSums Cubes(InverseProblem problem, Vector3D[] sensors)
    {
        var (centres, reaches) = (Array.ConvertAll(problem.FreeCells, problem.Mesh.CellCentre), new double[problem.FreeCells.Length]);
        Vector3D[] some = [.. sensors.Where((_, i) => i % (1 + (sensors.Length / MostSensors)) == 0).Select(problem.Mesh.Fold)];
        var spacing = some.Select(one => some.Select(other => (other - one).Length()).Where(gap => gap > 0).DefaultIfEmpty().Min())
            .Order().ElementAt(some.Length / 2);
        Workers.ForChunks(centres.Length, 4096, (first, count) =>
        {
            for (var cell = first; cell < first + count; cell++)
            {
                var nearest = double.PositiveInfinity;
                foreach (var sensor in some)
                {
                    nearest = Math.Min(nearest, (sensor - centres[cell]).Dot(sensor - centres[cell]));
                }

                reaches[cell] = Math.Max(Math.Sqrt(nearest) / 2, spacing) / 2;
            }
        });
        return new(CellCubes.Around(problem.Mesh, problem.FreeCells, reaches));
    }
}
