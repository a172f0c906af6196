using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class FdemFormat() : ControlledSourceFormat<FdemComponent>("frequency", "frequencies", "[1, 10]")
{
    public override string Convention =>
        "E in V/m, H in A/m, B in T and voltage in V along the wire's path, for the source's current or moment; " +
        "ppm is 1e6 (H - H0)/H0 with H0 in free space, and of the coplanar field for perpendicular coils; " +
        "azimuth is clockwise from north and dip is downward; angles and phase in degrees";

    public override string[] ValueColumns => ["real", "imag"];

    public override string[] DerivedColumns => ["amplitude", "phase"];

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) =>
        [double.Hypot(values[0], values[1]), double.RadiansToDegrees(Math.Atan2(values[1], values[0]))];

    protected override double ReadChannel(JobNode item) => item.Number() == 0 ? 0 : item.Positive();

    protected override Survey Create(JobNode survey, ImmutableArray<Source> sources, IEnumerable<Row> rows, WireList wires) =>
        new FdemSurvey(sources, [.. rows.Select(Datum)]) { Wires = wires.All };

    private static FdemDatum Datum(Row row) =>
        new(row.Source, Frequency(row.Given), row.At, row.Component) { Azimuth = row.Azimuth, Dip = row.Dip, Wire = row.Wire };

    private static double Frequency(TableRow row) => row.Number("frequency") is >= 0 and var value
        ? value
        : throw row.Place.Error($"frequency is {row["frequency"]}. Give a value above zero, or zero for the static field.");
}
