using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>What can be wrong with the rows of a frequency-domain survey.</summary>
internal static class FdemChecks
{
    public static Channel[] CheckedChannels(FdemSurvey survey, PlanningContext context)
    {
        var channels = Channel.OfRows(survey, survey.Layout, context);
        foreach (var (row, channel) in channels.Index())
        {
            Check(survey, row, channel, context);
        }

        return channels;
    }

    private static void Check(FdemSurvey survey, int row, Channel channel, PlanningContext context)
    {
        InputException Refusal(FormattableString fault) => new($"{survey.Locate(row)}: {Invariant(fault)}");
        var frequency = survey.Data[row].Frequency;
        if (!(frequency >= 0) || !double.IsFinite(frequency))
        {
            throw Refusal($"the frequency is {frequency}. Give one in Hz, or zero for the static field.");
        }

        if (channel.IsOnSource)
        {
            var remedy = channel.Receiver is Wire ? "Give the two wires their true distance apart" : "Move it";
            throw Refusal(
                $"{channel.Subject} sits on source {channel.Source.Name}, where the field is infinite. {remedy}, or drop the row.");
        }

        if (channel.Component.Quantity == Quantity.PartsPerMillion && new PpmScale(channel) is var scale)
        {
            if (!double.IsFinite(scale.Gain))
            {
                throw Refusal(
                    $"{channel.Component.Name} is undefined at {channel.Subject}, since source {channel.Source.Name} has no field there in free space. Ask for H.");
            }

            if (scale.IsNearlyNull)
            {
                context.Warn(
                    "nearly perpendicular coils",
                    $"{survey.Locate(row)}: {channel.Subject} is nearly perpendicular to the field of source {channel.Source.Name}, so its ppm are of a very weak field. For ppm of the coplanar field, make the pair exactly perpendicular.");
            }
        }
    }
}
