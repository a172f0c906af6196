using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>−div σ grad u = q on a mesh of any kind and with whole tensors, as a sum of <see cref="ConductionElements"/>.</summary>
internal sealed class AssembledConductionScheme : IReciprocalScheme
{
    // An electrode in a cell with less ground than this is lowered into the next, but by no more than so many cells.
    private const double LeastShare = 0.05;
    private const int MostSteps = 3;

    // An electrode reads only cells whose ground conducts within this factor of its own.
    private const double LikeRatio = 2;

    private readonly Domain domain;
    private readonly TensorValues start;
    private readonly double[] groundShare;
    private readonly Dictionary<Source, (int Cell, Vector3D Local)> sites;
    private readonly ConductionElements elements;

    public AssembledConductionScheme(Domain domain)
    {
        var cells = CellProperties.Whole(domain.Earth, domain.Mesh);
        (this.domain, start, groundShare) = (domain, cells.Conductivity, cells.GroundShare!);
        sites = domain.Sources.ToDictionary(electrode => electrode, electrode => Site(((Electrode)electrode).At));
        elements = ElementsOn(domain.Mesh, start, domain.Sources.SelectMany(electrode => electrode.Points()));
    }

    private EarthModel Earth => domain.Earth;

    public SparseVector Place(Source sensor)
    {
        var (host, local) = sites[sensor];
        double OfGround(int cell) => start[cell].Zz / groundShare[cell];
        bool IsLikeHost(int cell) => !start.IsAir(cell) && OfGround(cell) / OfGround(host) is > 1 / LikeRatio and < LikeRatio;
        return SparseVector.Sum(elements.Electrode(host, local, IsLikeHost));
    }

    public LinearSystem Assemble(double frequency, ConductivityChange change) => elements.System(change.Apply(start));

    /// <summary>A closed form exists on level ground, and on the straightened mesh of one that follows the topography.</summary>
    public UniformMedium? Uniform(double frequency)
    {
        var isLevel = Earth is { Topography: null, Layers: [var first, ..] } && Earth.HighestGround() == first.Top &&
            Earth.Bodies.All(body => body.Material.Conducts());
        var isDraped = domain.Mesh is CurvilinearMesh && Earth.Topography is not null && Array.TrueForAll(groundShare, share => share == 1);
        if (domain.Simulation.IsClosed || !(isLevel || isDraped))
        {
            return null;
        }

        var mesh = isDraped ? domain.Mesh.Straightened()! : domain.Mesh;
        var places = sites.ToDictionary(
            site => site.Key, site => isDraped ? mesh.Shape(site.Value.Cell).At(site.Value.Local) : site.Key.Points()[0]);
        var median = sites.Values.Select(site => start[site.Cell]).OrderBy(sigma => sigma.Zz / sigma.Horizontal).ElementAt(sites.Count / 2);
        var ground = new UniformGround(median, isDraped ? mesh.Bounds.Z.Max : Earth.Layers[0].Top);

        // Air keeps a trace of conductivity, so that the matrix stays definite.
        var cells = TensorValues.Of(Array.ConvertAll(groundShare, share => median.Times(Math.Max(share, 1e-9))));
        return new(
            ElementsOn(mesh, cells, places.Values).System(cells),
            SolverType.Auto,
            (source, receiver) => ground.Potential(places[source], places[receiver]));
    }

    public FormCosts Costs(FieldPairs pairs, int components) => AssembledForms.Costs(elements.Assembly, components, pairs);

    public IFieldForms Forms(FieldPairs pairs, ConductivityChange change)
    {
        var (sigma, slope) = (change.Apply(start), change.Slope(start));
        void Derivative(int entry, Span<double> matrix) =>
            elements.Differentiate(entry % sigma.Count, sigma[entry % sigma.Count], change.Derivative(slope, entry), matrix);
        return new AssembledForms(elements.Assembly, change.Components, Derivative, pairs);
    }

    private (int Cell, Vector3D Local) Site(Vector3D electrode)
    {
        var (mesh, at) = (domain.Mesh, domain.Mesh.Facing(Earth, electrode));
        var cell = mesh.Locate(at);
        for (var steps = 0; groundShare[cell] < LeastShare || start.IsAir(cell); steps++)
        {
            cell = steps < MostSteps ? mesh.Beyond(cell, at, -1) : throw new InputException(
                $"The electrode at {electrode} is in cells of air. Refine the mesh there, or move the electrode into the ground.");
        }

        var (x, y, z) = mesh.Shape(cell).Local(mesh.Fold(at));
        return (cell, new(Math.Clamp(x, 0, 1), Math.Clamp(y, 0, 1), Math.Clamp(z, 0, 1)));
    }

    private ConductionElements ElementsOn(Mesh mesh, TensorValues conductivity, IEnumerable<Vector3D> electrodes)
    {
        const double Rounding = 1e-3;
        var (centre, highest) = (Box.Around(electrodes).Centre, Earth.HighestGround());
        var hasAir = double.IsFinite(highest) && (Earth.Topography is not null || mesh.Bounds.Z.Max >= highest - Rounding);
        centre = mesh is CylindricalMesh rings ? new(rings.X, rings.Y, centre.Z) : centre;
        centre = hasAir && Earth.Topography is null ? centre with { Z = highest } : centre;
        var sides = new OpenSides(mesh, conductivity, centre, hasAir, domain.Simulation.IsClosed);
        return domain.Simulation.DcScheme == DcScheme.Nodal ? new NodalElements(mesh, sides) : new CellCentredElements(mesh, sides);
    }
}
