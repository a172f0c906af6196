using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The wires along which a survey measures: those under its 'wires', then each wire source that a row names.</summary>
internal sealed class WireList
{
    private readonly OrderedDictionary<string, ReceiverWire> wires = [];
    private readonly Dictionary<string, Source> sources;

    public WireList(JobNode? list, ImmutableArray<Source> sources)
    {
        this.sources = sources.ToDictionary(source => source.Name);
        var lines = new Dictionary<string, int>();
        foreach (var item in list?.Items() ?? [])
        {
            var name = item.WithKeys("name", "path", "turns").Required("name", "r1").Text;
            if (this.sources.ContainsKey(name))
            {
                throw item.Place.Error(
                    $"the wire '{name}' has the name of a source. Give it its own; a wire source can receive without being listed here.");
            }

            if (!lines.TryAdd(name, item.Place.Line))
            {
                throw item.Place.Error($"the wire name '{name}' is already used on line {lines[name]}. Give each wire its own.");
            }

            wires[name] = new(name, SourceList.ReadPath(item, name)) { Turns = SourceList.ReadTurns(item) };
        }
    }

    public ImmutableArray<ReceiverWire> All => [.. wires.Values];

    public bool Has(string name) => wires.ContainsKey(name) || sources.GetValueOrDefault(name) is Wire;

    /// <summary>The index of a wire in <see cref="All"/>, which a wire source joins when it is first named.</summary>
    public int IndexOf(string name, Place place)
    {
        if (wires.IndexOf(name) is >= 0 and var index)
        {
            return index;
        }

        wires[name] = sources.GetValueOrDefault(name) switch
        {
            Wire source => new(name, source.Path) { Turns = source.Turns },
            null => throw place.Error($"receiver is {Spelling.Quoted(name)}, which is not known. {Remedy(name)}"),
            _ => throw place.Error(
                $"receiver is {Spelling.Quoted(name)}, a dipole, which has no path for a voltage. " +
                "Name one of survey.wires, or a wire source."),
        };
        return wires.Count - 1;
    }

    private string Remedy(string name) => wires.Keys.Union(sources.Keys.Where(Has)).ToArray() is { Length: > 0 } known
        ? Spelling.Suggest(name, known)
        : "Add it to the survey, as in 'wires: [{name: r1, path: [[200, 0, 0], [400, 0, 0]]}]'.";
}
