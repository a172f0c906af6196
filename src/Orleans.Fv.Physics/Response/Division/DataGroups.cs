using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Shares a unit's data out in groups that need few of the same solves. Each cut is across the sources, the receivers or the arrays,
/// whichever leaves the least work: so soundings, the shots of a tow and the lines of a DC survey part without repeating any.
/// </summary>
internal sealed class DataGroups(UnitWork work, int dataCount)
{
    // A cut must shorten the longest piece to this part.
    private const double WorthCutting = 0.92;

    // Gaps between lines are looked for within this part of the data around an even cut.
    private const double Leeway = 0.15;

    private readonly (Vector3D Source, Vector3D Receiver)[] places = [.. Enumerable.Range(0, dataCount).Select(work.PlacesOf)];

    /// <summary>At most so many groups, each in the order of the unit's data.</summary>
    public int[][] Of(int count) => [.. Cut([.. Enumerable.Range(0, dataCount)], count)];

    private IEnumerable<int[]> Cut(int[] data, int count)
    {
        var (lower, upper, whole) = (count / 2, count - (count / 2), work.Of(data).Total);
        var cuts =
            from onSources in count > 1 ? new[] { 1, 0, 0.5 } : []
            from axis in Enumerable.Range(0, 3)
            from two in Cuts(data, datum => Position(datum, axis, onSources), (double)lower / count)
            let works = Array.ConvertAll(two, part => work.Of(part).Total)
            where works.Max() < WorthCutting * whole
            orderby Math.Max(works[0] / lower, works[1] / upper)
            select two;
        return cuts.FirstOrDefault() is { } best
            ? Cut(best[0], lower).Concat(Cut(best[1], upper))
            : [[.. data.Order()]];
    }

    private double Position(int datum, int axis, double onSources) =>
        double.Lerp(places[datum].Receiver[axis], places[datum].Source[axis], onSources);

    /// <summary>The cut nearest to a share of the data, and the one at the widest gap near that. Data at one place stay together.</summary>
    private static IEnumerable<int[][]> Cuts(int[] data, Func<int, double> position, double share)
    {
        int[] sorted = [.. data.OrderBy(position)];
        double Gap(int cut) => position(sorted[cut]) - position(sorted[cut - 1]);
        double Miss(int cut) => Math.Abs(((double)cut / data.Length) - share);
        int[] possible = [.. Enumerable.Range(1, sorted.Length - 1).Where(cut => Gap(cut) > 0).OrderBy(Miss)];
        var widest = possible.TakeWhile(cut => Miss(cut) <= Leeway).OrderByDescending(Gap);
        return possible.Take(1).Union(widest.Take(1)).Select(cut => new[] { sorted[..cut], sorted[cut..] });
    }
}
