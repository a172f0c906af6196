using System.Collections.Concurrent;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Finds the cells of one section in those of a 3D mesh. The section goes on along its strike, and hangs from the ground there too.
/// </summary>
internal sealed class SectionShares(ModelSpace space, SectionColumns sections, Mesh mesh)
{
    private const double Sliver = 1e-6;

    private readonly SectionLine line = sections.Lines[space.Line];
    private readonly double[] sides = Unbounded(sections.Lines[space.Line].Along);
    private readonly ConcurrentDictionary<(double X, double Y), (double Top, bool IsCovered)> grounds = [];

    public List<CellShare> Of(int first, int end)
    {
        var (shares, depths) = (new List<CellShare>(), Unbounded(sections.Depths));
        for (var cell = first; cell < end; cell++)
        {
            var shape = mesh.Shape(cell);
            var (centre, spans) = (shape.At(CellShape.Middle), shape.Spans(CellShape.Middle));
            var (top, isCovered) = grounds.GetOrAdd((centre.X, centre.Y), at => space.Ground!.At(at.X, at.Y));

            // Air never changes, so without a cover the top layer may take all that lies above it.
            depths[0] = isCovered ? 0 : double.NegativeInfinity;
            var inDepth = new Interval(top - centre.Z, top - centre.Z).Widened(Math.Abs(spans.Z.Z) / 2);

            // Seen along an oblique strike, a cell spreads as much as one of this length does.
            var length = double.Hypot(spans.X.Dot(line.Direction), spans.Y.Dot(line.Direction));
            var along = new Interval(line.DistanceAlong(centre), line.DistanceAlong(centre)).Widened(length / 2);
            foreach (var (column, ofLength) in Overlaps(line.Along, sides, along))
            {
                foreach (var (layer, ofHeight) in Overlaps(sections.Depths, depths, inDepth))
                {
                    if (space.PlaceOfCell[sections.Cell(sections.FirstColumnOf(space.Line) + column, layer)] is >= 0 and var place)
                    {
                        shares.Add(new(place, cell, ofLength * ofHeight));
                    }
                }
            }
        }

        return shares;
    }

    private static double[] Unbounded(Axis axis) => [double.NegativeInfinity, .. axis.Nodes[1..^1], double.PositiveInfinity];

    private static IEnumerable<(int Cell, double Part)> Overlaps(Axis axis, double[] bounds, Interval range)
    {
        for (var cell = axis.CellAt(range.Min); cell <= axis.CellAt(range.Max); cell++)
        {
            if (range.Overlap(new(bounds[cell], bounds[cell + 1])) / range.Length is > Sliver and var part)
            {
                yield return (cell, part);
            }
        }
    }
}
