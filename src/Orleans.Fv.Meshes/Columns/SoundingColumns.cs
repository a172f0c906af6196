using System.Collections.Immutable;

namespace Orleans.Fv.Meshes;

/// <summary>Level layers under each of some soundings.</summary>
/// <param name="tops">The top of each one's column.</param>
/// <param name="depths">The layers of all.</param>
/// <param name="ties">The neighbours: two columns for each pair, one pair after another.</param>
public sealed class SoundingColumns(ImmutableArray<Vector3D> tops, Axis depths, ImmutableArray<int> ties) : ColumnMesh(depths)
{
    private readonly NearestPlace nearest = new(tops);

    /// <summary>The top of each sounding's column.</summary>
    public ImmutableArray<Vector3D> Tops => tops;

    /// <summary>The neighbours: two columns for each pair, one pair after another.</summary>
    public ImmutableArray<int> Ties => ties;

    /// <inheritdoc/>
    public override string Kind => "soundings";

    /// <inheritdoc/>
    public override int ColumnCount => tops.Length;

    /// <inheritdoc/>
    public override Vector3D TopOf(int column) => tops[column];

    /// <inheritdoc/>
    public override int ColumnAt(double x, double y) => nearest.To(new(x, y, 0));

    internal override double WidthOf(int column) => 1;

    internal override IEnumerable<(int One, int Other)> Neighbours() => ties.Chunk(2).Select(pair => (pair[0], pair[1]));

    private protected override Vector3D TopCorner(int column, int corner) =>
        tops[column] + new Vector3D((corner & 1) - 0.5, (corner >> 1) - 0.5, 0);
}
