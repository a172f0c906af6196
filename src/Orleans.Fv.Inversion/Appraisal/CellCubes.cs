using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>Cells with a cube around each, in coordinates along whose axes the cells lie in rows.</summary>
internal sealed record CellCubes(Vector3D[] Centres, Box[] Cubes)
{
    /// <param name="mesh">Of any kind.</param>
    /// <param name="cells">Some of its cells.</param>
    /// <param name="reaches">Half the side of each one's cube, in metres.</param>
    public static CellCubes Around(Mesh mesh, int[] cells, double[] reaches)
    {
        if (mesh is CurvilinearMesh { CellCounts: [var x, var y, var z] })
        {
            return AlongGridLines(mesh, new(x, y, z), cells, reaches);
        }

        var centres = Array.ConvertAll(cells, mesh.CellCentre);
        return new(centres, [.. centres.Zip(reaches, (centre, reach) => Box.Around(centre).Widened(reach))]);
    }

    /// <summary>The cells of a bent mesh lie in rows only by their indices, so these are the coordinates, and a cube bends too.</summary>
    private static CellCubes AlongGridLines(Mesh mesh, GridShape grid, int[] cells, double[] reaches)
    {
        Vector3D[] widths = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.Shape(cell).Spans(CellShape.Middle))
            .Select(spans => new Vector3D(spans.X.Length(), spans.Y.Length(), spans.Z.Length()))];
        int IndexAlong(int axis, int cell) => cell / grid.Stride(axis) % grid[axis];

        // Beyond the mesh the last cell goes on.
        double End(int axis, int cell, int direction, double reach)
        {
            var fromSide = reach + (widths[cell][axis] / 2);
            while (fromSide > widths[cell][axis] && (uint)(IndexAlong(axis, cell) + direction) < grid[axis])
            {
                (fromSide, cell) = (fromSide - widths[cell][axis], cell + (direction * grid.Stride(axis)));
            }

            return IndexAlong(axis, cell) + (direction * ((fromSide / widths[cell][axis]) - 0.5));
        }

        Interval Side(int axis, int cell, double reach) => new(End(axis, cell, -1, reach), End(axis, cell, 1, reach));
        return new(
            Array.ConvertAll(cells, cell => new Vector3D(IndexAlong(0, cell), IndexAlong(1, cell), IndexAlong(2, cell))),
            [.. cells.Zip(reaches, (cell, reach) => new Box(Side(0, cell, reach), Side(1, cell, reach), Side(2, cell, reach)))]);
    }
}
