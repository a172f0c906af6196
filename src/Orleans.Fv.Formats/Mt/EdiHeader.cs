namespace Orleans.Fv.Formats;

/// <summary>What the head, the notes and the sensors of an EDI file say about the place and the meaning of its numbers.</summary>
internal sealed class EdiHeader(List<EdiBlock> blocks, StationFile station)
{
    private const double Foot = 0.3048;
    private const double SameAngle = 0.5;

    private readonly EdiBlock? head = blocks.Find(block => block.Name == "HEAD");
    private readonly EdiBlock? info = blocks.Find(block => block.Name == "INFO");
    private readonly EdiBlock? reference = blocks.Find(block => block.Name == "=DEFINEMEAS");

    public double SensorAzimuth => AzimuthOf("HX") ?? 0;

    /// <summary>Many programs write 0 for a direction that they do not know, so parallel sensors count as a right-angled pair.</summary>
    public SensorSkew Skew =>
        SensorSkew.Of(
            SensorAzimuth, AzimuthOf("HY") ?? SensorAzimuth + 90, AzimuthOf("EX") ?? SensorAzimuth, AzimuthOf("EY") ?? SensorAzimuth + 90)
        is { SpansPlane: true } skew ? skew : default;

    public void ReadPlace()
    {
        var own = PlaceIn(head, "");
        if (own is null or (0, 0) && PlaceIn(reference, "REF") is { } shared)
        {
            own = shared;
            if (Sensor("HX") is { } sensor && double.Hypot(sensor.Number("X") ?? 0, sensor.Number("Y") ?? 0) > 100)
            {
                station.Notes.Add("the station was put at REFLAT and REFLONG, though its HX lies far off. Add LAT and LONG to >HEAD.");
            }
        }

        station.Place = own
            ?? throw station.File.Error("it has no LAT and LONG, nor REFLAT and REFLONG. Add the station's place to >HEAD.");
        station.Elevation = ElevationIn(head, "") ?? ElevationIn(reference, "REF");
        station.NoteDatum(head?["DATUM"]);
    }

    /// <summary>The impedances' unit in ohms. UNITS is that of lengths in the standard, and of impedances in MTpy's files.</summary>
    public double Unit(EdiBlock impedances)
    {
        foreach (var text in new[] { impedances["UNITS"], head?["UNITS"], info?["transfer_function.units"] }.OfType<string>())
        {
            if (MtUnits.Ohms(text) is { } unit)
            {
                return unit;
            }

            if (Metres(text) is null && text != "None")
            {
                station.Notes.Add(
                    $"the units {Spelling.Quoted(text)} are not known, so mV/km/nT and metres were taken. Give {MtUnits.Known}.");
            }
        }

        return MtReading.FieldUnit;
    }

    public bool IsConjugate()
    {
        var text = Stated("SIGNCONVENTION");
        if (text is not null && MtUnits.IsConjugate(text) is null)
        {
            station.Notes.Add(
                $"the sign convention {Spelling.Quoted(text)} is not known, so exp(+iωt) was taken. " +
                "If that is wrong, give the survey 'edit: [{conjugate: true}]'.");
        }

        return text is not null && MtUnits.IsConjugate(text) == true;
    }

    /// <summary>The angle from true north to the north that the file's azimuths count from.</summary>
    public double North(IReadOnlyList<MtReading> readings)
    {
        var system = Stated("COORDINATESYSTEM");
        var declination = Numbers.TryParse(Stated("DECLINATION") ?? Stated("DECLINATION.VALUE") ?? "", out var value) ? value : 0;
        var isMagnetic = system?.Contains("magnetic", StringComparison.OrdinalIgnoreCase) == true;
        var isCounted = readings.All(reading => Math.Abs(reading.Azimuth - declination) < 0.01);
        var (north, note) = (isMagnetic, declination) switch
        {
            (true, 0) => (0, "its axes are said to be geomagnetic, but it gives no declination, so they were taken for geographic. " +
                "Add DECLINATION to >HEAD, or turn the data with the survey's 'edit'."),
            (true, _) when isCounted => (0, "its axes are geomagnetic, and its angles equal its declination, which was not added again."),
            (true, _) => (declination, "its axes are geomagnetic, so the data were turned to true north by its declination."),
            (false, not 0) when system is null && !isCounted => (0, "it gives a declination, but does not say which north its axes have, " +
                "so true north was taken. Otherwise add COORDINATE_SYSTEM=geomagnetic to >HEAD."),
            _ => (0.0, default(string)),
        };
        station.Notes.AddRange(note is null ? [] : [note]);
        return north;
    }

    /// <summary>The standard counts angles from north, but some programs count them from the sensors.</summary>
    public void NoteAnglesOfZero()
    {
        if (Math.Abs(Math.IEEERemainder(SensorAzimuth, 360)) > SameAngle && head?["FILEBY"]?.Contains("FCU") != true)
        {
            station.Notes.Add(
                "its angles of rotation are 0, so its data were taken as turned to north, though HX has another AZM. " +
                "If they are still in the sensors' axes, turn them with the survey's 'edit'.");
        }
    }

    /// <summary>The layout is too often wrong to be applied unless the data ask for it.</summary>
    public void NoteSkew()
    {
        if (Skew is var (hy, ex, ey) && Math.Max(Math.Abs(hy), Math.Max(Math.Abs(ex), Math.Abs(ey))) > SameAngle)
        {
            station.Notes.Add(
                "its sensors do not form one right-angled frame, but its data were taken to be in that of HX. " +
                "If they are as measured, add ROT=NONE to their blocks.");
        }
    }

    private static double? Metres(string? unit) => unit?.ToUpperInvariant() switch
    {
        "M" or "METER" or "METERS" or "METRE" or "METRES" => 1,
        "FT" or "FEET" or "FOOT" => Foot,
        _ => null,
    };

    private static string? FirstOf(EdiBlock? block, string prefix, params string[] names) =>
        names.Select(name => prefix + name).FirstOrDefault(name => block?[name] is not (null or "None"));

    private static (double, double)? PlaceIn(EdiBlock? block, string prefix)
    {
        double? Angle(double most, params string[] names) =>
            FirstOf(block, prefix, names) is { } name ? StationFile.Degrees(block!.PlaceOf(name), block[name]!, name, most) : null;
        return (Angle(90, "LAT", "LATITUDE"), Angle(360, "LONG", "LON", "LONGITUDE")) is ({ } latitude, { } longitude)
            ? (latitude, longitude)
            : null;
    }

    private static double? ElevationIn(EdiBlock? block, string prefix) =>
        FirstOf(block, prefix, "ELEV", "ELEVATION") is { } name && block!.Number(name) is > -2e4 and < 3e4 and var height
            ? height * (Metres(block["UNITS"]) ?? 1)
            : null;

    /// <summary>An option of the head or else of the notes, also as MTpy spells it: transfer_function.sign_convention.</summary>
    private string? Stated(string name) => new[] { head, info }.OfType<EdiBlock>()
        .SelectMany(block => block.Options
            .Where(option => $".{option.Replace("_", "")}".EndsWith($".{name}", StringComparison.OrdinalIgnoreCase))
            .Select(option => block[option]))
        .FirstOrDefault(text => text is not (null or "None"));

    private EdiBlock? Sensor(string type) =>
        blocks.Find(block => block.Name is "HMEAS" or "EMEAS" && type.Equals(block["CHTYPE"], StringComparison.OrdinalIgnoreCase));

    private double? AzimuthOf(string type)
    {
        var sensor = Sensor(type);
        double Option(string name) => Numbers.TryParse(sensor?[name] ?? "", out var value) ? value : 0;
        var (north, east) = (Option("X2") - Option("X"), Option("Y2") - Option("Y"));
        return type == "HX" ? sensor?.Number("AZM")
            : Option("AZM") != 0 ? Option("AZM")
            : sensor?.Name == "EMEAS" && (north, east) != (0, 0) ? double.RadiansToDegrees(Math.Atan2(east, north))
            : null;
    }
}
