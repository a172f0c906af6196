using System.Text.RegularExpressions;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>The text export of AEMR's TEM-FAST 48: for each sounding a header, then a row for each gate.</summary>
internal static partial class TemFastData
{
    private const string Mark = "TEM-FAST";
    private const double Microsecond = 1e-6;

    private static readonly string[] Columns = ["Channel", "Time", "E/I[V/A]", "Err[V/A]", "Res[Ohm-m]"];

    public static bool Recognises(TextFile file) =>
        file.Opening().Any(StartsSounding) && file.Opening().Any(text => text.Contains("T-LOOP"));

    public static Table Read(DataInput input)
    {
        var blocks = new List<List<TextLine>>();
        foreach (var line in input.File.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)))
        {
            if (StartsSounding(line.Text))
            {
                blocks.Add([]);
            }

            blocks.LastOrDefault()?.Add(line);
        }

        var dropped = new List<DroppedData>();
        List<LoopSounding> soundings = [.. blocks.Select((lines, index) => ReadSounding(input.File, lines, index + 1, dropped))];
        if (input.Survey["waveform"] is null)
        {
            input.File.Warn("TEM-FAST does not record its ramp, so the current stops at once at time 0. " +
                "For gates within ten ramps of that, give the survey a 'waveform'.");
        }

        WarnOfRisingGates(input.File, soundings);
        return SoundingTable.Make(input, soundings, dropped);
    }

    private static bool StartsSounding(string text) => text.TrimStart().StartsWith(Mark, StringComparison.OrdinalIgnoreCase);

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static LoopSounding ReadSounding(TextFile file, List<TextLine> lines, int number, List<DroppedData> dropped)
    {
        var titles = lines.FindIndex(line => Words(line.Text)[0] == Columns[0]);
        if (titles < 0 || !Words(lines[titles].Text).SequenceEqual(Columns))
        {
            throw lines[Math.Max(titles, 0)].Place.Error($"a sounding needs the columns {string.Join(' ', Columns)}. Export it again.");
        }

        (Place Place, string Text)? Find(string start, string label) => lines[..titles]
            .Where(line => line.Text.TrimStart().StartsWith(start, StringComparison.Ordinal))
            .SelectMany(line => Setting().Matches(line.Text).Where(match => match.Groups[1].Value == label), (line, match) =>
                ((Place, string)?)(line.Place, match.Groups[2].Value.Replace(',', '.'))).FirstOrDefault();
        (Place Place, string Text) Required(string start, string label) =>
            Find(start, label) ?? throw lines[0].Place.Error($"the sounding's header has no {label}. Export it again.");
        double Coordinate(string label) => Required("Location", label) is var (place, text) ? place.Number(text, label) : 0;
        double Side(string label) => Required("T-LOOP", label) is var (place, text) && place.Number(text, label) is > 0 and var side
            ? side
            : throw place.Error($"{label} is {text}. Give the loop's side in metres.");

        var turns = Required("T-LOOP", "TURN");
        var loop = new RectangularLoop(
            new(Coordinate("x"), Coordinate("y"), 0), Side("T-LOOP"), Side("T-LOOP"), turns.Place.Count(turns.Text, "TURN", 1, 1000));
        var receiver = loop with { Width = Side("R-LOOP"), Length = Side("R-LOOP") };
        var name = lines[..titles].Select(line => line.Text.Trim())
            .FirstOrDefault(text => text.StartsWith("#Set", StringComparison.Ordinal));
        var gates = ReadGates(lines[(titles + 1)..], dropped);
        CheckLoops(file, gates, loop.Area * receiver.Area);
        return new(name?[4..].Trim() is [_, ..] set ? set : $"sounding-{number}", loop, new([]), [.. gates.Select(one => one.Gate)])
        {
            ReceiverLoop = receiver == loop ? null : receiver,
            Elevation = Coordinate("z"),
        };
    }

    private static List<(DecayGate Gate, double Resistivity)> ReadGates(List<TextLine> lines, List<DroppedData> dropped)
    {
        var gates = new List<(DecayGate, double)>();
        foreach (var (place, text) in lines)
        {
            // The export follows the computer's decimal mark.
            var words = Words(text.Replace(',', '.'));
            var row = Array.ConvertAll(words, word => Numbers.TryParse(word, out var value) ? value : double.NaN);
            if (row is not [_, > 0 and var time, var value, >= 0 and var error, var resistivity] || double.IsNaN(value))
            {
                dropped.Add(
                    new(place, "the row is not a gate's number, time, voltage, error and resistivity", Spelling.Quoted(text.Trim())));
            }
            else if (value == 0)
            {
                dropped.Add(new(place, "the instrument recorded no voltage", $"gate {words[0]}"));
            }
            else
            {
                gates.Add((new(place.Line, time * Microsecond, double.NaN, value, error), resistivity));
            }
        }

        return gates;
    }

    /// <summary>The instrument's late-time apparent resistivity shows whether it meant the loops and the units as they are read.</summary>
    private static void CheckLoops(TextFile file, List<(DecayGate Gate, double Resistivity)> gates, double areas)
    {
        const double Mu0 = EdgeCoefficients.Mu0, Tolerance = 0.1;
        static double LateTime(DecayGate gate, double areas) =>
            Mu0 / (4 * Math.PI * gate.Time) * Math.Pow(2 * Mu0 * areas / (5 * gate.Time * gate.Value), 2.0 / 3);
        var usable = gates.Where(one => one.Gate.Value > 0 && one.Resistivity > 0)
            .OrderBy(one => LateTime(one.Gate, areas) / one.Resistivity).ToArray();
        if (usable.Length > 0 && usable[usable.Length / 2] is var (middle, stated) &&
            Math.Abs((LateTime(middle, areas) / stated) - 1) > Tolerance)
        {
            file.Warn(
                $"line {middle.Line} has a resistivity of {Numbers.Format(stated)}, but its voltage and loops give " +
                $"{Numbers.Format(LateTime(middle, areas), 4)}. Check T-LOOP, R-LOOP and TURN.");
        }
    }

    private static void WarnOfRisingGates(TextFile file, List<LoopSounding> soundings)
    {
        DecayGate[] rising = [.. soundings.Where(sounding => sounding.Gates.Count > 0).SelectMany(sounding =>
            sounding.Gates.Take(sounding.Gates.IndexOf(sounding.Gates.MaxBy(gate => gate.Value))))];
        if (rising.Length > 0)
        {
            file.Warn(
                $"{rising.Length} early gates, up to {Numbers.Format(rising.Max(gate => gate.Time), 4)} s, come before the peak of their " +
                "decay. They show the turn-off rather than the ground, so leave them out of an inversion.");
        }
    }

    [GeneratedRegex(@"(T-LOOP|R-LOOP|TURN|\b[xyz])\s*(?:=|\(m\))\s*(\S+)")]
    private static partial Regex Setting();
}
