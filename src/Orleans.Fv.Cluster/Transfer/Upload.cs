namespace Orleans.Fv.Cluster;

/// <summary>Collects the chunks of a job, which come in order. One may come twice.</summary>
internal sealed class Upload
{
    /// <summary>The most that a job may take with its files.</summary>
    public const int MostBytes = 2_000_000_000;

    private byte[] bytes = [];
    private int filled;

    /// <returns>The whole, after the last chunk.</returns>
    /// <exception cref="InvalidDataException">The chunks before this one are missing, or the job is too large.</exception>
    public byte[]? Add(Chunk chunk)
    {
        if (chunk.Offset == 0 && chunk.TotalLength is >= 0 and <= MostBytes)
        {
            (bytes, filled) = (new byte[chunk.TotalLength], 0);
        }

        if (chunk.TotalLength != bytes.Length || chunk.Offset < 0 || chunk.Offset > filled || chunk.End > bytes.Length)
        {
            throw new InvalidDataException("The chunk does not continue an upload.");
        }

        chunk.Bytes.CopyTo(bytes.AsMemory(chunk.Offset));
        filled = chunk.End;
        return filled == bytes.Length ? Interlocked.Exchange(ref bytes, []) : null;
    }
}
