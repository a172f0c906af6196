using System.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class MtFormat : SurveyFormat
{
    private static readonly MtKind[] Tippers = [new(MtComponent.Tzx), new(MtComponent.Tzy)];

    public override string[] Schemes => ["yee", "potentials"];

    public override string Convention =>
        "E = Z H in ohms and Hz = tzx Hx + tzy Hy, with x north, y east and z down, and a tipper's Hx and Hy at the base station " +
        "if there is one; apparent resistivity in ohm m; phase in degrees";

    public override string[] Keys => ["select", "floors", "elevation", "origin", "base", MtDerivation.Key];

    public override string[] LayoutKeys => ["stations", "frequencies", "components"];

    public override string[] KeyColumns => ["station", "east", "north", "elevation", "frequency", "component"];

    public override string[] TextColumns { get; } = ["station", "component"];

    public override string[] ValueColumns => ["real", "imag"];

    public override string[] DerivedColumns => ["apparent_resistivity", "phase"];

    public override string[] ElevationColumns => ["elevation_used"];

    /// <summary>A survey's predicted values, with the errors that its table has, and its stations where they were modelled.</summary>
    public static IEnumerable<MtReading> Predicted(Prediction prediction) =>
        MtTable.Readings(prediction.Input.Table, MtTable.PlaceColumns).Select((reading, row) => reading with
        {
            At = !prediction.Survey.IsRelativeToGround && prediction.ElevationsUsed(row) is [var used] && double.IsFinite(used)
                ? reading.At with { Z = used }
                : reading.At,
            Value = new(prediction.Values.Span[2 * row], prediction.Values.Span[(2 * row) + 1]),
            BaseStation = reading.IsTipper ? ((MtSurvey)prediction.Survey).BaseStation : null,
            IsRelativeToGround = prediction.Survey.IsRelativeToGround,
        });

    public override Table ReadData(JobNode survey, JobNode data, InputFiles files)
    {
        if (survey["origin"] is { } origin)
        {
            MtPlaces.SetOrigin(origin, files);
        }

        return base.ReadData(survey, data, files);
    }

    public override string[] RequiredColumns(string[] header)
    {
        bool Has(string column) => header.Contains(column, StringComparer.OrdinalIgnoreCase);
        string[] place = !Has("east") && !Has("north") && MtTable.PlaceColumns.All(Has) ? MtTable.PlaceColumns : ["east", "north"];
        return ["station", .. place, "elevation", !Has("frequency") && Has(MtColumns.Period) ? MtColumns.Period : "frequency", "component"];
    }

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        table ??= LayOut(survey);
        ModemData.WarnOfCodes(table, files.Warnings);
        var stations = new OrderedDictionary<MtStation, int>();
        MtDatum[] data = [.. table.Rows.Select(row =>
        {
            var station = new MtStation(row["station"], row.Point("east", "north", "elevation"));
            stations.TryAdd(station, stations.Count);
            var (frequency, kind) = (row.Positive("frequency"), MtTable.KindOf(row));
            return new MtDatum(stations[station], frequency, kind.Component, MtTable.Optional(row, MtTable.AzimuthColumn, 0))
            {
                Quantity = kind.Quantity,
            };
        })];
        if (survey["base"] is { } idle && !Array.Exists(data, datum => datum.Kind.IsTipper))
        {
            files.Warnings.Add(
                $"{Path.GetFileName(idle.Place.File)} line {idle.Place.Line}: a base station serves only tippers, " +
                "and this survey has none. Add tzx and tzy, or remove 'base'.");
        }

        // Like the stations of a table, the base is given in the model's frame, so a turned grid does not move it.
        var elevation = survey["elevation"]?.Choice("given", "surface", "seafloor", "relative") ?? (table.IsOnSurface ? "surface" : null);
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
        var resistivity = datum.Kind.IsTipper ? double.NaN : MtKind.ApparentResistivity(value.Magnitude, datum.Frequency);
        return datum.Quantity switch
        {
            MtQuantity.PhaseTensor => [double.NaN, double.NaN],
            MtQuantity.ApparentResistivity => [value.Real, double.NaN],
            MtQuantity.Phase => [double.NaN, value.Real],
            _ => [resistivity, double.RadiansToDegrees(value.Phase)],
        };
    }

    /// <summary>Edits mend the impedances, so data are derived after them. The floors and the choice of components have waited.</summary>
    public override Table AfterEdits(JobNode survey, Table table)
    {
        if (survey[MtDerivation.Key] is not { } derive || table.Rows.Count == 0)
        {
            return table;
        }

        var extraColumns = MtTable.ExtraColumns(table);
        var readings = MtDerivation.Apply(MtReading.ToNorth([.. MtTable.Readings(table, extraColumns)]), derive, table);
        readings = survey["floors"] is { } floors ? MtSelection.Floor(readings, floors) : readings;
        return MtTable.Of(table, MtSelection.OfComponents(readings, survey["select"]), extraColumns);
    }

    public override string? MissingError(TableRow row) =>
        $"station {row["station"]} has no error for {row["component"]} at {row["frequency"]} Hz. " +
        "Add 'floors: {impedance: 0.05, tipper: 0.03}' to the survey.";

    protected override IReadOnlyList<TextFile> Open(JobNode data, InputFiles files) => StationFiles.Open(data, files);

    protected override Table Complete(Table table, DataInput input)
    {
        table = MtColumns.WithValues(MtColumns.WithFrequencies(table), input.File);
        table = MtPlaces.OnMap(RealRows.Completed(table, input.File), input);
        var isDerived = input.Survey[MtDerivation.Key] is not null;
        var (floors, select) = (isDerived ? null : input.Survey["floors"], input.Survey["select"]);
        if ((floors ?? select) is null)
        {
            return table;
        }

        // The floors come before the choice of components, since they need both zxy and zyx.
        var extraColumns = MtTable.ExtraColumns(table);
        var readings = MtReading.ToNorth([.. MtTable.Readings(table, extraColumns)]);
        readings = floors is null ? readings : MtSelection.Floor(readings, floors);
        readings = isDerived ? readings : MtSelection.OfComponents(readings, select);
        readings = select is null ? readings : MtSelection.Select(readings, select, input.Inputs.Warnings);
        return MtTable.Of(table, readings, extraColumns);
    }

    protected override string[] NumericColumns(Table table) => [.. base.NumericColumns(table), .. MtColumns.Substitutes(table)];

    private static Table LayOut(JobNode survey)
    {
        if ((survey["select"] ?? survey["floors"] ?? survey["origin"] ?? survey[MtDerivation.Key]) is { } stray)
        {
            throw stray.Error("applies to measured data, but this survey has none. Remove it.");
        }

        var list = survey.Required("stations", "[[0, 0, 0]]");
        var stations = Layout.Lines(list).SelectMany(line => line).ToArray();
        var frequencies = Layout.Logarithmic(survey.Required("frequencies", "[1, 10]"));
        var components = survey["components"]?.SomeItems().Select(item => item.Choice(MtTable.Kinds)).ToArray()
            ?? (survey["base"] is null ? [.. MtKind.TransferFunctions] : Tippers);
        Layout.CheckSize(list, (double)stations.Length * frequencies.Length * components.Length);
        return MtTable.Of(
            new(list.Place, []),
            [
                .. from station in stations.Index()
                   from frequency in frequencies
                   from kind in components
                   select new MtReading($"s{station.Index + 1}", station.Item.At, frequency, kind.Component, Complex.NaN, double.NaN)
                   {
                       Quantity = kind.Quantity,
                       Line = station.Item.Line,
                   },
            ],
            []);
    }
}
