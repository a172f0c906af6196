namespace Orleans.Fv.Formats;

/// <summary>Makes the table of a tdem survey from loop soundings, whichever instrument measured them.</summary>
internal static class SoundingTable
{
    public const string PulseKey = "pulse";

    private const int MostPulses = 1000;

    public static Table Make(DataInput input, List<LoopSounding> soundings, List<DroppedData> dropped)
    {
        var (file, header) = (input.File, new Place(input.File.Name, 1));
        soundings = soundings.FindAll(sounding => sounding.Gates.Count > 0);
        if (soundings.Count == 0)
        {
            throw dropped is [var first, ..]
                ? first.Place.Error($"no gate of the file can be used; the first is left out because {first.Reason}. Check the export.")
                : file.Error("it holds no measured decay. Check that it is complete.");
        }

        var (pulses, numbers) = NumberPulses(file, soundings);
        var chosen = Choose(input, pulses, number => soundings[Array.IndexOf(numbers, number)]);
        var kept = soundings.Zip(numbers).Where(one => chosen is null || one.Second == chosen).ToArray();
        var sources = NameSources(file, kept.Select(one => one.First));
        var wires = kept.Select(one => one.First.ReceiverLoop).OfType<RectangularLoop>().Distinct().Index()
            .ToDictionary(wire => wire.Item, wire => $"receiver-loop-{wire.Index + 1}");
        string[] columns =
        [
            "source", "time", .. If(kept.Any(one => one.First.Gates.Exists(gate => !double.IsNaN(gate.End))), "time_end"),
            .. If(kept.Any(one => one.First.Coil is not null), ReceiverColumns.PointColumns),
            .. If(kept.Any(one => one.First.Coil is null), ReceiverColumns.WireColumn), "component", "value", SurveyFormat.StdColumn,
            .. If(pulses.Count > 1, PulseKey), .. If(kept.Any(one => one.First.Elevation != 0), "ground_elevation"),
        ];
        var table = new Table(header, columns)
        {
            IsOnSurface = true,
            Sources = DescribedSurvey.Sources(header),
            ImpliedKeys =
            [
                "elevation: relative", .. chosen is null && pulses.Count > 1 ? [] : pulses[(chosen ?? 1) - 1].Keys(),
                .. DescribedSurvey.Wires(wires.Select(wire => (wire.Value, wire.Key.Path, wire.Key.Turns))),
            ],
        };
        table.Dropped.AddRange(dropped);
        foreach (var sounding in kept.Select(one => one.First).DistinctBy(SourceOf))
        {
            table.Sources.AddWire(sounding.Gates[0].Line, sources[SourceOf(sounding)], sounding.Loop.Path, 1, sounding.Loop.Turns);
        }

        foreach (var (sounding, number) in kept)
        {
            var source = sources[SourceOf(sounding)];
            AddRows(table, sounding, source, sounding.ReceiverLoop is { } loop ? wires[loop] : source, number);
        }

        return table;
    }

    private static string[] If(bool isUsed, params string[] columns) => isUsed ? columns : [];

    private static (string Name, RectangularLoop Loop) SourceOf(LoopSounding sounding) => (sounding.Name, sounding.Loop);

    private static void AddRows(Table table, LoopSounding sounding, string source, string wire, int pulse)
    {
        var at = sounding.Coil is { } coil ? DescribedSurvey.Fields(coil) : ["", "", ""];
        foreach (var gate in sounding.Gates)
        {
            table.Add(gate.Line, [.. table.Columns.Select(column => column switch
            {
                "source" => source,
                "time" => DescribedSurvey.Text(gate.Time),
                "time_end" => DescribedSurvey.Text(gate.End),
                "x" or "y" or "z" => at[column[0] - 'x'],
                ReceiverColumns.WireColumn => sounding.Coil is null ? wire : "",
                "component" => sounding.Coil is null ? "voltage" : "dbzdt",

                // A coil's voltage is -dB/dt, and the upward field decays.
                "value" => DescribedSurvey.Text(sounding.Coil is null ? gate.Value : -gate.Value),
                SurveyFormat.StdColumn => gate.Std > 0 ? DescribedSurvey.Text(gate.Std) : "",
                PulseKey => $"{pulse}",
                _ => DescribedSurvey.Text(sounding.Elevation),
            })]);
        }
    }

    /// <summary>The different pulses, and that of each sounding, counted from one.</summary>
    private static (List<Pulse> Pulses, int[] Numbers) NumberPulses(TextFile file, List<LoopSounding> soundings)
    {
        var (pulses, numbers) = (new List<Pulse>(), new int[soundings.Count]);
        foreach (var (index, sounding) in soundings.Index())
        {
            numbers[index] = pulses.FindIndex(sounding.Pulse.IsLike) + 1;
            if (numbers[index] == 0)
            {
                pulses.Add(sounding.Pulse);
                numbers[index] = pulses.Count <= MostPulses
                    ? pulses.Count
                    : throw file.Error($"it has more than {MostPulses} different waveforms. Split it.");
            }
        }

        return (pulses, numbers);
    }

    /// <summary>The pulse that the survey takes, or null for all of them.</summary>
    private static int? Choose(DataInput input, List<Pulse> pulses, Func<int, LoopSounding> firstWith)
    {
        const int MostListed = 6;
        if (input.Survey[PulseKey] is { } given)
        {
            return given.Count(1, pulses.Count);
        }

        if (pulses.Count == 1 || input.Survey["waveform"] is not null)
        {
            return null;
        }

        var listed = pulses.Take(MostListed).Select((pulse, index) =>
            $"{index + 1} from line {firstWith(index + 1).Gates[0].Line}{(pulse.Frequency is { } f ? $" at {Numbers.Format(f)} Hz" : "")}");
        var problem = $"it has {pulses.Count} waveforms ({string.Join(", ", listed)}), and a survey has one. " +
            $"Give the job a survey for each, with '{PulseKey}: 1', '{PulseKey}: 2' and so on.";

        // A conversion has no survey, and its table can hold them all.
        if (input.Survey["method"] is not null)
        {
            throw input.File.Error(problem);
        }

        input.File.Warn(problem);
        return null;
    }

    private static Dictionary<(string Name, RectangularLoop Loop), string> NameSources(TextFile file, IEnumerable<LoopSounding> soundings)
    {
        var sources = soundings.Select(SourceOf).Distinct().ToArray();
        if (sources.GroupBy(source => source.Loop.Centre).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            file.Warn(
                $"the soundings {Spelling.Quoted(one.Name)} and {Spelling.Quoted(other.Name)} are both at {one.Loop.Centre}. " +
                "Unless they repeat one station, enter their places in the file.");
        }

        return sources.Zip(DescribedSurvey.UniqueNames(sources.Select(source => source.Name))).ToDictionary();
    }
}
