using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Plans a DC survey: as one unit where one mesh serves, or as several that each resolve a part of the layout.</summary>
internal sealed class DcPlanner : ISurveyPlanner
{
    // How far a mesh that cannot be split may exceed the size that its resolution aims at.
    private const double Overdraft = 3;

    // Data are halved if each half then has less than this part of the cells, and at least so many rows.
    private const double WorthDividing = 0.7;
    private const int FewestRows = 8;

    // The error falls with the square of the cells' width, so Richardson's weights on a mesh and its halves cancel most of it.
    private const double OfCoarseMesh = -1.0 / 3;
    private const double OfFineMesh = 4.0 / 3;

    // A datum may be a ten-thousandth of the potentials that cancel in it.
    private static readonly Precision PolePotentials = Precision.Throughout(new Tolerance(1e-7, 1e-5));

    private readonly DcSurvey survey;
    private readonly PlanningContext context;
    private readonly ConductionDiscretisation discretisation;
    private readonly DcDatum[] data;

    public DcPlanner(DcSurvey survey, PlanningContext context)
    {
        (this.survey, this.context) = (survey, context);
        discretisation = context.Choose<ConductionDiscretisation>(survey, Drive.Electrodes);
        data = new DcChecks(survey, context, discretisation).PlaceElectrodes();
        Resolution = discretisation.Resolution(context.Simulation, isInverted: context.Region is not null);
    }

    public DcResolution Resolution { get; set; }

    public bool SolvesOnModelMesh => discretisation.IsAssembled;

    private int[] AllRows => [.. Enumerable.Range(0, data.Length)];

    public void DesignModelMesh(TensorDesign design) => Limited(AllRows, warns: SolvesOnModelMesh).AddTo(design);

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        (int[] Rows, Mesh Mesh)[] parts = ((SolvesOnModelMesh ? space?.Mesh : null) ?? context.GivenMesh) is { } one
            ? [(AllRows, one)]
            : [.. Divide(AllRows).Select(rows => (rows, Build(rows)))];
        var extrapolates = space is null && context.GivenMesh is null && !discretisation.IsAssembled;
        return parts.Select((part, index) =>
        {
            var layout = new DcLayout(Array.ConvertAll(part.Rows, row => data[row]));
            Mesh[] meshes = extrapolates ? [part.Mesh, part.Mesh.Halved()] : [part.Mesh];
            var arrangements = meshes.Select(mesh => layout.Arrange(discretisation, context.Simulation, mesh, space));
            return new SurveyUnit(
                $"dc{(parts.Length == 1 ? "" : $", part {index + 1} of {parts.Length}")}, {layout.Electrodes.Length} electrodes",
                [.. arrangements.Select(one => new LinearExperiment(one, 0, layout.Rule) { Precision = PolePotentials })],
                Array.ConvertAll(part.Rows, row => firstValue + row))
            {
                Weights = extrapolates ? row => [new(row, OfCoarseMesh), new(part.Rows.Length + row, OfFineMesh)] : null,
                Snapshots = [new(null, null, mesh => mesh == meshes.Length - 1 ? 1 : 0)],
            };
        });
    }

    private DcMeshDesign Design(int[] rows) =>
        new(Array.ConvertAll(rows, row => data[row].Moved(context.Meshes.InOutline)), context.Meshes.Outline, Resolution);

    /// <summary>Halves the data by place for as long as their mesh is large and halving shrinks it, as on a long oblique line.</summary>
    private IEnumerable<int[]> Divide(int[] rows)
    {
        var cells = Design(rows).Cells;
        if (survey.KeepsOneMesh || cells <= Resolution.Cells || rows.Length < 2 * FewestRows)
        {
            return [rows];
        }

        Vector3D Place(int row)
        {
            var (current, potential, _) = DcLayout.Couples(data[row]).MinBy(couple => (couple.Current - couple.Potential).Length());
            return 0.5 * (current + potential);
        }

        var spread = Box.Around(rows.Select(Place)).Diagonal;
        var axis = Enumerable.Range(0, 3).MaxBy(a => spread[a]);
        int[][] halves = [.. rows.OrderBy(row => Place(row)[axis]).Chunk((rows.Length + 1) / 2).Select(half => half.Order().ToArray())];
        return halves.Average(half => Design(half).Cells) < WorthDividing * cells || cells > Overdraft * Resolution.Cells
            ? halves.SelectMany(Divide)
            : [rows];
    }

    private Mesh Build(int[] rows)
    {
        var wishes = new TensorDesign();
        Limited(rows, warns: true).AddTo(wishes);
        return context.Meshes.Build(wishes);
    }

    private DcMeshDesign Limited(int[] rows, bool warns)
    {
        var design = Design(rows).LimitedTo(Overdraft * Resolution.Cells);
        if (warns && design.FallsShort)
        {
            context.Warn(
                "coarsened meshes",
                $"{survey.Locate(rows[0])}: its mesh was coarsened until cells are wider than an offset. Set mesh.accuracy to fine.");
        }

        return design;
    }
}
