using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// A jump of conductivity between a station's cell and the one beside it, in a model of cells. E jumps there too, but is interpolated
/// between the two cells.
/// </summary>
/// <param name="Ratio">The greater conductance of the two columns over the lesser.</param>
/// <param name="Distance">From the station, in plan.</param>
internal sealed record GroundContact(double Ratio, double Distance)
{
    // A smaller ratio is taken for a gradient, across which interpolation is right.
    private const double LeastRatio = 3;

    // The part of E that a station may take from the wrong side.
    private const double AllowedError = 0.05;

    /// <summary>The nearest contact that spoils a station's E, or null.</summary>
    public static GroundContact? Beside(Vector3D at, EarthModel earth, Mesh mesh) =>
        earth.Grid?.Mesh is TensorMesh && mesh is TensorMesh own
            ? new[] { Across(0, at, earth, own), Across(1, at, earth, own) }.OfType<GroundContact>().MinBy(contact => contact.Distance)
            : null;

    private static GroundContact? Across(int along, Vector3D at, EarthModel earth, TensorMesh mesh)
    {
        var axis = mesh.Axes[along];
        var cell = axis.CellAt(axis.Snapped(at[along]));
        var other = cell + (at[along] < axis.Centres[cell] ? -1 : 1);

        // The current under a cell is steered by the ground down to about half its width.
        var depths = new Interval(at.Z - (axis.Widths[cell] / 2), at.Z);
        Vector3D Middle(int column) => along == 0 ? at with { X = axis.Centres[column] } : at with { Y = axis.Centres[column] };
        double Conductance(int column) =>
            earth.SlabsAt(Middle(column)).Sum(slab => slab.Box.Z.Overlap(depths) * slab.Material.Conductivity.Xx);

        var ratio = Conductance(cell) / Conductance(other);
        var weight = (at[along] - axis.Centres[cell]) / (axis.Centres[other] - axis.Centres[cell]);
        return Math.Max(ratio, 1 / ratio) is >= LeastRatio and var size && weight * Math.Abs(ratio - 1) > AllowedError
            ? new(size, Math.Abs(at[along] - axis.Nodes[Math.Max(cell, other)]))
            : null;
    }
}
