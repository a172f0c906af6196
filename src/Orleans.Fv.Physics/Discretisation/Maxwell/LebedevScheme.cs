using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Lebedev's grid (Davydycheva and Druskin 1995): four Yee grids, which the off-diagonal conductivities couple. All components of u
/// lie on the same points, and each point has the whole tensor of the box around it.
/// </summary>
internal sealed class LebedevScheme : MaxwellScheme, IModalScheme
{
    // A datum is the mean over the four grids, so source and receiver each take the root of a quarter.
    private const double ShareOfAGrid = 0.5;

    // The points whose indices have an odd sum hold E, and the others H.
    private const int Electric = 1, Magnetic = 0;

    private readonly EarthModel earth;
    private readonly LebedevGrid grid;
    private readonly CellProperties start;
    private readonly SymmetricTensor[]? reluctivity;

    public LebedevScheme(Domain domain)
    {
        (earth, grid) = (domain.Earth, LebedevGrid.Of((TensorMesh)domain.Mesh));
        TensorValues Conductivity(EarthModel model) => Paint(model, Electric, cells => cells.Conductivity, one => one.Conductivity);
        var permittivity = earth.IsDielectric() ? Paint(earth, Electric, cells => cells.Permittivity!, one => one.Permittivity) : null;
        start = new CellProperties(Conductivity(earth), Permittivity: permittivity).Dispersed(earth, Conductivity);
        reluctivity = earth.IsMagnetic() ? Paint(earth, Magnetic, cells => cells.Permeability!, one => one.Permeability).Inverses() : null;
    }

    private StencilPlacement[] Placements => field ??=
        Array.ConvertAll(grid.Clusters, cluster => new StencilPlacement(cluster.Mesh, CellProperties.AlongAxes(earth, cluster.Mesh)));

    public override SparseVector Place(Source sensor) => SparseVector.Sum(
        from one in Placements.Zip(grid.Clusters)
        from term in one.First.Place((sensor as Magnetometer)?.AsCoil(earth) ?? sensor).Terms
        where one.Second.Unknowns[term.Index] >= 0
        select new Term(one.Second.Unknowns[term.Index], ShareOfAGrid * term.Weight));

    public override LinearSystem Assemble(double frequency, ConductivityChange change)
    {
        var places = start.At(frequency, OnPlaces(change));
        return new LebedevSystem(grid, 2 * Math.PI * frequency, places.Conductivity.ToArray(), reluctivity, places.Permittivity?.ToArray());
    }

    public override ISensitivity Differentiate(double frequency, ConductivityChange change) =>
        new Sensitivity(this, Induction(frequency), change, OnPlaces(change).Derivatives(start, frequency));

    public SpectralLanczos Recursion(SparseVector[] receivers, bool isLossless) =>
        grid.Recursion(reluctivity, (isLossless ? start.Permittivity! : start.Conductivity).ToArray(), receivers);

    public void AddConduction(double[] electric, double[] currents)
    {
        for (var place = 0; place < grid.Places; place++)
        {
            Vectors.AddTriple(currents, 3 * place, Volume(place) * start.Conductivity[place].Times(Vectors.Triple(electric, 3 * place)));
        }
    }

    protected override LinearSystem InAir(double frequency) =>
        new LebedevSystem(grid, 2 * Math.PI * frequency, CellProperties.Air(grid.Places).Conductivity.ToArray(), null, null);

    private double Volume(int place) => grid.Volume((2 * place) + Electric);

    /// <summary>The boxes around the points of one pattern of odd and even indices are the cells of a shifted mesh.</summary>
    private TensorValues Paint(
        EarthModel model, int parity, Func<CellProperties, TensorValues> painted, Func<Material, SymmetricTensor> property)
    {
        SymmetricTensor[] values = [.. Enumerable.Repeat(SymmetricTensor.Isotropic(1), grid.Places)];
        foreach (var odd in Enumerable.Range(0, 8).Where(odd => int.PopCount(odd) % 2 == parity))
        {
            var mesh = grid.Shifted(7 - odd);
            var cells = painted(model.IsTilted() ? CellProperties.Whole(model, mesh) : CellProperties.AlongAxes(model, mesh)).ToArray();
            Laminates.Repaint(model, mesh, cells, property);
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var (i, j, k) = mesh.Cells.Position(cell);
                values[grid.Points.Index((2 * i) + (odd & 1), (2 * j) + ((odd >> 1) & 1), (2 * k) + (odd >> 2)) / 2] = cells[cell];
            }
        }

        return TensorValues.Of(values);
    }

    /// <summary>Calls back with each entry on the places of E, and the entry of the cell in each eighth of that place's box.</summary>
    private void ForEighths(int blocks, Action<int, int> visit)
    {
        var cells = grid.Mesh.Cells;
        for (var entry = 0; entry < blocks * grid.Places; entry++)
        {
            var (block, place) = Math.DivRem(entry, grid.Places);
            var (i, j, k) = grid.Points.Position((2 * place) + Electric);
            for (var corner = Volume(place) > 0 ? 0 : 8; corner < 8; corner++)
            {
                var cell = cells.Index((i - (corner & 1)) / 2, (j - ((corner >> 1) & 1)) / 2, (k - (corner >> 2)) / 2);
                visit(entry, (block * cells.Count) + cell);
            }
        }
    }

    private ConductivityChange OnPlaces(ConductivityChange change)
    {
        if (change.Exponents is not { } onCells)
        {
            return change;
        }

        var means = new double[change.Blocks * grid.Places];
        ForEighths(change.Blocks, (entry, ofCell) => means[entry] += onCells[ofCell] / 8);
        return change with { Exponents = means };
    }

    /// <summary>The source −iωμ₀ × volume × δσ u at each place.</summary>
    private sealed class Sensitivity(LebedevScheme scheme, double induction, ConductivityChange change, ComplexTensors[] derivatives)
        : ISensitivity
    {
        private readonly int places = derivatives[0].Real.Count;

        public Action<double[], double[]> Scattering(double[] step)
        {
            var atPlaces = scheme.OnPlaces(change with { Exponents = step }).Exponents!;
            return (field, source) =>
            {
                for (var entry = 0; entry < atPlaces.Length; entry++)
                {
                    var (re, im) = Currents(entry, field);
                    Vectors.AddTriple(source, 3 * (entry % places), atPlaces[entry] * im);
                    Vectors.AddTriple(source, 3 * (places + (entry % places)), -atPlaces[entry] * re);
                }
            };
        }

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            Complex[] products = [.. Enumerable.Range(0, change.Blocks * places).Select(entry =>
            {
                var ((re, im), (a, b)) = (Currents(entry, field), At(entry, adjoint));
                return -Complex.ImaginaryOne * gain * new Complex(a.Dot(re) - b.Dot(im), a.Dot(im) + b.Dot(re));
            })];
            scheme.ForEighths(change.Blocks, (entry, ofCell) =>
            {
                real[ofCell] += products[entry].Real / 8;
                imaginary?[ofCell] += products[entry].Imaginary / 8;
            });
        }

        private (Vector3D Re, Vector3D Im) At(int entry, double[] field) =>
            (Vectors.Triple(field, 3 * (entry % places)), Vectors.Triple(field, 3 * (places + (entry % places))));

        private (Vector3D Re, Vector3D Im) Currents(int entry, double[] field)
        {
            var ((block, place), (re, im)) = (Math.DivRem(entry, places), At(entry, field));
            var (real, imaginary) = (derivatives[block].Real[place], derivatives[block].Imaginary?[place] ?? default);
            var weight = induction * scheme.Volume(place);
            return (weight * (real.Times(re) - imaginary.Times(im)), weight * (real.Times(im) + imaginary.Times(re)));
        }
    }
}
