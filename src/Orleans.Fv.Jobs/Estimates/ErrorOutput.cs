using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// Modelling errors as a result. They follow the data and any fields in the job's vector, so they travel and are stored as data are.
/// </summary>
/// <param name="simulation">The job's.</param>
/// <param name="first">Where the errors begin. The units' notes follow them.</param>
internal sealed class ErrorOutput(Simulation simulation, int first)
{
    /// <summary>Stands for NaN, which a unit may not answer.</summary>
    public const double Unknown = -1;

    private readonly int count = simulation.Surveys.Sum(survey => survey.ValueCount);

    /// <summary>The planner of a survey's rows.</summary>
    public Func<Survey, RowPlanner> Planner { get; init; } = survey => new(simulation, survey);

    /// <summary>The grade of the units' meshes.</summary>
    public MeshGrade Grade { get; init; } = new(Widening: 1);

    /// <summary>The simulation whose meshes judge the units' own, if coarser copies cannot.</summary>
    public Simulation? Reference { get; init; }

    private int Notes => simulation.Tolerance is null ? 0 : EstimatedUnit.Notes;

    /// <summary>The simulation on the meshes that a job gets when it names none, if those can tell what its own cannot.</summary>
    /// <exception cref="InputException">Such meshes cannot hold the job.</exception>
    public static Simulation? ReferenceFor(Simulation simulation, SimulationPlan plan)
    {
        if (simulation.IsClosed)
        {
            throw new InputException("mesh.check compares with designed meshes, and those have no closed boundary. Remove it.");
        }

        var usual = new Simulation(simulation.Earth, simulation.Surveys) { DesignsMeshes = true, Accuracy = simulation.Accuracy };
        var isChosen =
            simulation is not { MeshKind: MeshKind.Tensor or MeshKind.Curvilinear, KeepsTensorMesh: false, EdgeScheme: EdgeScheme.Yee };
        return simulation.HasGivenMesh || (isChosen && plan.LosesShapes) ? usual : null;
    }

    /// <summary>The plan whose units give their errors as well.</summary>
    public SimulationPlan AddTo(SimulationPlan plan)
    {
        var units = plan.Units.Select((answering, index) =>
        {
            var unit = (answering as UnitWithFields)?.WithoutFields ?? answering;
            var (survey, offset) = simulation.SurveyParts().Last(part => part.First <= unit.DataIndices[0]);
            var (indices, width) = (unit.DataIndices, survey.ValuesPerRow);
            int[] rows = [.. indices.Where((_, place) => place % width == 0).Select(value => (value - offset) / width)];
            var notes = Enumerable.Range(first + count + (index * Notes), Notes);
            return new EstimatedUnit(answering, unit, rows, width, [.. indices.Select(value => first + value), .. notes])
            {
                Referee = Reference is null ? null : new(Reference, survey),
                Refinement = simulation.Tolerance is { } tolerance ? new(RefinementPlanner(survey), tolerance, Grade) : null,
            };
        });
        return plan with
        {
            Units = [.. units],
            DataCount = first + count + (plan.Units.Length * Notes),
            Warnings = [.. plan.Warnings, .. Caveats(plan)],
        };
    }

    /// <summary>A result with its errors, and with the warnings of them.</summary>
    /// <param name="result">One with the data.</param>
    /// <param name="values">The job's vector.</param>
    public JobResult AddTo(JobResult result, double[] values)
    {
        var refinement = Refinement(values);
        var largest = result.LargestMesh with { Cells = Math.Max(result.LargestMesh.Cells, refinement?.Cells ?? 0) };
        result = result with { ModellingErrors = Errors(values), Refinement = refinement, LargestMesh = largest };
        return ErrorReview.Reviewed(simulation, result);
    }

    private ImmutableArray<double> Errors(double[] values) =>
        [.. values[first..(first + count)].Select(error => error == Unknown ? double.NaN : error)];

    /// <summary>Null without a tolerance.</summary>
    private RefinementOutcome? Refinement(double[] values)
    {
        if (simulation.Tolerance is not { } tolerance)
        {
            return null;
        }

        var notes = values[(first + count)..].Chunk(EstimatedUnit.Notes).ToArray();
        return new(tolerance, notes.Count(unit => unit[0] > 0), (int)notes.Max(unit => unit[0]), notes.Any(unit => unit[1] > 0));
    }

    private IEnumerable<string> Caveats(SimulationPlan plan)
    {
        if (plan.LosesShapes && Reference is null)
        {
            yield return "modelling_error compares meshes that all fail to follow those shapes, so the true error may be larger.";
        }

        if (simulation.Tolerance is not null && plan.Units.Any(unit => unit is UnitWithFields))
        {
            yield return "mesh.tolerance refines the data alone. For finer fields, set mesh.accuracy to fine.";
        }
    }

    /// <summary>Steps in place of a slope do not go away when they are made smaller.</summary>
    private RowPlanner RefinementPlanner(Survey survey) => Reference is null ? Planner(survey) : new(Reference, survey);
}
