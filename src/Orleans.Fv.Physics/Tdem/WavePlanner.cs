using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Plans a transient in lossless dielectrics: a unit for each source, on a mesh whose sides return no echo in time.</summary>
internal sealed class WavePlanner : ISurveyPlanner
{
    public const double SpeedOfLight = 299_792_458;

    // The most that conduction may take of a wave's amplitude by the last time.
    private const double MostLoss = 1e-3;

    // Cells in the distance that the slowest wave covers while the current rises, and in that from a source to its receiver.
    private const double CellsInARise = 5;
    private const double CellsInAnOffset = 8;
    private const double MostCells = 3e6;

    private readonly TdemSurvey survey;
    private readonly PlanningContext context;
    private readonly Waveform waveform;
    private readonly FdemSurvey placed;

    public WavePlanner(TdemSurvey survey, PlanningContext context)
    {
        (this.survey, this.context, waveform) = (survey, context, TdemChecks.CheckedWaveform(survey));
        placed = new(survey.Sources, [.. survey.Data.Select(datum => datum.InSpectrum(frequency: 1))]) { Origin = survey.Origin };
        CheckLossless();
        FdemChecks.Check(placed, context);
    }

    private double Duration => survey.Data.Max(datum => datum.Time + datum.Duration) - waveform.Start;

    public void DesignModelMesh(TensorDesign design) => throw NoInversion();

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) => space is not null
        ? throw NoInversion()
        : Enumerable.Range(0, survey.RowCount).GroupBy(row => survey.Data[row].Source, (index, rows) =>
        {
            var source = survey.Sources[index];
            FdemLink[] links =
                [.. rows.Select(row => new FdemLink(row, placed.Data[row], source, false, source.DistanceTo(placed.Data[row].At)))];
            var sensors = new FdemUnit(context.Simulation, context.GivenMesh ?? Design(links), links, 0, null);
            return new WaveUnit(sensors, waveform, [.. rows.Select(row => (firstValue + row, survey.Data[row]))]);
        });

    private static InputException NoInversion() =>
        new("model: a lossless model has no conductivity to invert for. Remove its permittivity, or use the fdem method.");

    private static double Speed(Material material) =>
        SpeedOfLight / Math.Sqrt(material.Permittivity.Horizontal * material.Permeability.Horizontal);

    private TensorMesh Design(FdemLink[] links)
    {
        var coarseness = context.Simulation.Accuracy switch { Accuracy.Coarse => 1.5, Accuracy.Fine => 0.7, _ => 1 };
        var rise = context.Earth.Materials().Min(Speed) * waveform.RiseTime;

        // The error of phase adds up along the way.
        var ofPulse = rise / CellsInARise / Math.Sqrt(Math.Max(1, links.Max(link => link.Scale) / rise));
        var width = coarseness * Math.Min(ofPulse, links.Min(link => link.Scale) / CellsInAnOffset);

        // An echo that arrives in time has kept within an ellipsoid, whose foci are the source and the receiver.
        var path = context.Earth.Materials().Max(Speed) * Duration;
        var reach = links.Max(link => Math.Sqrt(Math.Max(0, (path * path) - (link.Scale * link.Scale))) / 2);
        var (design, extent) = (new TensorDesign(), FdemLink.Bounds(links).Widened(reach + (3 * width)));
        var cells = extent.X.Length * extent.Y.Length * extent.Z.Length / Math.Pow(width, 3);
        if (cells > MostCells)
        {
            throw new InputException(Invariant(
                $"Source {links[0].Source.Name}: its waves need {cells / 1e6:G3} million cells of {width:G3} m, and the limit is {MostCells / 1e6}. Ask for earlier times, lengthen the ramps, or give a mesh."));
        }

        design.FollowLayers(context.Earth);
        for (var axis = 0; axis < 3; axis++)
        {
            design[axis].Cover(extent[axis]);
            design[axis].Refine(extent[axis], width, growth: 0.1);
        }

        return design.Build();
    }

    private void CheckLossless()
    {
        if (context.Simulation.EdgeScheme != EdgeScheme.Lebedev ||
            context.Earth is not { Topography: null, Layers: [{ Top: double.PositiveInfinity }, ..] } ||
            context.Earth.Materials().Any(material => !material.Permittivity.IsPositiveDefinite ||
                material.Conductivity.Horizontal * Duration > 2 * MostLoss * Solvers.EdgeCoefficients.Epsilon0 *
                    material.Permittivity.Horizontal))
        {
            throw new InputException(
                "model: a material has a permittivity, but tdem is either quasi-static or lossless. Remove it, or use the fdem method; " +
                "or set solver.scheme to lebedev, give every material a permittivity and the conductivity 0, and the first layer no top.");
        }

        if (waveform.InitialCurrent != 0 || waveform.RiseTime == 0)
        {
            throw new InputException(
                "survey.waveform: in lossless ground the current must start from zero and have no step. " +
                "Give a pulse, such as {time: [0, 1e-8, 2e-8], current: [0, 1, 0]}.");
        }
    }
}
