using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Makes a unit of each frequency, with both polarisations, on a mesh of its own unless one is given.</summary>
internal sealed class MtPlanner(MtSurvey survey, PlanningContext context) : ISurveyPlanner
{
    private const double FewestCellsInASkinDepth = 2;

    private static readonly ByAccuracy<double> Widths = new(Coarse: 1.6, Normal: 1, Fine: 0.7);

    // The data of an inversion are compared with errors of per cents. An adjoint field has no sources to be read at.
    private static readonly Precision ForInversion =
        new(Fields: new(1e-4, 1e-2), Gradient: new(1e-5, 0), Rows: new(1e-5, 0)) { Products = Tolerance.Data };

    private readonly Discretisation discretisation = context.Choose<MaxwellDiscretisation>(survey, Drive.PlaneWaves);
    private readonly MtRow[] rows = MtStations.Place(survey, context);

    public bool IsOfSoundings => true;

    private MtModelMesh ModelMesh => field ??=
        new(survey, InOutline(context.Meshes, rows), context.Meshes.Outline, Widths[context.Simulation]);

    public void DesignModelMesh(TensorDesign design) => ModelMesh.Design(design);

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) => rows.GroupBy(row => row.Datum.Frequency).Select(same =>
    {
        var rule = new TransferFunctions([.. same], context.Earth);
        var domain = new Domain(context.Simulation, MeshFor([.. same], space), [])
        {
            IsRough = space is not null || context.Earth.Topography is not null ||
                context is { Earth.Grid: not null, GivenMesh: not null },
        };
        var precision = space is null ? Precision.Usual : ForInversion;
        return new SurveyUnit(
            Invariant($"{same.Key:G6} Hz, plane waves"),
            [new LinearExperiment(rule.Arrange(discretisation, domain, space), same.Key, rule) { Precision = precision }],
            [.. same.SelectMany(row => Enumerable.Range(firstValue + (2 * row.Row), 2))])
        {
            // The waves have no given strength, so their solution stands for E as it is.
            Snapshots = [new(same.Key, null, _ => 1)],
        };
    });

    private static MtRow[] InOutline(MeshFactory meshes, MtRow[] some) =>
        Array.ConvertAll(some, row => row with { At = meshes.InOutline(row.At), Reference = meshes.InOutline(row.Reference) });

    private GradedMesh MeshFor(MtRow[] same, ModelSpace? space)
    {
        var (frequency, coarseness) = (same[0].Datum.Frequency, Widths[context.Simulation]);
        if (context.GivenMesh is { } given)
        {
            WarnOfCoarseCells(given, MtRow.Places(same), frequency);
            return GradedMesh.Fixed(given);
        }

        var meshes = context.MeshesFor(discretisation, MtRow.Places(same), Turning.WithRelief);
        var (outline, outlined) = (meshes.Outline, InOutline(meshes, same));
        var stations = MtRow.Places(outlined);
        if (space is not null && !context.Bends(discretisation))
        {
            var top = context.Earth.Topography is not null ? space.Mesh.Bounds.Z.Max
                : (context.Earth.Grid is null ? outline : context.Earth).HighestGround();
            var flightHeight = stations.Max(at => at.Z) - outline.HighestGround();
            return GradedMesh.Fixed(ModelMesh.PartFor(space.Mesh, frequency).WithAir(top, flightHeight));
        }

        var hasSlopes = context.Bends(discretisation) && context.Earth.Surfaces().Any(surface => surface.Range.Length > 0);
        var design = new MtMeshDesign(outline, stations, frequency, coarseness) { HasSlopes = hasSlopes }.Create();
        if (space is not null)
        {
            // A bent mesh cannot take the model's own cells, so it takes cells as fine as those that this frequency resolves.
            new MtModelMesh(survey, outlined, outline, coarseness).Design(design);
        }

        return new MeshDraft(meshes, design).Graded;
    }

    private void WarnOfCoarseCells(Mesh mesh, Vector3D[] stations, double frequency)
    {
        var (at, height, depth) = stations
            .Select(at => (At: at, Height: mesh.WidthsAt(at).Z, Depth: Wave.In(context.Earth.MaterialAt(at), frequency).Scale))
            .MaxBy(station => station.Height / station.Depth);
        if (height > depth / FewestCellsInASkinDepth)
        {
            context.Warn(
                "coarse cells",
                $"At {frequency:G6} Hz the cell at {at} is {height:G3} m high, but the skin depth is {depth:G3} m. Use cells of a fifth of that.");
        }
    }
}
