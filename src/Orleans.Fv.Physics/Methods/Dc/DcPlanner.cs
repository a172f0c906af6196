using System.Collections.Concurrent;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Plans a DC survey: as one unit where one mesh serves, or as several that each resolve a part of the layout.</summary>
internal sealed class DcPlanner : ISurveyPlanner
{
    // How far a mesh that cannot be split may exceed the size that its resolution aims at.
    private const double Overdraft = 3;

    // Data are parted in two if each part then has less than this part of the cells, and at least so many rows.
    private const double WorthDividing = 0.7;
    private const int FewestRows = 8;

    // An assembled inversion keeps a matrix for every cell of every part, so its parts may hardly add up to more than the whole.
    private const double WorthDividingAnInversion = 0.55;

    // A check is parted if that leaves less than this part of its work, in which setting a mesh up counts as so many solves.
    private const double WorthDividingACheck = 0.9, SolvesOfASetUp = 4;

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
        Resolution = context.Bends(discretisation) && (context.Region is null || SolvesOnAnotherKind)
            ? DcResolution.OfBentMeshes(context.Simulation, isInverted: context.Region is not null)
            : discretisation.Resolution(context.Simulation, isInverted: context.Region is not null);
    }

    public DcResolution Resolution { get; set; }

    public bool SolvesOnModelMesh => discretisation.IsAssembled && !SolvesOnAnotherKind;

    private int[] AllRows => [.. Enumerable.Range(0, data.Length)];

    private bool SolvesOnAnotherKind => context.Bends(discretisation) && context.Simulation.Kind != MeshKind.Curvilinear;

    public void DesignModelMesh(TensorDesign design)
    {
        var resolution = SolvesOnAnotherKind ? DcResolution.OfNodalScheme(context.Simulation, isInverted: true) : Resolution;
        Limited(Design(AllRows, context.Meshes, resolution), SolvesOnModelMesh ? AllRows : null).AddTo(design);
    }

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        (int[] Rows, GradedMesh Mesh)[] parts = ((SolvesOnModelMesh ? space?.Mesh : null) ?? context.GivenMesh) is { } one
            ? [(AllRows, GradedMesh.Fixed(one))]
            : [.. (context.IsCheck ? DivideCheck(AllRows) : Divide(AllRows, Design(AllRows).Cells)).Select(rows => (rows, Build(rows)))];
        var extrapolates = space is null && context.GivenMesh is null && !discretisation.IsAssembled;
        return parts.Select((part, index) =>
        {
            var layout = new DcLayout(Array.ConvertAll(part.Rows, row => data[row]));
            GradedMesh[] meshes = extrapolates ? [part.Mesh, part.Mesh.Select(DerivedMeshes.Halved)] : [part.Mesh];
            var precision = context.Region is not null && survey.Observed is not null ? AllowedByNoise(part.Rows) : PolePotentials;
            var arrangements = meshes.Select(mesh => layout.Arrange(discretisation, context.Simulation, mesh, space));
            return new SurveyUnit(
                $"dc{(parts.Length == 1 ? "" : $", part {index + 1} of {parts.Length}")}, {layout.Electrodes.Length} electrodes",
                [.. arrangements.Select(one => new LinearExperiment(one, 0, layout.Rule)
                {
                    Precision = precision,
                    StartsWarm = context.IsCheck && survey.IsForRatios,
                })],
                Array.ConvertAll(part.Rows, row => firstValue + row))
            {
                Weights = extrapolates ? row => [new(row, OfCoarseMesh), new(part.Rows.Length + row, OfFineMesh)] : null,
                Extrapolates = extrapolates,
                Snapshots = [new(null, null, mesh => mesh == meshes.Length - 1 ? 1 : 0)],
            };
        });
    }

    private MeshFactory MeshesFor(int[] rows) => context.MeshesFor(
        discretisation,
        rows.SelectMany(row => DcLayout.Couples(data[row])).SelectMany(couple => new[] { couple.Current, couple.Potential }));

    private DcMeshDesign Design(int[] rows, MeshFactory? meshes = null, DcResolution? resolution = null)
    {
        var (factory, places) = (meshes ?? MeshesFor(rows), new ConcurrentDictionary<Vector3D, Vector3D>());
        Vector3D InOutline(Vector3D at) => places.GetOrAdd(at, factory.InOutline);
        return new(Array.ConvertAll(rows, row => data[row].Moved(InOutline)), factory, resolution ?? Resolution);
    }

    /// <summary>
    /// Parts the data for as long as their mesh is large and that shrinks it, as on a long oblique line or on several lines.
    /// </summary>
    private IEnumerable<int[]> Divide(int[] rows, double cells)
    {
        if (survey.KeepsOneMesh || cells <= Resolution.Cells || rows.Length < 2 * FewestRows)
        {
            return [rows];
        }

        var parts = new DcPartitions(data, rows).All().Where(two => two.All(part => part.Length >= FewestRows))
            .Select(two => Array.ConvertAll(two, part => (Rows: part, Design(part).Cells))).MinBy(two => two.Sum(part => part.Cells))!;
        var worth = context.Region is not null && discretisation.IsAssembled ? WorthDividingAnInversion : WorthDividing;
        return parts.Average(part => part.Cells) < worth * cells || cells > Overdraft * Resolution.Cells
            ? parts.SelectMany(part => Divide(part.Rows, part.Cells))
            : [rows];
    }

    /// <summary>A check keeps no fields, so its data are parted for as long as that saves work: each line gets a mesh of its own.</summary>
    private IEnumerable<int[]> DivideCheck(int[] rows)
    {
        double Work(int[] some) => Design(some).Cells * (Sources(some) + SolvesOfASetUp);
        int Sources(int[] some) => some.SelectMany(row => DcLayout.Couples(data[row])).DistinctBy(couple => couple.Current).Count();
        var parts = rows.Length < 2 * FewestRows
            ? null
            : new DcPartitions(data, rows).All().Where(two => two.All(part => part.Length >= FewestRows)).MinBy(two => two.Sum(Work));
        return parts is not null && parts.Sum(Work) < WorthDividingACheck * Work(rows) ? parts.SelectMany(DivideCheck) : [rows];
    }

    /// <summary>An inversion needs its potentials to a small part of the errors of the data that they cancel to.</summary>
    private Precision AllowedByNoise(int[] rows)
    {
        const double OfNoise = 0.3, Loosest = 1e-3, ResidualOfChange = 0.1;

        // The iterations for like grounds err alike. With this a chargeability stays within 0.01 mV/V.
        const double MostNoiseOfRatios = 0.05;
        double Allowed(int row)
        {
            double[] potentials = [.. DcLayout.Couples(data[row]).Select(one => one.Sign / (one.Current - one.Potential).Length())];
            var left = Math.Abs(potentials.Sum()) / potentials.Sum(Math.Abs);
            var noise = survey.Observed!.StandardDeviations[row] / Math.Abs(survey.Observed.Values[row]);
            return OfNoise * left * (survey.IsForRatios ? Math.Min(noise, MostNoiseOfRatios) : noise);
        }

        var change = Math.Clamp(rows.Select(Allowed).Where(part => part > 0).DefaultIfEmpty().Min(), PolePotentials.Fields.Change, Loosest);
        return Precision.Throughout(new(ResidualOfChange * change, change));
    }

    private GradedMesh Build(int[] rows)
    {
        var (wishes, meshes) = (new TensorDesign(), MeshesFor(rows));
        Limited(Design(rows, meshes), rows).AddTo(wishes);
        return new MeshDraft(meshes, wishes).Graded;
    }

    /// <summary>Bounds the size of a design, and warns if that spoils it for the rows that are solved on it.</summary>
    private DcMeshDesign Limited(DcMeshDesign design, int[]? rows)
    {
        if (design.LimitedTo(Overdraft * design.Resolution.Cells).FallsShort && rows is not null)
        {
            context.Warn(
                "coarsened meshes",
                $"{survey.Locate(rows[0])}: its mesh was coarsened until cells are wider than an offset. Set mesh.accuracy to fine.");
        }

        return design;
    }
}
