using static System.FormattableString;
using static Orleans.Fv.Physics.SimulationChecks;

namespace Orleans.Fv.Physics;

/// <summary>What can be wrong with the waveform, the filters and the times of a transient survey.</summary>
internal static class TdemChecks
{
    private const int MostFilterOrder = 8;

    // A part of the largest current that is only rounding, and a part that a filter may still carry without a word.
    private const double Rounding = 1e-12;
    private const double NotableLeak = 1e-6;

    public static Waveform CheckedWaveform(TdemSurvey survey)
    {
        foreach (var (i, point) in survey.Waveform.Index())
        {
            Require(
                double.IsFinite(point.Time + point.Current) && point.Time >= survey.Waveform[Math.Max(0, i - 1)].Time,
                $"survey.waveform: point {i + 1}, at {point.Time} s, is not finite or comes before the one ahead of it. Give ascending times.");
        }

        foreach (var (cutoff, order) in survey.Filters)
        {
            Require(
                cutoff is > 0 and < double.PositiveInfinity && order is >= 1 and <= MostFilterOrder,
                $"survey.filters: one has the cutoff {cutoff} Hz and the order {order}. Give a cutoff above zero, and an order from 1 to {MostFilterOrder}.");
        }

        var waveform = new Waveform(survey);
        Require(
            double.IsFinite(waveform.Start),
            $"survey.waveform: the current never changes, so there is no transient. Give it a ramp or a step, or use the dc method.");
        Require(survey.Period is not null || !survey.IsBipolar, $"survey.waveform: it is bipolar, but does not repeat. Give its period.");
        if (survey.Period is { } period)
        {
            var (last, pulses) = (waveform.Changes[^1].To, survey.IsBipolar ? 2 : 1);
            Require(
                double.IsFinite(period) && period > 0 && pulses * (last.Time - waveform.Start) <= period * (1 + Rounding),
                $"survey.waveform: its period is {period} s, but must hold {(pulses == 2 ? "two pulses" : "a pulse")} of {last.Time - waveform.Start:G6} s. Give one pulse, and the whole period.");
            var next = (survey.IsBipolar ? -1 : 1) * waveform.InitialCurrent;
            Require(
                last.Current == next,
                $"survey.waveform: it ends with the current {last.Current}, but the next pulse begins with {next + 0.0}. Give the whole pulse, with its turn-on.");
        }

        return waveform;
    }

    public static TransientRow[] CheckedRows(TdemSurvey survey, Waveform waveform, PlanningContext context)
    {
        var unfiltered = new Waveform(survey with { Filters = [] });
        return [.. Channel.OfRows(survey, survey.Layout, context).Select((channel, index) =>
        {
            var (time, duration) = (survey.Data[index].Time, survey.Data[index].Duration);
            if (!(duration >= 0 && double.IsFinite(time + duration)) || waveform.IsSteadyAt(time) != waveform.IsSteadyAt(time + duration))
            {
                throw new InputException(Invariant(
                    $"{survey.Locate(index)}: the gate is from {time} to {time + duration} s. Give finite times and a gate that closes after it opens, all before or all after the current first changes at {waveform.Start} s."));
            }

            var row = new TransientRow(index, channel, new(time, duration));
            if (channel.IsOnSource)
            {
                Require(
                    OwnField(row, unfiltered) <= Rounding,
                    $"{survey.Locate(index)}: {channel.Subject} sits on source {channel.Source.Name}, whose field there is infinite at {time} s. Ask for a time after turn-off, or move the receiver.");
                if (OwnField(row, waveform) > NotableLeak)
                {
                    context.Warn(
                        "filters on the source",
                        $"{survey.Locate(index)}: at {time} s the filters still carry the own field of source {channel.Source.Name}. That is infinite at {channel.Subject} and is left out, so expect a misfit. Drop the gate, or give the receiver its true place.");
                }
            }

            return row;
        })];
    }

    /// <summary>Whether a datum holds any of what its source would give without the ground.</summary>
    public static bool SeesSource(TransientRow row, Waveform waveform) => OwnField(row, waveform) > Rounding;

    /// <summary>That part, in units of the largest current. A steady current has no rate, and a changing one always induces E.</summary>
    private static double OwnField(TransientRow row, Waveform waveform)
    {
        var time = waveform.IsSteadyAt(row.Gate.Time) ? 0 : waveform.SinceLastCorner(row.Gate.Time);
        double Of(bool isSlope) => Math.Abs(waveform.Response(double.PositiveInfinity, row.Gate, isSlope)) / waveform.LargestCurrent;
        return (time * Of(isSlope: true)) + (row.IsSlope ? 0 : Of(isSlope: false));
    }
}
