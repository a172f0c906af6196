using System.Numerics;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One station in the XML of the EMTF archive. Its writers differ in letter case, so names are matched without it.</summary>
internal sealed partial class EmtfXml
{
    private const int MostBytes = 100_000_000, MostLevels = 32;
    private const double Foot = 0.3048;

    private readonly StationFile station;
    private readonly XElement root;

    private EmtfXml(TextFile file) => (station, root) = (new(file), Parse(file));

    public static bool Recognises(TextFile file) =>
        file.Lines().Take(50).Any(line => line.Text.Contains("<EM_TF", StringComparison.OrdinalIgnoreCase));

    public static StationFile Read(TextFile file) => new EmtfXml(file).Read();

    // The archive's citations and comments hold ampersands that are not escaped.
    [GeneratedRegex(@"&(?!(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)")]
    private static partial Regex BareAmpersand();

    // Those that are read, their statistics, and what is derived from them.
    [GeneratedRegex(@"^([ZT]|RHO|PHS|TIP(MAG|PHS)|[ZT](STRIKE|SKEW|ELLIP)|IND(MAG|ANG)\w*|ZEFF|ZDET|PT)(\..*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex KnownQuantity();

    private static XElement Parse(TextFile file)
    {
        if (file.Bytes.Length > MostBytes)
        {
            throw file.Error(
                $"it is larger than the limit of {MostBytes / 1_000_000} MB for a station's XML. Check that it is the right file.");
        }

        var lines = file.Lines().Select(line => line.Text);
        var text = Declaration().Replace(BareAmpersand().Replace(string.Join('\n', lines), "&amp;"), "");
        XmlReader Open() =>
            XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Ignore, CheckCharacters = false });
        try
        {
            using var scan = Open();
            while (scan.Read())
            {
                if (scan.Depth > MostLevels)
                {
                    throw file.Error($"its elements are nested more than {MostLevels} deep. Check that it is the right file.");
                }
            }

            using var reader = Open();
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException fault)
        {
            throw new Place(file.Name, fault.LineNumber).Error($"the XML is broken: {fault.Message} Mend it, or fetch the file again.");
        }
    }

    // The text is decoded already, and blank lines may precede the declaration.
    [GeneratedRegex(@"<\?xml [^>\n]{0,200}>")]
    private static partial Regex Declaration();

    private static bool Is(string? name, string wanted) => wanted.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static XElement? Child(XElement? parent, params string[] path) =>
        path.Aggregate(parent, (element, name) => element?.Elements().FirstOrDefault(child => Is(child.Name.LocalName, name)));

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => Is(attribute.Name.LocalName, name))?.Value.Trim();

    private static double? Loosely(string? text) => Numbers.TryParse(text ?? "", out var value) ? value : null;

    /// <summary>The entry of a matrix between two channels. Some files give only its name, such as Zxy.</summary>
    private static XElement? Entry(XElement? matrix, string output, string input, string name = "") => matrix?.Elements().FirstOrDefault(
        entry => Attribute(entry, "output") is { } stated
            ? Is(stated, output) && Is(Attribute(entry, "input"), input)
            : Is(Attribute(entry, "name"), name));

    private Place PlaceOf(XElement element) => new(station.File.Name, ((IXmlLineInfo)element).LineNumber);

    private StationFile Read()
    {
        var site = Child(root, "Site");
        station.Name = Child(site, "Id")?.Value ?? "";
        ReadPlace(Child(site, "Location"));
        var (azimuth, skew) = Axes(Child(site, "Orientation"));
        var isConjugate = Child(root, "ProcessingInfo", "SignConvention") is { Value: var sign } stated && sign.Trim().Length > 0 &&
            (MtUnits.IsConjugate(sign) ?? throw PlaceOf(stated).Error(
                $"the sign convention is {Spelling.Quoted(sign)}. Give exp(+ i\\omega t) or exp(- i\\omega t)."));

        var data = Child(root, "Data");
        XElement[] periods = [.. data?.Elements() ?? []];
        station.Add(periods.SelectMany(period => station.Try("their period cannot be read", PlaceOf(period), () => ReadPeriod(period)))
            .Select(reading => reading with
            {
                Value = isConjugate ? Complex.Conjugate(reading.Value) : reading.Value,
                Azimuth = azimuth,
                Skew = reading.IsTipper ? new(skew.Hy, 0, 0) : skew,
            }));

        if (Loosely(Attribute(data, "count")) is { } count && count != periods.Length)
        {
            station.Notes.Add($"it announces {Numbers.Format(count)} periods, but holds {periods.Length}.");
        }

        var unknown = periods.Elements().Select(quantity => quantity.Name.LocalName).Distinct()
            .Where(name => !KnownQuantity().IsMatch(name));
        if (string.Join(", ", unknown.Take(10)) is [_, ..] names)
        {
            station.Notes.Add($"these quantities are not known, and were passed over: {names}.");
        }

        NoteQuality(site);
        return station;
    }

    private void ReadPlace(XElement? location)
    {
        double Angle(string name, double most) => Child(location, name) is { } angle
            ? StationFile.Degrees(PlaceOf(angle), angle.Value, name, most)
            : throw station.File.Error($"it has no {name}. Add the station's place to Site/Location.");
        station.Place = (Angle("Latitude", 90), Angle("Longitude", 360));
        station.NoteDatum(Attribute(location, "datum"));
        if (Child(location, "Elevation") is { } height && height.Value.Trim().Length > 0)
        {
            station.Elevation = PlaceOf(height).Number(height.Value, "Elevation") * Attribute(height, "units")?.ToLowerInvariant() switch
            {
                null or "" or "m" or "meter" or "meters" or "metre" or "metres" => 1,
                "ft" or "feet" => Foot,
                var other => throw PlaceOf(height).Error($"the elevation's units are {Spelling.Quoted(other)}. Give meters or feet."),
            };
        }
    }

    /// <summary>The channels keep the layout in the field, which is that of the data unless these were turned.</summary>
    private (double Azimuth, SensorSkew Skew) Axes(XElement? orientation)
    {
        var kind = orientation?.Value.Trim() ?? "";
        if (Is(kind, "orthogonal"))
        {
            return (PlaceOf(orientation!).Number(Attribute(orientation, "angle_to_geographic_north") ?? "0", "the angle"), default);
        }

        if (kind.Length > 0 && !Is(kind, "sitelayout"))
        {
            throw PlaceOf(orientation!).Error($"the orientation is {Spelling.Quoted(kind)}. Give orthogonal or sitelayout.");
        }

        var layout = Child(root, "SiteLayout") ?? root;
        XElement[] channels = [.. Child(layout, "InputChannels")?.Elements() ?? [], .. Child(layout, "OutputChannels")?.Elements() ?? []];
        double? Along(string name) =>
            Array.Find(channels, one => Is(Attribute(one, "name"), name)) is { } channel && Attribute(channel, "orientation") is { } text
                ? PlaceOf(channel).Number(text, $"the orientation of {name}")
                : null;
        if (Along("Hx") is not { } hx)
        {
            station.Notes.Add("it gives no direction for its axes, so x was taken for true north.");
            return (0, default);
        }

        if (kind.Length == 0 && hx != 0)
        {
            station.Notes.Add("it has no Site/Orientation, so its data were taken to be in the axes of its channels.");
        }

        return (hx, SensorSkew.Of(hx, Along("Hy") ?? hx + 90, Along("Ex") ?? hx, Along("Ey") ?? hx + 90));
    }

    private IEnumerable<MtReading> ReadPeriod(XElement period)
    {
        var number = PlaceOf(period).Number(Attribute(period, "value") ?? "", "the period");
        var frequency = (Attribute(period, "units") ?? period.Name.LocalName).ToLowerInvariant() switch
        {
            "secs" or "sec" or "s" or "second" or "seconds" or "period" => 1 / number,
            "hz" or "hertz" or "frequency" => number,
            var other => throw PlaceOf(period).Error($"the period's units are {Spelling.Quoted(other)}. Give secs or Hz."),
        };

        foreach (var component in Enum.GetValues<MtComponent>())
        {
            var name = Spelling.Of(component).Replace("tz", "t");
            var (kind, output, input) = (name[..1], name[0] == 't' ? "Hz" : $"E{name[1]}", $"H{name[^1]}");
            if (Entry(Child(period, kind), output, input, name) is not { } entry)
            {
                continue;
            }

            var parts = Values(entry) is { Length: 2 } two
                ? two
                : throw PlaceOf(entry).Error($"{name} is {Spelling.Quoted(entry.Value)}. Give a real and an imaginary part.");
            double Statistic(string statistic, string row, string column) =>
                Entry(Child(period, $"{kind}.{statistic}"), row, column, name) is { } found && Values(found) is [var real, ..]
                    ? real
                    : double.NaN;
            var variance = Statistic("VAR", output, input) is > 0 and var given
                ? given
                : Statistic("RESIDCOV", output, output) * Statistic("INVSIGCOV", input, input);
            var unit = kind == "t" ? 1 : Unit(entry.Parent!);
            yield return new("", default, frequency, component, unit * new Complex(parts[0], parts[1]), unit * Math.Sqrt(variance))
            {
                Line = PlaceOf(entry).Line,
            };
        }
    }

    private double[] Values(XElement entry) =>
        [.. StationFile.Words(entry.Value).Select(word => station.Value(PlaceOf(entry), word, entry.Parent!.Name.LocalName))];

    private double Unit(XElement impedances)
    {
        var text = Attribute(impedances, "units")
            ?? Attribute(Child(root, "DataTypes")?.Elements().FirstOrDefault(type => Is(Attribute(type, "name"), "Z")), "units");
        return text is null
            ? MtReading.FieldUnit
            : MtUnits.Ohms(text) ?? throw PlaceOf(impedances).Error($"the units are {Spelling.Quoted(text)}. Give {MtUnits.Known}.");
    }

    private void NoteQuality(XElement? site)
    {
        double? Quality(string name) => Loosely(Child(site, "DataQualityNotes", name)?.Value);
        if (Quality("Rating") is 1 or 2 || Loosely(Child(site, "DataQualityWarnings", "Flag")?.Value) is > 0)
        {
            station.Notes.Add("its authors rate its data as poor, or warn of them. Read its DataQualityNotes and DataQualityWarnings.");
        }

        if ((Quality("GoodFromPeriod"), Quality("GoodToPeriod")) is ({ } from, > 0 and var to) &&
            station.Readings.Exists(reading => 1 / reading.Frequency < 0.99 * from || 1 / reading.Frequency > 1.01 * to))
        {
            station.Notes.Add(
                "some of its periods lie outside GoodFromPeriod to GoodToPeriod. They were kept; 'select' can leave them out.");
        }
    }
}
