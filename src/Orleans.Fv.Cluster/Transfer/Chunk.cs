namespace Orleans.Fv.Cluster;

/// <summary>A piece of a byte array, small enough for one message. Within a silo it is not copied.</summary>
[GenerateSerializer, Immutable, Alias("fv.chunk")]
internal sealed record Chunk(int Offset, int TotalLength, ReadOnlyMemory<byte> Bytes)
{
    public const int MaxLength = 8 << 20;

    /// <summary>The timeout of a call that carries one.</summary>
    public const string Timeout = "00:01:00";

    public int End => Offset + Bytes.Length;

    public static Chunk Of(byte[] whole, int offset) => new(offset, whole.Length, whole.AsMemory(offset, LengthAt(offset, whole.Length)));

    public static Chunk CopiedFrom(Array numbers, int offset)
    {
        var bytes = StoredArrays.RawBytes(numbers);
        return new(offset, bytes.Length, bytes.Slice(offset, LengthAt(offset, bytes.Length)).ToArray());
    }

    /// <summary>Fills an array of numbers with the chunks that are read at successive offsets.</summary>
    public static async Task<T[]> GatherAsync<T>(int count, Func<int, Task<Chunk>> read)
        where T : unmanaged
    {
        var whole = new T[count];
        for (var offset = 0; offset < Buffer.ByteLength(whole);)
        {
            var chunk = await read(offset).ConfigureAwait(false);
            chunk.Bytes.Span.CopyTo(StoredArrays.RawBytes(whole)[offset..]);
            offset = chunk.End;
        }

        return whole;
    }

    private static int LengthAt(int offset, int totalLength) => Math.Min(MaxLength, totalLength - offset);
}
