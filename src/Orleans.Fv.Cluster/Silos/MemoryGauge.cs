namespace Orleans.Fv.Cluster;

/// <summary>A silo that is killed for its memory cannot say so afterwards, so it says beforehand that the end is near.</summary>
internal static class MemoryGauge
{
    /// <summary>What this process holds, if that is nearly all that its machine or its container has. Otherwise zero.</summary>
    public static long ScarceBytes =>
        (Environment.WorkingSet, GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes) is (var held, > 0 and var most) && held >= most
            ? held
            : 0;
}
