using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// Tells a unit's errors from two solves on coarser meshes. Each gives an error by Richardson's rule, and the larger counts, since one
/// alone may agree with the unit by chance. Where the two agree with each other, the error is known and is taken off.
/// </summary>
/// <remarks>docs/accuracy.md holds how often the errors so stated cover the true ones.</remarks>
internal static class MeshComparison
{
    // Two errors that differ by less than the first part of the larger are trusted in full, and beyond the second not at all.
    private const double FullAgreement = 0.3, NoAgreement = 0.8;

    // The part of a correction that is still stated as an error.
    private const double DoubtOfACorrection = 0.35;

    // The field is singular at the edges of a body, where the error falls only with the first power of the widths.
    private const double OrderAtEdges = 1, UsualOrder = 2;

    /// <summary>Halving the padding raises its error by about as much as that widening raises the error of the cells.</summary>
    public static IReadOnlyList<MeshGrade> Grades { get; } = [new(Widening: 2.2, Reach: 0.5), new(Widening: 1.55)];

    /// <summary>The work of the coarser solves, as a part of the unit's own.</summary>
    public static double Cost => Grades.Sum(grade => Math.Pow(grade.Widening, -3));

    /// <summary>A unit's values on those of the coarser meshes that can be solved.</summary>
    public static Rival[] SolveRivals(WorkUnit unit, double[]? model, long memoryLimit) =>
        [.. Grades.Select(grade => TrySolve(unit, grade, model, memoryLimit)).OfType<Rival>()];

    /// <param name="unit">One on designed meshes.</param>
    /// <param name="width">The values of a datum.</param>
    /// <param name="solution">Its own.</param>
    /// <param name="rivals">Those on the coarser meshes.</param>
    public static Estimate Compare(WorkUnit unit, int width, UnitSolution solution, Rival[] rivals)
    {
        // Units of other kinds solve an inversion's cells, which have edges.
        var solver = unit.Innermost.First() as SurveyUnit;
        var order = solver is { Parts: [{ Arrangement.ModelSpace: null }, ..] } && !HasEdges(solver.Earth) ? UsualOrder : OrderAtEdges;

        // An octree's levels jump, and a unit that extrapolates already has no error of the second order left.
        var corrects = order == UsualOrder && rivals.Length == Grades.Count && solver is { Mesh: not TreeMesh, Extrapolates: false };
        double[] values = [.. solution.Data.Take(unit.DataIndices.Length)];
        var (errors, ofTransform, terrainData) = (new double[values.Length], solution.TransformErrors, solution.TerrainData);
        for (var first = 0; first < values.Length; first += width)
        {
            var own = Datum.At(values, first, width);
            Complex ErrorBy(Rival rival, double power) =>
                (Datum.At(rival.Values, first, width) - own) / (Math.Pow(rival.Grade.Widening, power) - 1);
            var trust = corrects ? Agreement(ErrorBy(rivals[0], UsualOrder), ErrorBy(rivals[1], UsualOrder)) : 0;
            var correction = trust == 0 ? 0 : trust * (ErrorBy(rivals[0], UsualOrder) + ErrorBy(rivals[1], UsualOrder)) / 2;
            var ofMesh = rivals.Select(rival => ErrorBy(rival, order).Magnitude).DefaultIfEmpty(double.NaN).Max();
            var left = ofMesh - ((1 - DoubtOfACorrection) * correction.Magnitude);
            errors.AsSpan(first, width).Fill(left + ((solver?.SolverError ?? 0) * own.Magnitude) + (ofTransform?[first] ?? 0));
            Datum.Put(own - correction, values, first, width);
            if (trust > 0 && terrainData is not null)
            {
                // The two share the error of the terrain, which cancels in an apparent resistivity only if both are corrected alike.
                terrainData[first] -= trust * rivals.Average(
                    rival => ((rival.TerrainData ?? terrainData)[first] - terrainData[first]) / (rival.Grade.ErrorFactor - 1));
            }
        }

        return new(values, errors, solution.TakeSolves()) { TerrainData = terrainData, OfTransform = ofTransform };
    }

    public static Estimate Solve(WorkUnit unit, int width, double[]? model, long memoryLimit)
    {
        var rivals = SolveRivals(unit, model, memoryLimit);
        using var solution = unit.Solve(model, previous: null, memoryLimit);
        return Compare(unit, width, solution, rivals);
    }

    private static bool HasEdges(EarthModel earth) =>
        earth.Grid is not null || earth.Bodies.Any(body => body is not (LayerBody or SphereBody));

    /// <summary>From 0 to 1.</summary>
    private static double Agreement(Complex one, Complex other)
    {
        var disagreement = (one - other).Magnitude / Math.Max(one.Magnitude, other.Magnitude);
        return disagreement < NoAgreement ? Math.Min(1, (NoAgreement - disagreement) / (NoAgreement - FullAgreement)) : 0;
    }

    /// <summary>A crude mesh may tangle or defeat its solver, which must not cost the job its data.</summary>
    private static Rival? TrySolve(WorkUnit unit, MeshGrade grade, double[]? model, long memoryLimit)
    {
        try
        {
            using var solution = unit.At(grade).Solve(model, previous: null, memoryLimit);
            return Array.TrueForAll(solution.Data, double.IsFinite) ? new(grade, solution.Data, solution.TerrainData) : null;
        }
        catch (Exception error) when (error is ComputationException or InputException)
        {
            return null;
        }
    }
}

/// <summary>A unit's values at another grade of its meshes.</summary>
internal sealed record Rival(MeshGrade Grade, double[] Values, double[]? TerrainData);
