using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>
/// ModEM's list of data: blocks of six lines that start with '>', each followed by a line for each value. It has x north,
/// y east and z down.
/// </summary>
internal static class ModemData
{
    private const int HeaderLines = 6;
    private const double NoError = 1e13;

    // The format can say neither of these, so the comment above a block does.
    private const string BaseCaution = "Not local tippers: Hx and Hy are at a base station";
    private const string GroundCaution = "Z counts from the ground";

    private static readonly Dictionary<string, MtComponent> Components = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ZXX"] = MtComponent.Zxx,
        ["ZXY"] = MtComponent.Zxy,
        ["ZYX"] = MtComponent.Zyx,
        ["ZYY"] = MtComponent.Zyy,
        ["TX"] = MtComponent.Tzx,
        ["TY"] = MtComponent.Tzy,
    };

    private static readonly Dictionary<string, double> Units = new(StringComparer.OrdinalIgnoreCase)
    {
        ["[mV/km]/[nT]"] = MtReading.FieldUnit,
        ["[V/m]/[T]"] = EdgeCoefficients.Mu0,
        ["[V/m]/[A/m]"] = 1,
        ["Ohm"] = 1,
    };

    private static readonly string[] Kinds = ["Full_Impedance", "Off_Diagonal_Impedance", "Full_Vertical_Components"];

    public static bool Recognises(TextFile file) => UbcText.Lines(file).FirstOrDefault().Words?[0].StartsWith('>') == true;

    /// <summary>Each reading's extra values are its latitude and longitude.</summary>
    public static List<MtReading> Read(TextFile file)
    {
        var (readings, lines) = (new List<MtReading>(), file.Lines().Where(line => line.Text.Trim() is not ("" or ['#', ..])).ToArray());
        for (var at = 0; at < lines.Length;)
        {
            var header = lines.Skip(at).TakeWhile(IsHeader).Take(HeaderLines)
                .Select(line => new UbcLine(line.Place, Words(line.Text.Trim()[1..]))).ToArray();
            if (header.Length < HeaderLines || Array.Exists(header, line => line.Words.Length == 0))
            {
                throw lines[at].Place.Error("a block needs six lines that start with '>': kind, sign, units, angle, origin and counts.");
            }

            var (unit, isConjugate, angle) = ReadHeader(header);
            var first = readings.Count;
            for (at += HeaderLines; at < lines.Length && !IsHeader(lines[at]); at++)
            {
                readings.Add(ReadLine(new(lines[at].Place, Words(lines[at].Text)), unit, isConjugate, angle));
            }

            var stations = readings.Skip(first).DistinctBy(reading => reading.Station).Count();
            if (header[5].Words is [_, var announced] && announced != $"{stations}")
            {
                file.Warn($"line {header[5].Place.Line} announces {announced} stations, but the block holds {stations}.");
            }
        }

        return readings;
    }

    /// <summary>Tells of what the comments of a result say and the survey that reads it does not.</summary>
    public static void WarnOfCautions(TextFile file, bool hasBase, bool hasElevation)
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

    public static void Write(TextWriter writer, IEnumerable<MtReading> readings, (double Latitude, double Longitude) origin)
    {
        var names = Components.ToDictionary(pair => pair.Value, pair => pair.Key);
        var blocks = readings.GroupBy(reading => (reading.IsTipper, reading.Azimuth, Cautions: Cautions(reading)));
        foreach (var block in blocks.OrderBy(block => block.Key.IsTipper))
        {
            var (isTipper, unit) = (block.Key.IsTipper, block.Key.IsTipper ? 1 : MtReading.FieldUnit);
            var kind = Kinds[isTipper ? 2 : block.Any(reading => reading.Component is MtComponent.Zxx or MtComponent.Zyy) ? 0 : 1];
            writer.WriteLine($"# Written by Orleans.Fv{block.Key.Cautions}");
            writer.WriteLine("# Period(s) Code GG_Lat GG_Lon X(m) Y(m) Z(m) Component Real Imag Error");
            writer.WriteLine(Invariant($"> {kind}\n> exp(+i\\omega t)\n> {(isTipper ? "[]" : "[mV/km]/[nT]")}\n> {block.Key.Azimuth}"));
            writer.WriteLine(Invariant($"> {origin.Latitude} {origin.Longitude}"));
            writer.WriteLine(
                $"> {block.DistinctBy(reading => reading.Frequency).Count()} {block.DistinctBy(reading => reading.Station).Count()}");
            foreach (var reading in block)
            {
                var (at, value, error) = (reading.At, reading.Value / unit, double.IsFinite(reading.Std) ? reading.Std / unit : NoError);
                var place = reading.Extra is [{ Length: > 0 } latitude, { Length: > 0 } longitude] ? $"{latitude} {longitude}" : "0 0";
                writer.WriteLine(
                    Invariant($"{1 / reading.Frequency:E10} {string.Join('_', Words(reading.Station))} {place} {at.Y} {at.X} {0 - at.Z} ") +
                    Invariant($"{names[reading.Component]} {value.Real:E10} {value.Imaginary:E10} {error:E10}"));
            }
        }
    }

    private static string Cautions(MtReading reading) =>
        (reading.BaseStation is { } at ? Invariant($". {BaseCaution}, X Y Z = {at.Y} {at.X} {0 - at.Z}") : "") +
        (reading.IsRelativeToGround ? $". {GroundCaution}" : "");

    private static bool IsHeader(TextLine line) => line.Text.TrimStart().StartsWith('>');

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static (double Unit, bool IsConjugate, double Angle) ReadHeader(UbcLine[] header)
    {
        var (kind, sign, units) = (header[0].Words[0], string.Concat(header[1].Words), string.Concat(header[2].Words));
        if (!Kinds.Contains(kind, StringComparer.OrdinalIgnoreCase))
        {
            throw header[0].Place.Error($"data of the kind {Spelling.Quoted(kind)} cannot be used. Give {string.Join(", ", Kinds)}.");
        }

        return (
            kind.Equals(Kinds[2], StringComparison.OrdinalIgnoreCase) ? 1
            : Units.TryGetValue(units, out var unit) ? unit
            : throw header[2].Place.Error($"the units are {Spelling.Quoted(units)}. {Spelling.Suggest(units, Units.Keys)}"),
            sign.Contains('-') != sign.Contains('+')
                ? sign.Contains('-')
                : throw header[1].Place.Error($"the time factor is {header[1].Quoted}. Give exp(+i\\omega t) or exp(-i\\omega t)."),
            header[3].Number(0, "the angle"));
    }

    private static MtReading ReadLine(UbcLine line, double unit, bool isConjugate, double angle)
    {
        if (line.Words.Length is not (11 or 15))
        {
            throw line.Place.Error(
                $"it has {line.Words.Length} values. Give period, code, latitude, longitude, X, Y, Z, component, real, imaginary and error, " +
                "and either four azimuths or none.");
        }

        double[] azimuths = [.. line.Words.Skip(11).Select(word => line.Place.Number(word, "an azimuth"))];
        if (azimuths.Index().Any(axis => Math.Abs(Math.IEEERemainder(axis.Item - azimuths[0] - (axis.Index % 2 * 90), 360)) > 0.01))
        {
            throw line.Place.Error(
                $"the azimuths {string.Join(' ', line.Words[11..])} are not one frame. Give Hx and Ex alike, with Hy and Ey 90° on.");
        }

        var (period, error) = (line.Number(0, "the period"), line.Number(10, "the error"));
        return new(
            line.Words[1],
            new Vector3D(line.Number(5, "Y"), line.Number(4, "X"), -line.Number(6, "Z")),
            period > 0 ? 1 / period : throw line.Place.Error($"the period is {line.Words[0]}. Give a value above zero."),
            Components.TryGetValue(line.Words[7], out var component)
                ? component
                : throw line.Place.Error(
                $"the component is {Spelling.Quoted(line.Words[7])}. {Spelling.Suggest(line.Words[7], Components.Keys)}"),
            unit * new Complex(line.Number(8, "the real part"), (isConjugate ? -1 : 1) * line.Number(9, "the imaginary part")),
            error > 0 ? unit * error : double.NaN)
        {
            Azimuth = azimuths is [not 0 and var own, ..] ? own : angle,
            Line = line.Place.Line,
            Extra = line.Words[2..4],
        };
    }
}
