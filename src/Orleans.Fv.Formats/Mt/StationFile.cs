using System.Numerics;
using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>What a file of one station's transfer functions holds, in any format. Its reader fills it in.</summary>
internal sealed partial class StationFile(TextFile file)
{
    private const double Placeholder = 1e30;

    private InputException? firstFault;

    public TextFile File => file;

    /// <summary>The file's name stands in for one that is missing.</summary>
    public string Name
    {
        get => field ?? Path.GetFileNameWithoutExtension(file.Name);
        set => field = value.Trim() is "" or "None" ? null : value.Trim();
    }

    public (double Latitude, double Longitude) Place { get; set; }

    public double? Elevation { get; set; }

    /// <summary>With their azimuths from true north, and without a station or a place.</summary>
    public List<MtReading> Readings { get; } = [];

    /// <summary>Warnings, which are given only if the station is used.</summary>
    public List<string> Notes { get; } = [];

    public List<DroppedData> Dropped { get; } = [];

    /// <summary>Also parts numbers that Fortran ran together.</summary>
    public static IEnumerable<string> Words(string text) => Gap().Split(text).Where(word => word.Length > 0);

    public static double Degrees(Place place, string text, string what, double most) =>
        Projection.ParseAngle(text) is { } angle && Math.Abs(angle) <= most
            ? angle
            : throw place.Error($"{what} is {Spelling.Quoted(text)}. Give degrees, such as -30.2133 or -30:12:48.");

    /// <summary>NaN for a placeholder, and with a note for a word that is no number.</summary>
    public double Value(Place place, string word, string what)
    {
        if (Numbers.TryParse(word, out var value))
        {
            return Math.Abs(value) < Placeholder ? value : double.NaN;
        }

        if (!Empty().IsMatch(word) && firstFault is null)
        {
            firstFault = place.Error($"a value of {what} is {Spelling.Quoted(word)}, which is not a number. Correct it.");
            Notes.Add($"line {place.Line} has {Spelling.Quoted(word)} for a value of {what}. Words that are no numbers count as empty.");
        }

        return double.NaN;
    }

    /// <summary>Reads a part of the file. A fault in it costs only that part.</summary>
    public MtReading[] Try(string reason, Place place, Func<IEnumerable<MtReading>> read)
    {
        try
        {
            return [.. read()];
        }
        catch (InputException fault)
        {
            firstFault ??= fault;
            Dropped.Add(DroppedFor(fault, place, reason));
            return [];
        }
    }

    /// <summary>The fault's message without the place, which the record has.</summary>
    public static DroppedData DroppedFor(InputException fault, Place place, string reason) => new(
        place, reason, fault.Message.Replace($"{place}: ", "").Replace($"{place.File} line ", "line ").TrimEnd('.'));

    /// <summary>Keeps those of the file's readings that have a value.</summary>
    public void Add(IEnumerable<MtReading> readings)
    {
        foreach (var reading in readings)
        {
            // Programs write zeros for a channel that was not recorded.
            if (!(reading.Frequency > 0 && double.IsFinite(reading.Frequency)))
            {
                Drop(reading, "their frequency is empty or not above zero");
            }
            else if (!Complex.IsFinite(reading.Value) || reading.Value == 0 || !double.IsFinite(reading.Azimuth))
            {
                Drop(reading, "they are empty or zero");
            }
            else
            {
                Readings.Add(reading with { Std = reading.Std > 0 && double.IsFinite(reading.Std) ? reading.Std : double.NaN });
            }
        }

        if (Readings.Count == 0)
        {
            throw firstFault ?? file.Error("it holds no impedances, tippers, spectra or resistivities. Check that it is complete.");
        }
    }

    /// <summary>Places are taken as they are, which is right to a few metres in any modern datum.</summary>
    public void NoteDatum(string? datum)
    {
        if (datum is not (null or "" or "None") && !ModernDatum().IsMatch(datum))
        {
            Notes.Add($"the datum is {Spelling.Quoted(datum)}, but the place was taken for one in WGS 84. It may be some 100 m off.");
        }
    }

    [GeneratedRegex(@"\s+|(?<=\d)(?=-[\d.])")]
    private static partial Regex Gap();

    [GeneratedRegex(@"nan|^\*|^[-+]?inf|#IN", RegexOptions.IgnoreCase)]
    private static partial Regex Empty();

    [GeneratedRegex(@"WGS.?(19)?84|NAD.?83|GDA|ETRS|ITRF|4326", RegexOptions.IgnoreCase)]
    private static partial Regex ModernDatum();

    private void Drop(MtReading reading, string reason) => Dropped.Add(new(new(file.Name, reading.Line), reason, MtTable.Named(reading)));
}
