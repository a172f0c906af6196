using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Whole tensors on a tensor or a curvilinear mesh. Maxwell's equations keep their form under any change of coordinates, with
/// σ′ = det J · J⁻¹ σ J⁻ᵀ and ν′ = Jᵀ ν J / det J. So a bent mesh is solved as its straight twin, whose unknown on an edge is the
/// true circulation over the straight length.
/// </summary>
internal sealed class MappedScheme(Domain domain) : MaxwellScheme, IPlaneWaveScheme
{
    private readonly Mesh mesh = domain.Mesh;
    private readonly TensorMesh straight = domain.Mesh.Straightened()!;
    private readonly CellProperties start = CellProperties.Whole(domain.Earth, domain.Mesh);

    private TensorValues? Reluctivity => field ??=
        start.Permeability is null ? AirReluctivity : mesh.AcrossStraightFaces(TensorValues.Of(start.Permeability.Inverses()));

    private TensorValues? AirReluctivity => mesh == straight ? null : mesh.AcrossStraightFaces(TensorValues.Isotropic(1, mesh.CellCount));

    private LinearSystem CurlCurl => field ??= InAir(frequency: 0);

    public override SparseVector Place(Source sensor) => domain.SheetLevel is null
        ? new MappedPlacement(domain, start).Place(sensor)
        : SmoothedCoil.Currents(Potential(sensor), CurlCurl);

    public override LinearSystem Assemble(double frequency, ConductivityChange change) => new FullTensorSystem(
        straight,
        2 * Math.PI * frequency,
        mesh.AlongStraightEdges(change.Apply(start.Conductivity)),
        Reluctivity,
        start.Permittivity is null ? null : mesh.AlongStraightEdges(start.Permittivity));

    public override UniformMedium Uniform(double frequency) => domain.SheetLevel is null
        ? base.Uniform(frequency)
        : new(CurlCurl, SolverType.Auto, FreeSpace.Coupling) { Solution = Potential };

    public override ISensitivity Differentiate(double frequency, ConductivityChange change)
    {
        var (slope, integrals) = (change.Slope(start.Conductivity), new BoxIntegrals(straight));
        TensorValues Derivative(int component) => change.Components == 1 ? slope
            : TensorValues.Of([.. Enumerable.Range(component * slope.Count, slope.Count).Select(entry => change.Derivative(slope, entry))]);
        return new Sensitivity(
            straight,
            integrals,
            [.. Enumerable.Range(0, change.Components)
                .Select(one => integrals.Pack(mesh.AlongStraightEdges(Derivative(one)), Induction(frequency)))]);
    }

    public IExcitation Illuminate(LinearSystem system, double frequency) =>
        new MappedWaves(mesh, (FullTensorSystem)system, start, frequency);

    protected override LinearSystem InAir(double frequency) => new FullTensorSystem(
        straight,
        2 * Math.PI * frequency,
        mesh.AlongStraightEdges(CellProperties.Air(mesh.CellCount).Conductivity),
        start.Permeability is null ? Reluctivity : AirReluctivity,
        null);

    private double[] Potential(Source sensor) => SmoothedCoil.Potential(sensor, domain);

    /// <summary>The source −iωμ₀ M(δσ′) u, from the packed ωμ₀ ∂σ′/∂p of each component.</summary>
    private sealed class Sensitivity(TensorMesh mesh, BoxIntegrals integrals, double[][] derivatives) : ISensitivity
    {
        private readonly int cells = mesh.CellCount;

        public Action<double[], double[]> Scattering(double[] step)
        {
            var mass = new double[derivatives[0].Length];
            foreach (var (component, derivative) in derivatives.Index())
            {
                for (var first = 0; first < 6 * cells; first += cells)
                {
                    var target = mass.AsSpan(first, cells);
                    System.Numerics.Tensors.TensorPrimitives.MultiplyAdd<double>(
                        derivative.AsSpan(first, cells), step.AsSpan(component * cells, cells), target, target);
                }
            }

            System.Numerics.Tensors.TensorPrimitives.Negate<double>(mass, mass);
            return (field, source) =>
            {
                integrals.Apply(null, null, mass, field, source);
                EdgeSystem.ClearSurface(mesh, source);
            };
        }

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            foreach (var (component, derivative) in derivatives.Index())
            {
                var own = (component * cells)..((component + 1) * cells);
                integrals.AddForms(
                    derivative, adjoint, field, -Complex.ImaginaryOne * gain, real.AsMemory(own), imaginary?.AsMemory(own) ?? default);
            }
        }
    }
}
