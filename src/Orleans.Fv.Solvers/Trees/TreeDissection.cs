using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>The direct solver's offer on an octree. Its analysis can outlast an iterative solve, so it waits until needed.</summary>
internal static class TreeDissection
{
    /// <summary>
    /// A hopeful offer: that for a bar of cells eight times as long as it is wide. The octree around a line of sensors is about as cheap.
    /// </summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="location">Where the unknowns are: complex ones on the edges, or real ones on the nodes.</param>
    /// <param name="leastBytes">The memory without the factors.</param>
    /// <param name="analysed">Makes the exact offer.</param>
    public static SolverOffer Offer(Mesh mesh, Location location, long leastBytes, Func<SolverOffer> analysed)
    {
        const int Length = 8;
        var (perFace, multiplyAddsPerSecond, secondsPerEntry, secondsPerCell) =
            location == Location.Edges ? (2, 6e9, 0.5e-9, 4e-5) : (1, 2.5e10, 1.2e-10, 8e-6);
        var side = (int)Math.Ceiling(Math.Cbrt((double)mesh.CellCount / Length));
        var cost = DissectionCost.Of(new(Length * side, side, side), perFace);
        var setup = (cost.MultiplyAdds / multiplyAddsPerSecond) + (secondsPerCell * mesh.CellCount);
        return new(SolverType.Direct, setup, secondsPerEntry * cost.Entries, 1, leastBytes, () => analysed().Create()) { Exact = analysed };
    }
}
