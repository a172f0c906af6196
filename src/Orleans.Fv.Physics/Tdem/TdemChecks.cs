using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>What can be wrong with the waveform and the times of a transient survey.</summary>
internal static class TdemChecks
{
    public static Waveform CheckedWaveform(TdemSurvey survey)
    {
        var waveform = new Waveform(survey.Waveform);
        foreach (var (i, point) in survey.Waveform.Index().Where(one =>
            !double.IsFinite(one.Item.Time + one.Item.Current) || one.Item.Time < survey.Waveform[Math.Max(0, one.Index - 1)].Time))
        {
            throw new InputException(Invariant($"survey.waveform: point {i + 1}, at {point.Time} s, is not finite or comes before the one ahead of it. Give ascending times."));
        }

        if (!double.IsFinite(waveform.Start))
        {
            throw new InputException(
                "survey.waveform: the current never changes, so there is no transient. Give it a ramp or a step, or use the dc method.");
        }

        foreach (var (row, datum) in survey.Data.Index())
        {
            if (!(datum.Time > waveform.Start && datum.Duration >= 0 && double.IsFinite(datum.Time + datum.Duration) &&
                Enum.IsDefined(datum.Component)))
            {
                throw new InputException(Invariant(
                    $"{survey.Locate(row)}: the time is {datum.Time} s, but the current first changes at {waveform.Start} s. Give a later, finite time, and a gate that closes after it opens."));
            }
        }

        return waveform;
    }
}
