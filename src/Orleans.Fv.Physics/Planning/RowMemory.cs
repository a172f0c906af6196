namespace Orleans.Fv.Physics;

/// <summary>The memory that a job's rows take beside its solves: their table, their places in the plan, and their results.</summary>
internal static class RowMemory
{
    // From the peak memory of runs. A receiver has its weights on the mesh.
    private const long BytesOfARow = 1000;
    private const long BytesOfARowInAPlan = 300;
    private const long BytesOfAReceiver = 2000;

    // The allowance for the process holds a job of less than this.
    private const long Step = 1_000_000;

    /// <param name="simulation">The job's surveys.</param>
    /// <param name="plans">For how many earths they are planned.</param>
    public static long Of(Simulation simulation, int plans = 1) => simulation.Surveys.Sum(
        survey => (survey.RowCount * (BytesOfARow + (plans * BytesOfARowInAPlan))) + (survey.CountReceivers() * BytesOfAReceiver))
        / Step * Step;
}
