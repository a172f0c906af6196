using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// How fine a mesh for electrodes is. The figures are empirical. At normal accuracy those of a forward run keep the closed forms of
/// docs/accuracy.md within 1 %, or 2 % where the ground's surface cuts cells; those of an inversion accept errors of per cents.
/// </summary>
/// <param name="CellsPerSpacing">The cells between an electrode and the nearest one that it is measured against.</param>
/// <param name="Growth">By what part of the distance from an electrode cells widen.</param>
/// <param name="PaddingGrowth">The same, far from the electrodes.</param>
/// <param name="Cells">The size above which the data are shared out among several meshes.</param>
internal sealed record DcResolution(double CellsPerSpacing, double Growth, double PaddingGrowth, double Cells)
{
    // The coarser of the two meshes from which a forward run extrapolates.
    private static readonly ByAccuracy<DcResolution> Extrapolated = new(
        Coarse: new(CellsPerSpacing: 1.5, Growth: 0.45, PaddingGrowth: 0.8, Cells: 5e4),
        Normal: new(CellsPerSpacing: 2.5, Growth: 0.3, PaddingGrowth: 0.6, Cells: 1.2e5),
        Fine: new(CellsPerSpacing: 3.5, Growth: 0.2, PaddingGrowth: 0.45, Cells: 3e5));

    private static readonly ByAccuracy<DcResolution> Inverted = new(
        Coarse: new(CellsPerSpacing: 1.2, Growth: 0.3, PaddingGrowth: 0.6, Cells: 1e5),
        Normal: new(CellsPerSpacing: 2, Growth: 0.2, PaddingGrowth: 0.45, Cells: 2.5e5),
        Fine: new(CellsPerSpacing: 3, Growth: 0.15, PaddingGrowth: 0.35, Cells: 6e5));

    // An assembled mesh is solved once, so it is finer. An octree's cells are not calibrated under topography, and rings cost little.
    private static readonly DcResolution Assembled = new(CellsPerSpacing: 4, Growth: 0.22, PaddingGrowth: 0.4, Cells: 1e5);
    private static readonly DcResolution Octree = new(CellsPerSpacing: 8, Growth: 0.16, PaddingGrowth: 0.22, Cells: 1e6);
    private static readonly DcResolution Rings = new(CellsPerSpacing: 16, Growth: 0.06, PaddingGrowth: 0.15, Cells: double.MaxValue);
    private static readonly ByAccuracy<double> Widths = new(Coarse: 1.6, Normal: 1, Fine: 0.7);

    // An assembled inversion factorises its one mesh for every model, which bounds the cells.
    private static readonly DcResolution AssembledInversion =
        new(CellsPerSpacing: 2.5, Growth: 0.25, PaddingGrowth: 0.75, Cells: 8e4) { FollowsWhenCoarsened = false };

    private static readonly DcResolution OctreeInversion = AssembledInversion with { CellsPerSpacing = 4 };
    private static readonly DcResolution RingsInversion = Rings with { CellsPerSpacing = 6, Growth = 0.12, PaddingGrowth = 0.25 };
    private static readonly ByAccuracy<double> InversionWidths = new(Coarse: 1.4, Normal: 1, Fine: 0.75);

    // Meshes that are bent to the ground are calibrated to its terrain. In an inversion they need no cells for the sake of the model.
    private static readonly DcResolution Bent = Assembled with { Growth = 0.26, PaddingGrowth = 0.85 };
    private static readonly DcResolution BentInversion = new(CellsPerSpacing: 2, Growth: 0.35, PaddingGrowth: 0.9, Cells: 5e4);

    /// <summary>Whether nodes are still spent on the electrodes when the mesh has had to be coarsened.</summary>
    public bool FollowsWhenCoarsened { get; init; } = true;

    /// <summary>The factor on what surfaces and fitted bodies ask for: 1 in a forward run at normal accuracy.</summary>
    public double ShapeCoarseness => Math.Pow(Assembled.CellsPerSpacing / CellsPerSpacing, 1.5);

    public static DcResolution OfNodalScheme(Simulation simulation, bool isInverted) => (isInverted ? Inverted : Extrapolated)[simulation];

    public static DcResolution OfAssembledScheme(Simulation simulation, bool isInverted)
    {
        var normal = simulation.Kind switch
        {
            MeshKind.Octree => isInverted ? OctreeInversion : Octree,
            MeshKind.Cylindrical => isInverted ? RingsInversion : Rings,
            _ => isInverted ? AssembledInversion : Assembled,
        };
        return normal.Widened((isInverted ? InversionWidths : Widths)[simulation]);
    }

    /// <summary>
    /// For designed curvilinear meshes that hold no model. What bodies and bends scatter has no closed form, and reaches far. So cells may
    /// grow fast only where there are neither around the electrodes.
    /// </summary>
    public static DcResolution OfBentMeshes(Simulation simulation, bool isInverted)
    {
        if (isInverted)
        {
            return BentInversion.Widened(InversionWidths[simulation]);
        }

        var (earth, layout) = (simulation.Earth, Box.Around(Elevations.Sensors(simulation)));
        var area = layout.Widened(layout.Diagonal.Length());
        var scatters = earth.Bodies.Any(body => body is not LayerBody) || earth.Surfaces().Any(surface => surface.BendsIn(area)) ||
            (earth.Grid is not null && GridContacts.Of(earth).Planes.Length > 0);
        return (scatters ? Assembled : Bent).Widened(Widths[simulation]);
    }

    private DcResolution Widened(double width) => this with
    {
        CellsPerSpacing = CellsPerSpacing / width,
        Growth = Growth * width,
        PaddingGrowth = PaddingGrowth * width,
        Cells = Cells / Math.Pow(width, 3),
    };
}
