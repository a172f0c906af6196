using CSparse.Double;

namespace Orleans.Fv.Meshes;

/// <summary>The gradient, curl and divergence of any mesh, by the integral theorems on the slots of one cell.</summary>
internal static class SlotStencils
{
    public static SparseMatrix Gradient(Mesh mesh)
    {
        var (matrix, nodes) = (new SparseBuilder(mesh.EdgeCount, mesh.NodeCount), mesh.Slots(Location.Nodes));
        for (var edge = 0; edge < mesh.EdgeCount; edge++)
        {
            var (cell, slot) = mesh.Slots(Location.Edges).Owner(edge);
            var ((_, corner, extent), length) = (CellSlots.Describe(Location.Edges, mesh.Dimension, slot), mesh.EdgeLength(edge));
            Add(matrix, edge, nodes[cell, corner], -1 / length);
            Add(matrix, edge, nodes[cell, corner + extent], 1 / length);
        }

        return matrix.Build();
    }

    public static SparseMatrix Curl(Mesh mesh)
    {
        var (edges, isPlane) = (mesh.Slots(Location.Edges), mesh.Dimension == 2);
        var rows = isPlane ? mesh.CellCount : mesh.FaceCount;
        var (matrix, lengths) = (new SparseBuilder(rows, mesh.EdgeCount), new double[12]);
        for (var row = 0; row < rows; row++)
        {
            var (cell, face) = isPlane ? (row, 4) : mesh.Slots(Location.Faces).Owner(row);
            var area = isPlane ? mesh.CellVolume(cell) : mesh.FaceArea(row);
            mesh.Measure(Location.Edges, cell, lengths);
            foreach (var (slot, sign) in Around(face, mesh.Dimension))
            {
                Add(matrix, row, edges[cell, slot], sign * lengths[slot] / area);
            }
        }

        return matrix.Build();
    }

    public static SparseMatrix Divergence(Mesh mesh)
    {
        var (matrix, faces, areas) = (new SparseBuilder(mesh.CellCount, mesh.FaceCount), mesh.Slots(Location.Faces), new double[6]);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            mesh.Measure(Location.Faces, cell, areas);
            var volume = mesh.CellVolume(cell);
            for (var face = 0; face < faces.PerCell; face++)
            {
                Add(matrix, cell, faces[cell, face], ((2 * (face % 2)) - 1) * areas[face] / volume);
            }
        }

        return matrix.Build();
    }

    /// <summary>The edges of a face, each with its sign in the circulation.</summary>
    public static Term[] Around(int face, int dimension)
    {
        var (b, c, corner) = (((face / 2) + 1) % 3, ((face / 2) + 2) % 3, (face % 2) << (face / 2));
        Term Edge(int axis, int shift, int sign) => new(CellSlots.SlotAt(Location.Edges, dimension, axis, corner + shift), sign);
        return [Edge(c, 1 << b, 1), Edge(c, 0, -1), Edge(b, 1 << c, -1), Edge(b, 0, 1)];
    }

    private static void Add(SparseBuilder matrix, int row, ReadOnlySpan<Term> terms, double factor)
    {
        foreach (var (index, weight) in terms)
        {
            matrix.Add(row, index, factor * weight);
        }
    }
}
