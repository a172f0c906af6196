namespace Orleans.Fv.Formats;

/// <summary>Makes one table of the files of single stations, in any mix of formats. A bad file costs only its station.</summary>
internal static class StationFiles
{
    private const double SamePlace = 0.001;

    /// <summary>What a folder stands for. Of a station's files in several formats, the earliest in this order is read.</summary>
    private static readonly string[] Extensions = [".edi", ".xml", .. ZFile.Extensions];

    private static readonly (Func<TextFile, bool> Recognises, Func<TextFile, StationFile> Read)[] Readers =
        [(EdiFile.Recognises, EdiFile.Read), (EmtfXml.Recognises, EmtfXml.Read), (ZFile.Recognises, ZFile.Read)];

    /// <summary>The first file decides how all are read, so a station's file is put there.</summary>
    public static List<TextFile> Open(JobNode data, InputFiles files)
    {
        List<TextFile> opened = [.. files.OpenAll(data, Extensions).DistinctBy(file => file.Name)];
        return opened.Count == 1 ? opened
            : opened.Exists(IsOfStation) ? [.. opened.OrderBy(file => !IsOfStation(file))]
            : throw opened[0].Error(
                "it is one of several files, so it must hold one station as EDI, EMTF XML or a Z-file. " +
                "Give any other file its own survey.");
    }

    /// <summary>The table has latitudes and longitudes in place of east and north.</summary>
    public static Table Read(DataInput input)
    {
        var name = input.Files.Count == 1 ? input.File.Name : string.Join(", ", input.Survey["data"]!.Items().Select(item => item.Text));
        var source = new Table(new(name, 1), []);
        var stations = WithoutTwins(ReadEach(input.Files, source), source);
        var (readings, names) = (new List<MtReading>(), new HashSet<string>());
        foreach (var station in stations)
        {
            if (!names.Add(station.Name))
            {
                station.Notes.Add("another file's station has the same name, so this one goes by the name of its file.");
                station.Name = station.File.Name;
            }

            NotePlace(station, isPutOnGround: input.Survey["elevation"]?.Text is "surface" or "seafloor");
            Array.ForEach([.. station.Notes.Distinct()], station.File.Warn);
            source.Dropped.AddRange(station.Dropped);
            string[] extra = [Numbers.Format(station.Place.Latitude, 10), Numbers.Format(station.Place.Longitude, 10)];
            readings.AddRange(station.Readings.OrderByDescending(reading => reading.Frequency).Select(reading =>
                reading with { Station = station.Name, At = new(0, 0, station.Elevation ?? 0), Extra = extra, Line = 0 }));
        }

        return MtTable.Of(source, MtReading.Squared(readings), MtTable.PlaceColumns, isOnMap: false);
    }

    private static bool IsOfStation(TextFile file)
    {
        try
        {
            // Only a file that can be decoded can be put first.
            return file.Lines().Any() && Array.Exists(Readers, reader => reader.Recognises(file));
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static List<StationFile> ReadEach(IReadOnlyList<TextFile> files, Table source)
    {
        var (stations, firstFault) = (new List<StationFile>(), default(InputException));
        foreach (var file in files)
        {
            try
            {
                TableReader.CheckLength(file);
                stations.Add(Array.Find(Readers, reader => reader.Recognises(file)).Read?.Invoke(file)
                    ?? throw file.Error("it is not EDI, EMTF XML or a Z-file."));
            }
            catch (InputException fault)
            {
                firstFault ??= fault;
                source.Dropped.Add(StationFile.DroppedFor(fault, new(file.Name, 0), "their file cannot be read"));
            }
        }

        return stations.Count > 0 ? stations : throw firstFault!;
    }

    /// <summary>Archives hand out each station in several formats.</summary>
    private static List<StationFile> WithoutTwins(List<StationFile> stations, Table source)
    {
        static int Rank(StationFile station) => Array.IndexOf(Extensions, station.File.Extension);
        static bool AreTwins(StationFile one, StationFile other) =>
            Math.Abs(one.Place.Latitude - other.Place.Latitude) < SamePlace &&
            Math.Abs(Math.IEEERemainder(one.Place.Longitude - other.Place.Longitude, 360)) < SamePlace &&
            (one.Name.StartsWith(other.Name, StringComparison.OrdinalIgnoreCase) ||
                Path.ChangeExtension(one.File.Name, null) == Path.ChangeExtension(other.File.Name, null));

        var (kept, formats) = (new List<StationFile>(), stations.ToLookup(Rank));
        foreach (var station in stations)
        {
            var preferred = formats.Where(format => format.Key >= 0 && format.Key < Rank(station)).SelectMany(format => format);
            if (preferred.FirstOrDefault(other => AreTwins(station, other)) is { } twin)
            {
                source.Drop(new(station.File.Name, 0), "their station was read from a file of another format", twin.File.Name);
            }
            else
            {
                kept.Add(station);
            }
        }

        return kept;
    }

    private static void NotePlace(StationFile station, bool isPutOnGround)
    {
        if (station.Place == (0, 0))
        {
            station.Notes.Add("its latitude and longitude are both 0, so its place is probably unknown.");
        }

        if (station.Elevation is null && !isPutOnGround)
        {
            station.Notes.Add("it gives no elevation, so 0 was taken. Unless that is the ground's, give the survey 'elevation: surface'.");
        }
    }
}
