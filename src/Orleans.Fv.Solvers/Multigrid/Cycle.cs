namespace Orleans.Fv.Solvers;

/// <summary>A symmetric V-cycle, and the coarse fields that one solve needs for it. It passes over each grid twice.</summary>
internal sealed unsafe class Cycle(Hierarchy hierarchy) : IDisposable
{
    private const int CoarsestSweeps = 2;

    // For each step: a field on the grid that is coarse along x alone, and a field and its source on the coarse grid.
    private readonly SlabArrays[] halfway = [.. hierarchy.Transfers.Select(step => new SlabArrays(step.X.Step.Coarse, hierarchy.Arrays))];
    private readonly SlabArrays[] coarse =
        [.. hierarchy.Transfers.Select(step => new SlabArrays(step.Y.Step.Coarse, 2 * hierarchy.Arrays))];

    public long Bytes => halfway.Concat(coarse).Sum(arrays => arrays.Bytes);

    /// <summary>Improves a field, or starts it from zero.</summary>
    /// <param name="field">The field on the finest grid.</param>
    /// <param name="source">The right-hand side.</param>
    /// <param name="scratch">Room for a field, which is overwritten.</param>
    /// <param name="fromZero">Whether to disregard what the field holds.</param>
    /// <param name="prepare">Writes a slab of the source just before it is needed.</param>
    /// <param name="finish">Sees each slab as soon as it is done.</param>
    public void Run(float* field, float* source, float* scratch, bool fromZero, Action<int>? prepare, Action<int>? finish = null)
    {
        Descend(0, field, source, scratch, fromZero, prepare);
        for (var depth = 1; depth <= coarse.Length; depth++)
        {
            var (arrays, residual, transfer) = (coarse[depth - 1], halfway[depth - 1], hierarchy.Transfers[depth - 1].Y);
            Descend(depth, arrays[0], arrays[hierarchy.Arrays], scratch, fromZero: true, slab =>
            {
                for (var array = 0; array < hierarchy.Arrays; array++)
                {
                    arrays.Slab(hierarchy.Arrays + array, slab).Clear();
                    transfer.Restrict(array, slab, residual[array], arrays[hierarchy.Arrays + array]);
                }
            });
        }

        for (var depth = coarse.Length; depth > 0; depth--)
        {
            Ascend(depth, coarse[depth - 1][0], coarse[depth - 1][hierarchy.Arrays], finish: null);
        }

        Ascend(0, field, source, finish);
    }

    public void Dispose() => Array.ForEach([.. halfway, .. coarse], arrays => arrays.Dispose());

    private int RelaxingStages(int depth) => hierarchy.Levels[depth].Stages * (depth == coarse.Length ? CoarsestSweeps : 1);

    private void Descend(int depth, float* field, float* source, float* scratch, bool fromZero, Action<int>? prepare)
    {
        var (level, grid, relaxing) = (hierarchy.Levels[depth], hierarchy.Levels[depth].Grid, RelaxingStages(depth));
        Wavefront.Run(grid, relaxing + 2, (stage, slab, spare) =>
        {
            if (stage == 0)
            {
                prepare?.Invoke(slab);
                for (var array = 0; array < hierarchy.Arrays && fromZero; array++)
                {
                    new Span<float>(field + (array * grid.Length) + grid.Index(0, slab, 0), grid.Slab).Clear();
                }
            }
            else if (stage <= relaxing)
            {
                level.Relax((stage - 1) % level.Stages, slab, reversed: false, field, source);
            }
            else if (depth < coarse.Length)
            {
                var defects = scratch + grid.Index(0, spare - slab, 0);
                level.WriteDefects(slab, field, source, defects);
                for (var array = 0; array < hierarchy.Arrays; array++)
                {
                    halfway[depth].Slab(array, slab).Clear();
                    hierarchy.Transfers[depth].X.Restrict(array, slab, defects + (array * grid.Length), halfway[depth][array]);
                }
            }
        });
    }

    private void Ascend(int depth, float* field, float* source, Action<int>? finish)
    {
        var (level, relaxing) = (hierarchy.Levels[depth], RelaxingStages(depth));
        Wavefront.Run(level.Grid, relaxing + 2, (stage, slab, spare) =>
        {
            if (stage > relaxing)
            {
                finish?.Invoke(slab);
            }
            else if (stage > 0)
            {
                level.Relax((relaxing - stage) % level.Stages, slab, reversed: true, field, source);
            }

            for (var array = 0; stage == 0 && depth < coarse.Length && array < hierarchy.Arrays; array++)
            {
                var between = halfway[depth][array] + halfway[depth].Grid.Index(0, spare - slab, 0);
                halfway[depth].Slab(array, spare).Clear();
                hierarchy.Transfers[depth].Y.Prolong(array, slab, coarse[depth][array], between);
                hierarchy.Transfers[depth].X.Prolong(array, slab, between, field + (array * level.Grid.Length));
            }
        });
    }
}
