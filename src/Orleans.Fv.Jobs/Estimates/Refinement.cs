using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// Solves again the rows whose error passes a tolerance. Each round designs meshes for the rows that are left, so cells are spent only
/// around their sensors, and makes those finer than the round before.
/// </summary>
/// <param name="planner">Plans the rows.</param>
/// <param name="tolerance">The part of a datum's size that its error may be.</param>
/// <param name="start">The grade of the meshes that have been solved on.</param>
internal sealed class Refinement(RowPlanner planner, double tolerance, MeshGrade start)
{
    private const int MostRounds = 5;

    // A round aims a little below the tolerance. Its factor on the widths lies between these, or comes nearer 1 to fit the memory.
    private const double Aim = 0.8, BoldestStep = 0.55, MildestStep = 0.8, LeastUsefulStep = 0.92;

    // A datum is given up if a round leaves more than this part of its error. The first is excused, since its design is a new one.
    private const double LeastProgress = 0.75;

    // A refined datum whose error is still such a part of it lies on a null.
    private const double Hopeless = 0.3;

    /// <param name="estimate">The data so far, whose arrays are improved in place.</param>
    /// <param name="rows">Their rows in the survey.</param>
    /// <param name="model">As for <see cref="WorkUnit.Solve"/>.</param>
    /// <param name="memoryLimit">The bytes that each solve may use.</param>
    public Estimate Improve(Estimate estimate, int[] rows, double[]? model, long memoryLimit)
    {
        var (sizes, width, widening) = (DataSizes.Of(planner.Survey, rows, estimate.Values), planner.Width, 1.0);

        // The meshes must meet at least half the tolerance, however much a time transform takes of it.
        double Share(int datum) => (estimate.Errors[datum * width] / sizes[datum]) -
            Math.Max(0, ((estimate.OfTransform?[datum * width] ?? 0) / sizes[datum]) - (tolerance / 2));
        int[] open = [.. Enumerable.Range(0, rows.Length).Where(datum => Share(datum) > tolerance)];
        for (var round = 0; round < MostRounds && open.Length > 0; round++)
        {
            var step = Math.Clamp(Math.Sqrt(Aim * tolerance / open.Max(Share)), BoldestStep, MildestStep);
            var units = planner.Plan(Array.ConvertAll(open, datum => rows[datum]));
            while (step < LeastUsefulStep && !Array.TrueForAll(units, unit => Fits(unit, widening, step, memoryLimit)))
            {
                step = Math.Sqrt(step);
            }

            if (step >= LeastUsefulStep)
            {
                return estimate with { RanOutOfMemory = true };
            }

            var before = open.ToDictionary(datum => datum, datum => round == 0 ? Hopeless : LeastProgress * Share(datum));
            widening *= step;
            foreach (var unit in units.Select(unit => unit.At(Grade(widening))))
            {
                var finer = MeshComparison.Solve(unit, width, model, memoryLimit);
                estimate = Merged(estimate, finer, [.. unit.DataIndices.Select(index => (open[index / width] * width) + (index % width))]);
                estimate = estimate with { RefinedCells = Math.Max(estimate.RefinedCells, unit.Mesh.CellCount) };
            }

            open = Array.FindAll(open, datum => Share(datum) > tolerance && Share(datum) < before[datum]);
        }

        return estimate;
    }

    /// <summary>Takes over the values that have the smaller errors.</summary>
    private static Estimate Merged(Estimate estimate, Estimate finer, int[] places)
    {
        foreach (var (index, place) in places.Index().Where(value => finer.Errors[value.Index] < estimate.Errors[value.Item]))
        {
            (estimate.Values[place], estimate.Errors[place]) = (finer.Values[index], finer.Errors[index]);
            estimate.OfTransform?[place] = finer.OfTransform?[index] ?? 0;
            estimate.TerrainData?[place] = finer.TerrainData?[index] ?? estimate.TerrainData[place];
        }

        var solves = finer.Solves.Select(solve => solve with { Label = $"{solve.Label}, refined" });
        return estimate with { Solves = [.. estimate.Solves, .. solves] };
    }

    /// <summary>The padding's error falls at least as fast as the cells' when it grows so.</summary>
    private MeshGrade Grade(double widening) => start.Then(new(widening, Reach: 1 / widening));

    /// <summary>A forecast paints its mesh, so that of a mesh which is surely too large is not asked for.</summary>
    private bool Fits(WorkUnit unit, double widening, double step, long memoryLimit)
    {
        const double LeastBytesOfACell = 100;
        var cells = unit.Mesh.CellCount / Math.Pow(start.Widening * widening * step, 3);
        try
        {
            return cells * LeastBytesOfACell < memoryLimit &&
                unit.At(Grade(widening * step)).Forecast(memoryLimit).PeakBytes <= memoryLimit;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
