namespace Orleans.Fv.Cluster;

/// <summary>The time left in a round: the forecast of its units, corrected by how long those took that have finished.</summary>
/// <param name="work">The forecast seconds of all its units, added up.</param>
/// <param name="expectedSeconds">The forecast of the round, by the clock.</param>
internal sealed class RoundPace(double work, double expectedSeconds)
{
    // The first units also pay for compiling, so the forecast counts as if it had held for so long already.
    private const double TrustSeconds = 2;

    private double finishedWork;
    private double slowness = 1;

    /// <param name="elapsedSeconds">Since the round began.</param>
    /// <param name="finished">The work of the units that have finished.</param>
    /// <param name="running">That of each unit that is being solved.</param>
    /// <returns>Null if all that is left should have finished by now.</returns>
    public double? SecondsLeft(double elapsedSeconds, double finished, double[] running)
    {
        double SlownessIf(double done) => (elapsedSeconds + TrustSeconds) / ((expectedSeconds * done / work) + TrustSeconds);
        if (finished != finishedWork)
        {
            // When one unit ends, the others are half done on average, but have not had longer than those that have ended.
            var others = running.Order().SkipLast(1).Sum(unit => Math.Min(unit / 2, finished));
            (finishedWork, slowness) = (finished, SlownessIf(finished + others));
        }

        // Units that are overdue show that the rest will be slow too.
        var begun = finished + running.Sum();
        var overdue = elapsedSeconds > slowness * expectedSeconds * begun / work;
        var left = overdue
            ? Math.Max(slowness, SlownessIf(begun)) * expectedSeconds * (1 - (begun / work))
            : (slowness * expectedSeconds) - elapsedSeconds;
        return left >= 1 ? left : null;
    }
}
