using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Lebedev's grid, with whole tensors averaged over the box around each point. A source drives all four of its Yee grids in full,
/// and a receiver reads their mean.
/// </summary>
internal sealed class LebedevScheme : IEdgeScheme, ISensorPlacement
{
    private readonly EarthModel earth;
    private readonly double omega;

    public LebedevScheme(EarthModel earth, TensorMesh mesh, double frequency)
    {
        (this.earth, Grid, omega) = (earth, LebedevGrid.Of(mesh), 2 * Math.PI * frequency);
        Conductivity = Paint(1, cells => cells.Conductivity, material => material.Conductivity);
        Permittivity = earth.Materials().Any(material => material.Permittivity != default)
            ? Paint(1, cells => cells.Permittivity!, material => material.Permittivity)
            : null;
        Reluctivities = earth.Materials().Any(material => material.Permeability != Material.Air.Permeability)
            ? Array.ConvertAll(Paint(0, cells => cells.Permeability!, material => material.Permeability), mu => mu.Inverse())
            : null;
    }

    public LebedevGrid Grid { get; }

    public SymmetricTensor[] Conductivity { get; }

    public SymmetricTensor[]? Permittivity { get; }

    public SymmetricTensor[]? Reluctivities { get; }

    public ISensorPlacement Placement => this;

    private SensorPlacement[] InClusters =>
        field ??= Array.ConvertAll(Grid.Clusters, cluster => new SensorPlacement(cluster.Mesh, CellMaterials.Paint(earth, cluster.Mesh)));

    public LinearSystem FreeSpace() => new LebedevSystem(Grid, omega, [.. Conductivity.Select(_ => Material.Air.Conductivity)], null, null);

    public (LinearSystem System, Func<IEdgeSensitivity> Differentiate) Assemble(ModelMap? map, double[]? model)
    {
        var conductivity = Conductivity;
        if (model is not null)
        {
            var roots = Array.ConvertAll(ToPlaces(map!.Change(model)), change => Math.Exp(change / 2));
            conductivity = [.. Conductivity.Select((tensor, place) => CellTensors.IsAir(tensor)
                ? tensor
                : tensor.Stretched(new(roots[place], roots[place], roots[roots.Length - Grid.Places + place])))];
        }

        return (new LebedevSystem(Grid, omega, conductivity, Reluctivities, Permittivity), () => new Sensitivity(this, map!, conductivity));
    }

    public SparseVector ElectricField(Vector3D at, Vector3D direction) => Gathered(0.25, cluster => cluster.ElectricField(at, direction));

    public SparseVector Curl(Vector3D at, Vector3D direction) => Gathered(0.25, cluster => cluster.Curl(at, direction));

    public SymmetricTensor Reluctivity(Vector3D at) => earth.MaterialAt(at).Permeability.Inverse();

    public SparseVector Current(Source source) => Gathered(1, cluster => cluster.Current(source));

    private SparseVector Gathered(double factor, Func<SensorPlacement, SparseVector> place) =>
        SparseVector.From(InClusters.Select(place).Zip(Grid.Clusters)
        .SelectMany(one =>
        one.First.Indices.Zip(one.First.Weights, (edge, weight) => (Index: one.Second.Unknowns[edge], Weight: factor * weight)))
        .Where(term => term.Index >= 0).ToDictionary());

    /// <summary>The boxes around the points of one pattern of odd and even indices are the cells of a shifted mesh.</summary>
    private SymmetricTensor[] Paint(int parity, Func<CellTensors, SymmetricTensor[]> painted, Func<Material, SymmetricTensor> property)
    {
        SymmetricTensor[] values = [.. Enumerable.Repeat(SymmetricTensor.Isotropic(1), Grid.Places)];
        foreach (var odd in Enumerable.Range(0, 8).Where(odd => int.PopCount(odd) % 2 == parity))
        {
            var mesh = Grid.Shifted(7 - odd);
            var cells = painted(
                earth.IsBlocky() && !earth.IsTilted() ? CellMaterials.Paint(earth, mesh).Tensors() : LinePainter.Paint(earth, mesh));
            Laminates.Repaint(earth, mesh, cells, property);
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var (i, j, k) = mesh.Cells.Position(cell);
                values[Grid.Points.Index((2 * i) + (odd & 1), (2 * j) + ((odd >> 1) & 1), (2 * k) + (odd >> 2)) / 2] = cells[cell];
            }
        }

        return values;
    }

    /// <summary>Calls back for each place of E and each cell that touches it, with the cell's share, for every block of values.</summary>
    private void ForShares(int blocks, Action<int, int, double> add)
    {
        var cells = Grid.Mesh.Cells;
        for (var value = 0; value < blocks * Grid.Places; value++)
        {
            var (block, place) = Math.DivRem(value, Grid.Places);
            var (i, j, k) = Grid.Points.Position((2 * place) + 1);
            for (var corner = Grid.Volume((2 * place) + 1) > 0 ? 0 : 8; corner < 8; corner++)
            {
                add(value, (block * cells.Count) +
                    cells.Index((i - (corner & 1)) / 2, (j - ((corner >> 1) & 1)) / 2, (k - (corner >> 2)) / 2), 0.125);
            }
        }
    }

    private double[] ToPlaces(double[] cellValues)
    {
        var values = new double[cellValues.Length / Grid.Mesh.CellCount * Grid.Places];
        ForShares(values.Length / Grid.Places, (value, cell, share) => values[value] += share * cellValues[cell]);
        return values;
    }

    private sealed class Sensitivity(LebedevScheme scheme, ModelMap map, SymmetricTensor[] conductivity) : IEdgeSensitivity
    {
        private readonly int places = scheme.Grid.Places;

        public Action<double[], double[]> Scattering(double[] change)
        {
            var atPlaces = scheme.ToPlaces(change);
            return (field, source) =>
            {
                for (var value = 0; value < atPlaces.Length; value++)
                {
                    var (re, im) = Currents(value, field);
                    Vectors.AddTriple(source, 3 * (value % places), atPlaces[value] * im);
                    Vectors.AddTriple(source, 3 * (places + (value % places)), -atPlaces[value] * re);
                }
            };
        }

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            Complex[] products = [.. Enumerable.Range(0, map.Components * places).Select(value =>
            {
                var ((re, im), a, b) = (Currents(value, field), Vectors.Triple(adjoint, 3 * (value % places)),
                    Vectors.Triple(adjoint, 3 * (places + (value % places))));
                return -Complex.ImaginaryOne * gain * new Complex(a.Dot(re) - b.Dot(im), a.Dot(im) + b.Dot(re));
            })];
            scheme.ForShares(map.Components, (value, cell, share) =>
            {
                real[cell] += share * products[value].Real;
                imaginary?[cell] += share * products[value].Imaginary;
            });
        }

        private (Vector3D Re, Vector3D Im) Currents(int value, double[] field)
        {
            var (component, place) = Math.DivRem(value, places);
            var mass = map.Derivative(conductivity[place], scheme.Conductivity[place], component)
                .Times(scheme.omega * EdgeCoefficients.Mu0 * scheme.Grid.Volume((2 * place) + 1));
            return (mass.Times(Vectors.Triple(field, 3 * place)), mass.Times(Vectors.Triple(field, 3 * (places + place))));
        }
    }
}
