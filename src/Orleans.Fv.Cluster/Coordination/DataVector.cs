namespace Orleans.Fv.Cluster;

internal static class DataVector
{
    /// <summary>Puts a unit's values where they stand among those of the whole job.</summary>
    /// <returns>How many they are.</returns>
    public static int Place(ReadOnlySpan<double> values, int[] indices, double[] whole)
    {
        for (var i = 0; i < indices.Length; i++)
        {
            whole[indices[i]] = values[i];
        }

        return indices.Length;
    }
}
