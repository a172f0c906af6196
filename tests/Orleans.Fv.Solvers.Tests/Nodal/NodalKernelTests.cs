using System.Numerics;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class NodalKernelTests
{
    [Fact]
    public void A_network_gives_the_currents_of_a_loop_over_its_links()
    {
        var cases = Gen.Select(Grids, Samples.Seeds);
        cases.AssertAlways(CompareNetwork<double>, count: 50);
        cases.AssertAlways(CompareNetwork<float>, count: 50);
    }

    [Fact]
    public void The_separable_inverse_undoes_the_network() => Gen.Select(Grids, Samples.Seeds).AssertAlways((cells, seed) =>
    {
        var mesh = StretchedMesh(new(seed), cells.X, cells.Y, cells.Z);
        double[] Factors(int axis, int which) => Samples.Random(cells[axis], seed + which, 0.2, 5);
        var separable = new SeparableConductivity(Factors(0, 0), Factors(1, 1), new(Factors(2, 2), Factors(2, 3), Factors(2, 4)));
        var conductivity = separable.Levels.Select(levels => [.. Enumerable.Range(0, cells.Count).Select(cells.Position)
            .Select(cell => separable.AlongX[cell.I] * separable.AlongY[cell.J] * levels[cell.K])]);
        var nodal = new NodalOperator(mesh, [new(0.03, 0.05), new(0.02, 0.07), new(0.04, 0)]);
        var (potential, current, found) = (Samples.Random(mesh.NodeCount, seed), new double[mesh.NodeCount], new double[mesh.NodeCount]);
        new NodalSystem(nodal, conductivity).Apply(potential, current);

        using var inverse = new SeparableInverse(nodal, separable);
        inverse.Apply(current, found);

        AssertClose(potential, found, 1e-11);
    }, count: 25);

    private static void CompareNetwork<T>(GridShape nodes, int seed)
        where T : unmanaged, INumberBase<T>
    {
        T[] Values(int which) => Samples.WholeNumbers<T>(nodes.Count, seed + which);
        var (network, u, conductances) = (new NodalNetwork<T>(nodes), Values(0), Values(2));
        Values(3).CopyTo(network.Leaks, 0);
        T[] currents = [.. network.Leaks.Zip(u, (leak, value) => leak * value)];
        foreach (var (axis, node, next) in nodes.Links())
        {
            var conductance = network.Edges[axis][node] = conductances[node] + T.CreateChecked(axis);
            currents[node] += conductance * (u[node] - u[next]);
            currents[next] -= conductance * (u[node] - u[next]);
        }

        // Two ranges that meet anywhere, as two threads would take them.
        var (actual, cut) = (Values(4), seed % nodes.Count);
        network.Apply(u, actual, cut, nodes.Count - cut);
        network.Apply(u, actual, 0, cut);

        Assert.Equal(currents, actual);
    }
}
