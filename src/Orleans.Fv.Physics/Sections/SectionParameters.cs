namespace Orleans.Fv.Physics;

/// <summary>An element, and which of its conductivities a parameter scales: 1 if so and 0 if not.</summary>
internal readonly record struct ScaledElement(int Element, int Horizontal, int Vertical);

/// <summary>The parameters of one section, which are the columns of its units' sensitivities.</summary>
internal sealed class SectionParameters
{
    private readonly ModelSpace space;
    private readonly int[] parameters;

    /// <param name="space">The parameters of all sections.</param>
    /// <param name="ground">The section.</param>
    /// <param name="isDispersive">Whether its units depend on the chargeability, which may then be among their parameters.</param>
    public SectionParameters(ModelSpace space, SectionGround ground, bool isDispersive = false)
    {
        var cells = Enumerable.Range(ground.Columns.Cell(ground.FirstColumn, 0), ground.Line.Along.Count * ground.Columns.Depths.Count);
        int[] free = [.. cells.Where(cell => space.PlaceOfCell[cell] >= 0)];
        (this.space, ChargeableCells) = (space, isDispersive && space.FindsChargeability ? free : []);
        parameters =
        [
            .. Enumerable.Range(0, space.Components).SelectMany(component => free.Select(cell => space.ParameterOf(cell, component))),
            .. ChargeableCells.Select(cell => space.FirstOfChargeability + space.PlaceOfCell[cell]),
        ];
        Runs = IndexRuns.Of(parameters);
    }

    /// <summary>The cells whose chargeabilities are the last parameters. They are those of each block before, or none.</summary>
    public int[] ChargeableCells { get; }

    public IndexRuns Runs { get; }

    public int Count => parameters.Length;

    /// <summary>The length of the whole model vector.</summary>
    public int SpaceCount => space.Count;

    /// <summary>What each parameter of the conductivity scales.</summary>
    public List<ScaledElement>[] In(SectionElements elements)
    {
        var scaled = Array.ConvertAll(parameters[..^ChargeableCells.Length], _ => new List<ScaledElement>());
        var both = space.Components == 1 ? 1 : 0;
        for (var element = 0; element < elements.All.Length; element++)
        {
            for (var component = 0; component < space.Components && elements.All[element].ModelCell is >= 0 and var cell; component++)
            {
                if (space.ParameterOf(cell, component) is >= 0 and var parameter)
                {
                    scaled[Array.BinarySearch(parameters, parameter)].Add(new(element, 1 - component, component + both));
                }
            }
        }

        return scaled;
    }
}
