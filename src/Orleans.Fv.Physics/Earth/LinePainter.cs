using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Averages any earth model over cells that are boxes or rings, from a few vertical lines through each cell along which the model is exact.
/// Materials add in series along an axis and in parallel across it. Open air only dilutes a cell's ground, since current runs along
/// the surface and never through it.
/// </summary>
internal sealed class LinePainter
{
    // Smaller parts of a cell are rounding, and so is a lack of ground of a few such parts.
    private const double Sliver = 1e-4, WholeCell = 1 - (4 * Sliver);

    // The lines along each side of a cell. The counts are empirical; ShapeTests holds the errors of the painted volumes.
    private const int LinesForCurvedBodies = 7, LinesForSurfaces = 4;

    private readonly EarthModel earth;
    private readonly Mesh mesh;
    private readonly Box[] bounds;
    private readonly GridSampler? grid;
    private readonly SymmetricTensor[] conductivity;
    private readonly SymmetricTensor[]? permeability;
    private readonly SymmetricTensor[]? permittivity;
    private readonly double[] groundShare;

    private LinePainter(EarthModel earth, Mesh mesh)
    {
        (this.earth, this.mesh, bounds) = (earth, mesh, [.. earth.Bodies.Select(body => body.Bounds)]);
        grid = earth.Grid is null ? null : new(earth, mesh);
        (conductivity, groundShare) = (new SymmetricTensor[mesh.CellCount], new double[mesh.CellCount]);
        permeability = earth.IsMagnetic() ? new SymmetricTensor[mesh.CellCount] : null;
        permittivity = earth.IsDielectric() ? new SymmetricTensor[mesh.CellCount] : null;
    }

    public static CellProperties Paint(EarthModel earth, Mesh mesh) => new LinePainter(earth, mesh).PaintAll();

    private static SymmetricTensor Average(List<Part> parts, int rows, int columns, double share, Func<Material, SymmetricTensor> property)
    {
        var (air, first) = (property(Material.Air), property(parts[0].Material));
        if (share == 1 && parts.TrueForAll(part => property(part.Material) == first))
        {
            return first;
        }

        // For each slice across x, each across y, and each line: its volume of ground, and the sum of what adds up in it.
        var sums = new (double Volume, double Sum)[rows + columns + (rows * columns)];
        var (ground, couplings) = (parts.Sum(part => part.Volume), default(Vector3D));
        foreach (var (i, j, volume, material) in parts)
        {
            var t = property(material);
            foreach (var (at, value) in (ReadOnlySpan<(int, double)>)[(i, t.Xx), (rows + j, t.Yy),
                (rows + columns + (i * columns) + j, 1 / t.Zz)])
            {
                sums[at] = (sums[at].Volume + volume, sums[at].Sum + (volume * value));
            }

            // A mean of correlations keeps the tensor positive definite.
            couplings += t.IsDiagonal ? default : volume / ground *
                new Vector3D(t.Xy / Math.Sqrt(t.Xx * t.Yy), t.Xz / Math.Sqrt(t.Xx * t.Zz), t.Yz / Math.Sqrt(t.Yy * t.Zz));
        }

        double Inverted(Range range) => sums[range].Sum(slice => slice.Volume > 0 ? slice.Volume * slice.Volume / slice.Sum : 0) / ground;
        double Diluted(double value) => (share * value) + ((1 - share) * air.Xx);
        var (x, y, z) =
            (Diluted(1 / Inverted(..rows)), Diluted(1 / Inverted(rows..(rows + columns))), Diluted(Inverted((rows + columns)..)));
        return new(x, y, z, couplings.X * Math.Sqrt(x * y), couplings.Y * Math.Sqrt(x * z), couplings.Z * Math.Sqrt(y * z));
    }

    private CellProperties PaintAll()
    {
        // Cells that stand on one another share their lines.
        var columns = Enumerable.Range(0, mesh.CellCount)
            .GroupBy(cell => (mesh.Corner(cell, 0) with { Z = 0 }, mesh.Corner(cell, 7) with { Z = 0 })).ToArray();
        const int ColumnsInAChunk = 64;
        Workers.ForChunks(columns.Length, ColumnsInAChunk, (start, count) => Array.ForEach(columns[start..(start + count)], PaintColumn));
        return CellProperties.Of(conductivity, permeability, permittivity, groundShare);
    }

    private void PaintColumn(IEnumerable<int> column)
    {
        var plan = mesh.Shape(column.First());
        var (xs, ys) = (Slices(plan, 0), Slices(plan, 1));
        var lines = (from x in xs.Index()
                     from y in ys.Index()
                     let local = new Vector3D(x.Item.Middle, y.Item.Middle, 0.5)
                     select (I: x.Index, J: y.Index, Area: x.Item.Width * y.Item.Width, Pieces: Line(plan, local))).ToArray();
        var parts = new List<Part>();
        foreach (var cell in column)
        {
            var (shape, inGrid) = (mesh.Shape(cell), grid?.Average(cell));
            parts.Clear();
            foreach (var (i, j, area, pieces) in lines)
            {
                var span = new Interval(shape[0].Z, shape[7].Z);
                foreach (var (range, material) in pieces)
                {
                    var (ground, filled) = material is null ? inGrid!.Value : (material, 1);
                    if (filled > 0 && range.Overlap(span) / span.Length is > Sliver and var height)
                    {
                        parts.Add(new(i, j, area * height * filled, ground));
                    }
                }
            }

            var share = groundShare[cell] = parts.Sum(part => part.Volume) is < WholeCell and var sum ? sum : 1;
            SymmetricTensor Of(Func<Material, SymmetricTensor> property) =>
                share > 0 ? Average(parts, xs.Length, ys.Length, share, property) : property(Material.Air);
            conductivity[cell] = Of(material => material.Conductivity);
            permeability?[cell] = Of(material => material.Permeability);
            permittivity?[cell] = Of(material => material.Permittivity);
        }
    }

    /// <summary>
    /// The parts of a cell along x or y, in local coordinates: cut at the sides of bodies, and evenly where something is curved.
    /// </summary>
    private (double Middle, double Width)[] Slices(CellShape plan, int axis)
    {
        var footprint = Box.Around([plan[0], plan[1], plan[2], plan[3]]) with { Z = Interval.All };
        int[] near = [.. Enumerable.Range(0, bounds.Length)
            .Where(body => bounds[body].X.DistanceTo(footprint.X) + bounds[body].Y.DistanceTo(footprint.Y) == 0)];
        var (from, to) = (plan.CentreOf(Location.Faces, 2 * axis)[axis], plan.CentreOf(Location.Faces, (2 * axis) + 1)[axis]);
        var count = from == to ? 1
            : near.Any(body => earth.Bodies[body] is not (BoxBody or LayerBody)) ? LinesForCurvedBodies
            : earth.Topography is not null || earth.Horizons().Any() ? LinesForSurfaces
            : 1;
        double[] cuts =
        [
            0,
            .. near.SelectMany(body => new[] { bounds[body][axis].Min, bounds[body][axis].Max }).Select(side => (side - from) / (to - from))
                .Concat(Enumerable.Range(1, count - 1).Select(i => (double)i / count)).Where(cut => cut is > Sliver and < 1 - Sliver)
                .Distinct().Order(),
            1,
        ];
        return [.. cuts.Zip(cuts.Skip(1), (low, high) => ((low + high) / 2, high - low))];
    }

    /// <summary>The pieces of a vertical line that are not open air. A grid's have no material, since that is the cell's.</summary>
    private (Interval Range, Material? Material)[] Line(CellShape plan, Vector3D local)
    {
        var (x, y, _) = plan.At(local);
        double Elevation(Surface surface) => surface.ElevationAt(x, y);
        var ceiling = earth.Topography is { } ground ? Elevation(ground) : double.PositiveInfinity;
        (Interval Range, Material? Material)[] coats =
        [
            .. earth.Grid is null ? [] : new (Interval, Material?)[] { (Interval.All, null) },
            .. earth.Layers.Select((layer, i) =>
            (new Interval(double.NegativeInfinity, i == 0 && earth.Topography is not null ? ceiling : layer.Top), layer.Material)),
            .. earth.Bodies.Select(body => (body.Along(x, y, Elevation), body.Material)).Where(coat => coat.Item1.Length > 0),
        ];
        double[] levels =
            [.. coats.SelectMany(coat => new[] { coat.Range.Min, coat.Range.Max }).Select(z => Math.Min(z, ceiling)).Distinct().Order()];
        return [.. levels.Zip(levels.Skip(1), (low, high) =>
            (Range: new Interval(low, high), Coat: Array.FindLastIndex(coats, coat => coat.Range.Min <= low && coat.Range.Max >= high)))
            .Where(piece => piece.Coat >= 0).Select(piece => (piece.Range, coats[piece.Coat].Material))];
    }

    private readonly record struct Part(int I, int J, double Volume, Material Material);
}
