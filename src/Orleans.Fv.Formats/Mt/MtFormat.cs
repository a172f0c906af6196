using System.Numerics;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

internal sealed class MtFormat : SurveyFormat
{
    private const string AzimuthColumn = "azimuth";
    private static readonly string[] PlaceColumns = ["latitude", "longitude"];
    private static readonly MtComponent[] Tippers = [MtComponent.Tzx, MtComponent.Tzy];
    private static readonly Dictionary<string, MtComponent> Components = Spelling.Members<MtComponent>();

    public override string[] Schemes => ["yee", "potentials"];

    public override string Convention =>
        "E = Z H in ohms and Hz = tzx Hx + tzy Hy, with x north, y east and z down, and a tipper's Hx and Hy at the base station " +
        "if there is one; apparent resistivity in ohm m; phase in degrees";

    public override string[] Keys => ["select", "floors", "elevation", "origin", "base"];

    public override string[] LayoutKeys => ["stations", "frequencies", "components"];

    public override string[] KeyColumns => ["station", "east", "north", "elevation", "frequency", "component"];

    public override string[] TextColumns { get; } = ["station", "component"];

    public override string[] ValueColumns => ["real", "imag"];

    public override string[] DerivedColumns => ["apparent_resistivity", "phase"];

    public override string[] ElevationColumns => ["elevation_used"];

    /// <summary>A survey's predicted values, with the errors that its table has, and its stations where they were modelled.</summary>
    public static IEnumerable<MtReading> Predicted(Prediction prediction) =>
        Readings(prediction.Input.Table, PlaceColumns).Select((reading, row) => reading with
        {
            At = !prediction.Survey.IsRelativeToGround && prediction.ElevationsUsed(row) is [var used] && double.IsFinite(used)
                ? reading.At with { Z = used }
                : reading.At,
            Value = new(prediction.Values.Span[2 * row], prediction.Values.Span[(2 * row) + 1]),
            BaseStation = reading.IsTipper ? ((MtSurvey)prediction.Survey).BaseStation : null,
            IsRelativeToGround = prediction.Survey.IsRelativeToGround,
        });

    /// <summary>A table's own values, with zero where it has none.</summary>
    public static IEnumerable<MtReading> Measured(Table table) =>
        Readings(table, PlaceColumns).Select(reading => Complex.IsFinite(reading.Value) ? reading : reading with { Value = 0 });

    public override Table ReadData(JobNode survey, JobNode data, InputFiles files)
    {
        var (sources, extraColumns, projection) = (files.OpenAll(data, ".edi"), PlaceColumns, default(Projection));
        var (header, readings) = (new Place(
            sources is [var only] ? only.Name : string.Join(", ", data.Items().Select(item => item.Text)), 1), new List<MtReading>());
        if (sources.Count > 1 || sources[0].Extension == ".edi")
        {
            var origin = survey["origin"]?.Items(2, "two numbers: [latitude, longitude]");
            (readings, projection) =
                EdiFolder.Read(sources, origin is null ? null : new(origin[0].Number(), origin[1].Number()), files.Rotation);
        }
        else if (survey["origin"] is { } stray)
        {
            throw stray.Error("places EDI files, but these data are in metres already. Remove it.");
        }
        else if (ModemData.Recognises(sources[0]))
        {
            readings = ModemData.Read(sources[0]);
            ModemData.WarnOfCautions(sources[0], hasBase: survey["base"] is not null, hasElevation: survey["elevation"] is not null);
        }
        else
        {
            var given = ReadTable(sources[0]);
            if ((survey["select"] ?? survey["floors"]) is null)
            {
                return given;
            }

            extraColumns = [.. given.Columns.Except(
                [.. KeyColumns, .. ValueColumns, StdColumn, AzimuthColumn, .. DerivedColumns], StringComparer.OrdinalIgnoreCase)];
            (header, readings) = (given.Header,
                [.. Readings(given, extraColumns).Select(reading => reading with { Azimuth = reading.Azimuth + files.Rotation })]);
        }

        // The floors come before the choice of components, since they need both zxy and zyx.
        readings = MtReading.ToNorth(
            readings.ConvertAll(reading => reading with { Azimuth = Math.IEEERemainder(reading.Azimuth - files.Rotation, 360) }));
        readings = survey["floors"] is { } floors ? MtSelection.Floor(readings, floors) : readings;
        readings = survey["select"] is { } select ? MtSelection.Select(readings, select, files.Warnings) : readings;
        return readings.Count > 0
            ? ToTable(header, readings, extraColumns, projection)
            : throw sources[0].Error("it holds no data. Check that it is complete.");
    }

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        table ??= LayOut(survey);
        var stations = new OrderedDictionary<MtStation, int>();
        MtDatum[] data = [.. table.Rows.Select(row =>
        {
            var station = new MtStation(row["station"], row.Point("east", "north", "elevation"));
            stations.TryAdd(station, stations.Count);
            return new MtDatum(
                stations[station], row.Positive("frequency"), row.Choice("component", Components), Optional(row, AzimuthColumn, 0));
        })];
        if (survey["base"] is { } idle && !Array.Exists(data, datum => Tippers.Contains(datum.Component)))
        {
            files.Warnings.Add(
                $"{Path.GetFileName(idle.Place.File)} line {idle.Place.Line}: a base station serves only tippers, " +
                "and this survey has none. Add tzx and tzy, or remove 'base'.");
        }

        // Like the stations of a table, the base is given in the model's frame, so a turned grid does not move it.
        var elevation = survey["elevation"]?.Choice("given", "surface", "seafloor", "relative");
        var read = new MtSurvey([.. stations.Keys], [.. data])
        {
            IsOnSurface = elevation is "surface" or "seafloor",
            IsRelativeToSeafloor = elevation == "seafloor",
            IsRelativeToGround = elevation == "relative",
            BaseStation = survey["base"]?.Point(),
        };
        return (read, table);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth)
    {
        var (datum, value) = (((MtSurvey)survey).Data[row], new Complex(values[0], values[1]));
        var resistivity = value.Magnitude * value.Magnitude / (2 * Math.PI * datum.Frequency * EdgeCoefficients.Mu0);
        return [datum.Component >= MtComponent.Tzx ? double.NaN : resistivity, double.RadiansToDegrees(value.Phase)];
    }

    public override string? MissingError(TableRow row) =>
        $"station {row["station"]} has no error for {row["component"]} at {row["frequency"]} Hz. Add 'floors: {{impedance: 0.05, tipper: 0.03}}' to the survey.";

    private static double Optional(TableRow row, string column, double otherwise) =>
        row[column].Length > 0 ? row.Number(column) : otherwise;

    private static IEnumerable<MtReading> Readings(Table table, string[] extraColumns) => table.Rows.Select(row => new MtReading(
        row["station"],
        row.Point("east", "north", "elevation"),
        row.Positive("frequency"),
        row.Choice("component", Components),
        new(Optional(row, "real", double.NaN), Optional(row, "imag", double.NaN)),
        Optional(row, StdColumn, double.NaN))
    {
        Azimuth = Optional(row, AzimuthColumn, 0),
        Line = row.Line,
        Extra = Array.ConvertAll(extraColumns, column => row[column]),
    });

    private Table ToTable(Place header, List<MtReading> readings, string[] extraColumns, Projection? projection)
    {
        string[] azimuth = readings.Exists(reading => reading.Azimuth != 0) ? [AzimuthColumn] : [];
        var table = new Table(header, [.. KeyColumns, .. ValueColumns, StdColumn, .. azimuth, .. extraColumns]) { Projection = projection };
        readings.ForEach(reading => table.Add(
            reading.Line,
            [
                reading.Station, .. Fields(reading.At), Numbers.Format(reading.Frequency), Spelling.Of(reading.Component),
                Numbers.Format(reading.Value.Real), Numbers.Format(reading.Value.Imaginary), Numbers.Format(reading.Std),
                .. azimuth.Select(_ => Numbers.Format(reading.Azimuth)), .. reading.Extra,
            ]));
        return table;
    }

    private Table LayOut(JobNode survey)
    {
        if ((survey["select"] ?? survey["floors"] ?? survey["origin"]) is { } stray)
        {
            throw stray.Error("applies to measured data, but this survey has none. Remove it.");
        }

        var list = survey.Required("stations", "[[0, 0, 0]]");
        var stations = Layout.Lines(list).SelectMany(line => line).ToArray();
        var frequencies = Layout.Logarithmic(survey.Required("frequencies", "[1, 10]"));
        var components = survey["components"]?.SomeItems().Select(item => item.Choice(Components)).ToArray()
            ?? (survey["base"] is null ? Enum.GetValues<MtComponent>() : Tippers);
        Layout.CheckSize(list, (double)stations.Length * frequencies.Length * components.Length);
        return ToTable(
            list.Place,
            [
                .. from station in stations.Index()
                   from frequency in frequencies
                   from component in components
                   select new MtReading($"s{station.Index + 1}", station.Item.At, frequency, component, Complex.NaN, double.NaN) { Line =
                       station.Item.Line },
            ],
            [],
            null);
    }
}
