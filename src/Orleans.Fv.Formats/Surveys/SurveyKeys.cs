using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Physics.SimulationChecks;

namespace Orleans.Fv.Formats;

/// <summary>Spells what a job says of a survey besides its rows. Every number reads back as the same.</summary>
internal static class SurveyKeys
{
    public static string[] Fields(Vector3D at) => [Numbers.Format(at.X), Numbers.Format(at.Y), Numbers.Format(at.Z)];

    /// <summary>A text as YAML.</summary>
    public static string Quoted(string text) => $"'{text.Replace("'", "''")}'";

    public static Table Sources(Place header, ImmutableArray<Source> sources)
    {
        var twice = sources.CountBy(source => source.Name).FirstOrDefault(name => name.Value > 1).Key;
        Require(twice is null, $"{header.File}: two sources are named '{twice}'. Give each its own name.");
        static string[] Dipole(string name, string type, Vector3D at, Vector3D direction, double moment) =>
            [name, type, .. Fields(at), string.Join(' ', Fields(direction)), Numbers.Format(moment), ""];
        static IEnumerable<string[]> Rows(Source source) => source switch
        {
            Wire wire => wire.Path.Select(
                at => (string[])[wire.Name, "wire", .. Fields(at), "", Numbers.Format(wire.Current), $"{wire.Turns}"]),
            ElectricDipole one => [Dipole(one.Name, "electric-dipole", one.At, one.Direction, one.Moment)],
            MagneticDipole one => [Dipole(one.Name, "magnetic-dipole", one.At, one.Direction, one.Moment)],
            _ => [],
        };
        var table = DescribedSurvey.Sources(header);
        foreach (var fields in sources.SelectMany(Rows))
        {
            table.Add(0, fields);
        }

        return table;
    }

    /// <summary>The survey's keys that its rows and its sources do not tell, as YAML.</summary>
    public static IEnumerable<string> Of(Survey survey)
    {
        var elevation = survey.IsRelativeToSeafloor ? "seafloor"
            : survey is MtSurvey { IsOnSurface: true } ? "surface"
            : survey.IsRelativeToGround ? "relative"
            : null;
        string?[] own = survey switch
        {
            MtSurvey { BaseStation: { } at } => [$"base: {List(Fields(at))}"],
            FdemSurvey fdem => [Wires(fdem.Sources, fdem.Wires)],
            TdemSurvey tdem => [Wires(tdem.Sources, tdem.Wires), Waveform(tdem), Filters(tdem)],
            _ => [],
        };
        return own.Append(elevation is null ? null : $"elevation: {elevation}")
            .Append(survey.Epoch is { } epoch ? $"epoch: {Quoted(epoch)}" : null).OfType<string>();
    }

    /// <summary>A source that also receives is not listed again.</summary>
    private static string? Wires(ImmutableArray<Source> sources, ImmutableArray<ReceiverWire> wires)
    {
        var sent = sources.OfType<Wire>().ToLookup(source => source.Name);
        string[] items =
        [
            .. from wire in wires
               where !sent[wire.Name].Any(source => source.Turns == wire.Turns && source.Path.SequenceEqual(wire.Path))
               select $"\n  - {{name: {Quoted(wire.Name)}, path: {List(wire.Path.Select(at => List(Fields(at))))}, turns: {wire.Turns}}}",
        ];
        return items.Length > 0 ? $"wires:{string.Concat(items)}" : null;
    }

    private static string? Waveform(TdemSurvey survey)
    {
        Require(!survey.Waveform.IsEmpty || survey.Period is null, $"The tdem survey has a period, but no waveform. Give it one.");
        return survey.Waveform.IsEmpty ? null
            : $"waveform:\n  time: {List(survey.Waveform.Select(point => Numbers.Format(point.Time)))}" +
                $"\n  current: {List(survey.Waveform.Select(point => Numbers.Format(point.Current)))}" +
                (survey.Period is { } period ? $"\n  period: {Numbers.Format(period)}" : "") +
                (survey.IsBipolar ? "\n  bipolar: true" : "");
    }

    private static string? Filters(TdemSurvey survey) => survey.Filters.IsEmpty
        ? null
        : $"filters: {List(survey.Filters.Select(filter => $"{{cutoff: {Numbers.Format(filter.Cutoff)}, order: {filter.Order}}}"))}";

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
}
