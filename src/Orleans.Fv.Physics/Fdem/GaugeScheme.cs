using System.Numerics;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The potentials A and φ of Haber and Ascher. The faces on which their field lies are the edges of the mesh through the cell centres,
/// so sensors are placed on that.
/// </summary>
internal sealed class GaugeScheme : IEdgeScheme, ISensorPlacement
{
    private readonly Simulation simulation;
    private readonly GaugeOperators grid;
    private readonly CellMaterials start;
    private readonly EdgeCoefficients scales;

    public GaugeScheme(Simulation simulation, TensorMesh mesh, double frequency)
        : this(simulation, mesh, frequency, CellMaterials.Paint(simulation.Earth, mesh))
    {
    }

    public GaugeScheme(Simulation simulation, TensorMesh mesh, double frequency, CellMaterials start)
    {
        (this.simulation, grid, this.start) = (simulation, GaugeOperators.Of(mesh), start);
        scales = new(2 * Math.PI * frequency, start.Conductivity, null, null);
    }

    public GaugeOperators Grid => grid;

    public CellMaterials Start => start;

    public ISensorPlacement Placement => this;

    private SensorPlacement Dual => field ??= CreateDual();

    private SparseMatrix Laplacian => field ??= grid.Laplacian(start.Permeability ?? Uniform(1));

    public LinearSystem FreeSpace() => System(() =>
        start.Permeability is null ? Laplacian : grid.Laplacian(Uniform(1)), Admittances(Uniform(Material.AirConductivity), null));

    public (LinearSystem System, Func<IEdgeSensitivity> Differentiate) Assemble(ModelMap? map, double[]? model)
    {
        var conductivity = model is null ? start.Conductivity : map!.Conductivity(start.Conductivity, model);
        var admittances = Admittances(conductivity, start.Permittivity);
        return (System(() => Laplacian, admittances, start.Permeability?.Z), () => Differentiate(map!, conductivity, admittances));
    }

    public SparseVector ElectricField(Vector3D at, Vector3D direction) =>
        OnPotentials(Dual.ElectricField(at, direction), isSolenoidal: false);

    public SparseVector Curl(Vector3D at, Vector3D direction) => OnPotentials(Dual.Curl(at, direction), isSolenoidal: true);

    public SymmetricTensor Reluctivity(Vector3D at) => simulation.Earth.MaterialAt(at).Permeability.Inverse();

    public SparseVector Current(Source source) => OnPotentials(Dual.Current(source), isSolenoidal: source.Electrodes().Count == 0);

    private AxisValues Uniform(double value) => AxisValues.Isotropic([.. Enumerable.Repeat(value, grid.Mesh.CellCount)]);

    private GaugedSystem System(Func<SparseMatrix> laplacian, Complex[] admittances, double[]? permeability = null) =>
        new(grid, laplacian, admittances, simulation.Preconditioner) { Permeability = permeability };

    private SensorPlacement CreateDual()
    {
        var mesh = new TensorMesh([.. grid.Mesh.Axes.Select(axis => new Axis([axis.Nodes[0], .. axis.Centres, axis.Nodes[^1]]))]);
        return new(mesh, CellMaterials.Paint(simulation.Earth, mesh));
    }

    private Complex InCell(AxisValues conductivity, AxisValues? permittivity, int face, int cell) =>
        new(scales.Displacement * (permittivity?[grid.Axes[face]][cell] ?? 0), scales.Induction * conductivity[grid.Axes[face]][cell]);

    public Complex[] Admittances(AxisValues conductivity, AxisValues? permittivity) =>
        [.. Enumerable.Range(0, grid.FaceCount).Select(face =>
    {
        Complex Half(int cell) => Share(face, cell) / InCell(conductivity, permittivity, face, cell);
        return grid.Volumes[face] / (Half(grid.Below[face]) + Half(grid.Above(face)));
    })];

    /// <summary>The part of the way between the two centres that lies in one of a face's cells.</summary>
    private double Share(int face, int cell)
    {
        var (axis, stride) = (grid.Mesh.Axes[grid.Axes[face]], grid.Mesh.Cells.Stride(grid.Axes[face]));
        return axis.Widths[cell / stride % axis.Count] / (2 * axis.DualWidths[grid.Above(face) / stride % axis.Count]);
    }

    /// <summary>Weights w on the field become w on A and Gᵀ w on φ.</summary>
    private SparseVector OnPotentials(SparseVector onEdges, bool isSolenoidal)
    {
        var (weights, dual) = (new Dictionary<int, double>(), Dual.Mesh);
        foreach (var (edge, weight) in onEdges.Indices.Zip(onEdges.Weights))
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

    private Sensitivity Differentiate(ModelMap map, AxisValues conductivity, Complex[] admittances)
    {
        var free = ModelMap.Derivative(conductivity, start.Conductivity);
        return new(
            grid, [.. Enumerable.Range(0, grid.FaceCount).SelectMany(face => new[] { grid.Below[face], grid.Above(face) }, (face, cell) =>
        {
            var ratio = admittances[face] / InCell(conductivity, start.Permittivity, face, cell);
            var slope =
                ratio * ratio * Share(face, cell) / grid.Volumes[face] * new Complex(0, scales.Induction * free[grid.Axes[face]][cell]);
            return (cell + (grid.Axes[face] == 2 ? (map.Components - 1) * grid.Mesh.CellCount : 0), slope);
        })]);
    }

    /// <param name="grid">The grid.</param>
    /// <param name="slopes">For the two sides of each face in turn, the entry of p and the derivative of S by it.</param>
    private sealed class Sensitivity(GaugeOperators grid, (int Value, Complex Slope)[] slopes) : IEdgeSensitivity
    {
        public Action<double[], double[]> Scattering(double[] change) => (potentials, source) =>
        {
            var field = Field(potentials);
            for (var side = 0; side < slopes.Length; side++)
            {
                var current = change[slopes[side].Value] * slopes[side].Slope * field[side / 2];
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
