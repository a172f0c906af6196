using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Judges transients by the sign that a decay has at its loop, by their times, and by the source's own field.</summary>
internal sealed class TdemValueChecks(Findings data, TdemSurvey survey, EarthModel earth)
{
    // A value of the wrong sign is noise within so many standard deviations of zero.
    private const double Significance = 3;

    // A gate at a change of sign outweighs the others if its error is below this part of those on both sides.
    private const double LeastShareOfError = 0.3;

    // In seconds. The decay of a loop on any ground has died by then.
    private const double LatestTime = 5;

    private readonly double switchOff = survey.Waveform.IsEmpty ? 0
        : survey.Waveform[^1].Current == 0 ? survey.Waveform.Reverse().TakeWhile(point => point.Current == 0).Last().Time
        : double.PositiveInfinity;

    private readonly int lastCurrent =
        survey.Waveform.Select(point => Math.Sign(point.Current)).LastOrDefault(sign => sign != 0, defaultValue: 1);

    public void Run()
    {
        OfSigns();
        OfErrorsAtReversals();
        int[] ofLoops = [.. data.Sound.Where(row => SourceOf(row).IsInductive())];
        data.Count(
            [.. ofLoops.Where(row => survey.Data[row].Time - switchOff > LatestTime)], ofLoops.Length,
            "are later than 5 s, when the decay of a loop has long died", "Give times in seconds, and not in ms or µs.");

        var peak = survey.Waveform.Select(point => Math.Abs(point.Current)).DefaultIfEmpty(1).Max();
        double Factor(int row) => Component.Of(survey.Data[row].Component).Quantity != Physics.Quantity.FluxDensityRate ? peak
            : survey.Data[row].Time > switchOff ? peak / (survey.Data[row].Time - switchOff)
            : double.PositiveInfinity;
        SourceField.Check(data, row => (SourceOf(row), survey.Data[row].At, Factor(row)));
    }

    /// <summary>The area in plan of a closed path, positive if it runs anticlockwise; zero for an open one.</summary>
    private static double Area(IReadOnlyList<Vector3D> path) =>
        path[0] == path[^1] ? path.Zip(path.Skip(1), (from, to) => (from - path[0]).Cross(to - path[0]).Z).Sum() / 2 : 0;

    private Source SourceOf(int row) => survey.Sources[survey.Data[row].Source];

    private void OfSigns()
    {
        var height = new Lazy<double>(() => HeightChecks.Height(survey, earth, survey.Describe(survey.RowCount / 2).From));
        var signs = data.Sound.Select(row => (Row: row, Sign: ExpectedSign(row, height))).Where(one => one.Sign != 0);
        foreach (var same in signs.GroupBy(one => data.Rows[one.Row]["component"]))
        {
            int[] wrong = [.. same.Where(one => one.Sign * data.Values[one.Row].Real < 0).Select(one => one.Row)];

            // Chargeable ground may reverse most gates, but not the first ones.
            int[] early = [.. same.Select(one => one.Row).OrderBy(row => survey.Data[row].Time).Take((same.Count() + 9) / 10)];
            if (Findings.Prevails(wrong.Length, same.Count()) && early.Intersect(wrong).Count() * 2 > early.Length)
            {
                data.Count(
                    wrong, same.Count(), $"of {same.Key} have the wrong sign for a decay at its loop",
                    "With z up and a current that ran anticlockwise, dbzdt is negative, " +
                    "and bz and an anticlockwise voltage are positive. " +
                    $"Flip them with 'edit: [flip: {{component: {same.Key}}}]', or reverse the source.");
            }
            else if (!earth.IsChargeable())
            {
                data.Count(
                    [.. wrong.Where(row => data.Values[row].Magnitude > Significance * data.Deviation(row))], same.Count(),
                    $"of {same.Key} are of the opposite sign to a decay at its loop, by more than their errors",
                    "Polarisable ground and metal do that, and no resistivity fits it. To fit late ones, give the model a chargeability " +
                    "and a time-constant, and set inversion.chargeability to true. Or drop those gates with 'edit'.");
            }
        }
    }

    /// <summary>An error that is a part of its value vanishes where the transient passes through zero.</summary>
    private void OfErrorsAtReversals()
    {
        bool Outweighs((int Before, int Row, int After) gates) => data.Values[gates.Before].Real * data.Values[gates.After].Real < 0 &&
            data.Deviation(gates.Row) < LeastShareOfError * Math.Min(data.Deviation(gates.Before), data.Deviation(gates.After));
        var curves = data.Sound.GroupBy(row => survey.Data[row].Measurement)
            .Select(curve => curve.OrderBy(row => survey.Data[row].Time).ToArray());
        data.Count(
            [.. curves.SelectMany(curve => curve.Zip(curve.Skip(1), curve.Skip(2))).Where(Outweighs).Select(gates => gates.Second)],
            survey.RowCount, "lie at a change of sign and have far smaller errors than the gates beside them",
            "They would outweigh those. Set errors.floor to the noise of the instrument, or raise their std.");
    }

    /// <summary>The sign of a vertical field within the ring of currents that a level loop leaves in the ground; else 0.</summary>
    private int ExpectedSign(int row, Lazy<double> height)
    {
        var datum = survey.Data[row];
        var (moment, radius) = SourceOf(row) switch
        {
            Wire loop when Area(loop.Path) is var area => (area * loop.Current, Math.Sqrt(Math.Abs(area)) / 2),
            MagneticDipole { Direction: { X: 0, Y: 0 } } dipole => (dipole.Moment * dipole.Direction.Z, 0),
            _ => (0.0, 0.0),
        };
        var sense = datum.Component switch
        {
            TdemComponent.Hz or TdemComponent.Bz => 1,
            TdemComponent.Dbzdt => -1,
            TdemComponent.Voltage => Math.Sign(Area(survey.Wires[datum.Wire].Path)),
            _ => 0,
        };
        return moment * sense != 0 && datum.Time > switchOff && height.Value >= 0 &&
            survey.Describe(row).Offset <= Math.Max(radius, height.Value)
            ? sense * Math.Sign(moment) * lastCurrent
            : 0;
    }
}
