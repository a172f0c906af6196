namespace Orleans.Fv.Physics;

/// <summary>An element, and which of its conductivities a parameter scales: 1 if so and 0 if not.</summary>
internal readonly record struct ScaledElement(int Element, int Horizontal, int Vertical);

/// <summary>The parameters of one section, which are the columns of its units' sensitivities.</summary>
internal sealed class SectionParameters
{
    private readonly ModelSpace space;
    private readonly int[] parameters;

    public SectionParameters(ModelSpace space, SectionGround ground)
    {
        var cells = Enumerable.Range(ground.Columns.Cell(ground.FirstColumn, 0), ground.Line.Along.Count * ground.Columns.Depths.Count);
        this.space = space;
        parameters = [.. Enumerable.Range(0, space.Components)
            .SelectMany(component => cells.Select(cell => space.ParameterOf(cell, component))).Where(parameter => parameter >= 0)];
        Runs = IndexRuns.Of(parameters);
    }

    public IndexRuns Runs { get; }

    public int Count => parameters.Length;

    /// <summary>The length of the whole model vector.</summary>
    public int SpaceCount => space.Count;

    /// <summary>What each parameter scales.</summary>
    public List<ScaledElement>[] In(SectionElements elements)
    {
        var scaled = Array.ConvertAll(parameters, _ => new List<ScaledElement>());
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
