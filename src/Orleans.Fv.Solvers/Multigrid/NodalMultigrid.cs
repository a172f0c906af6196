using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>One V-cycle in single precision, as a preconditioner for a real nodal system.</summary>
internal sealed unsafe class NodalMultigrid : IPreconditioner
{
    private readonly GridShape nodes;
    private readonly Hierarchy hierarchy;
    private readonly Cycle cycle;
    private readonly SlabArrays fields;

    public NodalMultigrid(NodalNetwork<double> network, List<(Coarsening X, Coarsening Y)> steps)
    {
        nodes = network.Nodes;
        var conductances = new Conductances(new(new(nodes.X - 1, nodes.Y - 1, nodes.Z - 1)), parts: 1, isGrounded: false);
        Wavefront.Run(conductances.Grid, slab =>
        {
            for (var axis = 0; axis <= Conductances.Leaks; axis++)
            {
                Split(axis == Conductances.Leaks ? network.Leaks : network.Edges[axis], conductances.Grid, conductances[axis], slab);
            }
        });
        hierarchy = NodalHierarchy.Build<RealKind, RealKind>(conductances, steps);
        (cycle, fields) = (new(hierarchy), new(hierarchy.Grid, 3));
    }

    public long Bytes => hierarchy.Bytes + cycle.Bytes + fields.Bytes;

    public void Apply(double[] residual, double[] correction)
    {
        cycle.Run(fields[0], fields[1], fields[2], fromZero: true, slab => Split(residual, fields.Grid, fields[1], slab));
        Wavefront.Run(fields.Grid, slab => Merge(fields.Grid, fields[0], correction, slab));
    }

    public void Dispose() => Array.ForEach<IDisposable>([hierarchy, cycle, fields], part => part.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(double[] values, SlabGrid grid, float* array, int j)
    {
        for (var k = 0; k < nodes.Z; k++)
        {
            var from = values.AsSpan(nodes.Index(0, j, k), nodes.X);
            var row = array + grid.Index(0, j, k);
            for (int i = 0, odd = grid.RunLength; i < from.Length; i++)
            {
                row[((i & 1) * odd) + (i >> 1)] = (float)from[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(SlabGrid grid, float* array, double[] values, int j)
    {
        for (var k = 0; k < nodes.Z; k++)
        {
            var to = values.AsSpan(nodes.Index(0, j, k), nodes.X);
            var row = array + grid.Index(0, j, k);
            for (int i = 0, odd = grid.RunLength; i < to.Length; i++)
            {
                to[i] = row[((i & 1) * odd) + (i >> 1)];
            }
        }
    }
}
