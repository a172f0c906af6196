namespace Orleans.Fv.Solvers;

internal static class NodalHierarchy
{
    /// <summary>The hierarchy owns the network.</summary>
    public static Hierarchy Build<TField, TLink>(Conductances network, List<(Coarsening X, Coarsening Y)> steps)
        where TField : struct, INumberKind
        where TLink : struct, INumberKind
    {
        var hierarchy = new Hierarchy(TField.Parts, [new NodalLevel<TField, TLink>(network)], []);
        foreach (var step in steps)
        {
            var alongX = new NodalTransfer(step.X, network);
            using var halfway = alongX.Coarsen(network);
            var alongY = new NodalTransfer(step.Y, halfway);
            network = alongY.Coarsen(halfway);
            hierarchy.Transfers.Add((alongX, alongY));
            hierarchy.Levels.Add(new NodalLevel<TField, TLink>(network));
        }

        return hierarchy;
    }
}
