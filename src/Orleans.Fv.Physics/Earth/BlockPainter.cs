using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Averages an earth model over the cells of a mesh by volume. The model's own planes split space into uniform blocks.
/// Along each axis a cell conducts as a stack of slices in series, and each slice as its blocks in parallel, which is
/// exact for an interface through the cell.
/// </summary>
internal sealed class BlockPainter
{
    private static Painting? latest;

    private readonly TensorMesh mesh;
    private readonly BoxBody[] boxes;
    private readonly int slabCount;
    private readonly double[][] cuts;
    private readonly Overlap[][][] overlaps;
    private readonly GridShape blocks;

    private BlockPainter(EarthModel earth, TensorMesh mesh)
    {
        this.mesh = mesh;
        boxes = [.. earth.Slabs(), .. earth.Bodies.Cast<BoxBody>()];
        slabCount = boxes.Length - earth.Bodies.Length;
        cuts = [.. Enumerable.Range(0, 3).Select(axis => boxes
            .SelectMany(body => new[] { body.Box[axis].Min, body.Box[axis].Max })
            .Concat((earth.Grid?.Mesh as TensorMesh)?.Axes[axis].Nodes ?? [])
            .Select(mesh.Axes[axis].Snapped)
            .Where(mesh.Axes[axis].Extent.Contains)
            .Concat([mesh.Axes[axis].Extent.Min, mesh.Axes[axis].Extent.Max])
            .Distinct().Order().ToArray())];
        overlaps = [.. mesh.Axes.Zip(cuts, AxisOverlaps.Of)];
        blocks = new(cuts[0].Length - 1, cuts[1].Length - 1, cuts[2].Length - 1);
    }

    public static CellProperties Paint(EarthModel earth, TensorMesh mesh)
    {
        if (latest?.Of(earth, mesh) is { } known)
        {
            return known;
        }

        var painter = new BlockPainter(earth, mesh);
        var cells = new CellProperties(
            painter.Paint(material => material.Conductivity, earth.Grid),
            earth.IsMagnetic() ? painter.Paint(material => material.Permeability) : null,
            earth.IsDielectric() ? painter.Paint(material => material.Permittivity) : null);
        latest = new(new(earth), new(mesh), new(cells));
        return cells;
    }

    /// <param name="property">The tensor of a material whose diagonal is averaged.</param>
    /// <param name="grid">Values that take the place of the layers.</param>
    private TensorValues Paint(Func<Material, SymmetricTensor> property, ConductivityGrid? grid = null)
    {
        var (painted, inBlocks) = (new double[3][], new double[3][]);
        var cutsNoCell = overlaps.All(along => along.All(ofCell => ofCell.Length == 1));
        for (var axis = 0; axis < 3; axis++)
        {
            var isAsAlongX = axis > 0 && (axis == 1 || grid is not { VerticalConductivity.IsEmpty: false }) &&
                Array.TrueForAll(boxes, box => property(box.Material).Diagonal(axis) == property(box.Material).Xx);
            var own = inBlocks[axis] = isAsAlongX ? inBlocks[0] : PaintBlocks(material => property(material).Diagonal(axis), grid, axis);
            var twin = cutsNoCell ? Array.FindIndex(inBlocks, other => own.AsSpan().SequenceEqual(other)) : axis;
            var values = twin < axis ? painted[twin] : Average(own, axis);
            painted[axis] = Array.Find(painted, other => other == values || values.AsSpan().SequenceEqual(other)) ?? values;
        }

        return new(new AxisValues(painted[0], painted[1], painted[2]));
    }

    private double[] PaintBlocks(Func<Material, double> value, ConductivityGrid? grid, int axis)
    {
        var values = new double[blocks.Count];
        foreach (var slab in boxes[..slabCount])
        {
            Fill(values, slab.Box, value(slab.Material));
        }

        if (grid is not null)
        {
            Fill(values, grid, axis);
        }

        foreach (var body in boxes[slabCount..])
        {
            Fill(values, body.Box, value(body.Material));
        }

        return values;
    }

    private double Middle(int axis, int block) => (cuts[axis][block] + cuts[axis][block + 1]) / 2;

    private void Fill(double[] values, Box box, double value)
    {
        int[] Inside(int axis) => [.. Enumerable.Range(0, blocks[axis]).Where(block => box[axis].Contains(Middle(axis, block)))];
        var (xs, ys) = (Inside(0), Inside(1));
        foreach (var k in xs.Length > 0 ? Inside(2) : [])
        {
            foreach (var j in ys)
            {
                values.AsSpan(blocks.Index(xs[0], j, k), xs.Length).Fill(value);
            }
        }
    }

    private void Fill(double[] values, ConductivityGrid grid, int along)
    {
        var source = (TensorMesh)grid.Mesh;
        int[] Cells(int axis) => [.. Enumerable.Range(0, blocks[axis]).Select(block => source.Axes[axis].CellAt(Middle(axis, block)))];
        var (xs, ys, zs) = (Cells(0), Cells(1), Cells(2));
        for (var k = 0; k < blocks.Z && Middle(2, k) < source.Bounds.Z.Max; k++)
        {
            for (var j = 0; j < blocks.Y; j++)
            {
                for (var i = 0; i < blocks.X; i++)
                {
                    values[blocks.Index(i, j, k)] = grid.TensorOf(source.Cells.Index(xs[i], ys[j], zs[k])).Diagonal(along);
                }
            }
        }
    }

    private double[] Average(double[] blockValues, int axis)
    {
        var cells = mesh.Cells;
        var averages = LargeArray.Allocate(cells.Count);
        Workers.For(cells.Z, k =>
        {
            for (var j = 0; j < cells.Y; j++)
            {
                var (ys, zs) = (overlaps[1][j], overlaps[2][k]);
                var row = averages.AsSpan(cells.Index(0, j, k), cells.X);
                if (j > 0 && ys is [var own] && overlaps[1][j - 1] is [var before] && own.Piece == before.Piece)
                {
                    averages.AsSpan(cells.Index(0, j - 1, k), cells.X).CopyTo(row);
                    continue;
                }

                for (var i = 0; i < row.Length; i++)
                {
                    var xs = overlaps[0][i];
                    row[i] = xs.Length + ys.Length + zs.Length == 3
                        ? blockValues[blocks.Index(xs[0].Piece, ys[0].Piece, zs[0].Piece)]
                        : SeriesOfParallels(blockValues, [xs, ys, zs], axis);
                }
            }
        });
        return averages;
    }

    private double SeriesOfParallels(double[] blockValues, ReadOnlySpan<Overlap[]> parts, int axis)
    {
        var (second, third) = ((axis + 1) % 3, (axis + 2) % 3);
        var (resistance, least, most) = (0.0, double.PositiveInfinity, 0.0);
        foreach (var slice in parts[axis])
        {
            var conductance = 0.0;
            foreach (var a in parts[second])
            {
                foreach (var b in parts[third])
                {
                    var value = blockValues[
                        (slice.Piece * blocks.Stride(axis)) + (a.Piece * blocks.Stride(second)) + (b.Piece * blocks.Stride(third))];
                    conductance += a.Fraction * b.Fraction * value;
                    (least, most) = (Math.Min(least, value), Math.Max(most, value));
                }
            }

            resistance += slice.Fraction / conductance;
        }

        // Keeps a uniform cell exactly uniform, which is how the layered solver recognises the background.
        return Math.Clamp(1 / resistance, least, most);
    }

    /// <summary>A forecast, its solve and the other units on a given mesh all paint the same. This keeps nothing alive for them.</summary>
    private sealed record Painting(WeakReference<EarthModel> Earth, WeakReference<TensorMesh> Mesh, WeakReference<CellProperties> Cells)
    {
        public CellProperties? Of(EarthModel earth, TensorMesh mesh) =>
            Earth.TryGetTarget(out var model) && ReferenceEquals(model, earth) &&
            Mesh.TryGetTarget(out var own) && ReferenceEquals(own, mesh) && Cells.TryGetTarget(out var cells) ? cells : null;
    }
}
