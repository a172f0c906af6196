using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>Cells with a cube around each, in coordinates along whose axes the cells lie in rows.</summary>
internal sealed record CellCubes(Vector3D[] Centres, Box[] Cubes)
{
    /// <param name="mesh">Of any kind.</param>
    /// <param name="cells">Some of its cells.</param>
    /// <param name="reaches">Those of each one's cube.</param>
    public static CellCubes Around(Mesh mesh, int[] cells, Reach[] reaches)
    {
        if (mesh is CurvilinearMesh { CellCounts: [var x, var y, var z] })
        {
            return AlongGridLines(mesh, new(x, y, z), cells, reaches);
        }

        var centres = Array.ConvertAll(cells, mesh.CellCentre);
        return new(centres, [.. centres.Zip(reaches, (centre, reach) => reach.Around(centre))]);
    }

    /// <summary>For cells of one section, by their distances and depths. Their cubes go on along the strike.</summary>
    public static CellCubes InSection(SectionColumns mesh, (int Cell, Reach Reach)[] cells)
    {
        var (line, depths) = (mesh.LineOf(cells[0].Cell / mesh.Depths.Count), mesh.Depths);
        var centres = Array.ConvertAll(
            cells, one =>
                new Vector3D(line.DistanceAlong(mesh.TopOf(one.Cell / depths.Count)), 0, -depths.Centres[one.Cell % depths.Count]));
        return new(centres, [.. centres.Zip(cells, (centre, one) => one.Reach.Around(centre))]);
    }

    /// <summary>The cells of a bent mesh lie in rows only by their indices, so these are the coordinates, and a cube bends too.</summary>
    private static CellCubes AlongGridLines(Mesh mesh, GridShape grid, int[] cells, Reach[] reaches)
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

        Interval Side(int axis, int cell, Reach reach) =>
            new(End(axis, cell, -1, axis == 2 ? reach.Down : reach.Sideways), End(axis, cell, 1, axis == 2 ? reach.Up : reach.Sideways));
        return new(
            Array.ConvertAll(cells, cell => new Vector3D(IndexAlong(0, cell), IndexAlong(1, cell), IndexAlong(2, cell))),
            [.. cells.Zip(reaches, (cell, reach) => new Box(Side(0, cell, reach), Side(1, cell, reach), Side(2, cell, reach)))]);
    }
}
