using System.Collections.Concurrent;
using System.Reflection;

namespace Orleans.Fv.Cluster;

/// <summary>
/// The closed set of types that are stored. Stored bytes never name a type to load: they only choose among
/// the public kinds of one of our abstract types.
/// </summary>
internal sealed class StoredTypes(Assembly[] moreKinds)
{
    /// <summary>The first key of an object whose declared type is abstract.</summary>
    public const string KindKey = "$kind";

    private readonly ConcurrentDictionary<Type, RecordShape> shapes = new();
    private readonly ConcurrentDictionary<Type, Dictionary<string, Type>> kinds = new();

    public RecordShape ShapeOf(Type type) => shapes.GetOrAdd(type, static type =>
        type.Namespace?.StartsWith("Orleans.Fv", StringComparison.Ordinal) == true
            ? new(type)
            : throw new NotSupportedException($"{type} cannot be stored. Use numbers, strings, arrays and records of this product."));

    public Dictionary<string, Type> KindsOf(Type abstractType) => kinds.GetOrAdd(abstractType, FindKinds);

    private Dictionary<string, Type> FindKinds(Type abstractType) => moreKinds.Append(abstractType.Assembly)
        .SelectMany(assembly => assembly.GetExportedTypes())
        .Where(type => !type.IsAbstract && type.IsSubclassOf(abstractType))
        .ToDictionary(type => type.Name);
}
