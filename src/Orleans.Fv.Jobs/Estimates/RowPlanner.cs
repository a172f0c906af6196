using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Plans some rows of a survey anew, on meshes that are designed for those alone.</summary>
/// <param name="Simulation">The earth and the settings.</param>
/// <param name="Survey">The whole survey.</param>
internal sealed record RowPlanner(Simulation Simulation, Survey Survey)
{
    /// <summary>What an inversion may change, with its parameters; null in a forward run.</summary>
    public (FreeRegion Region, ModelSpace Space)? Inversion { get; init; }

    /// <summary>The values of a datum.</summary>
    public int Width => Survey.ValuesPerRow;

    /// <summary>Units whose data indices count the values of those rows.</summary>
    /// <exception cref="InputException">The rows cannot be modelled so.</exception>
    public WorkUnit[] Plan(int[] rows) => Plan(Survey.Only(rows), firstValue: 0);

    /// <summary>Those of the whole survey, whose values begin at some place.</summary>
    public WorkUnit[] PlanAll(int firstValue) => Plan(Survey, firstValue);

    private WorkUnit[] Plan(Survey part, int firstValue)
    {
        var context = new PlanningContext(Simulation with { Surveys = [part] })
        {
            Region = Inversion?.Region,
            IsCheck = Inversion is not null,
        };
        return [.. part.PlannerFor(context).Split(firstValue, Inversion?.Space.SeenBy(part))];
    }
}
