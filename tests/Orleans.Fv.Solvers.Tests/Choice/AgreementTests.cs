using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

[Slow]
public class AgreementTests
{
    private static readonly int[] Counts = [2, 3, 4, 5, 7, 8, 9, 11, 13, 17];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 73)];

    /// <summary>The seeds step from 1e-4 Hz to 1e5 Hz.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_three_solvers_agree_on_a_random_mesh_and_model(int seed)
    {
        var (random, frequency) = (new Random(seed), Math.Pow(10, (seed / 8.0) - 4));
        var scale = 30 / Math.Max(1, Math.Pow(frequency, 0.25));
        var mesh = new TensorMesh([.. Enumerable.Range(0, 3).Select(axis => Axis.FromWidths(
            -77, Enumerable.Range(0, Counts[random.Next(axis == 2 ? 3 : 0, Counts.Length)])
                .Select(_ => scale * Math.Pow(8, random.NextDouble()))))]);
        var airLevels = random.Next(3);
        var system = new EdgeSystem(mesh, new(
            2 * Math.PI * frequency,
            ThreeAxes(() => WithAir(mesh, Property(random, mesh, 3e-3, 0.03, 30), airLevels)),
            seed % 3 == 0 ? ThreeAxes(() => Property(random, mesh, 0.3, 0.7, 2)) : null,
            seed % 4 == 0 ? ThreeAxes(() => Property(random, mesh, 2, 20, 3)) : null));
        var source = Source(system, seed, belowLevel: mesh.Cells.Z - airLevels);

        var expected = Solve(system, SolverType.Direct, source).Solution;
        AssertClose(expected, Solve(system, SolverType.Layered, source).Solution, 1e-6);
        AssertClose(expected, Solve(system, SolverType.Multigrid, source).Solution, 1e-6);

        var nodal = new NodalSystem(new(mesh, [new(0.01, 0.02), new(0.01, 0), new(0.03, 0)]), system.Coefficients.Conductivity);
        double[] currents = [.. Samples.Random(nodal.Length, seed).Select((value, node) => node < 2 * mesh.Nodes.Stride(2) ? value : 0)];
        expected = Solve(nodal, SolverType.Direct, currents).Solution;
        AssertClose(expected, Solve(nodal, SolverType.Layered, currents).Solution, 1e-6);
        AssertClose(expected, Solve(nodal, SolverType.Multigrid, currents).Solution, 1e-6);
    }
}
