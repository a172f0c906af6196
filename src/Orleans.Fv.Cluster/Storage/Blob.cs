using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using MessagePack;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// A large array of numbers that is stored beside its record, in pieces. It is named by its content, so records that have it in common
/// share it.
/// </summary>
internal sealed record Blob(TypeCode Element, int Length, UInt128 Hash)
{
    public const string Prefix = "array-";

    private const sbyte ExtensionType = 1;
    private const int HashOffset = 1 + sizeof(int);
    private const int ReferenceLength = HashOffset + (2 * sizeof(ulong));

    private static readonly Type[] Elements = [typeof(bool), typeof(byte), typeof(int), typeof(long), typeof(float), typeof(double)];

    /// <summary>How the names of its pieces begin.</summary>
    public string Name => FormattableString.Invariant($"{Prefix}{Hash:x32}");

    /// <summary>The <see cref="Name"/> of the blob that a piece belongs to.</summary>
    public static string NameOf(string piece) => piece[..piece.LastIndexOf('-')];

    public static bool CanHold(Type element) => Elements.Contains(element);

    public static Blob Of(Array numbers) =>
        new(Type.GetTypeCode(numbers.GetType().GetElementType()), numbers.Length, XxHash128.HashToUInt128(StoredArrays.RawBytes(numbers)));

    /// <summary>The blobs that a record names, each with the place of its reference.</summary>
    public static List<(long Place, Blob Blob)> In(byte[] record, string? skippedKey)
    {
        var found = new List<(long, Blob)>();
        for (var reader = new MessagePackReader(record); !reader.End;)
        {
            switch (reader.NextMessagePackType)
            {
                case MessagePackType.Map:
                    reader.ReadMapHeader();
                    break;
                case MessagePackType.Array:
                    reader.ReadArrayHeader();
                    break;
                case MessagePackType.Extension:
                    found.Add((reader.Consumed, Parse(reader.ReadExtensionFormat().Data.ToArray())));
                    break;
                case MessagePackType.String when skippedKey is not null:
                    if (reader.ReadString() == skippedKey && reader.NextMessagePackType == MessagePackType.Array)
                    {
                        reader.Skip();
                    }

                    break;
                default:
                    reader.Skip();
                    break;
            }
        }

        return found;
    }

    public string PieceAt(int offset) => FormattableString.Invariant($"{Name}-{offset}");

    public void WriteReference(ref MessagePackWriter writer)
    {
        var bytes = new byte[ReferenceLength];
        bytes[0] = (byte)Element;
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(1), Length);
        BinaryPrimitives.WriteUInt128LittleEndian(bytes.AsSpan(HashOffset), Hash);
        writer.WriteExtensionFormat(new ExtensionResult(ExtensionType, bytes));
    }

    /// <param name="read">Gives a piece by its name, or no bytes if it is missing.</param>
    /// <exception cref="InvalidDataException">A piece is missing or damaged.</exception>
    public async Task<Array> ReadAsync(Func<string, Task<byte[]>> read)
    {
        var element = Array.Find(Elements, type => Type.GetTypeCode(type) == Element) ?? throw Damaged();
        var numbers = Array.CreateInstance(element, Length);
        for (var offset = 0; offset < Buffer.ByteLength(numbers);)
        {
            LargeArray.CollectIfDue();
            var piece = await read(PieceAt(offset)).ConfigureAwait(false);
            var fits = piece.Length > 0 && piece.AsSpan().TryCopyTo(StoredArrays.RawBytes(numbers)[offset..]);
            offset += fits ? piece.Length : throw Damaged();
        }

        return Of(numbers) == this ? numbers : throw Damaged();
    }

    private static Blob Parse(ReadOnlySpan<byte> bytes) => bytes.Length == ReferenceLength
        ? new((TypeCode)bytes[0], BinaryPrimitives.ReadInt32LittleEndian(bytes[1..]),
            BinaryPrimitives.ReadUInt128LittleEndian(bytes[HashOffset..]))
        : throw new InvalidDataException("it names an array in a way that this release does not know");

    private InvalidDataException Damaged() => new($"its {Name} is not whole");
}
