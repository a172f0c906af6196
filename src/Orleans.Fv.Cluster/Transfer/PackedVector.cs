using System.Runtime.InteropServices;

namespace Orleans.Fv.Cluster;

/// <summary>Numbers that pass by reference within a silo, and as raw bytes between silos.</summary>
[GenerateSerializer, Immutable, Alias("fv.vector")]
internal sealed class PackedVector
{
    [field: NonSerialized]
    public double[] Values { get; private set; } = [];

    /// <summary>What the serializer sees.</summary>
    [Id(0)]
    public byte[] Bytes
    {
        get => MemoryMarshal.AsBytes(Values.AsSpan()).ToArray();
        set => Values = MemoryMarshal.Cast<byte, double>(value).ToArray();
    }

    public static PackedVector Of(double[] values) => new() { Values = values };
}
