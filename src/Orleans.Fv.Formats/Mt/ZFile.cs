using System.Numerics;
using System.Text.RegularExpressions;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// One station as Egbert's EMTF writes it: for each period the outputs' responses to Hx and Hy, the inverse signal power and the
/// residual covariance. The sensors' azimuths count from magnetic north.
/// </summary>
internal sealed partial class ZFile
{
    private const int MostHeaderLines = 20, MostChannels = 100;

    private static readonly string[] Outputs = ["EX", "EY", "HZ"];

    private readonly StationFile station;
    private readonly List<(string Name, double Azimuth)> channels = [];

    private ZFile(TextFile file) => station = new(file);

    public static string[] Extensions { get; } = [".zmm", ".zrr", ".zss"];

    public static bool Recognises(TextFile file) =>
        Extensions.Contains(file.Extension) || file.Lines().Take(MostHeaderLines).Any(line => Counts().IsMatch(line.Text));

    public static StationFile Read(TextFile file) => new ZFile(file).Read();

    [GeneratedRegex(@"^\s*number of channels\s*(\S+)\s+number of frequencies\s*(\S+)", RegexOptions.IgnoreCase)]
    private static partial Regex Counts();

    [GeneratedRegex(@"^\s*coordinates?\s*(-?[^\s-]+)\s*(-?[^\s-]+)\s+declination\s*(\S+)", RegexOptions.IgnoreCase)]
    private static partial Regex Coordinates();

    [GeneratedRegex(@"^\s*period\s*:\s*(\S*)", RegexOptions.IgnoreCase)]
    private static partial Regex Period();

    [GeneratedRegex(@"^\s*station\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex StationLabel();

    /// <summary>The real part of an entry of a Hermitian matrix, of which the file lists the lower triangle.</summary>
    private static double Entry(double[] triangle, int row, int column) =>
        row < column ? Entry(triangle, column, row) : triangle[(row * (row + 1)) + (2 * column)];

    private static double Variance(double[] triangle, (int Index, double Weight)[] mix) =>
        mix.Sum(one => mix.Sum(other => one.Weight * other.Weight * Entry(triangle, one.Index, other.Index)));

    private StationFile Read()
    {
        TextLine[] lines = [.. station.File.Lines().Where(line => line.Text.Trim().Length > 0)];
        int[] starts = [.. Enumerable.Range(0, lines.Length).Where(line => Period().IsMatch(lines[line].Text)), lines.Length];
        var announced = ReadHeader(lines[..starts[0]]);
        if (announced != starts.Length - 1)
        {
            station.Notes.Add($"it announces {announced} periods, but holds {starts.Length - 1}. Is it cut short?");
        }

        station.Add(starts.Zip(starts[1..]).SelectMany(block =>
            station.Try("their period cannot be read", lines[block.First].Place, () => ReadPeriod(lines[block.First..block.Second]))));
        return station;
    }

    /// <returns>The number of periods.</returns>
    private int ReadHeader(TextLine[] lines)
    {
        (int Index, Place Place, GroupCollection Parts) Find(Regex pattern, string example) =>
            Array.FindIndex(lines, line => pattern.IsMatch(line.Text)) is >= 0 and var index
                ? (index, lines[index].Place, pattern.Match(lines[index].Text).Groups)
                : throw station.File.Error($"a Z-file's header needs a line such as '{example}'. Add it.");

        var (index, at, parts) = Find(Coordinates(), "coordinate 34.7 -115.7 declination 13.1");
        station.Place = (
            StationFile.Degrees(at, parts[1].Value, "the latitude", 90),
            StationFile.Degrees(at, parts[2].Value, "the longitude", 360));
        var declination = at.Number(parts[3].Value, "the declination");
        station.Name = index > 0 && !lines[index - 1].Text.Contains('*') ? StationLabel().Replace(lines[index - 1].Text, "") : "";

        (index, at, parts) = Find(Counts(), "number of channels 5 number of frequencies 30");
        var count = at.Count(parts[1].Value, "the number of channels", 3, MostChannels);
        foreach (var line in lines.Skip(index + 1).SkipWhile(line => !char.IsAsciiDigit(line.Text.TrimStart()[0])))
        {
            ReadChannel(line, declination);
        }

        if (channels.Count != count || channels is not [("HX", _), ("HY", _), ..])
        {
            var names = Spelling.Quoted(string.Join(' ', channels.Select(channel => channel.Name)));
            throw at.Error($"the channels are {names}. List {count} of them, with Hx and Hy first.");
        }

        if (count - 2 > Outputs.Count(name => channels.Exists(channel => channel.Name == name)))
        {
            station.Notes.Add("only the first Hz, Ex and Ey among its channels were read.");
        }

        return at.Count(parts[2].Value, "the number of frequencies", 0, Limits.TableLines);
    }

    private void ReadChannel(TextLine line, double declination)
    {
        if (line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is not [_, var azimuth, var tilt, .., [_, _, ..] name])
        {
            throw line.Place.Error("a channel needs its number, azimuth, tilt, station and name, such as '1 0.00 0.00 A01 Hx'.");
        }

        channels.Add((name[..2].ToUpperInvariant(), line.Place.Number(azimuth, "the azimuth") + declination));
        if ((channels[^1].Name, line.Place.Number(tilt, "the tilt")) is not ((_, 0) or ("HZ", 90)))
        {
            station.Notes.Add($"the tilt of {channels[^1].Name} is not 0, but the sensor was taken for level or plumb.");
        }
    }

    private double[] Matrix(TextLine[] block, string title, int count)
    {
        static bool IsTitle(TextLine line) => line.Text.TrimStart() is [('I' or 'i'), 'n', 'v', ..] or [('R' or 'r'), 'e', 's', ..];
        var rows = block.SkipWhile(line => !line.Text.Contains(title, StringComparison.OrdinalIgnoreCase)).Skip(1);

        // Notes may follow the last period.
        var isLast = title == "Residual";
        double[] values = [.. rows.TakeWhile(line => !IsTitle(line))
            .SelectMany(line => StationFile.Words(line.Text), (line, word) => (line.Place, Word: word)).Take(isLast ? count : count + 1)
            .Select(one => station.Value(one.Place, one.Word.Replace(',', '.'), title))];
        return values.Length == count
            ? values
            : throw block[0].Place.Error($"'{title}' must be followed by {count} numbers. Is the file cut short?");
    }

    private IEnumerable<MtReading> ReadPeriod(TextLine[] block)
    {
        var frequency = 1 / block[0].Place.Number(Period().Match(block[0].Text).Groups[1].Value, "the period");
        var count = channels.Count - 2;
        var (transfer, signal, residual) =
            (Matrix(block, "Transfer", 4 * count), Matrix(block, "Inverse", 6), Matrix(block, "Residual", count * (count + 1)));
        var rows = Array.ConvertAll(Outputs, name => channels.FindIndex(channel => channel.Name == name) - 2);
        var (hx, hy) = (channels[0].Azimuth, channels[1].Azimuth);
        double Dipole(int row) => rows[row] < 0 ? hx + (90 * row) : channels[rows[row] + 2].Azimuth;
        var skew = SensorSkew.Of(hx, hy, Dipole(0), Dipole(1));
        Complex Measured(int row, int column) => new(transfer[(4 * row) + (2 * column)], transfer[(4 * row) + (2 * column) + 1]);
        bool IsRecorded(int row) => row >= 0 && Complex.IsFinite(Measured(row, 0) + Measured(row, 1)) && Measured(row, 0) != 0;

        foreach (var component in Enum.GetValues<MtComponent>().Where(component => rows[(int)component / 2] >= 0))
        {
            // The covariances give the errors after a turn exactly, so whatever is whole is turned here.
            var (row, column, isTipper) = ((int)component / 2, (int)component % 2, component >= MtComponent.Tzx);
            var own = isTipper ? new(skew.Hy, 0, 0) : skew;
            var isWhole = own.SpansPlane && (isTipper ? IsRecorded(rows[2]) : IsRecorded(rows[0]) && IsRecorded(rows[1]));
            (int Index, double Weight)[] outputs = isWhole && !isTipper
                ? [(rows[0], own.ElectricWeight(hx, 0, row)), (rows[1], own.ElectricWeight(hx, 1, row))]
                : [(rows[row], 1)];
            (int Index, double Weight)[] inputs =
                isWhole ? [(0, own.MagneticWeight(hx, 0, column)), (1, own.MagneticWeight(hx, 1, column))] : [(column, 1)];
            var value = outputs
                .SelectMany(_ => inputs, (output, input) => output.Weight * input.Weight * Measured(output.Index, input.Index))
                .Aggregate(Complex.Add);
            var (unit, variance) = (isTipper ? 1 : MtReading.FieldUnit, Variance(residual, outputs) * Variance(signal, inputs));
            yield return new("", default, frequency, component, unit * value, unit * Math.Sqrt(variance))
            {
                Azimuth = isWhole ? 0 : hx,
                Skew = isWhole ? default : own,
                Line = block[0].Place.Line,
            };
        }
    }
}
