using System.Numerics;
using Orleans.Fv.Physics;
using Degrees = (double Latitude, double Longitude);

namespace Orleans.Fv.Formats;

/// <summary>Writes a table as an EDI file for each station, in mV/km/nT, with exp(+iωt) and with angles from true north.</summary>
internal static class EdiWriter
{
    private const string Empty = "1.0E+32";
    private const int ValuesOnALine = 4, LongestName = 100;

    /// <summary>The output is a folder, unless it ends in .edi and there is one station.</summary>
    /// <returns>The columns that the files hold.</returns>
    public static string[] Write(DataOutput output, Table table)
    {
        List<MtReading> readings = [.. MtTable.Readings(table, [])];
        if (!readings.Exists(reading => Complex.IsFinite(reading.Value)))
        {
            throw table.Header.Error("the table has no values, which EDI files need. Convert the data.csv of 'fv forward'.");
        }

        if (readings.Find(reading => reading.Kind.IsReal) is { } real)
        {
            throw (table.Header with { Line = real.Line }).Error(
                $"EDI files are written of impedances and tippers, but there is {MtTable.Named(real)}. Convert to a table or to ModEM.");
        }

        var names = new StationCodes(
            readings, letter => char.IsLetterOrDigit(letter) || letter is '-' or '+', LongestName, StringComparer.OrdinalIgnoreCase);
        var given = GivenPlaces(table, readings, names);
        var places = given ?? InventedPlaces(readings, names, output);
        double GridNorth(Degrees place) => table.Projection?.Convergence(place.Latitude, place.Longitude) ?? 0;
        var stations = MtReading.ToNorth(readings.ConvertAll(reading => reading.FromNorthAt(-GridNorth(places[names[reading]]))))
            .GroupBy(reading => names[reading]).ToArray();
        var isFile = output.Path.EndsWith(".edi", StringComparison.OrdinalIgnoreCase);
        foreach (var station in stations)
        {
            var path = isFile && stations.Length == 1
                ? output.Path
                : Path.Combine(isFile ? output.Path[..^4] : output.Path, $"{station.Key}.edi");
            WriteHead(output.Open(path), station.First(), places[station.Key]);
            WriteData(output.Open(path), [.. station], table.Header);
        }

        // Metres that came with the data are lost where latitudes and longitudes take their place.
        string[] lost = given is not null && table.Projection is null ? ["east", "north"] : [];
        return [.. MtTable.OwnColumns.Except(lost), .. MtTable.PlaceColumns];
    }

    /// <summary>Null unless all stations have latitudes and longitudes. ModEM's files often hold zeros there.</summary>
    private static Dictionary<string, Degrees>? GivenPlaces(Table table, List<MtReading> readings, StationCodes names)
    {
        if (!table.Rows.TrueForAll(row => MtTable.PlaceColumns.All(column => row[column].Length > 0)))
        {
            return null;
        }

        var places = readings.Zip(table.Rows).DistinctBy(one => names[one.First])
            .ToDictionary(one => names[one.First], one => MtPlaces.PlaceOf(one.Second));
        return table.Projection is null && places.Values.All(place => place == (0, 0)) ? null : places;
    }

    /// <summary>Places about latitude and longitude 0 that project back to the same layout.</summary>
    private static Dictionary<string, Degrees> InventedPlaces(List<MtReading> readings, StationCodes names, DataOutput output)
    {
        double Middle(Func<MtReading, double> axis) => (readings.Min(axis) + readings.Max(axis)) / 2;
        var (east, north, map) = (Middle(reading => reading.At.X), Middle(reading => reading.At.Y), new Projection(0, 0));
        output.Warn(
            $"the data have no latitudes and longitudes, so east {Numbers.Format(east)} and north {Numbers.Format(north)} were put at " +
            "latitude 0 and longitude 0. For the true places, give the table the columns latitude and longitude.");
        return readings.DistinctBy(reading => names[reading]).ToDictionary(reading => names[reading], reading =>
            double.Hypot(reading.At.X - east, reading.At.Y - north) < 2e6
                ? map.Unproject(reading.At.X - east, reading.At.Y - north)
                : throw new InputException($"station {reading.Station} is over 2,000 km from the middle of the survey. Check its place."));
    }

    /// <summary>Degrees, minutes and seconds. Many readers lose the sign of -0:30:00, so small angles stay decimal.</summary>
    private static string Angle(double degrees)
    {
        var seconds = Math.Round((decimal)Math.Abs(degrees) * 3600, 5);
        var (whole, minutes) = Math.DivRem((int)(seconds / 60), 60);
        return Math.Abs(degrees) < 1
            ? FormattableString.Invariant($"{degrees:F9}")
            : FormattableString.Invariant($"{Math.Sign(degrees) * whole}:{minutes:00}:{seconds % 60:00.00000}");
    }

    private static void WriteHead(TextWriter writer, MtReading first, Degrees place)
    {
        var name = string.Concat(first.Station.Select(letter => letter is '"' or '>' || char.IsControl(letter) ? '_' : letter));
        var (latitude, longitude) = (Angle(place.Latitude), Angle(Math.IEEERemainder(place.Longitude, 360)));
        writer.WriteLine($"""
            >HEAD
              DATAID="{name}"
              ACQBY=""
              FILEBY="Orleans.Fv"
              LAT={latitude}
              LONG={longitude}
              ELEV={Numbers.Format(first.At.Z)}
              STDVERS="SEG 1.0"
              EMPTY={Empty}

            >INFO
              SIGNCONVENTION=exp(+ i\omega t)

            >=DEFINEMEAS
              MAXCHAN=5
              UNITS=M
              REFTYPE=CART
              REFLAT={latitude}
              REFLONG={longitude}
              REFELEV={Numbers.Format(first.At.Z)}

            >HMEAS ID=1.001 CHTYPE=HX X=0 Y=0 Z=0 AZM=0
            >HMEAS ID=2.001 CHTYPE=HY X=0 Y=0 Z=0 AZM=90
            >HMEAS ID=3.001 CHTYPE=HZ X=0 Y=0 Z=0 AZM=0
            >EMEAS ID=4.001 CHTYPE=EX X=0 Y=0 Z=0 X2=1 Y2=0 Z2=0
            >EMEAS ID=5.001 CHTYPE=EY X=0 Y=0 Z=0 X2=0 Y2=1 Z2=0

            >=MTSECT
              SECTID="{name}"
            """.ReplaceLineEndings("\n"));
    }

    private static void WriteData(TextWriter writer, MtReading[] readings, Place source)
    {
        var byFrequency = readings.GroupBy(reading => reading.Frequency).OrderByDescending(same => same.Key).ToArray();
        foreach (var tensor in readings.GroupBy(reading => (reading.Frequency, reading.IsTipper)))
        {
            if (tensor.DistinctBy(part => part.Component).Count() < tensor.Count() ||
                tensor.Any(part => part.Azimuth != tensor.First().Azimuth))
            {
                throw (source with { Line = tensor.Last().Line }).Error(
                    $"{MtTable.Named(tensor.Last())} is of a tensor with a repeated component or several azimuths, " +
                    "which EDI cannot hold. Remove one of them.");
            }
        }

        void Block(string title, IEnumerable<double> values)
        {
            writer.WriteLine($">{title} // {byFrequency.Length}");
            var texts = values.Select(value => double.IsFinite(value) ? FormattableString.Invariant($"{value:0.000000000E+00}") : Empty);
            foreach (var line in texts.Chunk(ValuesOnALine))
            {
                writer.WriteLine(string.Concat(line.Select(text => $" {text,17}")));
            }
        }

        writer.WriteLine($"  NFREQ={byFrequency.Length}\n  HX=1.001\n  HY=2.001\n  HZ=3.001\n  EX=4.001\n  EY=5.001\n");
        Block("FREQ", byFrequency.Select(same => same.Key));
        foreach (var kind in readings.GroupBy(reading => reading.IsTipper).OrderBy(kind => kind.Key))
        {
            var (angles, unit, suffix) = kind.Key ? ("TROT", 1, ".EXP") : ("ZROT", MtReading.FieldUnit, "");
            Block(angles + suffix, byFrequency.Select(same => same.FirstOrDefault(reading => reading.IsTipper == kind.Key)?.Azimuth ?? 0));
            foreach (var component in kind.Select(reading => reading.Component).Distinct().Order())
            {
                var name = Spelling.Of(component).ToUpperInvariant().Replace("TZ", "T");
                var curve = Array.ConvertAll(byFrequency, same => same.FirstOrDefault(reading => reading.Component == component));
                Block($"{name}R{suffix} ROT={angles}", curve.Select(reading => reading?.Value.Real / unit ?? double.NaN));
                Block($"{name}I{suffix} ROT={angles}", curve.Select(reading => reading?.Value.Imaginary / unit ?? double.NaN));
                Block(
                    $"{name}{(component >= MtComponent.Tzx ? "VAR.EXP" : ".VAR")} ROT={angles}",
                    curve.Select(reading => Math.Pow(reading?.Std / unit ?? double.NaN, 2)));
            }
        }

        writer.WriteLine(">END");
    }
}
