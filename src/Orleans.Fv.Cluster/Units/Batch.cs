namespace Orleans.Fv.Cluster;

/// <summary>One try at a job, and where a silo finds what it needs for it.</summary>
/// <param name="Id">New for each try.</param>
/// <param name="JobId">The job's id, for the log.</param>
/// <param name="Home">The coordinator's silo, which serves the arrays.</param>
/// <param name="Input">The encoded <see cref="PlanInput"/>.</param>
[GenerateSerializer, Immutable, Alias("fv.run")]
internal sealed record RunHandle(Guid Id, string JobId, SiloAddress Home, ArrayHandle Input);

/// <summary>The units of a round that one silo answers together.</summary>
/// <param name="Run">The run.</param>
/// <param name="Number">Rises through the run. A batch that arrives twice is worked once.</param>
/// <param name="Question">What is asked.</param>
/// <param name="Units">In the order of the plan.</param>
[GenerateSerializer, Immutable, Alias("fv.batch")]
internal sealed record Batch(RunHandle Run, long Number, Question Question, UnitTerms[] Units)
{
    /// <summary>The batches before this number are no longer wanted.</summary>
    [Id(0)]
    public long OldestWanted { get; init; }

    /// <summary>The units that have moved from this silo to another.</summary>
    [Id(1)]
    public int[] Departed { get; init; } = [];

    [Id(2)]
    public string? Trace { get; init; }

    /// <summary>The short arrays of the question that the silo has not been sent before.</summary>
    [Id(3)]
    public EnclosedArray[] Enclosed { get; init; } = [];

    /// <summary>The silos to ask for other arrays, from its parent in the <see cref="SiloTree"/> to the coordinator's.</summary>
    [Id(4)]
    public SiloAddress[] Above { get; init; } = [];

    /// <summary>Whether the sum of the units' terms stays on the silo, to be added along the tree.</summary>
    [Id(5)]
    public bool HoldsTerm { get; init; }
}

[GenerateSerializer, Immutable, Alias("fv.enclosed")]
internal sealed record EnclosedArray(ArrayHandle Handle, PackedVector Packed);

/// <summary>A batch is at work until it has an answer or a failure.</summary>
[GenerateSerializer, Immutable, Alias("fv.batch-status")]
internal sealed record BatchStatus(int UnitsDone, BatchAnswer? Answer = null, Failure? Failure = null)
{
    /// <inheritdoc cref="MemoryGauge.ScarceBytes"/>
    [Id(0)]
    public long ScarceBytes { get; init; }
}

/// <summary>The answer is one vector, of each unit's data in turn. That of a prediction ends with each unit's terrain data.</summary>
/// <param name="Count">Its length.</param>
/// <param name="Values">The vector, unless it is too long for one message and has to be read in chunks.</param>
/// <param name="Solves">The solves of each unit.</param>
/// <param name="Offers">Those of scoring units, whose vector is empty.</param>
/// <param name="TerrainCounts">How many terrain data each unit has.</param>
[GenerateSerializer, Immutable, Alias("fv.batch-answer")]
internal sealed record BatchAnswer(int Count, PackedVector? Values, UnitSolve[][] Solves, UnitOffer[] Offers, int[] TerrainCounts)
{
    /// <summary>The sum of the units' terms in model space, if they have any and the silo does not hold it.</summary>
    [Id(0)]
    public Patch? Term { get; init; }

    /// <summary>Those of each unit in turn.</summary>
    public double[][] TerrainData()
    {
        var at = Count - TerrainCounts.Sum();
        return Array.ConvertAll(TerrainCounts, count => Values!.Values[at..(at += count)]);
    }
}
