using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The part of a cell that one piece of another partition of the line takes up.</summary>
internal readonly record struct Overlap(int Piece, double Fraction);

internal static class AxisOverlaps
{
    /// <summary>For each cell of an axis, the pieces between ascending cuts that it overlaps. The outer cuts may be infinite.</summary>
    public static Overlap[][] Of(Axis axis, IReadOnlyList<double> cuts)
    {
        // A sliver left by rounding would put ground into an air cell, which raises its conductivity by orders of magnitude.
        var snapped = cuts.Select(axis.Snapped).ToArray();
        var overlaps = new Overlap[axis.Count][];
        var first = 0;
        for (var cell = 0; cell < axis.Count; cell++)
        {
            var span = axis.Cell(cell);
            while (first + 1 < snapped.Length && snapped[first + 1] <= span.Min)
            {
                first++;
            }

            var found = new List<Overlap>();
            for (var piece = first; piece + 1 < snapped.Length && snapped[piece] < span.Max; piece++)
            {
                if (span.Overlap(new(snapped[piece], snapped[piece + 1])) is > 0 and var length)
                {
                    found.Add(new(piece, length / span.Length));
                }
            }

            overlaps[cell] = [.. found];
        }

        return overlaps;
    }
}
