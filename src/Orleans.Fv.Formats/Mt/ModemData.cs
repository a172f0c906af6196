using System.Numerics;
using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>
/// ModEM's list of data: blocks of six lines that start with '>', each followed by a line for each value. It has x north,
/// y east and z down.
/// </summary>
internal static partial class ModemData
{
    private const int HeaderLines = 6, MostTitleLines = 200, LongestCode = 40;

    // ModEM writes such an error where it has none, and its users to mask a datum.
    private const double NoError = 1e13;

    // In ohms, far above any impedance; and below the usual placeholders in any of the units.
    private const double Placeholder = 1e5;

    // The same for an apparent resistivity, in ohm metres.
    private const double PlaceholderResistivity = 1e9;

    // The format can say neither of these, so the comment above a block does.
    private const string BaseCaution = "Not local tippers: Hx and Hy are at a base station";
    private const string GroundCaution = "Z counts from the ground";

    public static bool Recognises(TextFile file) => file.Lines().Take(MostTitleLines).Any(line => Mark().IsMatch(line.Text));

    public static Table Read(DataInput input)
    {
        var (file, source) = (input.File, new Table(new(input.File.Name, 1), []));
        var readings = WithoutPlaceholders(ReadBlocks(file, source), file, source);
        WarnOfCautions(file, hasBase: input.Survey["base"] is not null, hasElevation: input.Survey["elevation"] is not null);
        if (readings.DistinctBy(reading => (reading.At.X, reading.At.Y)).Count() == 1 &&
            readings.DistinctBy(reading => (reading.Extra[0], reading.Extra[1])).Count() > 1)
        {
            file.Warn("all its stations have the same X and Y, so they were placed by their latitudes and longitudes.");
            return MtTable.Of(source, MtReading.Squared(readings), MtTable.PlaceColumns, isOnMap: false);
        }

        return MtTable.Of(
            source, MtReading.ToNorth(readings.ConvertAll(reading => reading.FromNorthAt(input.Inputs.Rotation))), MtTable.PlaceColumns);
    }

    /// <summary>Writes a table's own values, with zero where it has none.</summary>
    /// <returns>The columns that the file holds.</returns>
    public static string[] Write(DataOutput output, Table table)
    {
        MtReading[] readings = [.. MtTable.Readings(table, MtTable.PlaceColumns)
            .Select(reading => Complex.IsFinite(reading.Value) ? reading : reading with { Value = 0 })];
        if (CodesOf(readings).Changes is [_, ..] changes)
        {
            output.Warn($"ModEM needs distinct codes of up to {LongestCode} plain letters, so these were written otherwise: {changes}.");
        }

        if (readings.DistinctBy(reading => reading.Azimuth).Count() > 1)
        {
            output.Warn("parts of tensors cannot be turned, so the blocks have different angles. Check that your ModEM honours them.");
        }

        var (latitude, longitude) = table.Projection ?? new(0, 0);
        Write(output.Text, readings, (latitude, longitude));
        return [.. MtTable.OwnColumns, .. MtTable.PlaceColumns];
    }

    /// <summary>Results are written for ModEM too. Underscores for blanks alone are not worth a warning.</summary>
    public static void WarnOfCodes(Table table, ICollection<string> warnings)
    {
        var stations = table.Rows.Select(row => row["station"]).Distinct()
            .Select(name => new MtReading(name, default, 0, default, 0, 0)).ToArray();
        var codes = CodesOf(stations);
        if (Array.Exists(stations, station => codes[station] != station.Station.Replace(' ', '_')))
        {
            warnings.Add($"{table.Header.File}: in results for ModEM, these stations go by other codes: {codes.Changes}.");
        }
    }

    /// <summary>Each reading's extra values are its latitude and longitude.</summary>
    public static void Write(TextWriter writer, IEnumerable<MtReading> readings, (double Latitude, double Longitude) origin)
    {
        var all = readings.ToArray();
        var codes = CodesOf(all);
        var blocks = all.GroupBy(reading => (Rank: ModemBlock.RankOf(reading.Kind), reading.Azimuth, Cautions: Cautions(reading)));
        foreach (var block in blocks.OrderBy(block => block.Key.Rank))
        {
            var (kind, isReal) = (ModemBlock.NameFor(block.Select(reading => reading.Kind)), block.First().Kind.IsReal);
            var (unit, units) = block.First().IsImpedance ? (MtReading.FieldUnit, "[mV/km]/[nT]") : (1, "[]");
            writer.WriteLine($"# Written by Orleans.Fv{block.Key.Cautions}");
            writer.WriteLine($"# Period(s) Code GG_Lat GG_Lon X(m) Y(m) Z(m) Component {(isReal ? "Value" : "Real Imag")} Error");
            writer.WriteLine(Invariant($"> {kind}\n> exp(+i\\omega t)\n> {units}\n> {block.Key.Azimuth}"));
            writer.WriteLine(Invariant($"> {origin.Latitude} {origin.Longitude}"));
            writer.WriteLine(
                $"> {block.DistinctBy(reading => reading.Frequency).Count()} {block.DistinctBy(reading => codes[reading]).Count()}");
            foreach (var reading in block)
            {
                var (at, value, error) = (reading.At, reading.Value / unit, double.IsFinite(reading.Std) ? reading.Std / unit : NoError);
                var place = string.Join(' ', reading.Extra.Select(angle => Numbers.Format(Projection.ParseAngle(angle) ?? 0, 10)));
                writer.WriteLine(
                    Invariant($"{1 / reading.Frequency:E10} {codes[reading]} {place} {at.Y} {at.X} {0 - at.Z} ") +
                    Invariant($"{ModemBlock.Spelled(reading.Kind)} {value.Real:E10} ") +
                    (isReal ? Invariant($"{error:E10}") : Invariant($"{value.Imaginary:E10} {error:E10}")));
            }
        }
    }

    [GeneratedRegex(@"^\s*>\s*(exp\s*\(|(Full|Off_Diagonal|Phase|T[EM])_\w+\s*$)", RegexOptions.IgnoreCase)]
    private static partial Regex Mark();

    /// <summary>Fortran's free format gives these letters meanings of their own.</summary>
    private static StationCodes CodesOf(IEnumerable<MtReading> readings) => new(
        readings,
        letter => !char.IsWhiteSpace(letter) && !char.IsControl(letter) && !",;/*'\"".Contains(letter),
        LongestCode,
        StringComparer.Ordinal);

    private static List<MtReading> ReadBlocks(TextFile file, Table source)
    {
        // ModEM takes the two lines above a block for comments, whatever they start with.
        var lines = file.Lines().Where(line => line.Text.Trim() is not ("" or ['#', ..])).ToArray();
        var (readings, firstFault) = (new List<MtReading>(), default(InputException));
        for (var at = lines.Take(2).TakeWhile(line => !IsHeader(line)).Count(); at < lines.Length;)
        {
            if (lines[at].Text.Trim() is ['+', .. var transmitter])
            {
                at += transmitter.Trim() == "MT" && at + 1 < lines.Length
                    ? 1
                    : throw lines[at].Place.Error($"the source is {Spelling.Quoted(transmitter.Trim())}. Give only blocks of MT data.");
            }

            var header = lines.Skip(at).TakeWhile(IsHeader).Take(HeaderLines)
                .Select(line => new UbcLine(line.Place, Words(line.Text.Trim()[1..]))).ToArray();
            if (header.Length < HeaderLines || Array.Exists(header, line => line.Words.Length == 0))
            {
                throw lines[at].Place.Error("a block needs six lines that start with '>': kind, sign, units, angle, origin and counts.");
            }

            var (block, own) = (ModemBlock.Read(header), new List<MtReading>());
            for (at += HeaderLines; at < lines.Length && !IsHeader(lines[at]); at++)
            {
                try
                {
                    own.Add(ReadLine(new(lines[at].Place, Words(lines[at].Text)), block));
                }
                catch (InputException fault)
                {
                    firstFault ??= fault;
                    source.Dropped.Add(StationFile.DroppedFor(fault, lines[at].Place, "their line cannot be read"));
                }
            }

            CheckCounts(file, header[5], own);
            readings.AddRange(block.WithOurSign(own, doubt => file.Warn($"line {header[1].Place.Line} {doubt}")));
        }

        return readings.Count == 0 && firstFault is not null ? throw firstFault : readings;
    }

    private static void CheckCounts(TextFile file, UbcLine counts, List<MtReading> block)
    {
        (string What, int Count)[] found =
            [("periods", block.DistinctBy(one => one.Frequency).Count()), ("stations", block.DistinctBy(one => one.Station).Count())];
        foreach (var (announced, (what, count)) in counts.Words.Zip(found).Where(one => one.First != $"{one.Second.Count}"))
        {
            file.Warn($"line {counts.Place.Line} announces {announced} {what}, but the block holds {count}.");
        }
    }

    /// <summary>A file of responses has no errors at all. Elsewhere a huge error masks its datum, and a huge value is none.</summary>
    private static List<MtReading> WithoutPlaceholders(List<MtReading> readings, TextFile file, Table source)
    {
        static double Huge(MtReading reading) => reading.Quantity == MtQuantity.ApparentResistivity ? PlaceholderResistivity : Placeholder;
        foreach (var reading in readings.Where(reading => reading.Value.Magnitude >= Huge(reading)))
        {
            source.Drop(new(file.Name, reading.Line), "their value is a placeholder", MtTable.Named(reading));
        }

        readings = readings.FindAll(reading => reading.Value.Magnitude < Huge(reading));
        var masked = readings.FindAll(reading => reading.Std >= Huge(reading));
        if (masked.Count > 0 && masked.Count < readings.Count)
        {
            file.Warn(
                $"{masked.Count} of its {readings.Count} data have huge errors, the first in line {masked[0].Line}. " +
                "They have no weight, but count in the RMS and so lower it. Remove those lines before an inversion.");
        }

        return masked.Count < readings.Count ? readings : readings.ConvertAll(reading => reading with { Std = double.NaN });
    }

    /// <summary>Tells of what the comments of a result say and the survey that reads it does not.</summary>
    private static void WarnOfCautions(TextFile file, bool hasBase, bool hasElevation)
    {
        bool Says(string caution) =>
            file.Lines().Any(line => line.Text is ['#', ..] && line.Text.Contains(caution, StringComparison.Ordinal));
        if (!hasBase && Says(BaseCaution))
        {
            file.Warn("its comments say that the tippers are against a base station. Give the survey 'base: [east, north, elevation]'.");
        }

        if (!hasElevation && Says(GroundCaution))
        {
            file.Warn("its comments say that Z counts from the ground. Give the survey 'elevation: relative'.");
        }
    }

    private static string Cautions(MtReading reading) =>
        (reading.BaseStation is { } at ? Invariant($". {BaseCaution}, X Y Z = {at.Y} {at.X} {0 - at.Z}") : "") +
        (reading.IsRelativeToGround ? $". {GroundCaution}" : "");

    private static bool IsHeader(TextLine line) => line.Text.TrimStart() is ['>', ..] or ['+', ' ' or (>= 'A' and <= 'Z'), ..];

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static MtReading ReadLine(UbcLine line, ModemBlock block)
    {
        // Some programs give real data an imaginary part of zero.
        var isComplex = !block.IsReal || (line.Words.Length == 11 && line.Number(9, "the error") == 0);
        var count = isComplex ? 11 : 10;
        if (line.Words.Length < count || line.Words.Length > count + 4)
        {
            throw line.Place.Error(
                $"it has {line.Words.Length} values. Give period, code, latitude, longitude, X, Y, Z, component, " +
                $"{(isComplex ? "real, imaginary" : "value")} and error, and at most four azimuths.");
        }

        var kind = block.KindOf(line.Words[7], line.Place);

        // The azimuths of Hx, Hy, Ex and Ey count from the block's angle, and those that are missing complete a right-angled frame.
        double Azimuth(int index, double otherwise) =>
            count + index < line.Words.Length ? line.Number(count + index, "an azimuth") : otherwise;
        var hx = Azimuth(0, 0);
        var skew = SensorSkew.Of(hx, Azimuth(1, hx + 90), Azimuth(2, hx), Azimuth(3, Azimuth(2, hx) + 90));
        var (period, error) = (line.Number(0, "the period"), line.Number(count - 1, "the error"));
        return new(
            line.Words[1],
            new Vector3D(line.Number(5, "Y"), line.Number(4, "X"), -line.Number(6, "Z")),
            period > 0 ? 1 / period : throw line.Place.Error($"the period is {line.Words[0]}. Give a value above zero."),
            kind.Component,
            block.Unit * new Complex(line.Number(8, "the real part"), isComplex ? line.Number(9, "the imaginary part") : 0),
            error > 0 ? block.Unit * error : double.NaN)
        {
            Azimuth = block.Angle + hx,
            Quantity = kind.Quantity,
            Skew = kind.IsTipper ? new(skew.Hy, 0, 0) : skew,
            Line = line.Place.Line,
            Extra = line.Words[2..4],
        };
    }
}
