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

    public byte[] Encode<T>(T value)
        where T : class => Encode(value, Version, leftOut: null);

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

    /// <exception cref="InvalidDataException">The bytes are damaged, or name a type that is not known.</exception>
    /// <exception cref="InputException">A later release wrote them.</exception>
    public T Decode<T>(byte[] bytes)
        where T : class
    {
        if (bytes.Length < ChecksumLength || bytes[^ChecksumLength] != MessagePackCode.UInt64 ||
            XxHash3.HashToUInt64(bytes.AsSpan(..^ChecksumLength)) != BinaryPrimitives.ReadUInt64BigEndian(bytes.AsSpan(^sizeof(ulong))))
        {
            throw new InvalidDataException("its checksum does not match");
        }

        try
        {
            var reader = new MessagePackReader(bytes);
            var version = ReadVersion(ref reader);
            return version <= Version
                ? (T?)new ValueReader(types).Read(ref reader, typeof(T)) ?? throw new InvalidDataException("it is empty")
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

    private byte[] Encode<T>(T value, int version, Type? leftOut)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.Write(Product);
        writer.Write(version);
        new ValueWriter(types, leftOut).Write(ref writer, typeof(T), value);
        writer.Flush();
        writer.WriteUInt64(XxHash3.HashToUInt64(buffer.WrittenSpan));
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }
}
