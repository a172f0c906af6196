using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A level loop with its moment upward, and receivers that record the same gates. It lies around the sounding's place.</summary>
internal sealed class LoopSystem : SurveySystem
{
    private readonly Vector3D[] corners;
    private readonly double area;
    private readonly JobNode loop;
    private readonly Sensor[] sensors;
    private readonly (double Start, double End)[] gates;

    public LoopSystem(JobNode node, JobNode survey) : base(node)
    {
        loop = node.Required("loop", "{area: 314, turns: 4, current: 90}").WithKeys("area", "side", "corners", "turns", "current");
        (corners, area) = ReadShape(loop);
        sensors = [.. node.Required("receiver", "{offset: [-12, 0, 2]}").SomeItems().Select(ReadSensor)];
        gates = ReadGates(node.Required("gates", "{start: [10, 20], end: [20, 40], unit: us}"));
        Layout.CheckSize(node, (double)sensors.Length * gates.Length);
        Receivers = [.. sensors.SelectMany(sensor => gates.Select(_ => sensor.Receiver))];
        ImpliedKeys = (node["waveform"], survey["waveform"]) switch
        {
            ({ } own, null) => [Waveform(own)],
            (not null, { } other) => throw other.Error("is also in 'system'. Keep one."),
            _ => [],
        };
    }

    public override bool NeedsUnit => true;

    public override string[] ImpliedKeys { get; }

    public override SystemReceiver[] Receivers { get; }

    public override IEnumerable<(string Column, IEnumerable<string> Values)> Channels =>
    [
        ("time", sensors.SelectMany(_ => gates.Select(gate => Numbers.Format(gate.Start)))),
        ("time_end", sensors.SelectMany(_ => gates.Select(gate => gate.End > gate.Start ? Numbers.Format(gate.End) : ""))),
        ("component", sensors.SelectMany(sensor => gates.Select(_ => sensor.Component))),
    ];

    public override string SignedColumn => "value";

    /// <summary>Instruments record the voltage of a coil, which is −dB/dt.</summary>
    public override double Scale(int channel) => SensorOf(channel).Component is "dbzdt" or "dbdt" ? -1 : 1;

    public override int UsualSign(int channel) => Receivers[channel].Azimuth is null && gates[channel % gates.Length].Start > 0
        ? (int)Scale(channel)
        : 0;

    public override Unit AtReceiver(Unit given, string column, int channel) =>
        given.Dimension is not { Volts: 1, Metres: 0, Seconds: 0 } || SensorOf(channel).IsLoop ? given
        : SensorOf(channel).Area is { } coil ? given.Times(Unit.Of("m2") with { Size = coil }, -1)
        : throw Node["receiver"]!.Error("has no 'area', which data in volts need. Add its area times its turns, in square metres.");

    public override string SourceOf(Sounding sounding, int channel) => sounding.Name;

    /// <summary>Data that are divided by the current or the moment keep their size, and get a source in which that is 1.</summary>
    public override IEnumerable<string[]> SourceRows(Sounding sounding, int channel, Normalisation per)
    {
        var turns = SourceList.ReadTurns(loop);
        var current = per switch
        {
            Normalisation.None => loop["current"]?.Positive()
                ?? throw loop.Error("has no 'current', and the data are not divided by it. Add the peak current in amperes."),
            Normalisation.Current => 1,
            Normalisation.AmpereTurns => 1.0 / turns,
            Normalisation.MagneticMoment => 1 / (turns * area),
            _ => throw loop.Error("cannot have data per ampere metre, which are those of a grounded wire. Check their unit."),
        };
        var moment = Numbers.Format(current * turns * area, UnitRow.Digits);
        return corners.Length == 0
            ? [[sounding.Name, "magnetic-dipole", .. sounding.Fields(default), "z", moment, ""]]
            : corners.Append(corners[0]).Select(corner => (string[])
                [sounding.Name, "wire", .. sounding.Fields(corner), "", Numbers.Format(current), Numbers.Format(turns)]);
    }

    public override void Place(Sounding sounding, int channel, Dictionary<string, string> datum)
    {
        base.Place(sounding, channel, datum);
        datum[ReceiverColumns.WireColumn] = SensorOf(channel).IsLoop ? sounding.Name : "";
    }

    public override void Review(ForeignTable file, ColumnPlan plan, double? lowest, ICollection<string> warnings)
    {
        var side = Math.Sqrt(area);
        if (corners.Length == 0 && lowest < side / 2 && sensors.Any(sensor => sensor.Receiver.Offset.Length() < 3 * side))
        {
            warnings.Add(
                $"{file.Table.Header.File}: a loop given by its area is a dipole, which is wrong at early times only " +
                $"{Numbers.Format(lowest.Value, 3)} m above the ground. Give its 'side' or its 'corners'.");
        }
    }

    private static (Vector3D[] Corners, double Area) ReadShape(JobNode loop)
    {
        if (loop.Keys.Count(key => key.ToLowerInvariant() is "area" or "side" or "corners") != 1)
        {
            throw loop.Error("needs one of 'area', 'side' and 'corners'. Give just one, such as 'side: 40'.");
        }

        if (loop["area"] is { } given)
        {
            return ([], given.Positive());
        }

        Vector3D[] corners = loop["side"]?.Positive() / 2 is { } half
            ? [new(half, half, 0), new(-half, half, 0), new(-half, -half, 0), new(half, -half, 0)]
            : [.. loop["corners"]!.SomeItems().Select(corner => corner.Items(2, "two numbers: [forward, left]"))
                .Select(pair => new Vector3D(pair[0].Number(), pair[1].Number(), 0)).Distinct()];
        var signed = corners.Zip(corners.Skip(1).Append(corners[0]), (from, to) => (from.X * to.Y) - (to.X * from.Y)).Sum() / 2;
        return signed > 0 ? (corners, signed)
            : signed < 0 ? ([.. Enumerable.Reverse(corners)], -signed)
            : throw loop.Error("encloses no area. Give at least three corners, in order around it.");
    }

    private static (double Start, double End)[] ReadGates(JobNode node)
    {
        var factor = Factor(node.WithKeys("centre", "start", "end", "width", "unit"), "time");
        var (key, first) = node.Either("start", "centre");
        double[] times = [.. first.SomeItems().Select(item => item.Number())];
        double[]? Read(string other) =>
            node[other]?.Items(times.Length, $"one value for each of the {times.Length} gates").Select(item => item.Number()).ToArray();
        double[] widths = key == "centre" && node["end"] is { } stray ? throw stray.Error("goes with 'start'. Give 'width' with 'centre'.")
            : key == "centre" ? Read("width") ?? new double[times.Length]
            : node.Either("end", "width").Key == "end" ? [.. Read("end")!.Zip(times, (end, start) => end - start)]
            : Read("width")!;
        double Seconds(double time) => Math.Round(factor * time, 15);
        return Array.FindIndex(widths, width => width < 0) is >= 0 and var gate
            ? throw node.Error($"has gate {gate + 1} end before it starts. Check its times.")
            : [.. times.Zip(widths, (time, width) => (Start: key == "centre" ? time - (width / 2) : time, width))
                .Select(one => (Seconds(one.Start), Seconds(one.Start + one.width)))];
    }

    /// <summary>The survey's key, in seconds and with a peak of 1.</summary>
    private static string Waveform(JobNode node)
    {
        var factor = Factor(node.WithKeys("time", "current", "unit", "base-frequency", "bipolar"), "time");
        var times = node.Required("time", "[-2e-5, 0]").SomeItems();
        double[] currents = [.. node.Required("current", "[1, 0]").Items(times.Length, $"one value for each of the {times.Length} times")
            .Select(item => item.Number())];
        var peak = currents.MaxBy(Math.Abs) is not 0 and var largest
            ? largest
            : throw node["current"]!.Error("is 0 throughout. Give its shape.");
        static string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => Numbers.Format(value, UnitRow.Digits)));
        var isBipolar = node["bipolar"]?.Flag() ?? false;
        var repetition = (isBipolar ? node.Required("base-frequency", "25") : node["base-frequency"]) is { } frequency
            ? $", base-frequency: {Numbers.Format(frequency.Positive())}, bipolar: {(isBipolar ? "true" : "false")}"
            : "";
        return $"waveform: {{time: [{List(times.Select(time => factor * time.Number()))}], " +
            $"current: [{List(currents.Select(current => current / peak))}]{repetition}}}";
    }

    private Sensor ReadSensor(JobNode node)
    {
        if (!node.IsMap)
        {
            return node.Text != "loop"
                ? throw node.Error($"is {Spelling.Quoted(node.Text)}. Give 'loop', or keys such as '{{offset: [0, 0, 0]}}'.")
                : corners.Length > 0 ? new(default, "voltage", null)
                : throw node.Error("is the loop, which then needs a shape. Give it 'side' or 'corners' in place of 'area'.");
        }

        var axis = node.WithKeys("offset", "axis", "field", "area")["axis"]?.Choice("x", "y", "z") ?? "z";
        var field = node["field"]?.Choice("dbdt", "b") ?? "dbdt";
        return new(
            new(node.Required("offset", "[0, 0, 0]").Point(), axis == "z" ? null : axis == "x" ? 0 : -90),
            axis != "z" ? field : field == "b" ? "bz" : "dbzdt",
            node["area"]?.Positive());
    }

    private Sensor SensorOf(int channel) => sensors[channel / gates.Length];

    private sealed record Sensor(SystemReceiver Receiver, string Component, double? Area)
    {
        public bool IsLoop => Component == "voltage";
    }
}
