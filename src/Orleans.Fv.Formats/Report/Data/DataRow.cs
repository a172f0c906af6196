using System.Numerics;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>A datum as the figures need it. A real one has the imaginary part zero.</summary>
internal sealed class DataRow
{
    // The axes of one instrument get figures of their own. Any more directions are those of sensors that each lie as they landed.
    private const int MostNamedDirections = 3;

    private readonly Survey survey;
    private RowFacts? facts;
    private bool hasDirectionInTitle;

    private DataRow(Prediction prediction, int index)
    {
        static Complex AsComplex(double[] datum) => new(datum[0], datum.Length > 1 ? datum[1] : 0);
        (survey, Index, Predicted) = (prediction.Survey, index, AsComplex(prediction.Datum(index)));
        Receiver = RowReceiver.Of(survey, index);
        if (prediction.Observed(index) is { } observed)
        {
            (Observed, Deviation, Misfit) = (AsComplex(observed), prediction.Deviation(index)!.Value, prediction.Misfit(index));
        }
    }

    public int Index { get; }

    public RowFacts Facts => facts ??= survey.Describe(Index);

    public RowReceiver? Receiver { get; }

    public Complex Predicted { get; }

    public Complex? Observed { get; }

    /// <summary>That of each part of the observation.</summary>
    public double Deviation { get; } = double.NaN;

    /// <summary>The RMS of its residuals; NaN without an observation.</summary>
    public double Misfit { get; } = double.NaN;

    /// <summary>Its frequency or time.</summary>
    public double Channel => Facts.Channel!.Value;

    /// <summary>What the rows of one figure of a controlled-source survey measure.</summary>
    public string Title => Receiver!.Component.Name + (hasDirectionInTitle ? $" at azimuth/dip {Receiver.Direction}" : "");

    /// <summary>A name for its curve, with the receiver's direction first because a long name is cut short.</summary>
    public string Legend(string name) => hasDirectionInTitle ? name : $"{Receiver!.Direction} {name}".TrimStart();

    public string ChannelName => survey is TdemSurvey ? $"{Figure(1000 * Channel, 4)} ms" : $"{Figure(Channel, 4)} Hz";

    public static DataRow[] Of(Prediction prediction)
    {
        DataRow[] all = [.. Enumerable.Range(0, prediction.Survey.RowCount).Select(row => new DataRow(prediction, row))];
        foreach (var same in all.Where(row => row.Receiver?.Component.TakesDirection == true).GroupBy(row => row.Receiver!.Component))
        {
            var areFew = same.DistinctBy(row => row.Receiver).Count() <= MostNamedDirections;
            Array.ForEach([.. same], row => row.hasDirectionInTitle = areFew);
        }

        return all;
    }

    /// <summary>Over all their measured values; NaN without any.</summary>
    public static double RmsOf(IEnumerable<DataRow> rows)
    {
        var (sum, count) = (0.0, 0);
        foreach (var row in rows)
        {
            var values = row.survey.MeasuredValuesOf(row.Index);
            (sum, count) = (sum + (values * row.Misfit * row.Misfit), count + values);
        }

        return Math.Sqrt(sum / count);
    }
}
