using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Yee's grid: (Cᵀ M(ν) C + iωμ₀ M(σ)) u = s on the edges of a tensor mesh, with the properties along its axes. Both M are then
/// diagonal, and no matrix is stored (Haber 2014, sections 3.1 and 3.2).
/// </summary>
internal sealed class YeeScheme(Domain domain) : MaxwellScheme, IPlaneWaveScheme
{
    private readonly TensorMesh mesh = (TensorMesh)domain.Mesh;
    private readonly CellProperties start = CellProperties.AlongAxes(domain.Earth, domain.Mesh);

    public override SparseVector Place(Source sensor) => domain.SheetLevel is { } level
        ? CurrentSheet.Below((sensor as Magnetometer)?.AsCoil(domain.Earth) ?? sensor, mesh, level, domain.SheetsKeepMoments)
        : new StencilPlacement(mesh, start)
        {
            IsLinearInPlan = domain.IsRough,
            AvoidsSurface = domain.Sources is [PlaneWave, ..],
            FreeCellAt = domain.FreeCellAt,
        }.Place(sensor);

    public override LinearSystem Assemble(double frequency, ConductivityChange change) => System(frequency, start.At(frequency, change));

    public override ISensitivity Differentiate(double frequency, ConductivityChange change) =>
        new YeeSensitivity(mesh, change.Derivatives(start, frequency), frequency);

    public IExcitation Illuminate(LinearSystem system, double frequency) => new YeeWaves((EdgeSystem)system);

    protected override LinearSystem InAir(double frequency) => System(frequency, CellProperties.Air(mesh.CellCount));

    private EdgeSystem System(double frequency, CellProperties cells) => new(mesh, new(
        2 * Math.PI * frequency,
        cells.Conductivity.Diagonal,
        cells.Permeability?.Diagonal.Select(values => Array.ConvertAll(values, permeability => 1 / permeability)),
        cells.Permittivity?.Diagonal));
}
