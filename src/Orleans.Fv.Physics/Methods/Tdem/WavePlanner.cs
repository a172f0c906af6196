using MathNet.Numerics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>
/// Plans a transient in lossless dielectrics: a unit for each source, on a mesh whose sides return no echo in time. A mode with the
/// eigenvalue (Ω/c)² has E = −current ∗ cos Ωt / ε₀, and B is the integral of −curl E.
/// </summary>
internal sealed class WavePlanner : ISurveyPlanner
{
    private const double SpeedOfLight = 299_792_458;

    // The most that conduction may take of a wave's amplitude by the last time.
    private const double MostLoss = 1e-3;

    // Cells in the distance that the slowest wave covers while the current rises, in that from a source to its receiver, and to spare.
    private const double CellsInARise = 5;
    private const double CellsInAnOffset = 8;
    private const double SpareCells = 3;
    private const double MostCells = 3e6;

    private static readonly ByAccuracy<double> Widths = new(Coarse: 1.5, Normal: 1, Fine: 0.7);

    private readonly PlanningContext context;
    private readonly Waveform waveform;
    private readonly Discretisation discretisation;
    private readonly TransientRow[] rows;
    private readonly double duration;

    public WavePlanner(TdemSurvey survey, PlanningContext context)
    {
        (this.context, waveform) = (context, TdemChecks.CheckedWaveform(survey));
        duration = survey.Data.Max(datum => datum.Time + datum.Duration) - waveform.Start;
        CheckLossless(survey);
        discretisation = context.Choose<MaxwellDiscretisation>(survey, Drive.Currents);
        rows = TdemChecks.CheckedRows(survey, waveform, context);
        if (Array.Find(rows, row => row.Channel.IsOnSource) is { } onSource)
        {
            throw new InputException(
                $"{survey.Locate(onSource.Row)}: in lossless ground {onSource.Channel.Subject} cannot sit on its source. Move it.");
        }
    }

    /// <summary>The time in which the steepest ramp would reach the largest current. It is zero if there is a step.</summary>
    private double RiseTime => waveform.LargestCurrent / waveform.Changes.Max(change => Math.Abs(Slope(change)));

    public void DesignModelMesh(TensorDesign design) => throw NoInversion();

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) => space is not null ? throw NoInversion()
        : rows.GroupBy(row => row.Channel.SourceIndex).Select(own =>
        {
            SensorPair[] pairs = [.. own.SelectMany(row => row.Channel.Receiver.Points(), (row, at) =>
                new SensorPair(row.Row, row.Channel, 0, row.Channel.Source, at, row.Channel.Source.DistanceTo(at)))];
            var domain = new Domain(context.Simulation, context.GivenMesh is { } given ? GradedMesh.Fixed(given) : Design(pairs), []);
            var arrangement = Batch.Arrange(discretisation, domain, [.. pairs.DistinctBy(pair => pair.Row)], null);
            ModalValue[] values =
                [.. own.Select((row, reading) => new ModalValue(reading, value => Mode(row, value), (int)row.Channel.Component.Quantity))];
            int[] indices = [.. own.Select(row => firstValue + row.Row)];
            return new SurveyUnit($"waves, {arrangement.SourceNames}", [new ModalExperiment(arrangement, 0, values)], indices);
        });

    private static InputException NoInversion() =>
        new("model: a lossless model has no conductivity to invert for. Remove its permittivity, or use the fdem method.");

    private static double Slope((WaveformPoint From, WaveformPoint To) ramp) =>
        (ramp.To.Current - ramp.From.Current) / (ramp.To.Time - ramp.From.Time);

    private static double Speed(Material material) =>
        SpeedOfLight / Math.Sqrt(material.Permittivity.Horizontal * material.Permeability.Horizontal);

    /// <summary>cos Ωt integrated so many times from zero; zero before. A series serves where the closed form cancels.</summary>
    private static double Cosine(double omega, double time, int order)
    {
        var phase = omega * time;
        double Power(int n) => Math.Pow(time, n) / SpecialFunctions.Factorial(n);
        return time <= 0 ? 0
            : phase < 0.03 ? Power(order) - (omega * omega * Power(order + 2))
            : order == 0 ? Math.Cos(phase)
            : order == 1 ? Math.Sin(phase) / omega
            : (Power(order - 2) - Cosine(omega, time, order - 2)) / (omega * omega);
    }

    /// <summary>The current is a sum of ramps, each the second integral of a pulse. A flux and a gate each add an integral.</summary>
    private double Mode(TransientRow row, double eigenvalue)
    {
        var (omega, order, (time, length)) = (SpeedOfLight * Math.Sqrt(eigenvalue), row.Signal == Signal.Flux ? 3 : 2, row.Gate);
        double At(double when, int integrals) => waveform.Changes.Sum(
            ramp => Slope(ramp) * (Cosine(omega, when - ramp.From.Time, integrals) - Cosine(omega, when - ramp.To.Time, integrals)));
        var gain = (row.Signal == Signal.Electric ? -1 : row.FluxGain / EdgeCoefficients.Mu0) / EdgeCoefficients.Epsilon0;
        return gain * (length > 0 ? (At(time + length, order + 1) - At(time, order + 1)) / length : At(time, order));
    }

    private GradedMesh Design(SensorPair[] pairs)
    {
        // The error of phase adds up along the way.
        var rise = context.Earth.Materials().Min(Speed) * RiseTime;
        var ofPulse = rise / CellsInARise / Math.Sqrt(Math.Max(1, pairs.Max(pair => pair.Scale) / rise));
        var width = Widths[context.Simulation] * Math.Min(ofPulse, pairs.Min(pair => pair.Scale) / CellsInAnOffset);

        // An echo that arrives in time has kept within an ellipsoid, whose foci are the source and the receiver.
        var path = context.Earth.Materials().Max(Speed) * duration;
        var reach = pairs.Max(pair => Math.Sqrt(Math.Max(0, (path * path) - (pair.Scale * pair.Scale))) / 2);
        var (design, extent) = (new TensorDesign(), SensorPair.Bounds(pairs).Widened(reach + (SpareCells * width)));
        var cells = extent.X.Length * extent.Y.Length * extent.Z.Length / Math.Pow(width, 3);
        if (cells > MostCells)
        {
            throw new InputException(Invariant(
                $"Source {pairs[0].Source.Name}: its waves need {cells / 1e6:G3} million cells of {width:G3} m, and the limit is {MostCells / 1e6}. Ask for earlier times, lengthen the ramps, or give a mesh."));
        }

        design.FollowLayers(context.Earth);
        for (var axis = 0; axis < 3; axis++)
        {
            design[axis].Cover(extent[axis]);
            design[axis].Refine(extent[axis], width, growth: 0);
        }

        // Any less padding would let echoes in.
        design.Sensors.UnionWith(SensorPair.Places(pairs));
        return new(design.Build(), grade => design.At(grade with { Reach = 1 }).Build());
    }

    private void CheckLossless(TdemSurvey survey)
    {
        if (context.Earth.IsChargeable())
        {
            throw new InputException(
                "model: it has a permittivity and a chargeability, but tdem is either quasi-static or lossless. " +
                "Remove the permittivity, or use the fdem method.");
        }

        bool IsLossless(Material material) => material.Permittivity.IsPositiveDefinite &&
            material.Conductivity.Horizontal * duration <= 2 * MostLoss * EdgeCoefficients.Epsilon0 * material.Permittivity.Horizontal;
        if (context.Simulation.EdgeScheme != EdgeScheme.Lebedev || !context.Earth.Materials().All(IsLossless) ||
            context.Earth is not { Topography: null, Layers: [{ Top: double.PositiveInfinity }, ..] })
        {
            throw new InputException(
                "model: a material has a permittivity, but tdem is either quasi-static or lossless. Remove it, or use the fdem method; " +
                "or set solver.scheme to lebedev, give every material a permittivity and the conductivity 0, and the first layer no top.");
        }

        if (waveform.InitialCurrent != 0 || RiseTime == 0 || duration <= 0 || survey.Period is not null || !survey.Filters.IsEmpty)
        {
            throw new InputException(
                "survey.waveform: in lossless ground the current must start from zero and have no step. It cannot repeat or be filtered. " +
                "Give a pulse, such as {time: [0, 1e-8, 2e-8], current: [0, 1, 0]}, and times after its start.");
        }
    }
}
