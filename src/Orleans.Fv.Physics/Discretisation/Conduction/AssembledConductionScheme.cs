using System.Collections.Concurrent;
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

    // In metres.
    private const double Rounding = 1e-3;

    private readonly Domain domain;
    private readonly TensorValues start;
    private readonly TensorValues siting;
    private readonly double[] groundShare;
    private readonly Dictionary<Source, (int Cell, Vector3D Local)> sites;
    private readonly ConductionElements elements;

    public AssembledConductionScheme(Domain domain)
    {
        var cells = CellProperties.Whole(domain.Earth, domain.Mesh);
        (this.domain, start, groundShare) = (domain, cells.Conductivity, cells.GroundShare!);
        siting = Earth.Unfrozen is { } unfrozen ? CellProperties.Whole(unfrozen, domain.Mesh).Conductivity : start;
        sites = domain.Sources.ToDictionary(electrode => electrode, electrode => Site(((Electrode)electrode).At));
        elements = ElementsFor(start);
    }

    private EarthModel Earth => domain.Earth;

    /// <summary>Whether the mesh reaches up to the air.</summary>
    private bool HasAirAbove => Earth.HighestGround() is var highest && double.IsFinite(highest) &&
        (Earth.Topography is not null || domain.Mesh.Bounds.Z.Max >= highest - Rounding || IsAirAboveTheTop());

    public SparseVector Place(Source sensor)
    {
        var (host, local) = sites[sensor];
        double OfGround(int cell) => siting[cell].Zz / groundShare[cell];
        bool IsLikeHost(int cell) => !start.IsAir(cell) && OfGround(cell) / OfGround(host) is > 1 / LikeRatio and < LikeRatio;
        return SparseVector.Sum(elements.Electrode(host, local, IsLikeHost));
    }

    public LinearSystem Assemble(double frequency, ConductivityChange change) => elements.System(change.Apply(start));

    /// <summary>Level ground has a closed form. On a mesh whose top is the topography, that leaves a smooth rest.</summary>
    public UniformMedium? Uniform(double frequency)
    {
        var isLevel = Earth.LevelSurface() == Earth.HighestGround() && Earth.Bodies.All(body => body.Material.Conducts());
        var isDraped = !isLevel && domain.Mesh is CurvilinearMesh && HasAirAbove &&
            Enumerable.Range(0, start.Count).All(cell => groundShare[cell] == 1);
        if (domain.Simulation.IsClosed || !(isLevel || isDraped))
        {
            return null;
        }

        var median = sites.Values.Select(site => siting[site.Cell])
            .OrderBy(sigma => sigma.Zz / sigma.Horizontal).ElementAt(sites.Count / 2);

        // Air keeps a trace of conductivity, so that the matrix stays definite.
        var cells = TensorValues.Of(Array.ConvertAll(groundShare, share => median.Times(Math.Max(share, 1e-9))));
        var system = ElementsFor(cells).System(cells);
        if (isLevel)
        {
            var ground = new UniformGround(median, Earth.HighestGround());
            return new(system, SolverType.Auto, (source, receiver) => ground.Potential(source.Points()[0], receiver.Points()[0]));
        }

        var (mesh, fields) = ((CurvilinearMesh)domain.Mesh, new ConcurrentDictionary<Source, TerrainField>());
        TerrainField FieldOf(Source source) => fields.GetOrAdd(source, _ => new(mesh, median, sites[source].Cell, sites[source].Local));
        var inlets = new Lazy<SparseVector[]>(() => [.. NodesOfTheTop(mesh.Straightened().Cells)]);
        return new(system, SolverType.Auto, (source, receiver) => FieldOf(source).ClosedForm(PlaceOf(receiver)))
        {
            TerrainConductivity = median.IsIsotropic ? median.Xx : null,
            WriteRest = (source, currents) =>
            {
                foreach (var (inlet, current) in inlets.Value.Zip(FieldOf(source).Rest))
                {
                    inlet.AddTo(currents, current);
                }
            },
        };
    }

    public FormCosts Costs(FieldPairs pairs, int components) =>
        TabulatedForms.Costs(elements.Assembly, components, pairs) ?? AssembledForms.Costs(elements.Assembly, components, pairs);

    public IFieldForms Forms(FieldPairs pairs, ConductivityChange change)
    {
        var (sigma, slope) = (change.Apply(start), change.Slope(start));
        void Derivative(int entry, Span<double> matrix) =>
            elements.Differentiate(entry % sigma.Count, sigma[entry % sigma.Count], change.Derivative(slope, entry), matrix);
        var forms = new AssembledForms(elements.Assembly, change.Components, Derivative, pairs);
        return TabulatedForms.Costs(elements.Assembly, change.Components, pairs) is null ? forms : new TabulatedForms(forms, pairs);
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

    private Vector3D PlaceOf(Source electrode) => domain.Mesh.Shape(sites[electrode].Cell).At(sites[electrode].Local);

    /// <summary>Beds that rise above the layers have their highest point elsewhere, perhaps beyond the mesh.</summary>
    private bool IsAirAboveTheTop() =>
        domain.Mesh is CurvilinearMesh { Nodes: [.., var corner] } && corner.Z >= Earth.GroundAt(corner.X, corner.Y) - Rounding;

    /// <summary>The weights with which a current enters at each node in the top of the mesh.</summary>
    private IEnumerable<SparseVector> NodesOfTheTop(GridShape cells) =>
        from j in Enumerable.Range(0, cells.Y + 1)
        from i in Enumerable.Range(0, cells.X + 1)
        let cell = cells.Index(Math.Min(i, cells.X - 1), Math.Min(j, cells.Y - 1), cells.Z - 1)
        select SparseVector.Sum(elements.Electrode(cell, new(i / cells.X, j / cells.Y, 1), _ => true).Where(term => term.Weight != 0));

    private ConductionElements ElementsFor(TensorValues conductivity)
    {
        var (mesh, centre) = (domain.Mesh, Box.Around(domain.Sources.SelectMany(electrode => electrode.Points())).Centre);
        centre = mesh is CylindricalMesh rings ? new(rings.X, rings.Y, centre.Z) : centre;
        centre = HasAirAbove && Earth.Topography is null ? centre with { Z = Earth.HighestGround() } : centre;
        var sides = new OpenSides(mesh, conductivity, centre, HasAirAbove, domain.Simulation.IsClosed);
        return domain.Simulation.DcScheme == DcScheme.Nodal ? new NodalElements(mesh, sides) : new CellCentredElements(mesh, sides);
    }
}
