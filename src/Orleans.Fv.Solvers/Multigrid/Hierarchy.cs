namespace Orleans.Fv.Solvers;

/// <summary>The equations on one grid of a hierarchy. A field is several arrays, one after another.</summary>
internal abstract unsafe class GridLevel(SlabGrid grid) : IDisposable
{
    public SlabGrid Grid => grid;

    public abstract long Bytes { get; }

    /// <summary>The stages of one relaxation sweep. A stage changes nothing that it reads in another slab.</summary>
    public abstract int Stages { get; }

    public abstract void Relax(int stage, int slab, bool reversed, float* field, float* source);

    public abstract void WriteDefects(int slab, float* field, float* source, float* defects);

    public abstract void Dispose();
}

/// <summary>Interpolation from a coarse grid, and its transpose. Both write one slab of each array of a field.</summary>
internal abstract unsafe class GridTransfer(Coarsening step) : IDisposable
{
    public Coarsening Step => step;

    public abstract long Bytes { get; }

    public abstract void Restrict(int coarseSlab, float* fine, float* coarse);

    public abstract void Prolong(int fineSlab, float* coarse, float* fine, bool adds);

    public abstract void Dispose();
}

/// <summary>The grids of a multigrid method, finest first.</summary>
/// <param name="Arrays">How many arrays make a field.</param>
/// <param name="Levels">The equations on each grid.</param>
/// <param name="Transfers">From each grid to the next.</param>
internal sealed record Hierarchy(int Arrays, List<GridLevel> Levels, List<(GridTransfer X, GridTransfer Y)> Transfers) : IDisposable
{
    public SlabGrid Grid => Levels[0].Grid;

    public long Bytes => Levels.Sum(level => level.Bytes) + Transfers.Sum(transfer => transfer.X.Bytes + transfer.Y.Bytes);

    public void Dispose()
    {
        Levels.ForEach(level => level.Dispose());
        foreach (var (x, y) in Transfers)
        {
            x.Dispose();
            y.Dispose();
        }
    }
}
