using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Hears which keys, or which values, the reader takes at a path. The job's schema is tested against that.</summary>
internal delegate void WordListener(string path, bool areKeys, IEnumerable<string> words);

/// <summary>A value of the job file that knows its place, and gives itself as the type asked for or says why it cannot.</summary>
/// <param name="Value">The parsed YAML.</param>
/// <param name="Path">The keys that lead here, such as model.layers.top; empty at the root.</param>
internal sealed record JobNode(YamlValue Value, string Path)
{
    public WordListener? Listener { get; init; }

    /// <summary>The whole job that this value is a part of.</summary>
    public JobNode Job => this with { Value = Root, Path = "" };

    public Place Place => Value.Place;

    public bool IsList => Value.Items is not null;

    public bool IsMap => Value.Entries is not null;

    public string Text => Value.Text is { Length: > 0 } text ? text : throw Error($"is {Found}. Give one value.");

    public IEnumerable<string> Keys => Entries.Select(entry => entry.Key);

    private YamlValue Root { get; } = Value;

    private string Found => IsList ? $"a list of {Value.Items!.Count}" : IsMap ? "a set of keys" : Spelling.Quoted(Value.Text!);

    private string Name => Path.Length > 0 ? Path : "the job";

    private IEnumerable<YamlEntry> Entries =>
        Value.Entries ?? (Value.Text is "" ? [] : throw Error($"is {Found}. Give keys with values, each as 'key: value'."));

    public JobNode? this[string key] =>
        Entries.FirstOrDefault(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)) is { } found
            ? this with { Value = found.Value, Path = PathOf(key) }
            : null;

    /// <summary>An error whose message continues a sentence that starts with this value's name.</summary>
    /// <summary>A map that stands in for a part of a job file. A key without a text is left out.</summary>
    public static JobNode Of(Place place, params (string Key, string? Text)[] keys)
    {
        var entries = keys.Where(one => one.Text is not null).Select(one => new YamlEntry(place, one.Key, new(place, one.Text)));
        return new(new(place, Entries: [.. entries]), "");
    }

    public InputException Error(string predicate) => Place.Error($"{Name} {predicate}");

    public JobNode Required(string key, string example) => this[key] ?? throw Error($"has no '{key}'. Add it, such as '{key}: {example}'.");

    /// <summary>Refuses any other key.</summary>
    public JobNode WithKeys(params string[] known)
    {
        Listener?.Invoke(Path, areKeys: true, known);
        if (Entries.FirstOrDefault(entry => !known.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw unknown.Place.Error($"unknown key {Spelling.Quoted(unknown.Key)} in {Name}. {Spelling.Suggest(unknown.Key, known)}");
        }

        return this;
    }

    /// <summary>The one of two keys that is there.</summary>
    public (string Key, JobNode Node) Either(string first, string second) => (this[first], this[second]) switch
    {
        ({ } node, null) => (first, node),
        (null, { } node) => (second, node),
        (null, null) => throw Error($"has neither '{first}' nor '{second}'. Add one."),
        _ => throw Error($"has both '{first}' and '{second}'. Keep one."),
    };

    /// <summary>The items of a list, which may be empty. A single value counts as a list of one.</summary>
    public JobNode[] Items() => Value.Text is "" ? [] : [.. (Value.Items ?? [Value]).Select(item => this with { Value = item })];

    public JobNode[] SomeItems() => Items() is { Length: > 0 } items ? items : throw Error("is empty. Give at least one.");

    public JobNode[] Items(int count, string form) =>
        Value.Items?.Count == count ? Items() : throw Error($"is {Found}. Give {form}.");

    public double Number() => Text.TrimStart('-').StartsWith('$')
        ? throw Error($"is {Found}, a parameter of a study. Run 'fv study', with parameters in the model only, or give a number.")
        : Place.Number(Text, Name);

    public bool Flag() => Choice("true", "false") == "true";

    public double Positive() => Number() is > 0 and var value ? value : throw Error($"is {Text}. Give a value above zero.");

    public double NotNegative() => Number() is >= 0 and var value ? value : throw Error($"is {Text}. Give a value of zero or more.");

    public int Count(int least, int most) => Place.Count(Text, Name, least, most);

    public Vector3D Point()
    {
        var items = Items(3, "three numbers: [x, y, z]");
        return new(items[0].Number(), items[1].Number(), items[2].Number());
    }

    public T Choice<T>() where T : struct, Enum => Choice(Spelling.Members<T>());

    public string Choice(params IEnumerable<string> choices) => Choice(choices.Distinct().ToDictionary(choice => choice));

    public T Choice<T>(Dictionary<string, T> choices)
    {
        Listener?.Invoke(Path, areKeys: false, choices.Keys);
        if (choices.TryGetValue(Text.ToLowerInvariant(), out var choice))
        {
            return choice;
        }

        throw Error($"is {Found}, which is not known here. {Spelling.Suggest(Text, choices.Keys)}");
    }

    private string PathOf(string key) => Path.Length > 0 ? $"{Path}.{key}" : key;
}
