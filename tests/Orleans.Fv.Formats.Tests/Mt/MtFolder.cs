using System.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

internal static class MtFolder
{
    public const double FieldUnit = 4e-4 * Math.PI;

    /// <summary>Writes a job over a half-space whose survey has these further keys.</summary>
    public static JobFolder WithMt(this JobFolder folder, string keys) =>
        folder.With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 9}}]}}\nsurvey: {{method: mt, {keys}}}");

    public static MtSurvey Mt(this JobFile file) => (MtSurvey)file.Job.Simulation.Surveys[0];

    public static (Complex Value, double Std) Find(this MtSurvey survey, MtComponent component, double frequency, int station = 0)
    {
        var row = survey.Data.Index().Single(row =>
            row.Item.Station == station && row.Item.Component == component && Math.Abs(row.Item.Frequency - frequency) < 1e-9).Index;
        return (new(survey.Observed!.Values[2 * row], survey.Observed.Values[(2 * row) + 1]), survey.Observed.StandardDeviations[2 * row]);
    }

    public static void AssertNear(Complex expected, Complex actual) =>
        Assert.InRange((expected - actual).Magnitude, 0, 1e-7 * expected.Magnitude);
}
