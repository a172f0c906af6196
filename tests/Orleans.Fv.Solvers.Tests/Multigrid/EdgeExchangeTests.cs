using System.Numerics;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;
using static Orleans.Fv.Solvers.Tests.SlabFixtures;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>The way between fields on a mesh and voltages in slabs, against loops over the mesh's edges.</summary>
public class EdgeExchangeTests
{
    private const int Count = 15;

    [Fact]
    public void A_vector_becomes_its_voltages_over_the_lengths() => Gen.Select(Grids, Samples.Seeds).AssertAlways((cells, seed) =>
    {
        var (system, grid, factor) = (General(new(seed), cells), new SlabGrid(cells, isGrounded: true), new Complex(0.3, -1.7));
        var (mesh, exchange, solution) = (system.Mesh, new EdgeExchange(system, grid), Samples.Random(system.Length, seed));
        using var vector = InnerField(mesh.Nodes, 4, seed).ToSlabs(grid);
        var stored = vector.Read();
        var voltages = Plus(stored[..^mesh.NodeCount], 1 / exchange.Shift, Gradient(mesh.Nodes, stored[^mesh.NodeCount..]));
        var expected = Plus(Joined(solution), factor, Field(mesh, voltages));

        Wavefront.Run(grid, slab => exchange.AddField(vector, factor, solution, slab));

        AssertClose(Split(expected), solution, 1e-15);
    }, Count);

    [Theory, InlineData(false), InlineData(true)]
    public void A_residual_keeps_its_norm_and_gains_its_divergence(bool isDielectric) =>
        Gen.Select(Grids, Samples.Seeds).AssertAlways((cells, seed) =>
        {
            const double Scale = 2.5;
            var (system, grid) = (General(new(seed), cells, isDielectric: isDielectric), new SlabGrid(cells, isGrounded: true));
            var (mesh, exchange) = (system.Mesh, new EdgeExchange(system, grid));
            var (source, solution, residual) = (Source(system, seed), Source(system, seed + 1), new double[system.Length]);
            var norm = system.Residual(source, solution, residual);
            var currents = new Complex[3 * mesh.NodeCount];
            foreach (var (edge, (place, value)) in Places(mesh).Zip(Joined(residual)).Index())
            {
                currents[place] = Scale * value / mesh.EdgeLength(edge);
            }

            using var target = new SlabArrays(grid, PotentialSystem.Arrays);
            exchange.WriteResidual(new(new("test", _ => { }, _ => { }), source, solution, true, (_, _) => true), residual, Scale, target);

            var divergence = Inflow(mesh.Nodes, currents).Select((value, node) => mesh.Nodes.IsInner(node) ? value : 0);
            AssertClose([.. currents, .. divergence], target.Read(), SinglePrecision);
            Assert.Equal(1, Math.Sqrt(Wavefront.Sum(grid, slab => exchange.SquaredNorm(target, slab))) / (Scale * norm), SinglePrecision);
        }, Count);

    [Theory, Slow, InlineData(false), InlineData(true)]
    public void The_conductances_and_reluctances_make_the_matrix_of_the_edge_system(bool isGeneral) =>
        Gen.Select(Grids, Samples.Seeds).AssertAlways((cells, seed) =>
        {
            var system = General(new(seed), cells, isMagnetic: isGeneral, isDielectric: isGeneral);
            var (mesh, exchange) = (system.Mesh, new EdgeExchange(system, new(cells, isGrounded: true)));
            using var network = exchange.Conductances();
            using var reluctances = exchange.Reluctances();
            var level = PlainLevel.OfEdges(mesh.Nodes, reluctances.Read(parts: 1), network.Arrays.Read(network.Parts), exchange.Shift);
            var (voltages, expected) = (InnerField(mesh.Nodes, 3, seed), new Complex[mesh.EdgeCount]);

            Matrix(system).Multiply(Field(mesh, voltages), expected);

            var defects = level.OnlyFree(level.Defects(voltages, new Complex[voltages.Length]));
            AssertClose(expected, [.. Places(mesh).Select((place, edge) => -defects[place] * mesh.EdgeLength(edge))], SinglePrecision);
        }, Count);

    private static Complex[] Field(TensorMesh mesh, Complex[] voltages) =>
        [.. Places(mesh).Select((place, edge) => voltages[place] / mesh.EdgeLength(edge))];

    /// <summary>Where each edge of a mesh lies in a plain array.</summary>
    private static IEnumerable<int> Places(TensorMesh mesh) => mesh.Nodes.Links().Select(link => (link.Axis * mesh.NodeCount) + link.Node);
}
