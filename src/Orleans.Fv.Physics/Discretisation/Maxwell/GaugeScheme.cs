using System.Numerics;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The potentials of Haber and Ascher (2001): u = A + grad φ with div A = 0, where A lies on the faces and φ in the cells. A face's
/// admittance S is the harmonic mean of iωμ₀σ − ω²μ₀ε₀ε in its two cells, times its volume. The faces are the edges of the mesh through
/// the cell centres, so sensors are placed on that.
/// </summary>
internal sealed class GaugeScheme(Domain domain, CellProperties start) : MaxwellScheme, IPlaneWaveScheme
{
    private readonly GaugeOperators grid = GaugeOperators.Of((TensorMesh)domain.Mesh);

    public GaugeScheme(Domain domain)
        : this(domain, CellProperties.AlongAxes(domain.Earth, domain.Mesh))
    {
    }

    public GaugeOperators Grid => grid;

    private TensorMesh Dual =>
        field ??= new([.. grid.Mesh.Axes.Select(axis => new Axis([axis.Nodes[0], .. axis.Centres, axis.Nodes[^1]]))]);

    private StencilPlacement OnDual =>
        field ??= new(Dual, CellProperties.AlongAxes(domain.Earth, Dual)) { AvoidsSurface = domain.Sources is [PlaneWave, ..] };

    private SparseMatrix Laplacian => field ??= start.Permeability is { } mu ? grid.Laplacian(mu.Diagonal) : PlainLaplacian();

    public override SparseVector Place(Source sensor) =>
        OnPotentials(OnDual.Place((sensor as Magnetometer)?.AsCoil(domain.Earth) ?? sensor), isSolenoidal: sensor.IsInductive());

    public override LinearSystem Assemble(double frequency, ConductivityChange change) =>
        new GaugedSystem(grid, () => Laplacian, Admittances(frequency, Changed(change)), domain.Simulation.Preconditioner)
        {
            Permeability = start.Permeability?.Diagonal.Z,
        };

    public override ISensitivity Differentiate(double frequency, ConductivityChange change)
    {
        var (cells, slope) = (Changed(change), change.Slope(start.Conductivity).Diagonal);
        var admittances = Admittances(frequency, cells);
        (int, Complex) BySide(int face, int cell)
        {
            var ratio = admittances[face] / InCell(frequency, cells, face, cell);
            var byCell = new Complex(0, Induction(frequency) * slope[grid.Axes[face]][cell]);
            var entry = cell + (grid.Axes[face] == 2 ? (change.Components - 1) * grid.Mesh.CellCount : 0);
            return (entry, ratio * ratio * Share(face, cell) / grid.Volumes[face] * byCell);
        }

        var sides = Enumerable.Range(0, grid.FaceCount).SelectMany(face => new[] { grid.Below[face], grid.Above(face) }, BySide);
        return new Sensitivity(grid, [.. sides]);
    }

    public IExcitation Illuminate(LinearSystem system, double frequency) => new GaugeWaves(this, (GaugedSystem)system, start, frequency);

    public Complex[] Admittances(double frequency, CellProperties cells) => [.. Enumerable.Range(0, grid.FaceCount).Select(face =>
    {
        Complex Half(int cell) => Share(face, cell) / InCell(frequency, cells, face, cell);
        return grid.Volumes[face] / (Half(grid.Below[face]) + Half(grid.Above(face)));
    })];

    protected override LinearSystem InAir(double frequency) => new GaugedSystem(
        grid,
        () => start.Permeability is null ? Laplacian : PlainLaplacian(),
        Admittances(frequency, CellProperties.Air(grid.Mesh.CellCount)),
        domain.Simulation.Preconditioner);

    private CellProperties Changed(ConductivityChange change) => start with { Conductivity = change.Apply(start.Conductivity) };

    private SparseMatrix PlainLaplacian() => grid.Laplacian(TensorValues.Isotropic(1, grid.Mesh.CellCount).Diagonal);

    private Complex InCell(double frequency, CellProperties cells, int face, int cell)
    {
        var displacement = 2 * Math.PI * frequency * EdgeCoefficients.Epsilon0 * (cells.Permittivity?.Diagonal[grid.Axes[face]][cell] ?? 0);
        return Induction(frequency) * new Complex(-displacement, cells.Conductivity.Diagonal[grid.Axes[face]][cell]);
    }

    /// <summary>The part of the way between the two centres that lies in one of a face's cells.</summary>
    private double Share(int face, int cell)
    {
        var (axis, stride) = (grid.Mesh.Axes[grid.Axes[face]], grid.Mesh.Cells.Stride(grid.Axes[face]));
        return axis.Widths[cell / stride % axis.Count] / (2 * axis.DualWidths[grid.Above(face) / stride % axis.Count]);
    }

    /// <summary>Weights w on the field become w on A and Gᵀ w on φ.</summary>
    private SparseVector OnPotentials(SparseVector onEdges, bool isSolenoidal)
    {
        var (weights, dual) = (new Dictionary<int, double>(), Dual);
        foreach (var (edge, weight) in onEdges.Terms)
        {
            var axis = edge < dual.FirstEdge(1) ? 0 : edge < dual.FirstEdge(2) ? 1 : 2;
            var (i, j, k) = dual.Edges(axis).Position(edge - dual.FirstEdge(axis));
            if (new GridShape(i, j, k)[axis] % grid.Mesh.Cells[axis] == 0)
            {
                continue;
            }

            var face = grid.First(axis) + grid.Blocks[axis].Index(i - 1, j - 1, k - 1);
            weights[face] = weight;
            foreach (var cell in isSolenoidal ? [] : (ReadOnlySpan<int>)[grid.Below[face], grid.Above(face)])
            {
                weights[grid.FaceCount + cell] = weights.GetValueOrDefault(grid.FaceCount + cell) + (weight * grid.Gradient.At(face, cell));
            }
        }

        return SparseVector.From(weights);
    }

    /// <param name="grid">The grid.</param>
    /// <param name="slopes">For the two sides of each face in turn, the entry of p and the derivative of S by it.</param>
    private sealed class Sensitivity(GaugeOperators grid, (int Value, Complex Slope)[] slopes) : ISensitivity
    {
        public Action<double[], double[]> Scattering(double[] step) => (potentials, source) =>
        {
            var field = Field(potentials);
            for (var side = 0; side < slopes.Length; side++)
            {
                var current = step[slopes[side].Value] * slopes[side].Slope * field[side / 2];
                source[side / 2] -= current.Real;
                source[grid.Size + (side / 2)] -= current.Imaginary;
            }

            grid.AddOutflows(source);
        };

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            var (one, other) = (Field(adjoint), Field(field));
            for (var side = 0; side < slopes.Length; side++)
            {
                var product = -gain * slopes[side].Slope * one[side / 2] * other[side / 2];
                real[slopes[side].Value] += product.Real;
                imaginary?[slopes[side].Value] += product.Imaginary;
            }
        }

        private Complex[] Field(double[] potentials)
        {
            double[] Part(int first)
            {
                var values = potentials[first..(first + grid.FaceCount)];
                grid.Gradient.Multiply(1, potentials.AsSpan(first + grid.FaceCount, grid.Mesh.CellCount), 1, values);
                return values;
            }

            return [.. Part(0).Zip(Part(grid.Size), (re, im) => new Complex(re, im))];
        }
    }
}
