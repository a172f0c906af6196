using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Averages a model's grid over the cells of a mesh of any kind. A cell is cut at the grid's planes, and conducts along each axis as a
/// stack of slices in series. Air is left out.
/// </summary>
internal sealed class GridSampler(EarthModel earth, Mesh mesh)
{
    // The most pieces of a cell. Thin beds are mostly level, and a bent grid is slow to search.
    private const int MostAcross = 5, MostUpward = 16, MostInABentGrid = 2;

    // Smaller parts of a cell are rounding.
    private const double Sliver = 1e-4;

    private readonly ConductivityGrid grid = earth.GroundGrid()!;
    private readonly TensorMesh raster = GridRaster.Of(earth.Grid!.Mesh);

    /// <summary>The ground in a cell, and the part of the cell that it takes.</summary>
    public (Material Ground, double Share) Average(int cell)
    {
        var shape = mesh.Shape(cell);
        var middle = grid.Mesh == mesh ? cell : earth.CellAt(mesh.CellCentre(cell));
        if (middle is { } own && grid.Mesh.Corner(own, 0) == shape[0] && grid.Mesh.Corner(own, 7) == shape[7])
        {
            return grid.IsAir(own) ? (Material.Air, 0) : (new(grid.TensorOf(own)), 1);
        }

        double[][] cuts = [Cuts(shape, 0), Cuts(shape, 1), Cuts(shape, 2)];
        var pieces = new GridShape(cuts[0].Length - 1, cuts[1].Length - 1, cuts[2].Length - 1);

        // For each slice across each axis: its volume of ground, and that times its conductivity.
        Span<(double Volume, double Sum)> slices = stackalloc (double, double)[3 * MostUpward];
        var (share, first, isUniform) = (0.0, default(SymmetricTensor?), true);
        for (var piece = 0; piece < pieces.Count; piece++)
        {
            var (i, j, k) = pieces.Position(piece);
            Vector3D low = new(cuts[0][i], cuts[1][j], cuts[2][k]), high = new(cuts[0][i + 1], cuts[1][j + 1], cuts[2][k + 1]);
            if (earth.CellAt(shape.At(0.5 * (low + high)), middle) is not { } found || grid.IsAir(found))
            {
                continue;
            }

            var (volume, tensor) = ((high.X - low.X) * (high.Y - low.Y) * (high.Z - low.Z), grid.TensorOf(found));
            (share, isUniform) = (share + volume, isUniform && tensor == (first ??= tensor));
            for (var axis = 0; axis < 3; axis++)
            {
                ref var slice = ref slices[(axis * MostUpward) + (axis == 0 ? i : axis == 1 ? j : k)];
                slice = (slice.Volume + volume, slice.Sum + (volume * tensor.Diagonal(axis)));
            }
        }

        double InSeries(ReadOnlySpan<(double Volume, double Sum)> all, int axis)
        {
            var resistance = 0.0;
            foreach (var (volume, sum) in all.Slice(axis * MostUpward, MostUpward))
            {
                resistance += volume > 0 ? volume * volume / sum : 0;
            }

            return share / resistance;
        }

        return first is not { } some ? (Material.Air, 0)
            : (new(isUniform ? some : new(InSeries(slices, 0), InSeries(slices, 1), InSeries(slices, 2))), share < 1 - Sliver ? share : 1);
    }

    /// <summary>In local coordinates: at the grid's planes where the cell lies along them and they are few, or else evenly.</summary>
    private double[] Cuts(CellShape shape, int axis)
    {
        var (from, to) = (shape.CentreOf(Location.Faces, 2 * axis), shape.CentreOf(Location.Faces, (2 * axis) + 1));
        var (planes, length) = (raster.Axes[axis], to[axis] - from[axis]);
        var most = grid.Mesh is CurvilinearMesh ? MostInABentGrid : axis < 2 ? MostAcross : MostUpward;
        var cuts = new List<double> { 0 };
        for (var node = planes.CellAt(from[axis]); length > 0 && node <= planes.Count && planes.Nodes[node] < to[axis]; node++)
        {
            if ((planes.Nodes[node] - from[axis]) / length is > Sliver and < 1 - Sliver and var cut)
            {
                cuts.Add(cut);
            }
        }

        var isTurned = axis < 2 && Math.Abs(to[1 - axis] - from[1 - axis]) > Sliver * length;
        var count = Math.Min(most, cuts.Count + 1);
        return cuts.Count <= most && !isTurned && grid.Mesh is not CurvilinearMesh
            ? [.. cuts, 1]
            : [.. Enumerable.Range(0, count + 1).Select(step => (double)step / count)];
    }
}
