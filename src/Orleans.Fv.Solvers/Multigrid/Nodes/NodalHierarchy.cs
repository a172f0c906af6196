namespace Orleans.Fv.Solvers;

internal static class NodalHierarchy
{
    /// <summary>The hierarchy owns the network.</summary>
    public static Hierarchy Build<TField, TLink>(Conductances network, List<(Coarsening X, Coarsening Y)> steps)
        where TField : struct, INumberKind
        where TLink : struct, INumberKind
    {
        var hierarchy = new Hierarchy(TField.Parts, [new NodalLevel<TField, TLink>(network)], []);
        using var scratch = new SlabScratch(network.Grid);
        foreach (var step in steps)
        {
            var alongX = new NodalTransfer<TField>(step.X, network, scratch);
            using var halfway = alongX.Coarsen(network, scratch);
            var alongY = new NodalTransfer<TField>(step.Y, halfway, scratch);
            network = alongY.Coarsen(halfway, scratch);
            hierarchy.Transfers.Add((alongX, alongY));
            hierarchy.Levels.Add(new NodalLevel<TField, TLink>(network));
        }

        return hierarchy;
    }
}
