using System.Numerics;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;
using static Orleans.Fv.Solvers.Tests.SlabFixtures;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>The steps from one grid to another, against loops over the nodes.</summary>
public unsafe class TransferKernelTests
{
    public static MatrixTheoryData<int, int> Networks => new([0, 1], [1, 2]);

    // Any entry may go anywhere, which asks more of the shuffles than a coarsening does.
    [Theory, InlineData(0), InlineData(1)]
    public void An_axis_map_equals_a_loop_over_its_entries(int axis) =>
        Gen.Select(Grids, Gen.Int[1, 40], Samples.Seeds).AssertAlways((cells, count, seed) =>
        {
            var (from, to, random) = (new SlabGrid(cells), new SlabGrid(cells.Grown(axis, count - cells[axis])), new Random(seed));
            AxisEntry[] entries = [.. Samples.Random(2 * count, seed, 0.1, 2)
                .Select(weight => new AxisEntry(random.Next(cells[axis] + 1), random.Next(count + 1), weight))];
            var (source, sourceFactors) = (RealField(from, seed + 1), RealField(from, seed + 2));
            var (expected, targetFactors) = (RealField(to, seed + 3), RealField(to, seed + 4));
            using SlabArrays sources = source.ToSlabs(from, 1), before = sourceFactors.ToSlabs(from, 1);
            using SlabArrays targets = expected.ToSlabs(to, 1), after = targetFactors.ToSlabs(to, 1);

            var map = new AxisMap(from, to, axis, entries);
            Wavefront.Run(to, slab =>
            {
                map.Write<RealKind>(sources[0], targets[0], slab, adds: false);
                map.Write<RealKind>(sources[0], targets[0], slab, adds: true, sourceFactors: before[0]);
                map.Write<RealKind>(sources[0], targets[0], slab, adds: true, targetFactors: after[0]);
            });

            Array.Clear(expected);
            foreach (var entry in entries)
            {
                foreach (var node in Enumerable.Range(0, source.Length).Where(node => from.Nodes().Along(axis, node) == entry.From))
                {
                    var target = Moved(from, node, to, axis, entry.To);
                    expected[target] += entry.Weight * source[node] * (1 + sourceFactors[node] + targetFactors[target]);
                }
            }

            AssertClose(expected, targets.Read(parts: 1), SinglePrecision);
        }, count: 25);

    [Theory, MemberData(nameof(Networks))]
    public void A_nodal_transfer_interpolates_and_coarsens_by_the_plain_weights(int axis, int parts) =>
        Gen.Select(Grids, Samples.Seeds).AssertAlways((cells, seed) =>
        {
            // Equal cells, of which the first step joins pairs along both axes.
            var mesh = new TensorMesh([.. new[] { cells.X, cells.Y + 2, cells.Z }.Select(count => Axis.Uniform(0, count, count))]);
            var step = axis == 0 ? Coarsening.Plan(mesh)[0].X : Coarsening.Plan(mesh)[0].Y;
            using var network = RandomNetwork(step.Fine, parts, seed);
            var links = network.Arrays.Read(parts);
            var weights = UpperWeights(step, links);
            Assert.Contains(weights, weight => weight > 0);

            var (fine, coarse) = (RealField(step.Fine, seed + 1), RealField(step.Coarse, seed + 2));
            using SlabArrays fines = fine.ToSlabs(step.Fine, 1), coarses = coarse.ToSlabs(step.Coarse, 1);
            using SlabArrays prolonged = new(step.Fine, 1), restricted = new(step.Coarse, 1);
            using var scratch = new SlabScratch(step.Fine);
            using var transfer = new NodalTransfer<RealKind>(step, network, scratch);
            Wavefront.Run(step.Fine, slab => transfer.Prolong(slab, coarses[0], prolonged[0], adds: false));
            Wavefront.Run(step.Coarse, slab => transfer.Restrict(slab, fines[0], restricted[0]));
            using var coarsened = transfer.Coarsen(network, scratch);

            Complex[] interpolated = [.. weights.Select((weight, node) =>
                Shares(step, node, weight).Aggregate(Complex.Zero, (sum, share) => sum + (share.Weight * coarse[share.Index])))];
            AssertClose(interpolated, prolonged.Read(parts: 1), SinglePrecision);
            AssertClose(Restricted(step, weights, fine), restricted.Read(parts: 1), SinglePrecision);
            AssertClose(Coarsened(step, weights, links), coarsened.Arrays.Read(parts), SinglePrecision);
        }, count: 10);

    private static Complex[] RealField(SlabGrid grid, int seed) => RandomField(grid.Nodes(), 1, parts: 1, seed, (_, _) => true);

    /// <summary>The node of another grid that has a given index along x or y, and otherwise lies where this one does.</summary>
    private static int Moved(SlabGrid from, int node, SlabGrid to, int axis, int index)
    {
        var (i, j, k) = from.Nodes().Position(node);
        return to.Nodes().Index(axis == 0 ? index : i, axis == 1 ? index : j, k);
    }

    private static int Lower(Coarsening step, int node) =>
        Moved(step.Fine, node, step.Coarse, step.Axis, step.Lower[step.Fine.Nodes().Along(step.Axis, node)]);

    private static bool IsKept(Coarsening step, int node) => step.IsKept(step.Fine.Nodes().Along(step.Axis, node));

    /// <summary>The coarse nodes on which a fine one draws.</summary>
    private static Term[] Shares(Coarsening step, int node, double upperWeight) => IsKept(step, node)
        ? [new(Lower(step, node), 1)]
        : [new(Lower(step, node), 1 - upperWeight), new(Lower(step, node) + step.Coarse.Nodes().Stride(step.Axis), upperWeight)];

    /// <summary>The potential of each dropped node after one sweep, with the plane before it at 0 and the plane after it at 1.</summary>
    private static double[] UpperWeights(Coarsening step, Complex[] links)
    {
        var (nodes, axis) = (step.Fine.Nodes(), step.Axis);
        var (planes, pulls) = (new Complex[links.Length], new Complex[nodes.Count]);
        var leaks = Conductances.Leaks * nodes.Count;
        foreach (var (along, node, next) in nodes.Links())
        {
            var link = (along * nodes.Count) + node;
            var size = links[link].Real + Math.Abs(links[link].Imaginary);
            if (along == axis)
            {
                pulls[node] = size;
                planes[leaks + node] += size;
                planes[leaks + next] += size;
            }
            else
            {
                planes[link] = size;
            }
        }

        Complex[] potentials = [.. pulls.Select((pull, node) => pull / planes[leaks + node])];
        PlainLevel.OfNodes(nodes, planes, isGrounded: false).Sweep(potentials, pulls, reversed: false);
        return [.. potentials.Select((potential, node) => IsKept(step, node) ? 0 : potential.Real)];
    }

    private static Complex[] Restricted(Coarsening step, double[] weights, Complex[] fine)
    {
        var coarse = new Complex[step.Coarse.Nodes().Count];
        foreach (var (node, value) in fine.Index())
        {
            Array.ForEach(Shares(step, node, weights[node]), share => coarse[share.Index] += share.Weight * value);
        }

        return coarse;
    }

    /// <summary>A link gives its energy under a unit drop to the coarse links along the axis. One across it also moves.</summary>
    private static Complex[] Coarsened(Coarsening step, double[] weights, Complex[] links)
    {
        var (nodes, count) = (step.Fine.Nodes(), step.Coarse.Nodes().Count);
        Complex[] coarse = [.. new Complex[3 * count], .. Restricted(step, weights, links[^nodes.Count..])];
        foreach (var (axis, node, next) in nodes.Links())
        {
            var link = links[(axis * nodes.Count) + node];
            var drop = (axis == step.Axis && IsKept(step, next) ? 1 : weights[next]) - weights[node];
            if (axis == step.Axis)
            {
                coarse[(axis * count) + Lower(step, node)] += link * drop * drop;
                continue;
            }

            coarse[(step.Axis * count) + Lower(step, node)] += link * drop * drop / 2;
            coarse[(step.Axis * count) + Lower(step, next)] += link * drop * drop / 2;
            foreach (var (index, share) in Shares(step, node, (weights[node] + weights[next]) / 2))
            {
                coarse[(axis * count) + index] += share * link;
            }
        }

        return coarse;
    }
}
