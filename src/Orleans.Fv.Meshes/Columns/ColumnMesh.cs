namespace Orleans.Fv.Meshes;

/// <summary>
/// The cells of a model in one or two dimensions: columns of the same layers, which hang from the ground. They are numbered column by
/// column, from the top down. The mesh holds a model, and nothing is solved on it.
/// </summary>
/// <remarks>
/// A cell is one metre wide in each direction in which the model does not change. It stands for all the ground that is nearer to its
/// column than to another, and the lowest layer has no bottom.
/// </remarks>
public abstract class ColumnMesh : MappedMesh
{
    private protected ColumnMesh(Axis depths) => Depths = depths;

    /// <summary>The layers, in metres below the top of a column.</summary>
    public Axis Depths { get; }

    /// <summary>The number of columns.</summary>
    public abstract int ColumnCount { get; }

    /// <inheritdoc/>
    public override int Dimension => 3;

    /// <inheritdoc/>
    public override int CellCount => ColumnCount * Depths.Count;

    /// <inheritdoc/>
    public override Box Bounds => Extent.Value;

    private Lazy<Box> Extent => field ??= new(() => Box.Around(Enumerable.Range(0, ColumnCount).SelectMany(column =>
        Enumerable.Range(0, 8).Select(corner => Corner(Cell(column, corner < 4 ? Depths.Count - 1 : 0), corner)))));

    /// <summary>The middle of a column's top.</summary>
    public abstract Vector3D TopOf(int column);

    /// <summary>The column that stands for a place in plan.</summary>
    public abstract int ColumnAt(double x, double y);

    /// <inheritdoc/>
    public override Vector3D CellCentre(int cell) => TopOf(cell / Depths.Count) - new Vector3D(0, 0, Depths.Centres[cell % Depths.Count]);

    /// <inheritdoc/>
    public override double CellVolume(int cell) => WidthOf(cell / Depths.Count) * Depths.Widths[cell % Depths.Count];

    internal int Cell(int column, int layer) => (column * Depths.Count) + layer;

    /// <summary>A column's length along its line.</summary>
    internal abstract double WidthOf(int column);

    /// <summary>The pairs of columns that are tied to one another.</summary>
    internal abstract IEnumerable<(int One, int Other)> Neighbours();

    internal override Vector3D Corner(int cell, int corner) =>
        TopCorner(cell / Depths.Count, corner & 3) - new Vector3D(0, 0, Depths.Nodes[(cell % Depths.Count) + 1 - (corner >> 2)]);

    internal override int Locate(Vector3D point, int? near = null)
    {
        var column = ColumnAt(point.X, point.Y);
        return Cell(column, Depths.CellAt(Math.BitIncrement(TopAbove(column, point) - point.Z)));
    }

    internal override bool IsOuter(int cell, int face) => true;

    /// <summary>The elevation of a column's top at a place in plan.</summary>
    internal virtual double TopAbove(int column, Vector3D place) => TopOf(column).Z;

    private protected abstract Vector3D TopCorner(int column, int corner);

    /// <summary>The cells share nothing.</summary>
    private protected override CellSlots BuildSlots(Location location)
    {
        var count = CellSlots.SlotCount(location, Dimension);
        return new(CellCount, count, (cell, slot, terms) =>
        {
            terms.Add(new((cell * count) + slot, 1));
            return true;
        });
    }
}
