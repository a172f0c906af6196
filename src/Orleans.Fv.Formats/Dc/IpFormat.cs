using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Apparent chargeabilities. Their files are those of dc, and so are their keys.</summary>
internal class IpFormat : DcFormat
{
    /// <summary>It repeats the value, and so tells these rows from those of dc in the results of a job that has both.</summary>
    public const string ApparentChargeability = "apparent_chargeability";

    public override string[] Keys => [.. PlacingKeys, IpUnits.Key, IpWindows.Key];

    public override string Convention => "apparent chargeability in mV/V: 1000 (1 - V at the first instant / V at rest)";

    public override string Unit => IpUnits.MillivoltsPerVolt;

    public override bool IsPolarised => true;

    public override string[] DerivedColumns => [ApparentChargeability];

    public override string[] TerrainColumns => [];

    public override string[] WithheldColumns => [IpValues.Resistance, .. base.DerivedColumns, .. base.TerrainColumns];

    public override string MissingValues =>
        "the survey has no IP values, which an inversion needs. Give it a file that has them, or a table with 'value' in mV/V.";

    public override string MissingError(TableRow row) =>
        "the IP value has no standard deviation. Give the survey 'errors: {relative: 0.05, floor: 1}', whose floor is in mV/V.";

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        (var read, table) = base.Read(survey, table, files);
        return ((DcSurvey)read with { IsPolarised = true }, table);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) => [values[0]];

    public override double[] DeriveOverTerrain(Prediction prediction, int row) => [];

    /// <summary>The values of a table without a column 'ip' are IP values. Those of other programs' files are resistances.</summary>
    protected override Table Complete(Table table, DataInput input)
    {
        table = OwnRows(table);
        var isTable = TableMapping.GivesMeaning(input.Survey) || DataFormats.Of(input.File) is not { } format || format == DcFiles.Numbered;
        var isOwn = isTable && !table.Has(DcRows.Ip) &&
            (table.Has("value") || table.Has(ApparentChargeability) || DcCompletion.StandIns(table) is []);
        var readings = !isOwn ? table
            : table.Renamed((table.Has("value") ? "value" : ApparentChargeability, DcRows.Ip), (StdColumn, DcRows.IpStd))
                .Renamed((IpValues.Resistance, "value"));
        return new IpValues(input.Survey, input.Inputs).Of(DcCompletion.Complete(readings, input), isOwn ? IpUnits.MillivoltsPerVolt : "");
    }

    protected override string[] NumericColumns(Table table) =>
        [.. base.NumericColumns(table), DcRows.Ip, DcRows.IpStd, ApparentChargeability];

    protected override string[] UnconvertedColumns(Table table) =>
        [.. base.UnconvertedColumns(table), .. table.Has(DcRows.Ip) ? [] : new[] { "value", StdColumn, ApparentChargeability }];
}
