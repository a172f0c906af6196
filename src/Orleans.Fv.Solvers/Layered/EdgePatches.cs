using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>A rectangle of the edges along one axis on one level, and where their real parts lie in a vector.</summary>
internal readonly record struct Patch(int X, int Y, int Width, int Height, int Offset, int Stride);

/// <summary>The edges that a vector holds, as a rectangle for each axis and level. Around bodies that is less than a box.</summary>
internal sealed class EdgePatches
{
    // So many levels, with both their parts, fill a tile of a dense product if they span the same run along x.
    private const int LevelsOfATile = 3;

    private readonly Patch[][] patches;

    private EdgePatches(CellRange bounds, Func<int, int, Patch> patch)
    {
        Bounds = bounds;
        patches = new Patch[3][];
        for (var axis = 0; axis < 3; axis++)
        {
            patches[axis] = new Patch[bounds.Edges(axis).Z];
            for (var k = 0; k < patches[axis].Length; k++)
            {
                patches[axis][k] = patch(axis, k);
                Count += patches[axis][k].Width * patches[axis][k].Height;
            }
        }
    }

    public CellRange Bounds { get; }

    public int Count { get; }

    /// <summary>Those of an axis, from the lowest level of the bounds.</summary>
    public Patch[] this[int axis] => patches[axis];

    public static EdgePatches Of(EdgeField field) => new(field.Window, (axis, k) =>
    {
        var (first, edges) = (field.Window.First, field.Window.Edges(axis));
        return new(first.X, first.Y, edges.X, edges.Y, field.Row(axis, 0, 0, k), field.Storage.Edges(axis).X);
    });

    /// <summary>The edges of some cells, packed. If those fill their bounds, they are numbered as in a <see cref="CellRange"/>.</summary>
    /// <param name="bounds">The box around the cells.</param>
    /// <param name="cellsOn">A box that covers those of a level of the mesh in plan, or null.</param>
    public static EdgePatches Around(CellRange bounds, Func<int, CellRange?> cellsOn)
    {
        CellRange? Touching(int axis, int first, int count) => Enumerable
            .Range(axis == 2 ? first : first - 1, axis == 2 ? count : count + 1)
            .Where(k => k >= 0 && k < bounds.Cells.Z).Select(k => cellsOn(bounds.First.Z + k))
            .Aggregate(default(CellRange?), (all, one) => one?.Union(all) ?? all);
        var next = 0;
        return new(bounds, (axis, k) =>
        {
            if (Touching(axis, k, 1) is not { } own)
            {
                return default;
            }

            var ofTile = Touching(axis, k - (k % LevelsOfATile), LevelsOfATile)!.Value;
            var (width, height, offset) = (ofTile.Edges(axis).X, own.Edges(axis).Y, next);
            next += width * height;
            return new(ofTile.First.X, own.First.Y, width, height, offset, width);
        });
    }

    /// <summary>The place of an edge of a whole mesh, or −1 if it is not one of these.</summary>
    public int EdgeOf(CellRange whole, int edge)
    {
        var axis = edge < whole.FirstEdge(1) ? 0 : edge < whole.FirstEdge(2) ? 1 : 2;
        var (i, j, k) = whole.Edges(axis).Position(edge - whole.FirstEdge(axis));
        var patch = patches[axis].ElementAtOrDefault(k - Bounds.First.Z);
        (i, j) = (i - patch.X, j - patch.Y);
        return (uint)i < patch.Width && (uint)j < patch.Height ? patch.Offset + (j * patch.Stride) + i : -1;
    }

    /// <summary>Sets a vector on these edges to the values that a field has there.</summary>
    public void Gather(EdgeField field, double[] own) =>
        ForRows(own, field, (at, other, count) => field.Values.AsSpan(other, count).CopyTo(own.AsSpan(at)));

    /// <summary>Adds a vector on these edges to a field.</summary>
    public void AddTo(EdgeField field, double[] own) => ForRows(own, field, (at, other, count) =>
        TensorPrimitives.Add(own.AsSpan(at, count), field.Values.AsSpan(other, count), field.Values.AsSpan(other, count)));

    private void ForRows(double[] own, EdgeField field, Action<int, int, int> body) => Workers.For(6, block =>
    {
        var (axis, part) = Math.DivRem(block, 2);
        foreach (var (k, patch) in patches[axis].Index())
        {
            var other = (part * (field.Values.Length / 2)) + field.Storage.Edge(axis, patch.X, patch.Y, Bounds.First.Z + k);
            var stride = field.Storage.Edges(axis).X;

            // Rows that are whole in both follow each other, and are taken as one.
            var (rows, length) = stride == patch.Width && patch.Stride == stride ? (1, stride * patch.Height) : (patch.Height, patch.Width);
            for (var j = 0; j < rows; j++)
            {
                body((part * (own.Length / 2)) + patch.Offset + (j * patch.Stride), other + (j * stride), length);
            }
        }
    });
}

/// <summary>A complex vector, and the edges on which it counts.</summary>
internal readonly record struct PatchedField(double[] Values, EdgePatches Patches)
{
    public static implicit operator PatchedField(EdgeField field) => new(field.Values, EdgePatches.Of(field));
}
