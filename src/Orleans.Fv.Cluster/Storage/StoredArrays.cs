using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Cluster;

/// <summary>Lets plain and immutable arrays of any element be treated alike, without a copy.</summary>
internal static class StoredArrays
{
    /// <summary>The element type, or null when the type is no array.</summary>
    public static Type? ElementOf(Type type) =>
        type.IsSZArray ? type.GetElementType()
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>) ? type.GenericTypeArguments[0]
        : null;

    public static Array? Unwrap(Type type, object value) =>
        (Array?)(type.IsArray ? value : Marshal(nameof(ImmutableCollectionsMarshal.AsArray), type).Invoke(null, [value]));

    public static object Wrap(Type type, Array array) =>
        type.IsArray ? array : Marshal(nameof(ImmutableCollectionsMarshal.AsImmutableArray), type).Invoke(null, [array])!;

    /// <summary>The size of an element that is stored as it lies in memory, or zero for any other.</summary>
    public static int RawSize(Type element) => Type.GetTypeCode(element) switch
    {
        TypeCode.Boolean or TypeCode.Byte => 1,
        TypeCode.Int32 or TypeCode.Single => 4,
        TypeCode.Int64 or TypeCode.Double => 8,
        _ => 0,
    };

    /// <summary>The memory of an array whose elements have a <see cref="RawSize"/>.</summary>
    public static Span<byte> RawBytes(Array array) => MemoryMarshal.CreateSpan(
        ref MemoryMarshal.GetArrayDataReference(array), checked(array.Length * RawSize(array.GetType().GetElementType()!)));

    private static MethodInfo Marshal(string method, Type immutableArray) =>
        typeof(ImmutableCollectionsMarshal).GetMethod(method)!.MakeGenericMethod(immutableArray.GenericTypeArguments);
}
