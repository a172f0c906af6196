using System.Text.RegularExpressions;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'study': lists of values, which the model names as $depth, or as $depth - 100.</summary>
internal sealed partial class StudySection
{
    private static readonly string[] ColeColeKeys = ["chargeability", "time-constant", "exponent"];

    private readonly JobNode study;
    private readonly HashSet<string> used = [];

    public StudySection(JobNode study)
    {
        var parameters = (this.study = study).WithKeys("parameters", "background").Required("parameters", "{depth: [-500, -900]}");
        Names = [.. parameters.Keys];
        double[][] lists = [.. Names.Select(name => parameters[name]!).Select(
            values => values.IsMap ? Layout.Logarithmic(values) : Array.ConvertAll(values.SomeItems(), item => item.Number()))];
        var count = lists.Aggregate(1.0, (product, values) => product * values.Length);
        Values = Names.Length > 0 && count <= Limits.StudyCases
            ? [.. lists.Aggregate((IEnumerable<double[]>)[[]], (cases, values) =>
            cases.SelectMany(_ => values, (earlier, value) => (double[])[.. earlier, value]))]
            : throw parameters.Error($"give {(Names.Length > 0 ? count : 0)} cases. Give from 1 to {Limits.StudyCases}.");
    }

    public string[] Names { get; }

    /// <summary>Those of each case, the last parameter changing fastest.</summary>
    public double[][] Values { get; }

    /// <summary>A model as the first case has it.</summary>
    public JobNode First(JobNode model) => Filled(model, Values[0]);

    public StudyJob Read(JobNode root, Simulation simulation, IEnumerable<SurveyTable> tables, Func<JobNode, EarthModel> readEarth)
    {
        var model = root["model"]!;
        var background = study["background"] ?? WithoutTargets(model);
        var job = new StudyJob(simulation, [.. Values.Select(values => new StudyCase(
            string.Join(", ", Names.Zip(values, (name, value) => $"{name} {Numbers.Format(value)}")),
            readEarth(Filled(model, values)),
            readEarth(Filled(background, values))))]);
        if (Names.Except(used).FirstOrDefault() is { } idle)
        {
            throw study["parameters"]![idle]!.Error($"is not used. Write ${idle} in the model in place of a number, or remove it.");
        }

        foreach (var table in tables)
        {
            CheckNoise(root["survey"]!, table);
        }

        return job;
    }

    private static void CheckNoise(JobNode survey, SurveyTable table)
    {
        var example = DesignSection.UsualErrors(table, "1e-15");
        if (!table.HasErrors)
        {
            var what = table.Format is PhaseFormat ? "errors for its phases" : "errors";
            throw survey.Error($"has no {what}, and a study measures the target against the noise. Add '{example}'.");
        }

        if (table is { Survey: DcSurvey { IsPolarised: true }, Errors.Floor: 0 })
        {
            throw survey.Error(
                "has ip errors without a floor, so over barren ground it would have no noise and detect anything. " +
                $"Give one in mV/V, or in mrad for phases: '{example}'.");
        }
    }

    [GeneratedRegex(@"^(?<minus>-?)\$(?<name>\w+(?:-[A-Za-z]\w*)*)\s*(?:(?<sign>[-+])\s*(?<shift>\S+))?$")]
    private static partial Regex Use();

    private static bool HasParameter(YamlValue value) =>
        value.Text is { } text ? Use().IsMatch(text) : (value.Items ?? value.Entries!.Select(entry => entry.Value)).Any(HasParameter);

    /// <summary>The layer without its chargeability, if a parameter describes that.</summary>
    private static YamlValue Barren(YamlValue layer)
    {
        var polarising = layer.Entries?.FindAll(entry => ColeColeKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)) ?? [];
        return polarising.Exists(entry => HasParameter(entry.Value))
            ? layer with { Entries = [.. layer.Entries!.Except(polarising)] }
            : layer;
    }

    /// <summary>The targets are the bodies that use a parameter, or failing those the chargeabilities of layers that do.</summary>
    private JobNode WithoutTargets(JobNode model)
    {
        List<YamlValue> Items(string key) => [.. model[key]?.Items().Select(item => item.Value) ?? []];
        var (bodies, layers) = (Items("bodies"), Items("layers"));
        var (key, kept) = bodies.Exists(HasParameter) ? ("bodies", bodies.FindAll(body => !HasParameter(body)))
            : layers.Exists(layer => Barren(layer) != layer) ? ("layers", layers.ConvertAll(Barren))
            : throw study.Error(
                "has no target: neither a body nor the chargeability of a layer uses a parameter. Use one there, or give the model " +
                "without the target as 'background'.");
        var (old, list) = (model[key]!.Value, new YamlValue(model.Place, Items: kept));
        var entries = model.Value.Entries!.ConvertAll(entry => entry.Value == old ? entry with { Value = list } : entry);
        return model with { Value = model.Value with { Entries = entries } };
    }

    private JobNode Filled(JobNode node, double[] values) => node with { Value = Filled(node.Value, values) };

    private YamlValue Filled(YamlValue value, double[] values)
    {
        if (value.Text is null || Use().Match(value.Text) is not { Success: true, Groups: var parts })
        {
            return value with
            {
                Items = value.Items?.ConvertAll(item => Filled(item, values)),
                Entries = value.Entries?.ConvertAll(entry => entry with { Value = Filled(entry.Value, values) }),
            };
        }

        var index = Array.FindIndex(Names, name => name.Equals(parts["name"].Value, StringComparison.OrdinalIgnoreCase));
        used.Add(index >= 0 ? Names[index] : throw value.Place.Error(
            $"${parts["name"].Value} is not among study.parameters. {Spelling.Suggest(parts["name"].Value, Names)}"));
        var shift = parts["shift"].Success
            ? value.Place.Number(parts["sign"].Value + parts["shift"].Value, $"what is added to ${Names[index]}")
            : 0;
        return value with { Text = Numbers.Format((parts["minus"].Length > 0 ? -values[index] : values[index]) + shift) };
    }
}
