namespace Orleans.Fv.Cluster;

/// <summary>What keeps more silos from being faster in proportion.</summary>
internal enum ScalingLimit
{
    LongestUnit,
    RepeatedSetup,
    Coordinator,
    Network,
    Memory,
}

/// <summary>A job's forecast on some silos, beside that on one of them.</summary>
/// <param name="Silos">How many they are.</param>
/// <param name="Seconds">The whole job on them.</param>
/// <param name="SpeedUp">How many times as fast as one they are.</param>
/// <param name="Limit">What costs the most time, of all but the work that they share evenly.</param>
/// <param name="LimitSeconds">That time.</param>
internal sealed record ScalingForecast(int Silos, double Seconds, double SpeedUp, ScalingLimit Limit, double LimitSeconds)
{
    public double Efficiency => SpeedUp / Silos;

    public static ScalingForecast Of(JobForecast onOne, JobForecast onMany, int silos, int iterations)
    {
        var shares = onMany.Shares(iterations);
        (ScalingLimit Limit, double Seconds)[] losses =
        [
            (ScalingLimit.LongestUnit, shares.Waiting),
            (ScalingLimit.RepeatedSetup, shares.Solving * (1 - (onOne.StepCoreSeconds / onMany.StepCoreSeconds))),
            (ScalingLimit.Coordinator, shares.Coordinator),
            (ScalingLimit.Network, shares.Network),
            (ScalingLimit.Memory, shares.Memory),
        ];
        var (limit, seconds) = losses.MaxBy(loss => loss.Seconds);
        return new(silos, shares.Total, onOne.Seconds(iterations) / shares.Total, limit, seconds);
    }
}
