namespace Orleans.Fv.Meshes;

/// <summary>
/// Rings around a vertical line, for fields that do not depend on the azimuth. Positions lie in the half-plane east of the line,
/// where x is radial and y is azimuthal. An azimuthal edge is a whole circle.
/// </summary>
public sealed class CylindricalMesh : MappedMesh
{
    /// <summary>Makes a mesh from its radii, which start at zero, its elevations, and the place of its axis.</summary>
    /// <exception cref="InputException">The radii do not start at zero.</exception>
    public CylindricalMesh(Axis radii, Axis elevations, double x = 0, double y = 0)
    {
        (Radii, Elevations, X, Y) = (radii, elevations, x, y);
        if (radii.Nodes[0] != 0)
        {
            throw new InputException(
                FormattableString.Invariant($"The radii of a cylindrical mesh start at {radii.Nodes[0]}. Start them at 0."));
        }
    }

    /// <summary>The cells from the axis outward. They are numbered fastest.</summary>
    public Axis Radii { get; }

    /// <summary>The cells from the bottom up.</summary>
    public Axis Elevations { get; }

    /// <summary>The easting of the axis.</summary>
    public double X { get; }

    /// <summary>The northing of the axis.</summary>
    public double Y { get; }

    /// <inheritdoc/>
    public override string Kind => "cylindrical";

    /// <inheritdoc/>
    public override int Dimension => 3;

    /// <inheritdoc/>
    public override int CellCount => Radii.Count * Elevations.Count;

    /// <inheritdoc/>
    public override Box Bounds =>
        new(new Interval(X, X).Widened(Radii.Extent.Max), new Interval(Y, Y).Widened(Radii.Extent.Max), Elevations.Extent);

    /// <inheritdoc/>
    public override double CellVolume(int cell) =>
        2 * Math.PI * Radii.Centres[cell % Radii.Count] * Radii.Widths[cell % Radii.Count] * Elevations.Widths[cell / Radii.Count];

    internal override Vector3D Corner(int cell, int corner) =>
        new(X + Radii.Nodes[(cell % Radii.Count) + (corner & 1)], Y, Elevations.Nodes[(cell / Radii.Count) + (corner >> 2)]);

    internal override int Locate(Vector3D point, int? near = null) =>
        Radii.CellAt(Fold(point).X - X) + (Radii.Count * Elevations.CellAt(Elevations.Snapped(point.Z)));

    internal override bool IsOuter(int cell, int face) =>
        face switch
        {
            1 =>
            cell % Radii.Count == Radii.Count - 1,
            4 => cell < Radii.Count,
            5 => cell >= CellCount - Radii.Count,
            _ => false
        };

    internal override Vector3D Fold(Vector3D point) => new(X + double.Hypot(point.X - X, point.Y - Y), Y, point.Z);

    /// <summary>On the axis a symmetric field is vertical.</summary>
    internal override Vector3D Fold(Vector3D point, Vector3D direction)
    {
        var outward = new Vector3D(point.X - X, point.Y - Y, 0) is var offset && offset != default ? offset.Normalised() : default;
        return new(outward.Dot(direction), outward.Cross(direction).Z, direction.Z);
    }

    internal override void Measure(Location location, int cell, Span<double> sizes)
    {
        var (level, ring) = Math.DivRem(cell, Radii.Count);
        for (var slot = 0; slot < CellSlots.SlotCount(location, 3); slot++)
        {
            var (_, corner, extent) = CellSlots.Describe(location, 3, slot);
            var (width, radius) = (extent & 1) == 0 ? (1, Radii.Nodes[ring + (corner & 1)]) : (Radii.Widths[ring], Radii.Centres[ring]);
            sizes[slot] = width * ((extent & 2) == 0 ? 1 : 2 * Math.PI * radius) * ((extent & 4) == 0 ? 1 : Elevations.Widths[level]);
        }
    }

    private protected override Vector3D Snapped(Vector3D point) => point with { Z = Elevations.Snapped(point.Z) };

    /// <summary>Blocks come by direction. The circles and the radial faces of no size, on the axis, are left out.</summary>
    private protected override CellSlots BuildSlots(Location location)
    {
        GridShape Block(int extent) => new(Radii.Count + ((extent & 3) == 0 ? 1 : 0), 1, Elevations.Count + ((extent & 4) == 0 ? 1 : 0));
        return new(CellCount, CellSlots.SlotCount(location, 3), (cell, slot, terms) =>
        {
            var (axis, corner, extent) = CellSlots.Describe(location, 3, slot);
            var ring = (cell % Radii.Count) + (corner & 1) - ((extent & 3) == 2 ? 1 : 0);
            var first = 0;
            for (var earlier = 0; earlier < axis; earlier++)
            {
                first += Block(location == Location.Edges ? 1 << earlier : 7 - (1 << earlier)).Count;
            }

            if (ring >= 0)
            {
                terms.Add(new(first + Block(extent).Index(ring, 0, (cell / Radii.Count) + (corner >> 2)), 1));
            }

            return ring >= 0;
        });
    }
}
