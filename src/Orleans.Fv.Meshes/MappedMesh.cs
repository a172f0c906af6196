using CSparse.Double;

namespace Orleans.Fv.Meshes;

/// <summary>A mesh whose geometry and operators all follow from the corners of its cells, and from what the cells share.</summary>
public abstract class MappedMesh : Mesh
{
    private protected MappedMesh()
    {
    }

    /// <inheritdoc/>
    public override int NodeCount => Slots(Location.Nodes).Count;

    /// <inheritdoc/>
    public override int EdgeCount => Slots(Location.Edges).Count;

    /// <inheritdoc/>
    public override int FaceCount => Slots(Location.Faces).Count;

    /// <inheritdoc/>
    public override Vector3D CellCentre(int cell) => Shape(cell).At(CellShape.Middle);

    /// <inheritdoc/>
    public override Vector3D NodePosition(int node)
    {
        var (cell, slot) = Slots(Location.Nodes).Owner(node);
        return Corner(cell, slot);
    }

    /// <inheritdoc/>
    public override Vector3D EdgeCentre(int edge) => Of(Location.Edges, edge, (shape, slot) => shape.CentreOf(Location.Edges, slot));

    /// <inheritdoc/>
    public override Vector3D EdgeTangent(int edge) => Of(Location.Edges, edge, (shape, slot) => shape.Edge(slot).Normalised());

    /// <inheritdoc/>
    public override double EdgeLength(int edge) => SizeOf(Location.Edges, edge);

    /// <inheritdoc/>
    public override Vector3D FaceCentre(int face) => Of(Location.Faces, face, (shape, slot) => shape.CentreOf(Location.Faces, slot));

    /// <inheritdoc/>
    public override Vector3D FaceNormal(int face) => Of(Location.Faces, face, (shape, slot) => shape.VectorArea(slot).Normalised());

    /// <inheritdoc/>
    public override double FaceArea(int face) => SizeOf(Location.Faces, face);

    private protected override SparseMatrix BuildNodalGradient() => SlotStencils.Gradient(this);

    private protected override SparseMatrix BuildEdgeCurl() => SlotStencils.Curl(this);

    private protected override SparseMatrix BuildFaceDivergence() => SlotStencils.Divergence(this);

    private protected override SparseMatrix Interpolation(Location location, IReadOnlyList<Vector3D> points, Vector3D direction)
    {
        var matrix = new SparseBuilder(points.Count, Count(location));
        foreach (var (row, point) in points.Index())
        {
            if (!Contains(point))
            {
                throw new InputException($"Point {row + 1} at {point} lies outside the mesh ({Bounds}). Move it, or widen the mesh.");
            }

            foreach (var (index, weight) in new LocalFit(this, Locate(point), point, _ => true, isQuadratic: false)
                .Weights(location, direction))
            {
                matrix.Add(row, index, weight);
            }
        }

        return matrix.Build();
    }

    private Vector3D Of(Location location, int index, Func<CellShape, int, Vector3D> property)
    {
        var (cell, slot) = Slots(location).Owner(index);
        return property(Shape(cell), slot);
    }

    private double SizeOf(Location location, int index)
    {
        Span<double> sizes = stackalloc double[12];
        var (cell, slot) = Slots(location).Owner(index);
        Measure(location, cell, sizes);
        return sizes[slot];
    }
}
