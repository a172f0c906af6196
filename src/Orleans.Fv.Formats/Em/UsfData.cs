using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Loop soundings in the Universal Sounding Format, as terraTEM, WalkTEM and IX1D write them.</summary>
internal sealed partial class UsfData(DataInput input)
{
    private static readonly string[] ReadKeys =
    [
        "ARRAY", "CHANNEL", "COIL_LOCATION", "COIL_SIZE", "CURRENT", "DUMMY", "EPSG", "FIELD_SHIFT_FACTOR", "LENGTH_UNITS", "LOCATION",
        "LOOP_SIZE", "LOOP_TURNS", "POINTS", "RX_HEIGHT", "RX_OFFSET", "SOUNDINGS", "SOUNDING_NAME", "SOUNDING_NUMBER", "STACK_SIZE",
        "SWEEPS", "SWEEP_IS_NOISE", "SWEEP_NUMBER", "TIME_DELAY", "TX_HEIGHT", "VOLTAGE_UNITS", "Z_DIRECTION", .. UsfPulse.Keys,
    ];

    // Instruments have divided their gain out of the voltages.
    private static readonly string[] Remarks =
    [
        "DATE", "DAYTIME", "GAIN_FACTOR", "INSTRUMENT", "INSTRUMENTID", "INSTRUMENTTYPE", "PROFILE", "RUN_NUMBER", "SOUNDING_GROUP_NAME",
        "USF", "USF_WRITER_PROGRAM", "USF_WRITER_PROGRAM_VERSION",
    ];

    private readonly List<DroppedData> dropped = [];
    private readonly HashSet<string> notes = [];

    public static bool Recognises(TextFile file) => file.Opening().Any(text => Mark().IsMatch(text));

    public static Table Read(DataInput input) => new UsfData(input).Read();

    private static bool IsInDegrees(UsfSweep sweep) => sweep.Number("EPSG") is >= 4000 and < 5000;

    private static double Metres(UsfSweep sweep) => sweep.Text("LENGTH_UNITS") is [_, ..] unit
        ? Unit.MetresIn(unit) ?? throw sweep.Error("LENGTH_UNITS", "Give M or FT.")
        : 1;

    private static Vector3D Location(UsfSweep sweep) => sweep.List("LOCATION", 3) switch
    {
        [] => default,
        [var x, var y] => new(x, y, 0),
        [var x, var y, var z] => new(x, y, sweep.IsDummy(z) ? 0 : z),
        _ => throw sweep.Error("LOCATION", "Give x, y and z."),
    };

    private static RectangularLoop ReadLoop(UsfSweep sweep, Vector3D ground)
    {
        var (sides, metres) = (sweep.List("LOOP_SIZE", 2), Metres(sweep));
        var turns = sweep.Number("LOOP_TURNS") is null
            ? 1 : sweep.Keys["LOOP_TURNS"].Place.Count(sweep.Text("LOOP_TURNS"), "LOOP_TURNS", 1, 1000);
        return sides is [> 0] or [> 0, > 0]
            ? new(ground with { Z = metres * (sweep.Number("TX_HEIGHT") ?? 0) }, metres * sides[0], metres * sides[^1], turns)
            : throw sweep.Error("LOOP_SIZE", "Give the loop's two sides, such as '/LOOP_SIZE: 40, 40'.");
    }

    /// <summary>Null where the loop itself receives, or one that lies on it.</summary>
    private static Vector3D? ReadCoil(UsfSweep sweep, Vector3D ground)
    {
        var offset = (sweep.List("COIL_LOCATION", 2), sweep.Number("RX_OFFSET")) switch
        {
            ([var x, var y], _) => new Vector3D(x, y, 0),
            ([_], _) => throw sweep.Error("COIL_LOCATION", "Give x and y from the loop's centre."),
            (_, { } along) => new Vector3D(along, 0, 0),
            _ => (Vector3D?)null,
        };
        var height = new Vector3D(0, 0, sweep.Number("RX_HEIGHT") ?? 0);
        return sweep.Text("ARRAY").Split([' ', '-', '_'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["COINCIDENT" or "SINGLE", "LOOP", ..] => offset?.Length() > 0
                ? throw sweep.Error("ARRAY", "But its receiver has an offset. Remove that, or name the array FIXED LOOP TEM.")
                : null,
            ["CENTRAL" or "IN", "LOOP", ..] => ground + (Metres(sweep) * ((offset ?? default) + height)),
            ["FIXED" or "OFFSET", "LOOP", ..] => ground +
                (Metres(sweep) * ((offset ?? throw sweep.Error("COIL_LOCATION", "Give x and y from the loop's centre.")) + height)),
            _ => throw sweep.Error(
                "ARRAY", "Only SINGLE, COINCIDENT, CENTRAL, FIXED and OFFSET LOOP TEM are read. Save other soundings as a table."),
        };
    }

    /// <summary>The factor that gives volts per ampere in the loop, or in a coil of one square metre.</summary>
    private static double Scale(UsfSweep sweep, RectangularLoop loop, bool hasCoil)
    {
        var unit = VoltageUnit().Match(string.Concat(sweep.Text("VOLTAGE_UNITS").Where(letter => !" ()*^".Contains(letter))));
        if (!unit.Success)
        {
            throw sweep.Error("VOLTAGE_UNITS", "Give V, V/AMP, V/M2 or V/AM2; the V may be mV, uV, nV or pV.");
        }

        var volts = unit.Groups["prefix"].Value switch { "" => 1, "M" => 1e-3, "N" => 1e-9, "P" => 1e-12, _ => 1e-6 };
        var current = unit.Groups["current"].Success ? 1
            : sweep.Number("CURRENT") is > 0 and var amperes ? amperes
            : throw sweep.Error("CURRENT", "These voltages are not per ampere, so give the current.");
        var area = unit.Groups["area"].Success ? 1
            : sweep.Number("COIL_SIZE") is > 0 and var size ? size * Metres(sweep) * Metres(sweep)
            : hasCoil ? throw sweep.Error("COIL_SIZE", "These voltages are not per square metre, so give the coil's effective area.")
            : loop.Area;
        var calibration = sweep.Number("FIELD_SHIFT_FACTOR") ?? 1;
        return calibration != 0
            ? calibration * volts / current * ((hasCoil ? 1 : loop.Area) / area)
            : throw sweep.Error("FIELD_SHIFT_FACTOR", "Give 1 if the voltages need no calibration.");
    }

    [GeneratedRegex(@"^\s*(//\s*(USF|SOUNDINGS)|/\s*(ARRAY|SOUNDING_NAME|SWEEP_NUMBER))\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex Mark();

    // In capitals, the micro sign is a Greek mu.
    [GeneratedRegex("^(?<prefix>[MUNP\u00B5\u039C]?)V(OLTS?)?(?<current>/A(MP)?)?(?<area>/?M[2\u00B2])?$")]
    private static partial Regex VoltageUnit();

    private Table Read()
    {
        var all = UsfSweep.ReadAll(input.File);
        CheckCounts(all);
        var sweeps = new List<UsfSweep>();
        foreach (var sweep in all)
        {
            if (sweep.Number("SWEEP_IS_NOISE") is null or 0)
            {
                sweeps.Add(sweep);
            }
            else
            {
                dropped.Add(new(sweep.Header.Place, "the sweep measured noise, with the transmitter off", $"{sweep.Rows.Count} gates"));
            }
        }

        var toGround = Placing(sweeps);
        var repeats = sweeps.Select(sweep => (Sweep: sweep, Decay: ReadSweep(sweep, toGround(sweep)))).GroupBy(
            one => (one.Sweep.Sounding, one.Sweep.Text("CHANNEL"), one.Sweep.Number("COIL_SIZE"), one.Decay.Loop, one.Decay.Coil,
                string.Concat(one.Decay.Pulse.Keys())),
            one => one.Decay);
        List<LoopSounding> stacked =
            [.. repeats.Select(same => same.First() with { Gates = UsfGates.Stack(same.SelectMany(one => one.Gates)) })];
        NoteUnreadKeys(sweeps);
        foreach (var note in notes)
        {
            input.File.Warn(note);
        }

        return SoundingTable.Make(input, stacked, dropped);
    }

    private LoopSounding ReadSweep(UsfSweep sweep, Vector3D ground)
    {
        var (coil, loop) = (ReadCoil(sweep, ground with { Z = 0 }), ReadLoop(sweep, ground));
        var name = sweep.Text("SOUNDING_NAME").Length > 0 ? sweep.Keys["SOUNDING_NAME"].Text : $"sounding-{sweep.Sounding}";
        var pulse = UsfPulse.Read(sweep, input.Survey["waveform"] is null ? notes : []);
        return new(name, loop, pulse, UsfGates.Read(sweep, Scale(sweep, loop, coil is not null), dropped, notes))
        {
            Coil = coil,
            Elevation = ground.Z,
        };
    }

    /// <summary>Gives a sweep's east, north and elevation in metres.</summary>
    private Func<UsfSweep, Vector3D> Placing(List<UsfSweep> sweeps)
    {
        (double Latitude, double Longitude)[] places = [.. sweeps.Where(IsInDegrees).Select(sweep =>
            Location(sweep) is { X: >= -360 and <= 360, Y: > -90 and < 90 } at
                ? (at.Y, at.X)
                : throw sweep.Error("LOCATION", $"With EPSG {sweep.Text("EPSG")}, give the longitude and then the latitude."))];
        var projection = places.Length > 0 ? input.Inputs.ProjectionFor(places) : null;
        return sweep =>
        {
            var at = Location(sweep);
            if (IsInDegrees(sweep) && projection!.Project(at.Y, at.X) is var (east, north))
            {
                return new(east, north, Metres(sweep) * at.Z);
            }

            if (sweep.Number("EPSG") > 0)
            {
                notes.Add($"its places are in EPSG:{sweep.Text("EPSG")}, and are taken as they stand. The model must be on that map.");
            }

            return Metres(sweep) * at;
        };
    }

    private void CheckCounts(List<UsfSweep> sweeps)
    {
        if (sweeps is [.., var last] && last.Number("SOUNDINGS") is { } announced && announced != last.Sounding)
        {
            notes.Add(
                $"SOUNDINGS is {last.Text("SOUNDINGS")}, but it holds {last.Sounding}. Is it cut short, or joined from several files?");
        }

        if (sweeps.GroupBy(sweep => sweep.Sounding).FirstOrDefault(same => same.First().Number("SWEEPS") > same.Count()) is { } cut)
        {
            notes.Add($"SWEEPS is {cut.First().Text("SWEEPS")}, but sounding {cut.Key} has {cut.Count()}. Is it cut short?");
        }
    }

    private void NoteUnreadKeys(List<UsfSweep> sweeps)
    {
        string[] unread = [.. sweeps.SelectMany(sweep => sweep.Keys)
            .Where(key => !Array.TrueForAll(UsfSweep.Words(key.Value.Text), word => Numbers.TryParse(word, out var value) && value == 0))
            .Select(key => key.Key).Except([.. ReadKeys, .. Remarks])];
        if (unread.Length > 0)
        {
            notes.Add($"these keys are not applied: {string.Join(", ", unread.Select(Spelling.Quoted))}.");
        }

        if (sweeps.Find(sweep => sweep.Text("Z_DIRECTION") is not ("" or "DOWN")) is { } turned)
        {
            notes.Add(
                $"Z_DIRECTION is {Spelling.Quoted(turned.Text("Z_DIRECTION"))}, which is not applied: " +
                "a positive voltage is taken as the usual decay. Change the sign in the job if the late gates are negative.");
        }
    }
}
