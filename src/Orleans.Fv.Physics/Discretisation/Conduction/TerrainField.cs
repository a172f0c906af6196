using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The potential of an electrode in uniform ground under any topography, as a closed form that holds its singularity and a smooth rest.
/// The closed form is a pole, scaled by the solid angle of ground around it, and for a buried electrode its image in the surface above.
/// It lets some current out through the surface, and the rest is the field of that current put back in.
/// </summary>
internal sealed class TerrainField
{
    // A facet is quartered while it is wider than this part of its distance, since its current crowds towards the electrode.
    private const double WidestFacet = 0.5;
    private const int MostQuarterings = 5;

    // In a cell's own coordinates.
    private const double Rounding = 1e-5;

    private readonly CurvilinearMesh mesh;
    private readonly SymmetricTensor resistivity;
    private readonly UniformGround whole;
    private readonly GridShape cells;
    private readonly Vector3D[] poles;
    private readonly bool isOnSurface;
    private readonly double[] outflows;
    private readonly double strength;

    /// <param name="mesh">A mesh whose top is the ground's surface.</param>
    /// <param name="conductivity">That of the ground.</param>
    /// <param name="cell">The electrode's cell.</param>
    /// <param name="local">Its place in that.</param>
    public TerrainField(CurvilinearMesh mesh, SymmetricTensor conductivity, int cell, Vector3D local)
    {
        (this.mesh, resistivity, cells) = (mesh, conductivity.Inverse(), mesh.Straightened().Cells);
        whole = new(conductivity, double.PositiveInfinity);
        var (electrode, topCell) = (mesh.Shape(cell).At(local), (cell % cells.Stride(2)) + cells.Count - cells.Stride(2));
        isOnSurface = cell == topCell && local.Z > 1 - Rounding;
        poles = [electrode];
        if (!isOnSurface)
        {
            var (above, spans) = (mesh.Shape(topCell).At(local with { Z = 1 }), mesh.Shape(topCell).Spans(local with { Z = 1 }));
            var normal = spans.X.Cross(spans.Y);
            var conormal = conductivity.Times(normal);
            var image = electrode + (2 * normal.Dot(above - electrode) / normal.Dot(conormal) * conormal);
            poles = mesh.Contains(image) ? poles : [electrode, image];
        }

        outflows = new double[(cells.X + 1) * (cells.Y + 1)];
        for (var facet = 0; facet < cells.Stride(2); facet++)
        {
            var (i, j, _) = cells.Position(facet);
            AddOutflow(i, j, default, 1, 0);
        }

        strength = 1 / (outflows.Sum() + OutflowBelowTheRim());
    }

    /// <summary>The currents that drive the rest, on the nodes in the top of the mesh.</summary>
    public IEnumerable<double> Rest => outflows.Select(outflow => strength * outflow);

    public double ClosedForm(Vector3D at) => strength * poles.Sum(pole => whole.Potential(pole, at));

    private Vector3D Top(int i, int j) => mesh.Nodes[mesh.Nodes.Length - outflows.Length + i + (j * (cells.X + 1))];

    /// <summary>
    /// The current of the poles through a triangle that turns counterclockwise seen from outside (van Oosterom and Strackee).
    /// </summary>
    private double Outflow(Vector3D first, Vector3D second, Vector3D third)
    {
        var sum = 0.0;
        foreach (var pole in poles)
        {
            var (a, b, c) = (first - pole, second - pole, third - pole);
            var (ra, rb, rc) = (resistivity.Times(a), resistivity.Times(b), resistivity.Times(c));
            var (la, lb, lc) = (Math.Sqrt(a.Dot(ra)), Math.Sqrt(b.Dot(rb)), Math.Sqrt(c.Dot(rc)));
            var volume = Math.Sqrt(resistivity.Determinant) * a.Dot(b.Cross(c));
            sum += Math.Atan2(volume, (la * lb * lc) + (a.Dot(rb) * lc) + (a.Dot(rc) * lb) + (b.Dot(rc) * la)) / (2 * Math.PI);
        }

        return sum;
    }

    /// <summary>
    /// Shares out among a facet's nodes what leaves a square of it, given by its corner and its side in the facet's coordinates.
    /// </summary>
    private void AddOutflow(int i, int j, Vector3D corner, double side, int quarterings)
    {
        var (origin, east, north, far) = (Top(i, j), Top(i + 1, j), Top(i, j + 1), Top(i + 1, j + 1));
        Vector3D At(double u, double v) => (corner.X + (u * side), corner.Y + (v * side)) is var (x, y)
            ? origin + (x * (1 - y) * (east - origin)) + ((1 - x) * y * (north - origin)) + (x * y * (far - origin))
            : default;
        var (width, distance) = ((At(1, 1) - At(0, 0)).Length(), (At(0.5, 0.5) - poles[0]).Length());
        if (width > WidestFacet * distance && quarterings < MostQuarterings)
        {
            for (var quarter = 0; quarter < 4; quarter++)
            {
                AddOutflow(i, j, corner + (side / 2 * CellShape.LocalOf(quarter)), side / 2, quarterings + 1);
            }

            return;
        }

        // A surface that holds the electrode lets none of its current through.
        var isUnderElectrode = isOnSurface && quarterings == MostQuarterings && Holds(At(0, 0), At(1, 0), At(0, 1));
        var outflow = isUnderElectrode ? 0 : Outflow(At(0, 0), At(1, 0), At(1, 1)) + Outflow(At(0, 0), At(1, 1), At(0, 1));
        for (var node = 0; node < 4; node++)
        {
            var weight = CellShape.Weight(node, corner + (side * CellShape.Middle), 3);
            outflows[i + (node & 1) + ((j + (node >> 1)) * (cells.X + 1))] += outflow * weight;
        }
    }

    /// <summary>Whether the electrode lies within a parallelogram, or near enough for a twist of the facet to matter.</summary>
    private bool Holds(Vector3D origin, Vector3D east, Vector3D north)
    {
        const double Margin = 0.05;
        var (x, y, _) = new Frame(east - origin, north - origin, Vector3D.Unit(2)).Dual().Dot(poles[0] - origin);
        return Math.Max(Math.Abs(x - 0.5), Math.Abs(y - 0.5)) < 0.5 + Margin;
    }

    /// <summary>
    /// The current through the other sides of the mesh, which is that through a cone from the rim of its top to a point far below.
    /// </summary>
    private double OutflowBelowTheRim()
    {
        Vector3D[] rim =
        [
            .. Enumerable.Range(0, cells.X).Select(i => Top(i, 0)),
            .. Enumerable.Range(0, cells.Y).Select(j => Top(cells.X, j)),
            .. Enumerable.Range(0, cells.X).Select(i => Top(cells.X - i, cells.Y)),
            .. Enumerable.Range(0, cells.Y + 1).Select(j => Top(0, cells.Y - j)),
        ];
        var apex = poles[0] - new Vector3D(0, 0, mesh.Bounds.Diagonal.Length());
        return rim.Zip(rim.Skip(1)).Sum(edge => Outflow(edge.Second, edge.First, apex));
    }
}
