namespace Orleans.Fv.Solvers;

/// <summary>Multigrid cycles, and the coarse fields that one solve needs for them. A cycle passes over each grid twice.</summary>
internal sealed unsafe class Cycle(Hierarchy hierarchy) : IDisposable
{
    private const int CoarsestSweeps = 2;
    private const int SawtoothSweeps = 2;

    // For each step: a field on the grid that is coarse along x alone, and a field and its source on the coarse grid.
    private readonly SlabArrays[] halfway = [.. hierarchy.Transfers.Select(step => new SlabArrays(step.X.Step.Coarse, hierarchy.Arrays))];
    private readonly SlabArrays[] coarse =
        [.. hierarchy.Transfers.Select(step => new SlabArrays(step.Y.Step.Coarse, 2 * hierarchy.Arrays))];

    public long Bytes => halfway.Concat(coarse).Sum(arrays => arrays.Bytes);

    /// <summary>A symmetric V-cycle. It improves a field, or starts it from zero.</summary>
    /// <param name="field">The field on the finest grid.</param>
    /// <param name="source">The right-hand side.</param>
    /// <param name="scratch">Room for a field, which is overwritten.</param>
    /// <param name="fromZero">Whether to disregard what the field holds.</param>
    /// <param name="prepare">Writes a slab of the source just before it is needed.</param>
    /// <param name="finish">Sees each slab as soon as it and its neighbours are done.</param>
    public void Run(float* field, float* source, float* scratch, bool fromZero, Action<int>? prepare, Action<int>? finish = null)
    {
        Descend(0, field, source, scratch, fromZero, prepare);
        for (var depth = 1; depth <= coarse.Length; depth++)
        {
            Descend(depth, Field(depth), Source(depth), scratch, fromZero: true, slab => GatherSource(depth, slab));
        }

        Ascend(field, source, isSawtooth: false, finish);
    }

    /// <summary>
    /// Sets a field by a cycle that relaxes only on the way up. It forms no defects and fetches each grid's equations once, but it
    /// is not symmetric.
    /// </summary>
    public void RunSawtooth(float* field, float* source, Action<int>? finish)
    {
        for (var depth = 0; depth <= coarse.Length; depth++)
        {
            Wavefront.Run(hierarchy.Levels[depth].Grid, slab =>
            {
                if (depth > 0)
                {
                    GatherSource(depth, slab);
                }

                if (depth < coarse.Length)
                {
                    hierarchy.Transfers[depth].X.Restrict(slab, depth == 0 ? source : Source(depth), halfway[depth][0]);
                }
            });
        }

        Ascend(field, source, isSawtooth: true, finish);
    }

    public void Dispose() => Array.ForEach([.. halfway, .. coarse], arrays => arrays.Dispose());

    private float* Field(int depth) => coarse[depth - 1][0];

    private float* Source(int depth) => coarse[depth - 1][hierarchy.Arrays];

    private int Sweeps(int depth) => depth == coarse.Length ? CoarsestSweeps : 1;

    private void GatherSource(int depth, int slab) => hierarchy.Transfers[depth - 1].Y.Restrict(slab, halfway[depth - 1][0], Source(depth));

    private void Clear(SlabGrid grid, float* field, int slab)
    {
        for (var array = 0; array < hierarchy.Arrays; array++)
        {
            new Span<float>(field + (array * grid.Length) + grid.Index(0, slab, 0), grid.Slab).Clear();
        }
    }

    private void Descend(int depth, float* field, float* source, float* scratch, bool fromZero, Action<int>? prepare)
    {
        var level = hierarchy.Levels[depth];
        var relaxing = level.Stages * Sweeps(depth);
        Wavefront.Run(level.Grid, relaxing + 2, (stage, slab, spare) =>
        {
            if (stage == 0)
            {
                prepare?.Invoke(slab);
                if (fromZero)
                {
                    Clear(level.Grid, field, slab);
                }
            }
            else if (stage <= relaxing)
            {
                level.Relax((stage - 1) % level.Stages, slab, reversed: false, field, source);
            }
            else if (depth < coarse.Length)
            {
                var defects = scratch + level.Grid.Index(0, spare - slab, 0);
                level.WriteDefects(slab, field, source, defects);
                hierarchy.Transfers[depth].X.Restrict(slab, defects, halfway[depth][0]);
            }
        });
    }

    private void Ascend(float* field, float* source, bool isSawtooth, Action<int>? finish)
    {
        for (var depth = coarse.Length; depth > 0; depth--)
        {
            Ascend(depth, Field(depth), Source(depth), isSawtooth, finish: null);
        }

        Ascend(0, field, source, isSawtooth, finish);
    }

    private void Ascend(int depth, float* field, float* source, bool isSawtooth, Action<int>? finish)
    {
        var level = hierarchy.Levels[depth];
        var relaxing = level.Stages * (isSawtooth ? SawtoothSweeps : Sweeps(depth));
        Wavefront.Run(level.Grid, relaxing + 2, (stage, slab, spare) =>
        {
            if (stage > relaxing)
            {
                finish?.Invoke(slab);
            }
            else if (stage > 0)
            {
                level.Relax((isSawtooth ? stage - 1 : relaxing - stage) % level.Stages, slab, reversed: !isSawtooth, field, source);
            }
            else if (depth < coarse.Length)
            {
                var between = halfway[depth][0] + halfway[depth].Grid.Index(0, spare - slab, 0);
                hierarchy.Transfers[depth].Y.Prolong(slab, Field(depth + 1), between, adds: false);
                hierarchy.Transfers[depth].X.Prolong(slab, between, field, adds: !isSawtooth);
            }
            else if (isSawtooth)
            {
                Clear(level.Grid, field, slab);
            }
        });
    }
}
