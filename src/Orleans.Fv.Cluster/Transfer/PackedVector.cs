using System.Buffers;
using System.Runtime.InteropServices;
using Orleans.Serialization.Buffers;
using Orleans.Serialization.Codecs;
using Orleans.Serialization.WireProtocol;

namespace Orleans.Fv.Cluster;

/// <summary>Numbers that pass by reference within a silo, and as raw bytes between silos.</summary>
[Immutable]
internal sealed record PackedVector(double[] Values);

/// <summary>Copies straight between the numbers and the message.</summary>
[RegisterSerializer]
internal sealed class PackedVectorCodec : IFieldCodec<PackedVector>
{
    public void WriteField<TBufferWriter>(ref Writer<TBufferWriter> writer, uint fieldIdDelta, Type? expectedType, PackedVector? value)
        where TBufferWriter : IBufferWriter<byte>
    {
        if (!ReferenceCodec.TryWriteReferenceField(ref writer, fieldIdDelta, expectedType, value))
        {
            var bytes = MemoryMarshal.AsBytes(value!.Values.AsSpan());
            writer.WriteFieldHeader(fieldIdDelta, expectedType, typeof(PackedVector), WireType.LengthPrefixed);
            writer.WriteVarUInt32((uint)bytes.Length);
            writer.Write(bytes);
        }
    }

    public PackedVector ReadValue<TInput>(ref Reader<TInput> reader, Field field)
    {
        if (field.WireType == WireType.Reference)
        {
            return ReferenceCodec.ReadReference<PackedVector, TInput>(ref reader, field)!;
        }

        field.EnsureWireType(WireType.LengthPrefixed);
        var vector = new PackedVector(GC.AllocateUninitializedArray<double>((int)(reader.ReadVarUInt32() / sizeof(double))));
        reader.ReadBytes(MemoryMarshal.AsBytes(vector.Values.AsSpan()));
        ReferenceCodec.RecordObject(reader.Session, vector);
        return vector;
    }
}
