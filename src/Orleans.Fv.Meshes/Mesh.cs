using CSparse.Double;

namespace Orleans.Fv.Meshes;

/// <summary>
/// A finite-volume mesh: scalars live in cells or on nodes, vectors along edges or across faces. Operators act on the
/// values of fields, not on their integrals. They are built on first use and shared, so clone one before changing it.
/// </summary>
public abstract class Mesh
{
    private readonly CellSlots?[] slots = new CellSlots?[4];
    private readonly bool[]?[] surfaces = new bool[]?[4];

    private protected Mesh()
    {
    }

    /// <summary>The kind of mesh, as a job file names it.</summary>
    public abstract string Kind { get; }

    /// <summary>The number of axes: 1, 2 or 3.</summary>
    public abstract int Dimension { get; }

    /// <summary>The number of cells.</summary>
    public abstract int CellCount { get; }

    /// <summary>The number of nodes.</summary>
    public abstract int NodeCount { get; }

    /// <summary>The number of edges.</summary>
    public abstract int EdgeCount { get; }

    /// <summary>The number of faces.</summary>
    public abstract int FaceCount { get; }

    /// <summary>The smallest box that holds the mesh.</summary>
    public abstract Box Bounds { get; }

    /// <summary>From values on nodes to the gradient's component along each edge.</summary>
    public SparseMatrix NodalGradient => LazyInitializer.EnsureInitialized(ref field, BuildNodalGradient);

    /// <summary>
    /// From components along edges to the curl's component across each face. In two dimensions the result is the
    /// z component in each cell; in one dimension the matrix has no rows.
    /// </summary>
    public SparseMatrix EdgeCurl => LazyInitializer.EnsureInitialized(ref field, BuildEdgeCurl);

    /// <summary>From components across faces to the divergence in each cell.</summary>
    public SparseMatrix FaceDivergence => LazyInitializer.EnsureInitialized(ref field, BuildFaceDivergence);

    /// <summary>From values on nodes to values at cell centres.</summary>
    public SparseMatrix AverageNodeToCell =>
        LazyInitializer.EnsureInitialized(ref field, () => NodeInterpolation(Points(CellCount, CellCentre)));

    /// <summary>From values at cell centres to values at face centres; extrapolates to the boundary.</summary>
    public SparseMatrix AverageCellToFace =>
        LazyInitializer.EnsureInitialized(ref field, () => CellInterpolation(Points(FaceCount, FaceCentre)));

    /// <summary>From components along edges to vectors at cell centres: every x component, then y, then z.</summary>
    public SparseMatrix AverageEdgeToCell => LazyInitializer.EnsureInitialized(ref field, () => Corners(Location.Edges).Average());

    /// <summary>From components across faces to vectors at cell centres: every x component, then y, then z.</summary>
    public SparseMatrix AverageFaceToCell => LazyInitializer.EnsureInitialized(ref field, () => Corners(Location.Faces).Average());

    /// <summary>The centre of a cell.</summary>
    public abstract Vector3D CellCentre(int cell);

    /// <summary>The volume of a cell: an area in two dimensions and a length in one.</summary>
    public abstract double CellVolume(int cell);

    /// <summary>The position of a node.</summary>
    public abstract Vector3D NodePosition(int node);

    /// <summary>The middle of an edge.</summary>
    public abstract Vector3D EdgeCentre(int edge);

    /// <summary>The unit vector along an edge.</summary>
    public abstract Vector3D EdgeTangent(int edge);

    /// <summary>The length of an edge.</summary>
    public abstract double EdgeLength(int edge);

    /// <summary>The centre of a face.</summary>
    public abstract Vector3D FaceCentre(int face);

    /// <summary>The unit vector across a face.</summary>
    public abstract Vector3D FaceNormal(int face);

    /// <summary>The area of a face: a length in two dimensions and 1 in one.</summary>
    public abstract double FaceArea(int face);

    /// <summary>The matrix M with uᵀ M v ≈ ∫ u·σv for fields along edges.</summary>
    /// <param name="cellValues">
    /// σ: a value for each cell; or such a block for each axis; or for each of xx, yy, zz, xy, xz, yz (in two dimensions xx, yy, xy).
    /// </param>
    public SparseMatrix EdgeInnerProduct(ReadOnlySpan<double> cellValues) => Corners(Location.Edges).InnerProduct(cellValues);

    /// <summary>The matrix M with uᵀ M v ≈ ∫ u·σv for fields across faces.</summary>
    /// <param name="cellValues">
    /// σ: a value for each cell; or such a block for each axis; or for each of xx, yy, zz, xy, xz, yz (in two dimensions xx, yy, xy).
    /// </param>
    public SparseMatrix FaceInnerProduct(ReadOnlySpan<double> cellValues) => Corners(Location.Faces).InnerProduct(cellValues);

    /// <summary>The derivative of M(σ) u with respect to σ, for <see cref="EdgeInnerProduct"/>. It does not depend on σ.</summary>
    /// <param name="edgeValues">The field u.</param>
    /// <param name="components">The number of values that σ has in each cell: 1, one for each axis, or a whole tensor.</param>
    public SparseMatrix EdgeInnerProductDerivative(ReadOnlySpan<double> edgeValues, int components) =>
        Corners(Location.Edges).Derivative(edgeValues, components);

    /// <summary>The derivative of M(σ) u with respect to σ, for <see cref="FaceInnerProduct"/>. It does not depend on σ.</summary>
    /// <param name="faceValues">The field u.</param>
    /// <param name="components">The number of values that σ has in each cell: 1, one for each axis, or a whole tensor.</param>
    public SparseMatrix FaceInnerProductDerivative(ReadOnlySpan<double> faceValues, int components) =>
        Corners(Location.Faces).Derivative(faceValues, components);

    /// <summary>Linear interpolation from cell centres to points.</summary>
    /// <exception cref="InputException">A point lies outside the mesh.</exception>
    public SparseMatrix CellInterpolation(IReadOnlyList<Vector3D> points) => Interpolation(Location.Cells, points, default);

    /// <summary>Linear interpolation from nodes to points.</summary>
    /// <exception cref="InputException">A point lies outside the mesh.</exception>
    public SparseMatrix NodeInterpolation(IReadOnlyList<Vector3D> points) => Interpolation(Location.Nodes, points, default);

    /// <summary>Linear interpolation from components along edges to the field's scalar product with a direction, at points.</summary>
    /// <exception cref="InputException">A point lies outside the mesh.</exception>
    public SparseMatrix EdgeInterpolation(IReadOnlyList<Vector3D> points, Vector3D direction) =>
        Interpolation(Location.Edges, points, direction);

    /// <summary>Linear interpolation from components across faces to the field's scalar product with a direction, at points.</summary>
    /// <exception cref="InputException">A point lies outside the mesh.</exception>
    public SparseMatrix FaceInterpolation(IReadOnlyList<Vector3D> points, Vector3D direction) =>
        Interpolation(Location.Faces, points, direction);

    internal int Count(Location location) =>
        location switch { Location.Cells => CellCount, Location.Nodes => NodeCount, Location.Edges => EdgeCount, _ => FaceCount };

    internal CellSlots Slots(Location location) =>
        LazyInitializer.EnsureInitialized(ref slots[(int)location], () => location == Location.Cells
        ? new(CellCount, 1, (cell, _, terms) =>
        {
            terms.Add(new(cell, 1));
            return true;
        })
        : BuildSlots(location));

    internal CellShape Shape(int cell) => new(this, cell);

    internal Vector3D CentreOf(Location location, int index) => location switch
    {
        Location.Cells => CellCentre(index),
        Location.Nodes => NodePosition(index),
        Location.Edges => EdgeCentre(index),
        _ => FaceCentre(index),
    };

    /// <summary>Whether a point lies in the mesh, or misses it only by rounding.</summary>
    internal bool Contains(Vector3D point) => CellShape.Excess(Shape(Locate(point)).Local(Snapped(Fold(point)))) <= 1e-4;

    /// <summary>Which nodes, edges or faces lie in the mesh's surface. The array is shared.</summary>
    internal bool[] OnSurface(Location location) =>
        LazyInitializer.EnsureInitialized(ref surfaces[(int)location], () => FindSurface(location));

    internal abstract Vector3D Corner(int cell, int corner);

    /// <summary>The cell that holds a point: of two the lower, and for a point outside a near one.</summary>
    /// <param name="point">The point.</param>
    /// <param name="near">A cell to start looking from, if one is known.</param>
    internal abstract int Locate(Vector3D point, int? near = null);

    /// <summary>Whether a face of a cell lies in the mesh's surface.</summary>
    internal abstract bool IsOuter(int cell, int face);

    /// <summary>The point among the mesh's own positions that stands for any point of space.</summary>
    internal virtual Vector3D Fold(Vector3D point) => new(point.X, Dimension > 1 ? point.Y : 0, Dimension > 2 ? point.Z : 0);

    /// <summary>A direction at a point, as it is at the folded point.</summary>
    internal virtual Vector3D Fold(Vector3D point, Vector3D direction) => direction;

    /// <summary>For each corner, the vectors by which the values on the edges or faces there make up a Cartesian vector.</summary>
    internal virtual void CornerFrames(Location location, int cell, Span<Frame> frames) => frames.Fill(Frame.Axes);

    /// <summary>The length of each of a cell's edges, or the area of each of its faces.</summary>
    internal virtual void Measure(Location location, int cell, Span<double> sizes)
    {
        var shape = Shape(cell);
        for (var slot = 0; slot < CellSlots.SlotCount(location, Dimension); slot++)
        {
            sizes[slot] = (location == Location.Edges ? shape.Edge(slot) : shape.VectorArea(slot)).Length();
        }
    }

    /// <summary>A tensor mesh with the same numbering and like cells, if there is one.</summary>
    internal virtual TensorMesh? Straightened() => null;

    /// <summary>A point as <see cref="Locate"/> sees it. What is rounding to a wide cell is more than that to a narrow one below.</summary>
    private protected virtual Vector3D Snapped(Vector3D point) => point;

    private protected abstract CellSlots BuildSlots(Location location);

    private protected abstract SparseMatrix BuildNodalGradient();

    private protected abstract SparseMatrix BuildEdgeCurl();

    private protected abstract SparseMatrix BuildFaceDivergence();

    /// <summary>The direction counts for edges and faces only.</summary>
    private protected abstract SparseMatrix Interpolation(Location location, IReadOnlyList<Vector3D> points, Vector3D direction);

    private static Vector3D[] Points(int count, Func<int, Vector3D> position) => [.. Enumerable.Range(0, count).Select(position)];

    private bool[] FindSurface(Location location)
    {
        var (own, found) = (Slots(location), new bool[Count(location)]);
        for (var cell = 0; cell < CellCount; cell++)
        {
            for (var face = 0; face < 2 * Dimension; face++)
            {
                for (var slot = IsOuter(cell, face) ? 0 : own.PerCell; slot < own.PerCell; slot++)
                {
                    var (_, corner, extent) = CellSlots.Describe(location, Dimension, slot);
                    foreach (var term in ((extent >> (face / 2)) & 1) == 0 &&
                        ((corner >> (face / 2)) & 1) == face % 2 ? own[cell, slot] : [])
                    {
                        found[term.Index] = true;
                    }
                }
            }
        }

        return found;
    }

    private CornerQuadrature Corners(Location location) => new(this, location);
}
