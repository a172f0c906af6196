using System.Numerics;
using System.Numerics.Tensors;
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

    public override LinearSystem Assemble(double frequency, ConductivityChange change)
    {
        var cells = start.At(frequency, change);
        var permittivity = cells.Permittivity is null ? null : mesh.AlongStraightEdges(cells.Permittivity);
        return new FullTensorSystem(
            straight, 2 * Math.PI * frequency, mesh.AlongStraightEdges(cells.Conductivity), Reluctivity, permittivity);
    }

    public override UniformMedium Uniform(double frequency) => domain.SheetLevel is null
        ? base.Uniform(frequency)
        : new(CurlCurl, SolverType.Auto, FreeSpace.Coupling) { Solution = Potential };

    public override ISensitivity Differentiate(double frequency, ConductivityChange change)
    {
        var (derivatives, integrals) = (change.Derivatives(start, frequency), new BoxIntegrals(straight));
        double[] Pack(TensorValues part) => integrals.Pack(mesh.AlongStraightEdges(part), Induction(frequency));
        double[][] imaginary = [.. derivatives.Select(one => one.Imaginary).OfType<TensorValues>().Select(Pack)];
        return new Sensitivity(straight, integrals, [.. derivatives.Select(one => Pack(one.Real))], imaginary);
    }

    public IExcitation Illuminate(LinearSystem system, double frequency) =>
        new MappedWaves(mesh, (FullTensorSystem)system, start.At(frequency, ConductivityChange.None), frequency);

    protected override LinearSystem InAir(double frequency) => new FullTensorSystem(
        straight,
        2 * Math.PI * frequency,
        mesh.AlongStraightEdges(CellProperties.Air(mesh.CellCount).Conductivity),
        start.Permeability is null ? Reluctivity : AirReluctivity,
        null);

    private double[] Potential(Source sensor) => SmoothedCoil.Potential(sensor, domain);

    /// <summary>The source −iωμ₀ M(δσ′) u, from the packed ωμ₀ ∂σ′/∂p of each block: its real parts, and any imaginary ones.</summary>
    private sealed class Sensitivity(TensorMesh mesh, BoxIntegrals integrals, double[][] realParts, double[][] imaginaryParts)
        : ISensitivity
    {
        private readonly int cells = mesh.CellCount;

        public Action<double[], double[]> Scattering(double[] step)
        {
            var (conduction, displacement) = (Sum(realParts, step), imaginaryParts.Length == 0 ? null : Sum(imaginaryParts, step));
            TensorPrimitives.Negate<double>(conduction, conduction);
            return (field, source) =>
            {
                integrals.Apply(null, displacement, conduction, field, source);
                EdgeSystem.ClearSurface(mesh, source);
            };
        }

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            foreach (var (parts, factor) in new[] { (realParts, -Complex.ImaginaryOne * gain), (imaginaryParts, gain) })
            {
                foreach (var (block, part) in parts.Index())
                {
                    var own = (block * cells)..((block + 1) * cells);
                    integrals.AddForms(part, adjoint, field, factor, real.AsMemory(own), imaginary?.AsMemory(own) ?? default);
                }
            }
        }

        private double[] Sum(double[][] parts, double[] step)
        {
            var mass = new double[parts[0].Length];
            foreach (var (block, part) in parts.Index())
            {
                for (var first = 0; first < 6 * cells; first += cells)
                {
                    var target = mass.AsSpan(first, cells);
                    TensorPrimitives.MultiplyAdd<double>(part.AsSpan(first, cells), step.AsSpan(block * cells, cells), target, target);
                }
            }

            return mass;
        }
    }
}
