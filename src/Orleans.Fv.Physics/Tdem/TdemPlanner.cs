using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>
/// Splits a transient survey into windows of time. Each is planned as a frequency-domain survey whose meshes serve a whole band.
/// </summary>
internal sealed class TdemPlanner : ISurveyPlanner
{
    // A wider window needs fewer solves in all, but a larger mesh.
    private const double DecadesInAWindow = 1.6;

    private readonly TdemSurvey survey;
    private readonly PlanningContext context;
    private readonly Waveform waveform;
    private readonly Window[] windows;

    public TdemPlanner(TdemSurvey survey, PlanningContext context)
    {
        (this.survey, this.context, waveform) = (survey, context, TdemChecks.CheckedWaveform(survey));
        double[] decades = [.. survey.Data.Select(datum => Math.Log10(waveform.SinceLastCorner(datum.Time)))];
        var (first, span) = (decades.Min(), decades.Max() - decades.Min() + 1e-6);
        windows = [.. Enumerable.Range(0, survey.RowCount)
            .GroupBy(row => (int)((decades[row] - first) / span * Math.Ceiling(span / (Recurs ? 2 * DecadesInAWindow : DecadesInAWindow))))
            .OrderBy(rows => rows.Key).Select(rows => Plan([.. rows]))];
    }

    private bool Recurs =>
        context.Simulation.EdgeScheme == EdgeScheme.Lebedev && context.Region is null && LanczosUnit.Suits(context.Earth);

    public void DesignModelMesh(TensorDesign design) => Array.ForEach(windows, window => window.Planner.DesignModelMesh(design));

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) => windows.SelectMany(window =>
    {
        var (transform, known) = (new TimeTransform(waveform, window.Scales), new Dictionary<(double, double, bool), double[]>());
        double[] Weights(TdemDatum datum, Vector3D at)
        {
            var key = (datum.Time, datum.Duration, IsSlope: datum.Component >= TdemComponent.Dbxdt);
            var weights = known.GetValueOrDefault(key) ?? (known[key] = transform.Weights(key.Time, key.Duration, key.IsSlope));
            var gain = key.IsSlope
                ? EdgeCoefficients.Mu0 * context.Earth.MaterialAt(at).Permeability.Diagonal((int)datum.Component % 3)
                : 1;
            return Array.ConvertAll(weights, weight => gain * weight);
        }

        string Name(FdemUnit band) => Invariant($"{window.Scales.Min:G3} to {window.Scales.Max:G3} s, {band.SourceNames}");
        var bands = window.Planner.Split(0, space).Cast<FdemUnit>();
        if (Recurs)
        {
            return bands.Select(WorkUnit (band) => new LanczosUnit(Name(band), band, waveform,
                [.. band.Links.SelectMany((link, channel) =>
                    window.Channels[link.Row].Select(row => (firstValue + row, channel, survey.Data[row])))]));
        }

        return bands.Select(band => new WeightedSweep(
            Name(band),
            new([.. transform.AngularFrequencies.Select(omega => new FdemUnit(
                context.Simulation, band.Mesh, Array.ConvertAll(band.Links, link => link.AtFrequency(omega / (2 * Math.PI))), 0,
                    space) { MustBeExact = true })]),
            [.. band.Links.SelectMany((link, channel) => window.Channels[link.Row]
                .Select(row => new WeightedSweep.Row(firstValue + row, channel, Weights(survey.Data[row], link.At))))]));
    });

    private Window Plan(int[] rows)
    {
        var data = Array.ConvertAll(rows, row => survey.Data[row]);
        var scales = new Interval(
            data.Min(datum => waveform.SinceLastCorner(datum.Time)), data.Max(datum => datum.Time + datum.Duration - waveform.Start));
        var (highest, lowest) = (1 / (2 * Math.PI * scales.Min), 0.5 / (2 * Math.PI * scales.Max));
        var channels = rows.GroupBy(row => survey.Data[row].InSpectrum(highest)).ToArray();
        var spectrum = new FdemSurvey(survey.Sources, [.. channels.Select(channel => channel.Key)])
        {
            IsRelativeToGround = survey.IsRelativeToGround,
            Origin = new(survey.Origin?.File
                ?? "tdem survey", [.. channels.Select(channel => survey.Origin?.Lines[channel.First()] ?? channel.First() + 1)]),
        };
        var isOff = data.All(datum => waveform.Response(double.PositiveInfinity, datum.Time, isSlope: false) == 0);
        return new(scales, new(spectrum, context, new(lowest, isOff)), Array.ConvertAll(channels, channel => channel.ToArray()));
    }

    /// <param name="Scales">The times since changes of the current.</param>
    /// <param name="Planner">Plans a row for each channel.</param>
    /// <param name="Channels">The survey's rows that share a source, a receiver and a field.</param>
    private sealed record Window(Interval Scales, FdemPlanner Planner, int[][] Channels);
}
