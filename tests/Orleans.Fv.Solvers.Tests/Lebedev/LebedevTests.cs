using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Solvers.Tests;

public class LebedevTests
{
    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(3)]
    public void With_diagonal_tensors_it_falls_apart_into_four_Yee_grids(int index)
    {
        var grid = LebedevGrid.Of(new(Axis.Uniform(0, 80, 8), Axis.Uniform(0, 49, 7), Axis.Uniform(0, 96, 8)));
        var (cluster, half) = (grid.Clusters[index], 3 * grid.Places);
        var (field, onEdges) = (new double[2 * half], new double[2 * cluster.Unknowns.Length]);
        foreach (var (edge, value) in Samples.Random(cluster.Unknowns.Length, 1).Index()
            .Where(one => (cluster.Mesh.EdgeCentre(one.Index) - grid.Mesh.Bounds.Centre).Length() < 14))
        {
            onEdges[edge] = field[cluster.Unknowns[edge]] = value;
        }

        double[] Product(SymmetricTensor sigma)
        {
            var product = new double[field.Length];
            new LebedevSystem(grid, 9e3, [.. Enumerable.Repeat(sigma, grid.Places)], null, null).Apply(field, product);
            return product;
        }

        double[] Filled(double value) => [.. Enumerable.Repeat(value, cluster.Mesh.CellCount)];
        var (byYee, expected) = (new double[onEdges.Length], new double[field.Length]);
        new EdgeSystem(cluster.Mesh, new(9e3, new(Filled(3), Filled(2), Filled(1)), null, null)).Apply(onEdges, byYee);
        foreach (var (edge, unknown) in cluster.Unknowns.Index().Where(one => one.Item >= 0))
        {
            (expected[unknown], expected[half + unknown]) = (byYee[edge], byYee[cluster.Unknowns.Length + edge]);
        }

        Assert.InRange(Samples.Add(Product(new(3, 2, 1)), -1, expected).Max(Math.Abs), 0, 1e-11);
        Assert.InRange(Samples.Add(Product(new(3, 2, 1, Xy: 0.5)), -1, expected).Max(Math.Abs), 0.1, 100);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Lanczos_matches_a_dense_matrix_function(bool isWave)
    {
        var grid = LebedevGrid.Of(new(new Axis([0, 1, 2.5, 3.5]), new Axis([0, 1.2, 2, 3]), new Axis([0, 1, 2, 4])));
        var (size, scratch) = (3 * grid.Places, new double[3 * grid.Places]);
        var (masses, start) = (Samples.Random(size, 1, 0.5, 2), Samples.Random(size, 2));
        void Stiffness(double[] x, double[] product) => grid.CurlCurl(null, x, product, 0, scratch);
        int[] inner = [.. Enumerable.Range(0, size).Where(i => grid.Volume((i / 3 * 2) + 1) > 0)];
        start = [.. start.Select((value, i) => inner.Contains(i) ? value : 0)];
        var modes = Matrix<double>.Build.DenseOfColumnArrays(inner.Select(column =>
        {
            var (unit, product) = (new double[size], new double[size]);
            unit[column] = 1 / Math.Sqrt(masses[column]);
            Stiffness(unit, product);
            return Array.ConvertAll(inner, row => product[row] / Math.Sqrt(masses[row]));
        })).Evd(Symmetricity.Symmetric);

        double[] times = [0.1, 1, 7];
        Func<double, double> At(double time) => value => isWave ? Math.Cos(time * Math.Sqrt(Math.Max(value, 0))) : Math.Exp(-time * value);
        var weights = modes.EigenVectors.TransposeThisAndMultiply(
            Vector<double>.Build.Dense(Array.ConvertAll(inner, i => start[i] / Math.Sqrt(masses[i]))));
        var lanczos = new SpectralLanczos(Stiffness, (x, y) =>
            System.Numerics.Tensors.TensorPrimitives.Divide<double>(x, masses, y), [new([inner[40]], [Math.Sqrt(masses[inner[40]])])]);
        var (values, steps, _) = lanczos.Evaluate(start, [.. times.Select(time => (0, At(time), 0))], 1e-9);
        Assert.InRange(steps, 20, inner.Length);
        Assert.All(times, (time, t) => Assert.Equal(weights.Select((weight, i) =>
            weight * modes.EigenVectors[40, i] * At(time)(modes.EigenValues[i].Real)).Sum(), values[t], 1e-8));
    }
}
