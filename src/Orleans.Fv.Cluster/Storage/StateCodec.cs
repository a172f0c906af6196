using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Reflection;
using MessagePack;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// The stored form of jobs, checkpoints and results: four MessagePack values in a row, which are the product's name,
/// the format's version, the content, and the XXH3 checksum of all that precedes it.
/// </summary>
/// <param name="moreKinds">Assemblies whose kinds of survey, source or body are known beside the product's own.</param>
internal sealed class StateCodec(params Assembly[] moreKinds)
{
    private const string Product = "Orleans.Fv";
    private const int Version = 2;
    private const int ChecksumLength = 1 + sizeof(ulong);

    private readonly StoredTypes types = new(moreKinds);

    /// <summary>A smaller array costs less to write again than to keep apart.</summary>
    public int LeastBlobBytes { get; init; } = 256 << 10;

    public int PieceBytes { get; init; } = Chunk.MaxLength;

    public byte[] Encode<T>(T value)
        where T : class => Encode(value, Version, leftOut: null);

    /// <summary>A record that only names its large arrays, and those arrays, which are not copied.</summary>
    public (byte[] Record, Dictionary<Blob, Array> Blobs) EncodeApart<T>(T value)
        where T : class
    {
        var blobs = new Dictionary<Blob, Array>();
        return (Encode(value, Version, leftOut: null, SetApart), blobs);

        Blob? SetApart(Array numbers)
        {
            var blob = Buffer.ByteLength(numbers) < LeastBlobBytes ? null : Blob.Of(numbers);
            _ = blob is not null && blobs.TryAdd(blob, numbers);
            return blob;
        }
    }

    /// <summary>A hash of a value's content, whatever files and lines it was read from.</summary>
    public string Fingerprint<T>(T value)
        where T : class => Hash(Encode(value, Version, leftOut: typeof(RowOrigin)));

    /// <summary>The fingerprint as format 1 stored it in a checkpoint. The version's number is among the bytes that are hashed.</summary>
    public string Format1Fingerprint(ModelCells cells) => Hash(Encode(cells, version: 1, leftOut: null));

    /// <summary>The format's version in a record that has been decoded.</summary>
    public static int VersionOf(byte[] bytes)
    {
        var reader = new MessagePackReader(bytes);
        return ReadVersion(ref reader);
    }

    /// <exception cref="InvalidDataException">The record is damaged.</exception>
    public static List<(long Place, Blob Blob)> BlobsIn(byte[] bytes) => Blob.In(Verified(bytes), skippedKey: null);

    /// <exception cref="InvalidDataException">The bytes are damaged, or name a type that is not known.</exception>
    /// <exception cref="InputException">A later release wrote them.</exception>
    public T Decode<T>(byte[] bytes)
        where T : class => Decode<T>(Verified(bytes), blobs: [], skippedKey: null);

    /// <summary>Decodes a record whose large arrays may be stored apart. A list whose name is skipped stays empty.</summary>
    /// <inheritdoc cref="Decode{T}(byte[])" path="/exception"/>
    public async Task<T> DecodeAsync<T>(byte[] bytes, Func<Blob, Task<Array>> read, string? skippedKey = null)
        where T : class
    {
        var blobs = new Dictionary<long, Array>();
        foreach (var (place, blob) in Blob.In(Verified(bytes), skippedKey))
        {
            blobs[place] = await read(blob).ConfigureAwait(false);
        }

        return Decode<T>(bytes, blobs, skippedKey);
    }

    private static byte[] Verified(byte[] bytes) =>
        bytes.Length >= ChecksumLength && bytes[^ChecksumLength] == MessagePackCode.UInt64 &&
        XxHash3.HashToUInt64(bytes.AsSpan(..^ChecksumLength)) == BinaryPrimitives.ReadUInt64BigEndian(bytes.AsSpan(^sizeof(ulong)))
            ? bytes
            : throw new InvalidDataException("its checksum does not match");

    private T Decode<T>(byte[] bytes, Dictionary<long, Array> blobs, string? skippedKey)
        where T : class
    {
        try
        {
            var reader = new MessagePackReader(bytes);
            var version = ReadVersion(ref reader);
            return version <= Version
                ? (T?)new ValueReader(types, blobs, skippedKey).Read(ref reader, typeof(T)) ?? throw new InvalidDataException("it is empty")
                : throw new InputException(
                    $"The stored job has format version {version}, but this release reads up to {Version}. Update fv, or use --restart.");
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static int ReadVersion(ref MessagePackReader reader) =>
        reader.ReadString() == Product ? reader.ReadInt32() : throw new InvalidDataException("another program wrote it");

    private static string Hash(byte[] bytes) => Convert.ToHexString(XxHash128.Hash(bytes));

    private byte[] Encode<T>(T value, int version, Type? leftOut, Func<Array, Blob?>? setApart = null)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.Write(Product);
        writer.Write(version);
        new ValueWriter(types, leftOut, setApart).Write(ref writer, typeof(T), value);
        writer.Flush();
        writer.WriteUInt64(XxHash3.HashToUInt64(buffer.WrittenSpan));
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }
}
