using System.Reflection;

namespace Orleans.Fv.Cluster;

/// <summary>What is stored of a type: the properties that its constructor takes, and those that can be set. Others are derived.</summary>
internal sealed class RecordShape
{
    private readonly Type type;
    private readonly ConstructorInfo? constructor;
    private readonly ParameterInfo[] parameters = [];

    public RecordShape(Type type)
    {
        this.type = type;
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        foreach (var candidate in type.GetConstructors())
        {
            var taken = candidate.GetParameters();
            if (taken.Length >= parameters.Length && Array.TrueForAll(taken, parameter => Named(parameter) is not null))
            {
                (constructor, parameters) = (candidate, taken);
            }
        }

        if (constructor is null && !type.IsValueType)
        {
            throw new NotSupportedException($"{type} cannot be stored. Give it a public constructor whose parameters match properties.");
        }

        var members = new List<PropertyInfo>(Array.ConvertAll(parameters, parameter => Named(parameter)!));
        members.AddRange(Array.FindAll(
            properties,
            property => property.SetMethod?.IsPublic == true && property.GetIndexParameters() is [] && !members.Contains(property)));
        Members = [.. members];

        PropertyInfo? Named(ParameterInfo parameter) => Array.Find(properties, property =>
            property.PropertyType == parameter.ParameterType && property.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Stands for a member that was added after the bytes were written.</summary>
    public static object Absent { get; } = new();

    /// <summary>The constructor's parameters first.</summary>
    public PropertyInfo[] Members { get; }

    /// <summary>Makes an instance from a value for each member. An absent one keeps its default.</summary>
    public object Create(object?[] values)
    {
        var arguments = new object?[parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = values[i] == Absent ? DefaultOf(parameters[i]) : values[i];
        }

        var instance = constructor?.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null) ?? Activator.CreateInstance(type)!;
        for (var i = arguments.Length; i < Members.Length; i++)
        {
            if (values[i] != Absent)
            {
                Members[i].SetValue(instance, values[i], BindingFlags.DoNotWrapExceptions, null, null, null);
            }
        }

        return instance;
    }

    private static object? DefaultOf(ParameterInfo parameter) =>
        parameter.HasDefaultValue ? parameter.DefaultValue
        : StoredArrays.ElementOf(parameter.ParameterType) is { } element
            ? StoredArrays.Wrap(parameter.ParameterType, Array.CreateInstance(element, 0))
            : null;
}
