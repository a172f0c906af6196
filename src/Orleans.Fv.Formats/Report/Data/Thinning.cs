using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>Which data are shown where not all can be: an even spread, and the worst-fitted.</summary>
internal static class Thinning
{
    // One in so many is chosen for its misfit.
    private const int TurnOfWorst = 4;

    /// <summary>At most so many items, in their own order.</summary>
    public static T[] Keep<T>(T[] items, int most, Func<T, double> misfitOf) =>
        items.Length <= most ? items : [.. ByPriority([.. items.Select(misfitOf)]).Take(most).Order().Select(index => items[index])];

    /// <summary>All indices, in an order that can be cut off anywhere. A misfit that is NaN counts for nothing.</summary>
    public static IEnumerable<int> ByPriority(double[] misfits)
    {
        var worst = new Queue<int>(
            Enumerable.Range(0, misfits.Length).Where(index => misfits[index] >= 0).OrderByDescending(index => misfits[index]));
        var (taken, turn) = (new bool[misfits.Length], 0);
        foreach (var even in EverFiner(misfits.Length))
        {
            if (turn++ % (TurnOfWorst - 1) == 0 && worst.TryDequeue(out var bad) && !taken[bad])
            {
                taken[bad] = true;
                yield return bad;
            }

            if (!taken[even])
            {
                taken[even] = true;
                yield return even;
            }
        }
    }

    /// <summary>Van der Corput's sequence, which halves every gap before it halves any again. It reaches each index.</summary>
    private static IEnumerable<int> EverFiner(int count)
    {
        var steps = (long)BitOperations.RoundUpToPowerOf2((uint)count);
        for (var step = 0L; step < steps; step++)
        {
            var mirrored = 0L;
            for (var bit = 1L; bit < steps; bit *= 2)
            {
                mirrored = (2 * mirrored) + ((step & bit) == 0 ? 0 : 1);
            }

            yield return (int)(mirrored * count / steps);
        }
    }
}
