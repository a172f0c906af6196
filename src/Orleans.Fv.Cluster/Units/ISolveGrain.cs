namespace Orleans.Fv.Cluster;

/// <summary>
/// One work unit of one run; the key is the unit's index and the run's id. Every call names its model,
/// so the grain can rebuild whatever it has lost.
/// </summary>
[Alias("fv.unit")]
internal interface ISolveGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>The data for a model, or for the job's own earth when there is none.</summary>
    [Alias("predict"), ResponseTimeout(Placement.LongCall)]
    Task<UnitAnswer> PredictAsync(UnitTerms terms, ArrayHandle? model);

    /// <summary>J·v, and with weights also Jᵀ·diag(weights)·J·v.</summary>
    [Alias("multiply"), ResponseTimeout(Placement.LongCall)]
    Task<UnitAnswer> MultiplyAsync(UnitTerms terms, ArrayHandle model, ArrayHandle direction, PackedVector? weights);

    /// <summary>Jᵀ·w, for the unit's own part of w.</summary>
    [Alias("transposed"), ResponseTimeout(Placement.LongCall)]
    Task<UnitAnswer> MultiplyTransposedAsync(UnitTerms terms, ArrayHandle model, PackedVector dataVector);
}
