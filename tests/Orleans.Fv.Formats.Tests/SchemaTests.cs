using System.Text;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Orleans.Fv.Formats.Tests;

/// <summary>docs/job.schema.json has exactly the keys and the choices that the reader has.</summary>
public class SchemaTests
{
    /// <summary>A job that makes the reader look at every set of keys, and every choice.</summary>
    internal const string Everything = """
        mesh: {type: tensor, accuracy: fine, boundary: open}
        model:
          layers: [{top: 0, resistivity: {values: [1, 2, 3], dip: 10, azimuth: 20}, permeability: [1, 2, 3]}]
          bodies:
            - {box: {x: [-.inf, 2]}, conductivity: 1e-2}
            - {sphere: {centre: [0, 0, -9], radius: 2}, resistivity: 3}
            - {cylinder: {at: [0, 0], radius: 2, z: [-9, 0]}, resistivity: 3}
            - {slab: {centre: [0, 0, -9], width: 1, length: 2, thickness: 3, dip: 4, azimuth: 5}, resistivity: 3}
            - {layer: {top: -5}, resistivity: 3, chargeability: 0.1, time-constant: 1e-3, exponent: 0.5}
        survey:
          - method: fdem
            sources: &sources
              - {name: a, type: wire, path: [[0, 0, 0], [1, 0, 0]], current: 2, turns: 3}
              - {name: b, type: magnetic-dipole, at: [0, 0, 1], direction: [0, 1, 1]}
            receivers: [[9, 0, 0], line: {from: [5, 5, 0], to: [9, 5, 0], count: 2}, grid: {from: [5, 6, 0], to: [9, 9, 0], count: [2, 2]}]
            frequencies: {from: 1, to: 10, count: 2}
            components: [ex, {component: h-ppm, azimuth: 37, dip: 4}]
            elevation: relative
            errors: {relative: 0.1}
            noise: {seed: 1}
          - {method: tdem, sources: *sources, receivers: [9, 0, 0], times: 1, components: dbzdt, waveform: {time: [-1, 0], current: [1, 0]}}
          - method: tdem
            sources: *sources
            wires: [{name: r1, path: [[5, 0, 0], [9, 0, 0]], turns: 1}]
            receivers: [r1, [9, 0, 0]]
            times: [-0.5, 0, 1]
            components: [voltage, {component: dbdt, azimuth: 0, dip: 90}]
            waveform: {time: [-2, -1, 0], current: [0, 1, 0], base-frequency: 0.1, bipolar: true}
            filters: [{cutoff: 3e5, order: 2}]
          - {method: dc, electrodes: [[0, 0, 0], [1, 0, 0]], array: pole-pole, levels: 1}
          - {method: dc, data: dc.dat, up: z}
          - {method: ip, ip-unit: ms, ip-window: 0.5}
          - {method: dc, data: dc.dat, complex: true, frequency: 1, phase-errors: {floor: 1}}
          - {method: mt, stations: [[0, 0, 0]], frequencies: [1], components: [zxy], elevation: surface, base: [9, 9, 0]}
          - {method: mt, data: a.edi, floors: {impedance: 0.1}, select: {components: [zxy]}, derive: resistivity-phase}
        solver: {type: auto, scheme: yee, preconditioner: ilu}
        inversion:
          {optimiser: auto, parameters: scalar, style: blocky, misfit: robust, weighting: none, region: {z: [-9, 0]}, bounds: [1, .inf],
           smoothing: [1, 2, 3], balance: false, smoothest: false, start: auto, reference: {file: a.ws}}
        output: [hdf5]
        """;

    private const string Mapped = """
        model: {layers: [{top: 0, resistivity: 10}]}
        survey:
          - {method: fdem, data: fdem.csv, columns: {x: {scale: 1}}, system: {coils: [{frequency: 9, geometry: hcp, separation: 2}]}}
          - method: tdem
            data: fdem.csv
            columns: {value: {column: real, unit: nT/s}}
            system:
              loop: {side: 9, current: 1}
              receiver: {offset: [0, 0, 0], axis: z, field: dbdt}
              gates: {centre: 1}
              waveform: {time: [-1, 0], current: [1, 0]}
        """;

    private static readonly string Root = Path.GetFullPath("../../../../..", AppContext.BaseDirectory);
    private static readonly JsonNode Schema = JsonNode.Parse(File.ReadAllText(Path.Combine(Root, "docs", "job.schema.json")))!;

    private static readonly (JobKind Kind, string Text)[] Jobs =
    [
        (JobKind.Forward, Everything),
        (JobKind.Forward, Mapped),
        (JobKind.Forward, JobFolder.Job.Replace("model.res", "model.res\n  values: resistivity")),
        (JobKind.Forward, JobFolder.Job.Replace("file: mesh.msh", "cells: designed").Replace("model.res", "model.res\n  mesh: mesh.msh")),
        (JobKind.Forward, JobFolder.Job.Replace(
            "model.res", "model.res\n  topography: {file: a.xz, unit: ft, z: depth, line: {from: [0, 0], to: [1, 1]}}")),
        (JobKind.Forward, ReciprocalTests.Job("errors: {reciprocals: true, unpaired: keep}, edit: [drop: duplicate]")),
        (JobKind.Study, DesignSectionTests.Study),
        (JobKind.Design, DesignSectionTests.Design.Replace("budget: 10", "budget: 10, costs: {datum: 1}, target: resistivity")),
    ];

    [Fact]
    public void The_reader_and_the_schema_know_the_same_words()
    {
        var heard = new Dictionary<(string Path, bool AreKeys), SortedSet<string>>();
        InputFile[] files = [.. JobFolder.Files.Skip(1).Append(new("a.ws", ModemTests.Cells)).Append(new("a.edi", EdiTests.Impedances))
            .Append(new("a.xz", "0 1\n9 2"))
            .Append(new("pairs.csv", ReciprocalTests.Pairs(3, 0, 0.02)))
            .Select(file => new InputFile(file.Key, Encoding.UTF8.GetBytes(file.Value)))];
        foreach (var (kind, text) in Jobs)
        {
            JobFile.Load(
                new InputBundle(kind, [new("job.yaml", Encoding.UTF8.GetBytes(text)), .. files]),
                (path, areKeys, words) => (heard.GetValueOrDefault((path, areKeys)) ?? (heard[(path, areKeys)] = [])).UnionWith(words));
        }

        var declared = Walk(Schema, "").ToArray();

        // Where the schema only gives examples, the reader may know more words, but no fewer.
        var open = declared.Where(part => part.Node["examples"] is not null).ToArray();
        Assert.All(open, part => Assert.Subset(heard[(part.Path, false)], part.Words.ToHashSet()));
        var closed = heard.ExceptBy(open.Select(part => (part.Path, false)), one => one.Key);
        Assert.All(closed.Where(one => !one.Value.Contains("true")), one => Assert.Equal(
            $"{one.Key}: {string.Join(' ', one.Value)}",
            $"{one.Key}: {string.Join(' ', new SortedSet<string>(declared.Where(part => (part.Path, part.AreKeys) == one.Key).SelectMany(part => part.Words)))}"));

        // A part that several paths share need only be heard at one.
        Assert.All(declared.GroupBy(part => part.Node),
            same => Assert.True(
                same.Any(part => heard.ContainsKey((part.Path, part.AreKeys))), $"The reader never looked at {same.First().Path}."));
    }

    [Fact]
    public void The_schema_takes_these_jobs_and_every_example_but_no_misspelling()
    {
        var schema = JsonSchema.FromText(Schema.ToJsonString());
        bool IsValid(string text) => schema.Evaluate(ToJson(YamlTree.Read(new("job.yaml", Encoding.UTF8.GetBytes(text), [])))).IsValid;

        var examples = Directory.GetFiles(Path.Combine(Root, "examples"), "*.yaml", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All(Jobs.Select(job => job.Text).Concat(examples), text => Assert.True(IsValid(text)));
        Assert.False(IsValid(Everything.Replace("thickness", "thikness")));
    }

    internal static JsonNode ToJson(YamlValue value) =>
        value.Items is { } items ? new JsonArray([.. items.Select(ToJson)])
        : value.Entries is { } entries
        ? new JsonObject(entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, ToJson(entry.Value))))
        : Numbers.TryParse(value.Text!, out var number) ? number
        : bool.TryParse(value.Text, out var flag) ? flag
        : value.Text!;

    private static IEnumerable<(string Path, bool AreKeys, string[] Words, JsonNode Node)> Walk(JsonNode node, string path)
    {
        if (node["$ref"] is { } reference)
        {
            return Walk(Schema["definitions"]![((string)reference!).Split('/')[^1]]!, path);
        }

        var own = node["properties"]?.AsObject() is { } keys
            ? keys.SelectMany(key => Walk(key.Value!, $"{path}.{key.Key}".TrimStart('.')))
            .Prepend((path, true, [.. keys.Select(key => key.Key)], node))
            : (node["enum"] ?? node["examples"])?.AsArray() is { } choices
            ? [(path, false, [.. choices.Select(choice => (string)choice!)], node)]
            : [];
        var named = node["additionalProperties"] is JsonObject any ? Walk(any, $"{path}.host") : [];
        return own.Concat(named)
            .Concat((node["anyOf"]?.AsArray() ?? []).Append(node["items"]).OfType<JsonNode>().SelectMany(part => Walk(part, path)));
    }
}
