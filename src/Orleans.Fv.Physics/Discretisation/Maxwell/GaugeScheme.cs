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
        new GaugedSystem(grid, () => Laplacian, Admittances(frequency, start.At(frequency, change)), domain.Simulation.Preconditioner)
        {
            Permeability = start.Permeability?.Diagonal.Z,
        };

    public override ISensitivity Differentiate(double frequency, ConductivityChange change)
    {
        var (cells, derivatives) = (start.At(frequency, change), change.Derivatives(start, frequency));
        var admittances = Admittances(frequency, cells);
        var sides =
            from face in Enumerable.Range(0, grid.FaceCount)
            from cell in new[] { grid.Below[face], grid.Above(face) }
            let ratio = admittances[face] / InCell(frequency, cells, face, cell)
            from block in Enumerable.Range(0, derivatives.Length)
            let byCell = new Complex(0, Induction(frequency)) * derivatives[block].Along(grid.Axes[face], cell)
            where byCell != 0
            select (face, (block * grid.Mesh.CellCount) + cell, ratio * ratio * Share(face, cell) / grid.Volumes[face] * byCell);
        return new Sensitivity(grid, [.. sides]);
    }

    public IExcitation Illuminate(LinearSystem system, double frequency) =>
        new GaugeWaves(this, (GaugedSystem)system, start.At(frequency, ConductivityChange.None), frequency);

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
    /// <param name="slopes">For each side of a face and each entry of p that acts there, the derivative of the face's S.</param>
    private sealed class Sensitivity(GaugeOperators grid, (int Face, int Value, Complex Slope)[] slopes) : ISensitivity
    {
        public Action<double[], double[]> Scattering(double[] step) => (potentials, source) =>
        {
            var field = Field(potentials);
            foreach (var (face, value, slope) in slopes)
            {
                var current = step[value] * slope * field[face];
                source[face] -= current.Real;
                source[grid.Size + face] -= current.Imaginary;
            }

            grid.AddOutflows(source);
        };

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            var (one, other) = (Field(adjoint), Field(field));
            foreach (var (face, value, slope) in slopes)
            {
                var product = -gain * slope * one[face] * other[face];
                real[value] += product.Real;
                imaginary?[value] += product.Imaginary;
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
