using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Chooses how many pieces each unit becomes. More pieces leave fewer silos idle, but each repeats its set-up.</summary>
internal static class PieceCounts
{
    // The lengths of a piece that are tried fall by this factor, down to such a part of an even share.
    private const double Step = 1.08, ShortestOfAShare = 0.2;

    // The fewest pieces are taken that finish within this factor of the soonest.
    private const double Tolerance = 1.04;

    /// <param name="units">The work of each.</param>
    /// <param name="workers">How many pieces can be solved at once.</param>
    public static int[] For(Work[] units, int workers)
    {
        var trials = new List<(int[] Counts, double Finish)>();
        var shortest = ShortestOfAShare * units.Sum(unit => unit.Total) / workers;
        for (var length = units.Max(unit => unit.Total); trials.Count == 0 || length > shortest; length /= Step)
        {
            // A piece that is mostly set-up gains nothing from being cut again.
            var counts = Array.ConvertAll(units, unit => unit.Total <= length ? 1 : (int)Math.Clamp(
                Math.Ceiling((unit.Total - unit.Repeated) / Math.Max(length - unit.Repeated, unit.Repeated / 2)), 1, workers));
            trials.Add((counts, Finish(units, counts, workers)));
        }

        var soonest = trials.Min(trial => trial.Finish);
        return trials.Find(trial => trial.Finish <= Tolerance * soonest).Counts;
    }

    /// <summary>When the last worker ends, if each piece goes to the first that is free, the longest first.</summary>
    private static double Finish(Work[] units, int[] counts, int workers)
    {
        var (ends, last) = (new PriorityQueue<double, double>(Enumerable.Repeat((0.0, 0.0), workers)), 0.0);
        var pieces = units.Zip(counts, (unit, count) => Enumerable.Repeat(unit.Repeated + ((unit.Total - unit.Repeated) / count), count));
        foreach (var length in pieces.SelectMany(same => same).OrderDescending())
        {
            var end = ends.Dequeue() + length;
            ends.Enqueue(end, end);
            last = Math.Max(last, end);
        }

        return last;
    }
}
