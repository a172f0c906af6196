using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class FullTensorSystemTests
{
    [Fact]
    public void The_vector_kernel_multiplies_as_the_assembled_matrix_does() => Gen.Select(Grids, Samples.Seeds).AssertAlways(
        (cells, seed) =>
        {
            const double AngularFrequency = 3e4;
            var random = new Random(seed);
            var mesh = StretchedMesh(random, cells.X, cells.Y, cells.Z);
            double Next(double most) => most * (0.1 + random.NextDouble());
            SymmetricTensor[] Tilted(double size) => [.. Enumerable.Range(0, mesh.CellCount).Select(
                _ => SymmetricTensor.FromPrincipal(new(Next(size), Next(size), Next(size)), dip: Next(80), azimuth: Next(300)))];
            var (sigma, nu, epsilon) = (Tilted(0.03), Tilted(1), Tilted(5e4));
            var system = new FullTensorSystem(
                mesh, AngularFrequency, TensorValues.Of(sigma), TensorValues.Of(nu), TensorValues.Of(epsilon));
            var (field, expected, actual) = (Samples.Random(system.Length, seed), new double[system.Length], new double[system.Length]);
            system.ClearSurface(field);
            new AssembledEdgeSystem(mesh, AngularFrequency, sigma, nu, epsilon).Apply(field, expected);
            system.Apply(field, actual);
            AssertClose(expected, actual, 1e-12);
        },
        count: 25);
}
