using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Judges frequency-domain data by the signs that coil pairs have over any conductor, and by the source's own field.</summary>
internal sealed class FdemValueChecks(Findings data, FdemSurvey survey, EarthModel earth)
{
    // The cosine above which two directions are one, and below whose complement they are perpendicular.
    private const double Aligned = 0.95;

    // In metres. On the ground, only coils this close are sure to work at a low induction number.
    private const double ShortPair = 5;

    private const double LargestPpm = 3e6;

    public void Run()
    {
        int[] ppm = [.. data.Sound.Where(row => Component.Of(survey.Data[row].Component).Quantity == Physics.Quantity.PartsPerMillion)];
        OfSigns(ppm);
        data.Count(
            [.. ppm.Where(row => data.Values[row].Magnitude > LargestPpm)], ppm.Length, "in ppm are several times the primary field",
            "Check their unit, or drop them with 'edit: [drop: {amplitude: {from: 3e6}}]'.");
        if (ppm.Length > 0 && Array.TrueForAll(ppm, row => data.Values[row].Magnitude < 1))
        {
            data.Warn($"all data in ppm are below 1. If they are parts of the primary field, add 'edit: [{{scale: all, by: 1e6}}]'.");
        }

        SourceField.Check(data, row => (survey.Sources[survey.Data[row].Source], survey.Data[row].At, 1));
    }

    private void OfSigns(int[] ppm)
    {
        foreach (var pair in ppm.GroupBy(row => (survey.Data[row].Frequency, data.Rows[row]["component"], Sign: ExpectedSign(row))))
        {
            var ((frequency, component, sign), rows) = (pair.Key, pair.ToArray());
            if (!Findings.Prevails(rows.Count(row => sign * data.Values[row].Imaginary < 0), rows.Length) || !KeepsItsSign(rows))
            {
                continue;
            }

            var (parts, action) = Findings.Prevails(rows.Count(row => sign * data.Values[row].Real < 0), rows.Length)
                ? ("real and imag are", "flip")
                : ("imag is", "conjugate");
            var (coils, expected, found) = sign > 0 ? ("coplanar", "positive", "negative") : ("coaxial", "negative", "positive");
            var remedy = $"Mend the sign with 'edit: [{action}: {{frequency: {Numbers.Format(frequency)}, component: {component}}}]'.";
            data.Warn($"at {frequency:G6} Hz {parts} {found} in {component}, but {coils} coils give {expected} ppm over ground. {remedy}");
        }
    }

    /// <summary>1 for coplanar coils, -1 for coaxial ones, and 0 for any others.</summary>
    private int ExpectedSign(int row)
    {
        var datum = survey.Data[row];
        if (survey.Sources[datum.Source] is not MagneticDipole source)
        {
            return 0;
        }

        var (axis, offset) = (source.Direction.Normalised(), (datum.At - source.At).Normalised());
        var (along, isLevel) = (Math.Abs(axis.Dot(offset)), Math.Abs(offset.Z) < 1 - Aligned);
        return !isLevel || Math.Abs(axis.Dot(Component.Of(datum.Component).Direction(datum.Azimuth, datum.Dip))) < Aligned ? 0
            : along > Aligned ? -1
            : along < 1 - Aligned ? 1
            : 0;
    }

    /// <summary>The quadrature of coils that are far apart for their height changes sign over a good conductor.</summary>
    private bool KeepsItsSign(int[] rows)
    {
        var datum = survey.Data[rows[rows.Length / 2]];
        var separation = survey.Sources[datum.Source].DistanceTo(datum.At);
        return HeightChecks.Height(survey, earth, datum.At) is >= 0 and var height &&
            (height > separation || (separation <= ShortPair && ExpectedSign(rows[0]) > 0));
    }
}
