namespace Orleans.Fv.Jobs;

/// <summary>Sizes far above real use, past which a job is refused before memory is taken.</summary>
internal static class JobLimits
{
    /// <summary>The numbers that a run gives as fields, that a study predicts, or that a design holds as sensitivities.</summary>
    public const int ResultValues = 100_000_000;

    public const int DesignCandidates = 50_000_000;
    public const int DesignBlocks = 4000;
}
