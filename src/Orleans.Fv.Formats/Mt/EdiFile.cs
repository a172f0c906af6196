using System.Numerics;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>One station in the SEG's EDI format: impedances if it has them, or else spectra, or else resistivities and phases.</summary>
internal sealed class EdiFile
{
    private const double Foot = 0.3048;

    private readonly TextFile file;
    private readonly List<EdiBlock> blocks;
    private readonly double empty;

    public EdiFile(TextFile file)
    {
        (this.file, blocks) = (file, EdiBlock.Split(file));
        var head = Find("HEAD") ?? throw file.Error("it has no >HEAD, so it is not an EDI file.");
        empty = head.Number("EMPTY") ?? 1e32;
        Name = head["DATAID"] ?? Find("=MTSECT")?["SECTID"] ?? Path.GetFileNameWithoutExtension(file.Name);
        (Latitude, Longitude) = (Angle(90, "LAT", "LATITUDE"), Angle(360, "LONG", "LON", "LONGITUDE"));
        var (section, key) = Stated("ELEV", "ELEVATION");
        Elevation = (section?.Number(key) ?? 0) * (section?["UNITS"]?.ToUpperInvariant() is "FT" or "FEET" ? Foot : 1);
        if (Latitude == 0 && Longitude == 0)
        {
            file.Warn("its latitude and longitude are both 0, so its place is probably unknown.");
        }

        var isConjugate = (head["SIGNCONVENTION"] ?? Find("INFO")?["SIGNCONVENTION"])?.Contains('-') == true;
        List<MtReading> all =
        [
            .. (Find("FREQ") is { } list ? FromColumns(list) : EdiSpectra.Read(blocks, empty, SensorAzimuth))
                .Select(reading => reading with { Station = Name, Value = isConjugate ? Complex.Conjugate(reading.Value) : reading.Value }),
        ];

        // Programs write zeros for a channel that was not recorded.
        Readings = all.FindAll(reading => Complex.IsFinite(reading.Value) && reading.Value != 0 && double.IsFinite(reading.Azimuth));
        if (Readings.Count == 0)
        {
            throw file.Error("it holds no impedances, spectra or resistivities. Check that it is complete.");
        }

        if (all.Count > Readings.Count)
        {
            var components = all.Except(Readings).Select(reading => Spelling.Of(reading.Component)).Distinct();
            file.Warn($"{all.Count - Readings.Count} values of {string.Join(", ", components)} are empty or zero, and were left out.");
        }
    }

    public string Name { get; }

    public double Latitude { get; }

    public double Longitude { get; }

    public double Elevation { get; }

    /// <summary>In their own frames, and without a place.</summary>
    public List<MtReading> Readings { get; }

    private double SensorAzimuth =>
        blocks.Find(block => block.Name == "HMEAS" && "HX".Equals(block["CHTYPE"], StringComparison.OrdinalIgnoreCase))?.Number("AZM") ?? 0;

    private EdiBlock? Find(params string[] names) =>
        names.Select(name => blocks.Find(block => block.Name == name)).FirstOrDefault(block => block is not null);

    /// <summary>An option of the head, or else the reference point's.</summary>
    private (EdiBlock? Block, string Option) Stated(params string[] names) =>
        names.Select(name => (Block: Find("HEAD"), Option: name))
            .Concat(names.Select(name => (Block: Find("=DEFINEMEAS"), Option: "REF" + name)))
            .FirstOrDefault(stated => stated.Block?[stated.Option] is not null, (null, ""));

    private double Angle(double most, params string[] names)
    {
        var (block, option) = Stated(names);
        return block is null ? throw file.Error($"it has no {names[0]} or REF{names[0]}. Add the station's place to its >HEAD.")
            : Projection.ParseAngle(block[option]!) is { } angle && Math.Abs(angle) <= most ? angle
            : throw block.PlaceOf(option)
            .Error($"{option} is {Spelling.Quoted(block[option]!)}. Give degrees, such as -30.2133 or -30:12:48.");
    }

    private IEnumerable<MtReading> FromColumns(EdiBlock list)
    {
        var frequencies = list.Values(list.Items.Count(), empty);
        if (!Array.TrueForAll(frequencies, frequency => frequency > 0))
        {
            throw list.Place.Error("a frequency is empty or not above zero. Correct it, or remove it from every block.");
        }

        double[] Column(params string[] names) =>
            Find(names)?.Values(frequencies.Length, empty) ?? [.. frequencies.Select(_ => double.NaN)];
        double[] Azimuths(EdiBlock block, params string[] usual) => block["ROT"]?.ToUpperInvariant() switch
        {
            "NORTH" => new double[frequencies.Length],
            { } text when Numbers.TryParse(text, out var angle) => [.. frequencies.Select(_ => angle)],
            not "NONE" and var named when Find([named ?? "", named + ".EXP", .. usual]) is { } angles =>
                angles.Values(frequencies.Length, empty),
            _ => [.. frequencies.Select(_ => SensorAzimuth)],
        };

        var hasImpedances = Find("ZXXR", "ZXYR", "ZYXR", "ZYYR") is not null;
        foreach (var component in Enum.GetValues<MtComponent>())
        {
            var isTipper = component >= MtComponent.Tzx;
            var name = component.ToString().ToUpperInvariant().Replace("TZ", "T");
            if (Find(name + "R", name + "R.EXP") is { } real)
            {
                var imaginary = Find(name + "I", name + "I.EXP")
                    ?? throw real.Place.Error($"{real.Name} has no {name}I. Is the file cut short?");
                var (re, im, variances) =
                    (Column(real.Name), Column(imaginary.Name), Column(name + ".VAR", name + "VAR.EXP", name + "VAR"));
                var (azimuths, unit) = isTipper
                    ? (Azimuths(real, "TROT", "TROT.EXP", "ZROT"), 1)
                    : (Azimuths(real, "ZROT"), MtReading.FieldUnit);
                foreach (var (i, frequency) in frequencies.Index())
                {
                    yield return new("", default, frequency, component, unit * new Complex(re[i], im[i]),
                        unit * Math.Sqrt(variances[i]))
                    { Azimuth = azimuths[i] };
                }
            }
            else if (!isTipper && !hasImpedances && Find("RHO" + name[1..]) is { } rho)
            {
                var phase = Find("PHS" + name[1..]) ?? throw rho.Place.Error($"{rho.Name} has no PHS{name[1..]}. Is the file cut short?");
                var (resistivities, phases, azimuths) =
                    (Column(rho.Name), Array.ConvertAll(Column(phase.Name), double.DegreesToRadians), Azimuths(rho, "RHOROT", "ZROT"));
                var (resistivityErrors, phaseErrors) = (Column(rho.Name + ".ERR"), Column(phase.Name + ".ERR"));

                // Many programs fold the phase of zyx into the first quadrant.
                var sign = component == MtComponent.Zyx && phases.Where(double.IsFinite).Sum(Math.Cos) > 0 ? -1 : 1;
                foreach (var (i, frequency) in frequencies.Index())
                {
                    var size = Math.Sqrt(2 * Math.PI * frequency * EdgeCoefficients.Mu0 * resistivities[i]);
                    var error = double.MaxNumber(resistivityErrors[i] / (2 * resistivities[i]), double.DegreesToRadians(phaseErrors[i]));
                    yield return new("", default, frequency, component, sign * Complex.FromPolarCoordinates(size, phases[i]),
                        size * error)
                    { Azimuth = azimuths[i] };
                }
            }
        }
    }
}
