using System.Numerics;
using System.Text.RegularExpressions;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>One station in the SEG's EDI format: impedances if it has them, or else resistivities and phases, or else spectra.</summary>
internal sealed partial class EdiFile
{
    private readonly StationFile station;
    private readonly List<EdiBlock> blocks;
    private readonly EdiHeader header;
    private readonly double empty;
    private readonly HashSet<string> namedAngles = [];

    private EdiFile(TextFile file)
    {
        station = new(file);
        blocks = OfFirstStation(EdiBlock.Split(file));
        header = new(blocks, station);
        var head = Find("HEAD") ?? throw file.Error("it has no >HEAD, so it is not an EDI file.");
        empty = head.Number("EMPTY") ?? 1e32;
        station.Name = head["DATAID"] ?? Find("=MTSECT", "=SPECTRASECT")?["SECTID"] ?? "";
    }

    public static bool Recognises(TextFile file) => file.Extension == ".edi" ||
        file.Lines().Take(20).Any(line => line.Text.TrimStart().StartsWith(">HEAD", StringComparison.OrdinalIgnoreCase));

    public static StationFile Read(TextFile file) => new EdiFile(file).Read();

    // Those that are read, and those of the standard and of common programs that only repeat or describe them.
    [GeneratedRegex(
        @"^(HEAD|INFO|END|=DEFINEMEAS|=(MT|EMAP|SPECTRA)SECT|[EH]MEAS|SPECTRA|FREQ|(Z|T|RHO)ROT|Z[XY]{2}([RI]?\.VAR|[RI]|VAR|\.COV)|" +
        @"T[XY]([RI]|\.?VAR)|(F?(RHO|PHS)|FZ|(RES|DEP)1D)[XY]{2}.*|TIP(MAG|PHS).*|[ZT](STRIKE|SKEW|ELLIP).*|IND(MAG|ANG).*|" +
        @"COH|[EH]PREDCOH|SIG(AMP|NOISE)|FIL(WIDTH|ANGLE)|EQUIVLEN)(\.EXP)?$")]
    private static partial Regex KnownBlock();

    private StationFile Read()
    {
        header.ReadPlace();
        MtReading[] readings =
            [.. Find("FREQ") is { } list ? FromColumns(list) : EdiSpectra.Read(blocks, empty, header.SensorAzimuth, station)];
        var (isConjugate, north) = (header.IsConjugate(), header.North(readings));
        station.Add(readings.Select(reading =>
            reading.FromNorthAt(-north) with { Value = isConjugate ? Complex.Conjugate(reading.Value) : reading.Value }));
        NoteUnused();
        return station;
    }

    /// <summary>A second head or section starts another station, whose blocks must not fill gaps in the first.</summary>
    private List<EdiBlock> OfFirstStation(List<EdiBlock> all)
    {
        if (!all.Exists(block => block.Name == "END"))
        {
            station.Notes.Add("it has no >END. Is it cut short?");
        }

        var seen = new HashSet<string>();
        var next = all.FindIndex(block => block.Name is "HEAD" or "=MTSECT" or "=EMAPSECT" or "=SPECTRASECT" && !seen.Add(block.Name));
        if (next < 0)
        {
            return all;
        }

        station.Dropped.Add(
            new(all[next].Place, "only the first station of an EDI file is read", $"all from the second >{all[next].Name} on"));
        return all[..next];
    }

    private void NoteUnused()
    {
        void Note(IEnumerable<string> names, string what)
        {
            if (string.Join(", ", names.Distinct().Take(10).Select(name => Spelling.Quoted(name))) is [_, ..] listed)
            {
                station.Notes.Add($"{what}: {listed}.");
            }
        }

        var names = blocks.ConvertAll(block => block.Name);
        Note(names.Except(namedAngles).Where(name => !KnownBlock().IsMatch(name)), "these blocks are not known, and were passed over");
        Note(
            names.CountBy(name => name).Where(name => name is { Value: > 1, Key: "FREQ" or [('Z' or 'T'), ..] }).Select(name => name.Key),
            "only the first of each of these repeated blocks was read");
        if (Find("TIPMAG") is not null && Find("TXR", "TXR.EXP", "TYR", "TYR.EXP") is null)
        {
            station.Notes.Add("its tipper is given only as TIPMAG, which cannot be used. Export it with TXR, TXI, TYR and TYI.");
        }
    }

    private EdiBlock? Find(params string[] names) =>
        names.Select(name => blocks.Find(block => block.Name == name)).FirstOrDefault(block => block is not null);

    private IEnumerable<MtReading> FromColumns(EdiBlock list)
    {
        var frequencies = list.Values(list.Items.Count(), empty, station);
        var hasImpedances = Find("ZXXR", "ZXYR", "ZYXR", "ZYYR") is not null;
        return Enum.GetValues<MtComponent>().SelectMany(component =>
        {
            var name = component.ToString().ToUpperInvariant().Replace("TZ", "T");
            var complex = Find(name + "R", name + "R.EXP", name + "I", name + "I.EXP");
            var first = complex ?? (name[0] == 'Z' && !hasImpedances ? Find("RHO" + name[1..], "PHS" + name[1..]) : null);
            return first is null ? [] : station.Try("their block cannot be read", first.Place, () =>
            {
                var values =
                    complex is null ? FromResistivities(first, name[1..], frequencies) : FromParts(first, name, frequencies.Length);
                string[] angles = complex is null ? ["RHOROT", "ZROT"] : name[0] == 'T' ? ["TROT", "TROT.EXP", "ZROT"] : ["ZROT"];
                var (azimuths, skew) = AxesOf(first, frequencies.Length, angles);
                return values.Select((value, i) => new MtReading("", default, frequencies[i], component, value.Value, value.Std)
                {
                    Azimuth = azimuths[i],
                    Skew = name[0] == 'T' ? new(skew.Hy, 0, 0) : skew,
                    Line = first.Place.Line,
                });
            });
        });
    }

    private double[] Required(EdiBlock partner, string name, int count) =>
        (Find(name, name + ".EXP") ?? throw partner.Place.Error($"{partner.Name} has no {name}. Is the file cut short?"))
        .Values(count, empty, station);

    private double[] Optional(int count, params string[] names) =>
        Find(names)?.Values(count, empty, station) ?? [.. Enumerable.Repeat(double.NaN, count)];

    private IEnumerable<(Complex Value, double Std)> FromParts(EdiBlock first, string name, int count)
    {
        var (real, imaginary) = (Required(first, name + "R", count), Required(first, name + "I", count));
        var variances = Find(name + ".VAR", name + "VAR.EXP", name + "VAR", name + ".VAR.EXP")?.Values(count, empty, station)
            ?? [.. Optional(count, name + "R.VAR").Zip(Optional(count, name + "I.VAR"), double.MaxNumber)];
        var unit = name[0] == 'T' ? 1 : header.Unit(first);
        return variances.Select((variance, i) => (unit * new Complex(real[i], imaginary[i]), unit * Math.Sqrt(variance)));
    }

    private IEnumerable<(Complex Value, double Std)> FromResistivities(EdiBlock first, string axes, double[] frequencies)
    {
        var count = frequencies.Length;
        var (resistivities, phases) = (Required(first, "RHO" + axes, count), Required(first, "PHS" + axes, count));
        double[] Errors(string name) =>
            Find(name + ".ERR")?.Values(count, empty, station) ?? Array.ConvertAll(Optional(count, name + ".VAR"), Math.Sqrt);
        var (resistivityErrors, phaseErrors) = (Errors("RHO" + axes), Errors("PHS" + axes));
        var fold = axes == "YX" && MtReading.AreFolded(phases) ? 180 : 0;
        return frequencies.Select((frequency, i) =>
            MtReading.Impedance(frequency, (resistivities[i], resistivityErrors[i]), (phases[i] - fold, phaseErrors[i])));
    }

    /// <summary>The azimuth at each frequency: by the block's ROT, or else a usual block of angles, or else the sensors.</summary>
    private (double[] Azimuths, SensorSkew Skew) AxesOf(EdiBlock block, int count, string[] usual)
    {
        double[] All(double angle) => [.. Enumerable.Repeat(angle, count)];
        var named = block["ROT"]?.ToUpperInvariant();
        if (named == "NONE")
        {
            return (All(header.SensorAzimuth), header.Skew);
        }

        if (Numbers.TryParse(named == "NORTH" ? "0" : named ?? "", out var angle))
        {
            return (All(angle), default);
        }

        if (Find([named ?? "", named + ".EXP", .. usual]) is { } list)
        {
            namedAngles.Add(list.Name);
            var angles = list.Values(count, empty, station);
            if (Array.TrueForAll(angles, one => one == 0))
            {
                header.NoteAnglesOfZero();
            }

            return (angles, default);
        }

        if (named is not null)
        {
            station.Notes.Add($"its data name the angles {Spelling.Quoted(named)}, which it does not hold, so the AZM of HX was taken.");
        }

        header.NoteSkew();
        return (All(header.SensorAzimuth), default);
    }
}
