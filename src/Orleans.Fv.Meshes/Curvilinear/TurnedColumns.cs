using System.Collections.Immutable;

namespace Orleans.Fv.Meshes;

/// <summary>
/// A curvilinear mesh of upright columns on a rectangular grid that is turned in plan, as a section is when it goes on along an oblique
/// strike. Its straightened twin lies elsewhere and cannot guide a search, but its cells can be found without one.
/// </summary>
internal sealed class TurnedColumns
{
    // In metres.
    private const double Rounding = 1e-6;

    private readonly ImmutableArray<Vector3D> nodes;
    private readonly GridShape shape;
    private readonly Frame frame;
    private readonly Axis along, across;

    private TurnedColumns(ImmutableArray<Vector3D> nodes, GridShape shape, Frame frame, Axis along, Axis across) =>
        (this.nodes, this.shape, this.frame, this.along, this.across) = (nodes, shape, frame, along, across);

    /// <summary>The nodes of the two lines in plan that cross in its middle.</summary>
    public IEnumerable<Vector3D> MiddleLines => Enumerable.Range(0, shape.X).Select(i => nodes[shape.Index(i, shape.Y / 2, 0)])
        .Concat(Enumerable.Range(0, shape.Y).Select(j => nodes[shape.Index(shape.X / 2, j, 0)]));

    /// <summary>Null for a mesh of another form, or one that is not turned.</summary>
    /// <param name="nodes">Its nodes.</param>
    /// <param name="shape">Their counts.</param>
    public static TurnedColumns? Of(ImmutableArray<Vector3D> nodes, GridShape shape)
    {
        var first = ((nodes[shape.X - 1] - nodes[0]) with { Z = 0 }).Normalised();
        var frame = new Frame(first, new(-first.Y, first.X, 0), default);
        double[] Places(int axis) =>
            [.. Enumerable.Range(0, shape[axis]).Select(step => (nodes[step * shape.Stride(axis)] - nodes[0]).Dot(frame[axis]))];
        var (along, across) = (Places(0), Places(1));
        bool IsInPlace(int node) => shape.Position(node) is var (i, j, _) &&
            (frame.Dot(nodes[node] - nodes[0]) - new Vector3D(along[i], across[j], 0)).Length() < Rounding;
        static bool Ascends(double[] places) => places.Zip(places.Skip(1)).All(pair => pair.First < pair.Second);
        return first is not { X: > 0, Y: 0 } && Ascends(along) && Ascends(across) && Enumerable.Range(0, nodes.Length).All(IsInPlace)
            ? new(nodes, shape, frame, new([.. along]), new([.. across]))
            : null;
    }

    /// <summary>The cell that holds a point, or the nearest. A point on a level face belongs to the cell below.</summary>
    public int Locate(Vector3D point)
    {
        var at = frame.Dot(point - nodes[0]);
        var (i, j) = (along.CellAt(at.X), across.CellAt(at.Y));
        var u = Math.Clamp((at.X - along.Nodes[i]) / along.Widths[i], 0, 1);
        var v = Math.Clamp((at.Y - across.Nodes[j]) / across.Widths[j], 0, 1);
        double Edge(int row, int k) => double.Lerp(nodes[shape.Index(i, row, k)].Z, nodes[shape.Index(i + 1, row, k)].Z, u);
        var (low, high) = (0, shape.Z - 2);
        while (low < high)
        {
            var k = (low + high + 1) / 2;
            (low, high) = point.Z > double.Lerp(Edge(j, k), Edge(j + 1, k), v) + (Rounding / 1000) ? (k, high) : (low, k - 1);
        }

        return new GridShape(along.Count, across.Count, shape.Z - 1).Index(i, j, low);
    }
}
