namespace Orleans.Fv.Cluster;

/// <summary>
/// The tree along which vectors of some size are spread and added. Its nodes are numbered level by level from the coordinator, which
/// is 0. Short vectors make it wide, since each level costs a round trip, and long ones make it binary.
/// </summary>
/// <param name="Silos">How many nodes it has.</param>
/// <param name="VectorBytes">The size of the whole vector.</param>
internal readonly record struct SiloTree(int Silos, long VectorBytes)
{
    // A fast link carries this in about the time of the round trips that a further level would add.
    private const long BytesOfALevel = 8 << 20;
    private const long LongestEnclosedBytes = 1 << 20;

    public int FanOut => (int)Math.Clamp(BytesOfALevel / Math.Max(1, VectorBytes), 2, Math.Max(2, Silos));

    /// <summary>Whether the vector is short enough to travel inside each silo's question or answer.</summary>
    public bool IsEnclosed => VectorBytes <= LongestEnclosedBytes && FanOut >= Silos - 1;

    /// <summary>From the node's parent up to the coordinator.</summary>
    public IEnumerable<int> Above(int node)
    {
        while (node > 0)
        {
            yield return node = (node - 1) / FanOut;
        }
    }

    public IEnumerable<int> Below(int node) => Enumerable.Range((node * FanOut) + 1, Math.Clamp(Silos - 1 - (node * FanOut), 0, FanOut));
}
