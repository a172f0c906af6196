namespace Orleans.Fv.Cluster;

/// <summary>What may change in a job without voiding its checkpoints: when it ends, and what it gives then.</summary>
internal sealed record JobTerms(double Target, int Iterations, bool Appraises, bool SeeksSmoothest, bool KeepsFields)
{
    public const string RecordName = "terms";
    public const string Rule = "Only output, and the target, iterations, smoothest and appraise of an inversion, may change on the way.";

    public static JobTerms Of(Job job) => job is InversionJob { Settings: var settings }
        ? new(settings.Target, settings.Iterations, settings.Appraises, settings.SeeksSmoothest, KeepsFields: false)
        : new(0, 0, false, false, job is ForwardJob { KeepsFields: true });

    public Job ApplyTo(Job job) => job switch
    {
        InversionJob inversion => inversion with
        {
            Settings = inversion.Settings with
            {
                Target = Target,
                Iterations = Iterations,
                Appraises = Appraises,
                SeeksSmoothest = SeeksSmoothest,
            },
        },
        ForwardJob forward => forward with { KeepsFields = KeepsFields },
        _ => job,
    };

    /// <summary>Whether a result that was reached on these terms is also one on others. It may hold more than they ask for.</summary>
    public bool Satisfy(JobTerms asked) => this == asked || this == asked with { KeepsFields = true };
}
