using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>The work of solving an inversion's model accurately: its units on finer meshes, which follow the model's cells.</summary>
internal static class CheckPlan
{
    // Where the steering mesh has the model's own cells, this cuts each in eight. Elsewhere it takes some five times the cells.
    private const double Widening = 0.6, Reach = 1.5;

    // Soundings are small, but thousands, and their inversion takes few solves of each. Five times those would outweigh it.
    private const double WideningOfSoundings = 0.75;

    public static bool HasSoundings(JobPlan steering) => steering.Units.Any(IsOfSoundings);

    /// <summary>For each value, the error that is left on the finer meshes, as a part of their difference from the steering ones.</summary>
    public static double[] ErrorShares(JobPlan steering)
    {
        var shares = new double[steering.DataCount];
        foreach (var unit in steering.Units)
        {
            var left = GradeOf(unit, steering.Space!).ErrorFactor;
            Array.ForEach(unit.DataIndices, index => shares[index] = left / (1 - left));
        }

        return shares;
    }

    /// <summary>A plan whose units take a model and keep nothing of it. With a tolerance they estimate their errors, and refine.</summary>
    public static JobPlan For(InversionJob job, JobPlan steering)
    {
        (job, var space) = (job.Plain, steering.Space!);
        RowPlanner Planner(Survey survey) => new(job.Solved, survey) { Inversion = (job.Region, space) };
        WorkUnit[] units = [.. job.Simulation.SurveyParts().SelectMany(part => Planner(part.Survey).PlanAll(part.First))];
        Workers.For(units.Length, unit => units[unit] = units[unit].At(GradeOf(units[unit], space)));
        var plan = new SimulationPlan([.. units], steering.DataCount, Space: null, Warnings: []) { RowBytes = steering.RowBytes };
        var errors = new ErrorOutput(job.Simulation, plan.DataCount) { Grade = GradeOf(units[0], space), Planner = Planner };
        return new(plan, job.Simulation.Tolerance is null ? null : errors);
    }

    private static bool IsOfSoundings(WorkUnit unit) => unit is SurveyUnit { Parts: [{ Arrangement.Domain.SheetLevel: not null }, ..] };

    private static MeshGrade GradeOf(WorkUnit unit, ModelSpace space) =>
        IsOfSoundings(unit) ? new(WideningOfSoundings) : new(Widening, Reach) { ModelCells = space.Mesh as TensorMesh };
}
