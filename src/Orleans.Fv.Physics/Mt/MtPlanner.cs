using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Makes a unit of each frequency, on a mesh of its own unless one is given.</summary>
internal sealed class MtPlanner(MtSurvey survey, PlanningContext context) : ISurveyPlanner
{
    private readonly MtRow[] rows = MtStations.Place(survey, context);

    public bool IsOfSoundings => true;

    private double Coarseness => context.Simulation.Accuracy switch { Accuracy.Coarse => 1.6, Accuracy.Fine => 0.7, _ => 1 };

    private MtModelMesh ModelMesh => field ??= new(survey, rows, context.Meshes.Outline, Coarseness);

    public void DesignModelMesh(TensorDesign design) => ModelMesh.Design(design);

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) =>
        rows.GroupBy(row => row.Datum.Frequency)
            .Select(same => new MtUnit(context.Simulation, MeshFor([.. same], space), [.. same], firstValue, space));

    private TensorMesh MeshFor(MtRow[] same, ModelSpace? space)
    {
        var (frequency, stations) = (same[0].Datum.Frequency, same.Select(row => row.At).Distinct().ToArray());
        if (context.GivenTensorMesh is not { } given)
        {
            return space is null
                ? (TensorMesh)context.Meshes.Build(new MtMeshDesign(context.Meshes.Outline, stations, frequency, Coarseness).Create())
                : ModelMesh.PartFor((TensorMesh)space.Mesh, frequency, context.Earth.Topography is null ? null : space.Mesh.Bounds.Z.Max);
        }

        var (at, height, depth) = stations
            .Select(at => (At: at, Height: given.Axes[2].Widths[given.Axes[2].CellAt(at.Z)],
            Depth: Wave.In(context.Earth.MaterialAt(at), frequency).Scale))
            .MaxBy(station => station.Height / station.Depth);
        if (height > depth / 2)
        {
            context.Warn(
                "coarse cells",
                $"At {frequency:G6} Hz the cell at {at} is {height:G3} m high, but the skin depth is {depth:G3} m. Use cells of a fifth of that.");
        }

        return given;
    }
}
