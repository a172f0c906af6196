using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal class DcFormat : SurveyFormat
{
    // A sum of potentials that is this small beside its first term is round-off, and its factor infinite.
    private const double Cancelled = 1e-10;

    public override string[] Schemes => ["nodal", "cell-centred"];

    public override string[] Keys => [.. PlacingKeys, .. ComplexRows.Keys];

    /// <summary>That of its values.</summary>
    public virtual string Unit => "V/A";

    /// <summary>Whether its values are induced polarisation, whose sign does not change with the order of the electrodes.</summary>
    public virtual bool IsPolarised => false;

    public override string Convention =>
        "(V at M - V at N) per ampere into A and out of B, in V/A; an empty B or N is remote; apparent resistivity in ohm m";

    public override string[] LayoutKeys => ["array", "levels"];

    public override string[] KeyColumns => DcRows.KeyColumns;

    public override string[] ValueColumns => ["value"];

    public override string[] DerivedColumns => ["apparent_resistivity"];

    public override string[] ElevationColumns => ["a_elevation_used", "b_elevation_used", "m_elevation_used", "n_elevation_used"];

    public override string[] TerrainColumns => ["terrain_factor", "terrain_apparent_resistivity"];

    public override string[] WithheldColumns => [IpWindows.Duration];

    protected static string[] PlacingKeys => ["elevation", "electrodes", DcCompletion.UpKey];

    /// <summary>BERT files name a, b, m and n too, so those make a header ours only beside one of our names for a measurement.</summary>
    public override string[] RequiredColumns(string[] header)
    {
        bool Has(string column) => header.Contains(column, StringComparer.OrdinalIgnoreCase);
        var isMeasured = Has("value") || Has(DcCompletion.ApparentResistivity) || Has(DcCompletion.Voltage);
        return Has("a") && isMeasured && !Has("r") && !KeyColumns.Any(Has) ? DcRows.NumberColumns : KeyColumns;
    }

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        if (table is null)
        {
            table = survey[DcCompletion.UpKey] is { } needless
                ? throw needless.Error("turns the positions of a data file, but the survey has none. Remove it.")
                : new(survey.Place, KeyColumns);
            foreach (var (line, datum) in ElectrodeArrays.LayOut(survey, files))
            {
                table.Add(line, KeyFields(datum));
            }
        }

        var read = new DcSurvey([.. table.Rows.Select(DcRows.Datum)]) { IsRelativeToGround = table.IsOnSurface };
        return (WithElevation(read, survey), table);
    }

    /// <summary>The resistivity of the uniform half-space that gives the same value.</summary>
    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth)
    {
        var (uniform, firstTerm) = OverHalfSpace(survey, row, earth);
        return [values[0] / UnlessCancelled(uniform, firstTerm)];
    }

    public override double[] DeriveOverTerrain(Prediction prediction, int row)
    {
        var (overHalfSpace, firstTerm) = OverHalfSpace(prediction.Survey, row, prediction.Earth);
        var uniform = UnlessCancelled(prediction.IsOnLevelGround ? overHalfSpace : 1 / prediction.TerrainFactor(row), firstTerm);
        return [1 / uniform, prediction.Datum(row)[0] / uniform];
    }

    public static string[] KeyFields(DcDatum datum) => [.. Fields(datum.A), .. Fields(datum.B), .. Fields(datum.M), .. Fields(datum.N)];

    protected override Table Complete(Table table, DataInput input) => DcCompletion.Complete(
        !table.Has("value") && table.Has(ComplexRows.Amplitude) && ComplexRows.AreIn(table, input.Survey)
            ? table.Renamed((ComplexRows.Amplitude, "value"))
            : OwnRows(table),
        input);

    protected override string[] UnconvertedColumns(Table table) => IpUnits.Columns;

    /// <summary>The results of a job with a dc and an ip survey have the rows of both, and each method takes its own.</summary>
    protected Table OwnRows(Table table)
    {
        static bool IsOfIp(TableRow row) => row[IpFormat.ApparentChargeability].Length > 0;
        if (!table.Has("value") || !table.Holds(IpFormat.ApparentChargeability) || !table.Holds(DcCompletion.ApparentResistivity) ||
            table.Rows.Exists(row => IsOfIp(row) && row[DcCompletion.ApparentResistivity].Length > 0))
        {
            return table;
        }

        table.Rows.RemoveAll(row => IsOfIp(row) != IsPolarised);
        return IsPolarised ? table.Without(DcRows.Ip, DcRows.IpStd, DcRows.IpUnit) : table.Without(IpFormat.ApparentChargeability);
    }

    protected override string[] NumericColumns(Table table) =>
    [
        .. base.NumericColumns(table), .. DcCompletion.StandIns(table),
        .. table.Has(ComplexRows.Frequency) && !table.Has("value") ? [ComplexRows.Amplitude] : Array.Empty<string>(),
    ];

    private static double UnlessCancelled(double sum, double firstTerm) => Math.Abs(sum) > Cancelled * firstTerm ? sum : double.NaN;

    /// <summary>A row's value over 1 Ωm, and the potential of A at M. A layered model's surface mirrors buried electrodes.</summary>
    private static (double Value, double FirstTerm) OverHalfSpace(Survey survey, int row, EarthModel earth)
    {
        double Potential(Vector3D? source, Vector3D? receiver)
        {
            if (source is not { } s || receiver is not { } r)
            {
                return 0;
            }

            var image = survey.IsRelativeToSeafloor ? s with { Z = (2 * earth.GroundAt(s.X, s.Y)) - s.Z }
                : earth.Layers.IsEmpty || earth.Topography is not null ? s
                : s with { Z = (survey.IsRelativeToGround ? 0 : 2 * earth.Layers[0].Top) - s.Z };
            return ((1 / (r - s).Length()) + (1 / (r - image).Length())) / (4 * Math.PI);
        }

        var (a, b, m, n) = ((DcSurvey)survey).Data[row].Moved(at => survey.IsRelativeToSeafloor ? earth.Absolute(survey, at) : at);
        return (Potential(a, m) - Potential(a, n) - Potential(b, m) + Potential(b, n), Potential(a, m));
    }
}
