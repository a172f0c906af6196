using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class IpFormat : DcFormat
{
    public override string Convention => "apparent chargeability in mV/V: 1000 (1 - V at the first instant / V at rest)";

    public override string[] DerivedColumns => [];

    public override string[] TerrainColumns => [];

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        (var read, table) = base.Read(survey, table, files);
        return ((DcSurvey)read with { IsPolarised = true }, table);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) => [];

    public override double[] DeriveOverTerrain(Prediction prediction, int row) => [];

    protected override Table Complete(Table table, DataInput input) =>
        base.Complete(table, input) is var whole && whole.Has(DcRows.Ip) && !whole.Has("value")
            ? whole.Renamed((DcRows.Ip, "value"), (DcRows.IpStd, StdColumn))
            : whole;
}
