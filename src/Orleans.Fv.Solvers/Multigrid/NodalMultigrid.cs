namespace Orleans.Fv.Solvers;

/// <summary>One V-cycle in single precision, as a preconditioner for a real system that is like a nodal network.</summary>
internal sealed unsafe class NodalMultigrid : IPreconditioner
{
    private readonly Hierarchy hierarchy;
    private readonly Cycle cycle;
    private readonly SlabArrays fields;

    public NodalMultigrid(NodalNetwork<double> network, List<(Coarsening X, Coarsening Y)> steps)
    {
        hierarchy = NodalHierarchy.Build<RealKind, RealKind>(Conductances.Of(network), steps);
        (cycle, fields) = (new(hierarchy), new(hierarchy.Grid, 3));
    }

    public long Bytes => hierarchy.Bytes + cycle.Bytes + fields.Bytes;

    /// <summary>Sets a correction by way of the first array of a field, of a source and of scratch.</summary>
    public static void Apply(Cycle cycle, double[] residual, double[] correction, SlabArrays field, float* source, float* scratch)
    {
        Vectors.Clear(correction);
        cycle.Run(
            field[0],
            source,
            scratch,
            fromZero: true,
            slab => Rows.SplitNodes(residual, 1, field.Grid, source, slab),
            slab => Rows.AddToNodes(field.Grid, field[0], slab, 1, correction));
    }

    public void Apply(double[] residual, double[] correction) => Apply(cycle, residual, correction, fields, fields[1], fields[2]);

    public void Dispose() => Array.ForEach<IDisposable>([hierarchy, cycle, fields], part => part.Dispose());
}
