namespace Orleans.Fv.Cluster;

/// <summary>Gathers the units' terrain data where their data stand among those of the whole job.</summary>
internal sealed class TerrainVector(int count)
{
    /// <summary>NaN where no unit gave a value. Empty until one does, so that other jobs store nothing.</summary>
    public double[] Values { get; set; } = [];

    /// <param name="terrainData">A unit's, or empty.</param>
    /// <param name="indices">The unit's data indices, which may go on with those of its fields.</param>
    public void Place(double[] terrainData, int[] indices)
    {
        if (terrainData.Length > 0)
        {
            Values = Values.Length > 0 ? Values : [.. Enumerable.Repeat(double.NaN, count)];
            DataVector.Place(terrainData, indices[..terrainData.Length], Values);
        }
    }
}
