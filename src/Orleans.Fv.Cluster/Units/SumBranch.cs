namespace Orleans.Fv.Cluster;

/// <summary>A silo's part in adding a round's terms: those of its own batches, and then the sums of the silos below it.</summary>
[GenerateSerializer, Immutable, Alias("fv.sum-branch")]
internal sealed record SumBranch(SiloAddress Silo, long[] Batches, SumBranch[] Below);
