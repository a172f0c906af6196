using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class FdemFormat() : ControlledSourceFormat<FdemComponent>("frequency", "frequencies", "[1, 10]")
{
    public override string Convention =>
        "E in V/m and H in A/m for the source's current or moment; ppm is 1e6 (H - H0)/H0 with H0 in free space; phase in degrees";

    public override string[] ValueColumns => ["real", "imag"];

    public override string[] DerivedColumns => ["amplitude", "phase"];

    public override string[] KeyFields(Survey survey, int row)
    {
        var (source, frequency, at, component) = ((FdemSurvey)survey).Data[row];
        return KeyFields(((FdemSurvey)survey).Sources[source], frequency, at, component);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) =>
        [double.Hypot(values[0], values[1]), double.RadiansToDegrees(Math.Atan2(values[1], values[0]))];

    protected override Survey Create(
        JobNode survey, ImmutableArray<Source> sources,
            IEnumerable<(TableRow Row, int Source, Vector3D At, FdemComponent Component)> rows) =>
        new FdemSurvey(sources, [.. rows.Select(one => new FdemDatum(one.Source, Frequency(one.Row), one.At, one.Component))]);

    private static double Frequency(TableRow row) => row.Number("frequency") is >= 0 and var value
        ? value
        : throw row.Place.Error($"frequency is {row["frequency"]}. Give a value above zero, or zero for the static field.");
}
