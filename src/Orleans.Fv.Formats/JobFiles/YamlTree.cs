using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Orleans.Fv.Formats;

/// <summary>A scalar, a list or a map: exactly one of the three is set.</summary>
internal sealed record YamlValue(Place Place, string? Text = null, List<YamlValue>? Items = null, List<YamlEntry>? Entries = null)
{
    /// <summary>How many values it holds when its aliases are written out, and how deep they then lie.</summary>
    public (long Count, int Depth) Size { get; } = (Items ?? Entries?.Select(entry => entry.Value) ?? []).Aggregate(
        (Count: 1L, Depth: 0), (size, part) => (size.Count + part.Size.Count, Math.Max(size.Depth, part.Size.Depth + 1)));
}

internal sealed record YamlEntry(Place Place, string Key, YamlValue Value);

/// <summary>Builds values from the parser's events, to keep every line number, bound the depth and share what aliases repeat.</summary>
internal sealed class YamlTree
{
    private const string MergeKey = "<<";

    private readonly TextFile file;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, YamlValue> anchors = [];

    private YamlTree(TextFile file)
    {
        this.file = file;
        parser = new(new StringReader(string.Concat(file.Lines().Select(line => line.Text + "\n"))));
    }

    private Place Here => new(file.Name, (int)(parser.Current?.Start.Line ?? 1));

    public static YamlValue Read(TextFile file)
    {
        const string Advice = "Indent with spaces, close each bracket and quote, and put a space after each colon.";
        var tree = file.Bytes.Length <= Limits.JobFileBytes
            ? new YamlTree(file)
            : throw file.Error($"it is larger than a job file's limit of {Limits.JobFileBytes / 1_000_000} MB. Put long lists in tables.");
        try
        {
            return tree.ReadDocument();
        }
        catch (YamlException error)
        {
            // For a tab, the scanner names the line of an earlier value.
            var place = error.Message.Contains(" tab ")
                ? file.Lines().FirstOrDefault(line => line.Text.TrimStart(' ').StartsWith('\t')).Place
                : default;
            throw (place.Line > 0 ? place : new(file.Name, (int)error.Start.Line))
                .Error($"this is not valid YAML. {error.Message.TrimEnd('.')}. {Advice}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            // The scanner trips over some unclosed brackets before it can report them.
            throw tree.Here.Error($"this is not valid YAML. {Advice}");
        }
    }

    private YamlValue ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw file.Error("it is empty. 'fv init' writes a job to start from.");
        }

        var root = ReadValue(depth: 0);
        parser.Consume<DocumentEnd>();
        return parser.Accept<StreamEnd>(out _) ? root : throw Here.Error("a second YAML document starts here. Keep one job in a file.");
    }

    private YamlValue ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return anchors.GetValueOrDefault(alias.Value)
                ?? throw new Place(file.Name, (int)alias.Start.Line).Error(
                    $"*{alias.Value} refers to nothing. Put &{alias.Value} on an earlier value.");
        }

        var place = Here;
        if (depth > Limits.YamlDepth)
        {
            throw place.Error($"values are nested more than {Limits.YamlDepth} deep. Check the brackets.");
        }

        var start = parser.Consume<NodeEvent>();

        // The parser gives no place to a pair without braces in a list, as in [drop: all]. Its key has one.
        place = start is MappingStart && start.Start == Mark.Empty ? Here : place;
        YamlValue value = start switch
        {
            Scalar scalar => new(place, Text: scalar.Value.Trim()),
            SequenceStart => new(place, Items: ReadItems(depth + 1)),
            _ => new(place, Entries: ReadEntries(depth + 1)),
        };
        if (value.Size.Count > Limits.YamlValues || value.Size.Depth > Limits.YamlDepth + 1)
        {
            throw place.Error(
                $"with its aliases written out this holds {value.Size.Count} values, {value.Size.Depth} deep. " +
                $"The limits are {Limits.YamlValues} and {Limits.YamlDepth}. Put long lists in tables.");
        }

        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = value;
        }

        return value;
    }

    private List<YamlValue> ReadItems(int depth)
    {
        var items = new List<YamlValue>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth));
        }

        return items;
    }

    private List<YamlEntry> ReadEntries(int depth)
    {
        var entries = new OrderedDictionary<string, YamlEntry>(StringComparer.OrdinalIgnoreCase);
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadValue(depth);
            var name =
                key.Text ?? throw key.Place.Error("a list or a set of keys stands where a key should be. Check the brackets and colons.");
            if (!entries.TryAdd(name, new(key.Place, name, ReadValue(depth))))
            {
                throw key.Place.Error($"the key {Spelling.Quoted(name)} is already on line {entries[name].Place.Line}. Keep one.");
            }
        }

        if (entries.Remove(MergeKey, out var merge))
        {
            foreach (var entry in merge.Value.Entries ?? throw merge.Place.Error("<< needs one set of keys, such as '<<: *rock'."))
            {
                entries.TryAdd(entry.Key, entry);
            }
        }

        return [.. entries.Values];
    }
}
