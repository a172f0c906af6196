using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The ways to part some rows of a DC survey in two, of which a planner takes the one that needs the fewest cells.</summary>
internal sealed class DcPartitions(DcDatum[] data, int[] rows)
{
    // For each row, the middle and the direction of its shortest offset.
    private readonly (int Row, Vector3D Place, Vector3D Offset)[] arrays = Array.ConvertAll(rows, row =>
    {
        var (current, potential, _) = DcLayout.Couples(data[row]).MinBy(couple => (couple.Current - couple.Potential).Length());
        return (row, 0.5 * (current + potential), potential - current);
    });

    public int[][][] All() =>
        [.. new[] { Halves(), AtTheWidestGap(), ByDirection() }.Select(two => two.Select(part => part.Order().ToArray()).ToArray())];

    private (int Row, double At)[] AlongTheLongestSide()
    {
        var spread = Box.Around(arrays.Select(array => array.Place)).Diagonal;
        var axis = Enumerable.Range(0, 3).MaxBy(along => spread[along]);
        return [.. arrays.Select(array => (array.Row, At: array.Place[axis])).OrderBy(array => array.At)];
    }

    private IEnumerable<int>[] Halves() => [.. AlongTheLongestSide().Select(array => array.Row).Chunk((rows.Length + 1) / 2)];

    /// <summary>This keeps parallel lines whole. They may be longer than they are apart, so it looks along every axis.</summary>
    private IEnumerable<int>[] AtTheWidestGap()
    {
        var cuts =
            from axis in Enumerable.Range(0, 2)
            let sorted = arrays.OrderBy(array => array.Place[axis]).ToArray()
            from cut in Enumerable.Range(1, rows.Length - 1)
            let gap = sorted[cut].Place[axis] - sorted[cut - 1].Place[axis]
            select (Sorted: sorted, Cut: cut, Merit: gap * Math.Min(cut, rows.Length - cut));
        var best = cuts.MaxBy(one => one.Merit);
        return [best.Sorted[..best.Cut].Select(array => array.Row), best.Sorted[best.Cut..].Select(array => array.Row)];
    }

    /// <summary>This takes lines from those that cross them.</summary>
    private IEnumerable<int>[] ByDirection()
    {
        var first = (arrays[0].Offset with { Z = 0 }).Normalised();
        var isAlong = arrays.ToLookup(array => Math.Abs(array.Offset.Dot(first)) > (array.Offset with { Z = 0 }).Cross(first).Length());
        return [isAlong[true].Select(array => array.Row), isAlong[false].Select(array => array.Row)];
    }
}
