using System.Collections.Immutable;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'model' with a provisional number wherever it says 'auto', so that it is read as any other.</summary>
/// <param name="Node">The model.</param>
/// <param name="Layers">The layers whose resistivity is to be found.</param>
/// <param name="First">The first 'auto', if there is one.</param>
internal sealed record AutoModel(JobNode Node, ImmutableArray<int> Layers, JobNode? First)
{
    public static bool IsAuto(YamlValue value) => "auto".Equals(value.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>An inversion whose start is 'auto' needs no model: it has level ground at zero.</summary>
    public static AutoModel Read(JobNode root)
    {
        var model = root["model"] ?? (root["inversion"]?["start"] is { } start && IsAuto(start.Value)
            ? start
            : root.Required("model", "{layers: [{top: 0, resistivity: 100}]}"));
        if (IsAuto(model.Value))
        {
            YamlEntry Entry(string key, YamlValue value) => new(model.Place, key, value);
            YamlValue Map(params YamlEntry[] entries) => model.Value with { Text = null, Entries = [.. entries] };
            var layer = Map(Entry("top", model.Value with { Text = "0" }), Entry("resistivity", model.Value));
            return WithNumbers(model with { Value = Map(Entry("layers", layer)) }) with { First = model };
        }

        return WithNumbers(model);
    }

    private static AutoModel WithNumbers(JobNode model)
    {
        var layers = model["layers"]?.Items() ?? [];
        JobNode?[] unknowns = [.. layers.Select(layer =>
            (layer["resistivity"] ?? layer["conductivity"]) is { } value && IsAuto(value.Value) ? value : null)];
        YamlValue Filled(YamlValue value) => unknowns.Any(unknown => ReferenceEquals(unknown?.Value, value))
            ? value with { Text = Numbers.Format(UniformStart.Provisional) }
            : value with
            {
                Items = value.Items is { } items ? [.. items.Select(Filled)] : null,
                Entries = value.Entries is { } entries ? [.. entries.Select(entry => entry with { Value = Filled(entry.Value) })] : null,
            };
        ImmutableArray<int> numbers = [.. Enumerable.Range(0, layers.Length).Where(i => unknowns[i] is not null)];
        return numbers.IsEmpty ? new(model, [], null) : new(model with { Value = Filled(model.Value) }, numbers, unknowns[numbers[0]]);
    }
}
