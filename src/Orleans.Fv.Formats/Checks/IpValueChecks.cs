using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Judges apparent chargeabilities and phases by their sizes and signs. A few negative ones are normal.</summary>
internal sealed class IpValueChecks(Findings data)
{
    // In mV/V or mrad. Even barren ground gives about 1, and fractions in V/V and radians stay below it.
    private const double LeastOfGround = 1;

    // Of the logarithm of the values against that of a uniform ground's resistance, for which potentials have 1.
    private const double SlopeOfPotentials = 0.6;

    private readonly int[] sound = [.. data.Sound];
    private readonly bool arePhases = data.Input.Format is PhaseFormat;

    public void Run()
    {
        if (sound.Length == 0)
        {
            return;
        }

        OfSigns();
        OfSizes();
    }

    private double Size(int row) => data.Values[row].Magnitude;

    private void OfSigns()
    {
        int[] negative = [.. sound.Where(row => data.Values[row].Real < 0)];
        var remedy = arePhases
            ? "A phase is the lag of the voltage, which is positive over chargeable ground. If the file has the other sign, " +
                "add 'edit: [conjugate: all]'."
            : "Chargeable ground gives positive ones, and no model fits these. If the file has the other sign, add 'edit: [flip: all]'.";
        data.Count(2 * negative.Length > sound.Length ? negative : [], sound.Length, $"have a negative {Noun}", remedy);
    }

    private string Noun => arePhases ? "phase" : "chargeability";

    private void OfSizes()
    {
        var (unit, largest) = (((DcFormat)data.Input.Format).Unit, sound.Max(Size));
        if (DcRows.SlopeAgainstGeometry(data.Input.Table) > SlopeOfPotentials)
        {
            var remedy = arePhases ? "Check which column is read as the phase."
                : $"Resistances go into a dc survey, and secondary potentials need '{IpUnits.Key}: V/A'.";
            data.Warn($"its values of {Noun} fall with distance as potentials do, and were read as {unit}. {remedy}");
        }
        else if (largest < LeastOfGround)
        {
            var likely = arePhases ? IpUnits.Radians : IpUnits.VoltsPerVolt;
            var remedy = $"If they are in {likely}, give the survey '{IpUnits.Key}: {likely}'.";
            data.Warn($"its largest {Noun} is {largest:G3} {unit}, which is less than nearly any ground gives. {remedy}");
        }

        var (most, column) = arePhases ? (1571, PhaseFormat.Phase) : (1000, "value");
        data.Count(
            [.. sound.Where(row => Size(row) >= most)], sound.Length,
            Invariant($"have a {Noun} of {most} {unit} or more in size, which no ground has"),
            Invariant($"Check their unit, or drop them with 'edit: [drop: {{{column}: [{{to: -{most}}}, {{from: {most}}}]}}]'."));
    }
}
