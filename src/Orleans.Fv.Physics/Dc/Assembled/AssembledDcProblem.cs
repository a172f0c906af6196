using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// A layout on a mesh of any kind. As in <see cref="DcProblem"/>, each pair is scaled by exact ÷ numerical for uniform ground, where
/// a closed form exists: on level ground, or on the straightened mesh of one that follows the topography.
/// </summary>
internal sealed class AssembledDcProblem
{
    // An electrode in a cell with less ground than this is lowered into the next.
    private const double LeastShare = 0.05;

    private readonly Simulation simulation;
    private readonly Mesh mesh;
    private readonly CellTensors materials;
    private readonly (int Cell, Vector3D Local)[] sites;
    private double[]? corrections;

    public AssembledDcProblem(Simulation simulation, DcLayout layout, Mesh mesh)
    {
        (this.simulation, Layout, this.mesh, materials) = (simulation, layout, mesh, LinePainter.Paint(simulation.Earth, mesh));
        sites = Array.ConvertAll(layout.Electrodes, Site);
        Scheme = SchemeOn(mesh, Start, layout.Electrodes);
    }

    public DcLayout Layout { get; }

    public PotentialScheme Scheme { get; }

    public SymmetricTensor[] Start => materials.Conductivity;

    /// <summary>The factor on each pair's potential. It is known after the first solve.</summary>
    public double[] Corrections => corrections!;

    private EarthModel Earth => simulation.Earth;

    public UnitForecast Forecast(int electrodes, long memoryLimit)
    {
        using var solver = Solver(Scheme, Start, memoryLimit);
        var (type, seconds, bytes) = solver.Forecast(electrodes);
        return new(type, electrodes, bytes, seconds);
    }

    /// <summary>The data for a conductivity. With keep, which receives the fields, every electrode is solved for.</summary>
    public (double[] Data, List<SolveRecord> Records) Solve(SymmetricTensor[] conductivity, long memoryLimit, Action<int, double[]>? keep)
    {
        corrections ??= Calibrate(memoryLimit);
        using var solver = Solver(Scheme, conductivity, memoryLimit);
        var (potentials, records) = Layout.SolvePairs(solver, Stencils(Scheme), keep);
        return (Layout.Combine([.. potentials.Zip(corrections, (value, factor) => value * factor)]), records);
    }

    private static SystemSolver Solver(PotentialScheme scheme, SymmetricTensor[] sigma, long memoryLimit) => new(
        new AssembledSystem(scheme.Assembly, (cell, matrix) => scheme.Differentiate(cell, sigma[cell], sigma[cell], matrix)),
            SolverType.Direct, memoryLimit, new());

    private (int Cell, Vector3D Local) Site(Vector3D electrode)
    {
        var at = mesh.Facing(Earth, electrode);
        var cell = mesh.Locate(at);
        for (var steps = 0; materials.GroundShare[cell] < LeastShare || CellTensors.IsAir(Start[cell]); steps++)
        {
            cell = steps < 3 ? mesh.Beyond(cell, at, -1) : throw new InputException(
                $"The electrode at {electrode} is in cells of air. Refine the mesh there, or move the electrode into the ground.");
        }

        var (x, y, z) = mesh.Shape(cell).Local(mesh.Fold(at));
        return (cell, new(Math.Clamp(x, 0, 1), Math.Clamp(y, 0, 1), Math.Clamp(z, 0, 1)));
    }

    private SparseVector[] Stencils(PotentialScheme scheme) => Array.ConvertAll(sites, site => SparseVector.From(
        scheme.Electrode(site.Cell, site.Local, other => !CellTensors.IsAir(Start[other]) &&
                Start[other].Zz / materials.GroundShare[other] * materials.GroundShare[site.Cell] / Start[site.Cell].Zz is > 0.5 and < 2)
            .AggregateBy(term => term.Index, 0.0, (sum, term) => sum + term.Weight).ToDictionary()));

    private PotentialScheme SchemeOn(Mesh cells, SymmetricTensor[] start, Vector3D[] electrodes)
    {
        var (centre, highest) = (Box.Around(electrodes).Centre, Earth.HighestGround());
        var hasAir = double.IsFinite(highest) && (Earth.Topography is not null || cells.Bounds.Z.Max >= highest - 1e-3);
        centre = cells is CylindricalMesh rings ? new(rings.X, rings.Y, centre.Z) : centre;
        centre = hasAir && Earth.Topography is null ? centre with { Z = highest } : centre;
        return PotentialScheme.Create(simulation.DcScheme, cells, new(cells, start, centre, hasAir, simulation.IsClosed));
    }

    private double[] Calibrate(long memoryLimit)
    {
        var isLevel = Earth is { Topography: null, Layers: [var first, ..] } && Earth.HighestGround() == first.Top &&
            Earth.Bodies.All(body => body.Material.Conducts());
        var isDraped = mesh is CurvilinearMesh && Earth.Topography is not null &&
            Array.TrueForAll(materials.GroundShare, share => share == 1);
        if (simulation.IsClosed || !(isLevel || isDraped))
        {
            return [.. Layout.Pairs.Select(_ => 1.0)];
        }

        // The anisotropy is that of the median electrode.
        var sigma = sites.Select(site => Start[site.Cell]).OrderBy(tensor => tensor.Zz / tensor.Horizontal).ElementAt(sites.Length / 2);
        var (cells, rho) = (isDraped ? mesh.Straightened()! : mesh, sigma.Inverse());
        var electrodes = isDraped ? Array.ConvertAll(sites, site => cells.Shape(site.Cell).At(site.Local)) : Layout.Electrodes;
        var uniform = Array.ConvertAll(materials.GroundShare, share => sigma.Times(Math.Max(share, 1e-9)));
        var scheme = SchemeOn(cells, uniform, electrodes);
        using var solver = Solver(scheme, uniform, memoryLimit);

        // In tilted ground the image lies off the vertical.
        var top = isDraped ? cells.Bounds.Z.Max : Earth.Layers[0].Top;
        double Pole(Vector3D offset) => Math.Sqrt(rho.Determinant / offset.Dot(rho.Times(offset))) / (4 * Math.PI);
        double Exact(Vector3D source, Vector3D at) =>
            Pole(at - source) +
                (double.IsFinite(top) ? Pole(at - source - (2 * (top - source.Z) / sigma.Zz * sigma.Times(Vector3D.Unit(2)))) : 0);
        return [.. Layout.Pairs.Zip(Layout.SolvePairs(solver, Stencils(scheme), keep: null).Potentials, (pair, value) =>
            Exact(electrodes[pair.Source], electrodes[pair.Receiver]) / value)];
    }
}
