using System.Numerics;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;
using static Orleans.Fv.Solvers.Tests.SlabFixtures;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>The equations and the relaxation on one grid, against a <see cref="PlainLevel"/>.</summary>
public unsafe class LevelKernelTests
{
    private const int Count = 10;
    private static readonly Complex Shift = new(0, 0.7);
    private static readonly Gen<(GridShape, int)> Cases = Gen.Select(Grids, Samples.Seeds);

    [Theory, InlineData(false), InlineData(true)]
    public void A_nodal_level_has_the_defects_and_sweeps_of_its_matrix(bool isGrounded)
    {
        Cases.AssertAlways((cells, seed) => CompareNodes<RealKind, RealKind>(new(cells, isGrounded), seed), Count);
        Cases.AssertAlways((cells, seed) => CompareNodes<ComplexKind, RealKind>(new(cells, isGrounded), seed), Count);
        Cases.AssertAlways((cells, seed) => CompareNodes<ComplexKind, ComplexKind>(new(cells, isGrounded), seed), Count);
    }

    [Fact]
    public void An_edge_level_has_the_defects_and_sweeps_of_its_matrix()
    {
        Cases.AssertAlways(CompareEdges<RealKind>, Count);
        Cases.AssertAlways(CompareEdges<ComplexKind>, Count);
    }

    [Fact]
    public void A_potential_system_multiplies_and_preconditions_like_its_matrices()
    {
        Cases.AssertAlways(ComparePotentials<RealKind>, Count);
        Cases.AssertAlways(ComparePotentials<ComplexKind>, Count);
    }

    [Fact]
    public void Slab_vectors_combine_and_multiply_like_complex_numbers() => Cases.AssertAlways((cells, seed) =>
    {
        var (grid, factor, product) = (new SlabGrid(cells, isGrounded: true), new Complex(0.3, -1.7), Complex.Zero);
        var (x, y) = (InnerField(grid.Nodes(), 4, seed), InnerField(grid.Nodes(), 4, seed + 1));
        using SlabArrays scaled = x.ToSlabs(grid), added = y.ToSlabs(grid);

        Wavefront.Run(grid, slab =>
        {
            product += SlabVectors.Dot(scaled, added, slab, Shift);
            SlabVectors.Combine(scaled, factor, scaled, added, slab);
        });

        AssertProduct(x, y, product);
        AssertClose(Plus(y, factor, x), scaled.Read(), SinglePrecision);
    }, Count);

    [Fact]
    public void The_products_of_a_step_conjugate_the_fields() => Cases.AssertAlways((cells, seed) =>
    {
        var (grid, sums) = (new SlabGrid(cells, isGrounded: true), default(StepProducts));
        Complex[][] all = [.. Enumerable.Range(0, 5).Select(which => InnerField(grid.Nodes(), 4, seed + which))];
        using SlabArrays z = all[0].ToSlabs(grid), w = all[1].ToSlabs(grid), p = all[2].ToSlabs(grid);
        using SlabArrays q = all[3].ToSlabs(grid), r = all[4].ToSlabs(grid);

        Wavefront.Run(grid, slab => sums += SlabVectors.Products(z, w, p, q, r, slab, Shift));

        // The conjugate of ψ / s is −conj(ψ) / s.
        static Complex[] Conjugate(Complex[] field) =>
            [.. field.Select((value, at) => (at < 3 * field.Length / 4 ? 1 : -1) * Complex.Conjugate(value))];
        AssertProduct(Conjugate(all[0]), all[1], sums.CorrectionOnProduct);
        AssertProduct(Conjugate(all[0]), all[3], sums.CorrectionOnImage);
        AssertProduct(Conjugate(all[0]), all[4], sums.CorrectionOnResidual);
        AssertProduct(Conjugate(all[2]), all[1], sums.DirectionOnProduct);
    }, Count);

    private static void CompareNodes<TField, TLink>(SlabGrid grid, int seed)
        where TField : struct, INumberKind
        where TLink : struct, INumberKind
    {
        var (nodes, network) = (grid.Nodes(), RandomNetwork(grid, TLink.Parts, seed));
        var plain = PlainLevel.OfNodes(nodes, network.Arrays.Read(TLink.Parts), grid.IsGrounded);
        using var level = new NodalLevel<TField, TLink>(network);
        Complex[] Field(int which) => plain.OnlyFree(RandomField(nodes, 1, TField.Parts, seed + which, (_, _) => true));
        CompareLevel(level, plain, Field(1), Field(2), TField.Parts);
    }

    private static void CompareEdges<TLink>(GridShape cells, int seed)
        where TLink : struct, INumberKind
    {
        var grid = new SlabGrid(cells, isGrounded: true);
        var (nodes, network) = (grid.Nodes(), RandomNetwork(grid, TLink.Parts, seed));
        var reluctances = RandomReluctances(nodes, seed + 1);
        var plain = PlainLevel.OfEdges(nodes, reluctances, network.Arrays.Read(TLink.Parts), Shift);
        using var level = new EdgeLevel<TLink>(reluctances.ToSlabs(grid, parts: 1), network, Shift);
        CompareLevel(level, plain, InnerField(nodes, 3, seed + 2), InnerField(nodes, 3, seed + 3), parts: 2);
    }

    private static void CompareLevel(GridLevel level, PlainLevel plain, Complex[] field, Complex[] source, int parts)
    {
        var grid = level.Grid;
        using SlabArrays fields = field.ToSlabs(grid, parts), sources = source.ToSlabs(grid, parts), defects = new(grid, fields.Count);
        Wavefront.Run(grid, slab => level.WriteDefects(slab, fields[0], sources[0], defects[0]));
        AssertClose(plain.OnlyFree(plain.Defects(field, source)), plain.OnlyFree(defects.Read(parts)), SinglePrecision);

        foreach (var reversed in new[] { false, true })
        {
            plain.Sweep(field, source, reversed);
            Wavefront.Run(grid, level.Stages, (stage, slab, _) =>
                level.Relax(reversed ? level.Stages - 1 - stage : stage, slab, reversed, fields[0], sources[0]));
            AssertClose(field, fields.Read(parts), SinglePrecision);
        }
    }

    private static void ComparePotentials<TLink>(GridShape cells, int seed)
        where TLink : struct, INumberKind
    {
        var grid = new SlabGrid(cells, isGrounded: true);
        var (nodes, network) = (grid.Nodes(), RandomNetwork(grid, TLink.Parts, seed));
        var (links, reluctances) = (network.Arrays.Read(TLink.Parts), RandomReluctances(nodes, seed + 1));
        var onEdges = PlainLevel.OfEdges(nodes, reluctances, links, Shift);
        var onNodes = PlainLevel.OfNodes(nodes, links, isGrounded: true);
        Complex[] Currents(Complex[] voltages) => [.. voltages.Zip(links, Complex.Multiply)];

        var vector = InnerField(nodes, 4, seed + 2);
        var (edgePart, nodePart) = (vector[..^nodes.Count], vector[^nodes.Count..]);
        using var system = new PotentialSystem<TLink>(reluctances.ToSlabs(grid, parts: 1), network, Shift, steps: []);
        using SlabArrays input = vector.ToSlabs(grid), output = new(grid, input.Count), scratch = new(grid, input.Count);

        var galvanic = Currents(Gradient(nodes, nodePart));
        Complex[] product =
        [
            .. onEdges.OnlyFree(Plus(galvanic, -1, onEdges.Defects(edgePart, new Complex[edgePart.Length]))),
            .. Inflow(nodes, Plus(galvanic, Shift, Currents(edgePart))),
        ];
        AssertProduct(vector, product, system.Apply(_ => { }, input, output));
        Complex[] Unknowns(Complex[] all) => [.. all[..^nodes.Count], .. onNodes.OnlyFree(all[^nodes.Count..])];
        AssertClose(Unknowns(product), Unknowns(output.Read()), SinglePrecision);

        // With no coarser grid, a cycle is two sweeps each way.
        static void Cycle(PlainLevel level, Complex[] field, Complex[] source) =>
            Array.ForEach([false, false, true, true], reversed => level.Sweep(field, source, reversed));
        var (voltages, potentials) = (new Complex[edgePart.Length], new Complex[nodePart.Length]);
        Cycle(onNodes, potentials, nodePart);
        Cycle(onEdges, voltages, Plus(edgePart, -1, Currents(Gradient(nodes, potentials))));
        Cycle(onNodes, potentials, Plus(nodePart, -Shift, Inflow(nodes, Currents(voltages))));
        AssertProduct([.. voltages, .. potentials], vector, system.Precondition(input, output, scratch));
        AssertClose([.. voltages, .. potentials], output.Read(), SinglePrecision);

        // A sawtooth cycle is then two sweeps forwards.
        static void Sawtooth(PlainLevel level, Complex[] field, Complex[] source)
        {
            Array.Clear(field);
            level.Sweep(field, source, reversed: false);
            level.Sweep(field, source, reversed: false);
        }

        Sawtooth(onEdges, voltages, edgePart);
        Sawtooth(onNodes, potentials, Plus(nodePart, -Shift, Inflow(nodes, Currents(voltages))));
        system.Estimate(input, output, system.Work, addsNodalCycle: false, _ => { });
        AssertClose([.. voltages, .. potentials], output.Read(), SinglePrecision);
        system.Apply(_ => { }, output, scratch);
        Assert.Equal(scratch.Read(), system.Work.Read());
    }

    private static Complex[] RandomReluctances(GridShape nodes, int seed)
    {
        bool IsFace(int normal, int node) => nodes.HasNext((normal + 1) % 3, node) && nodes.HasNext((normal + 2) % 3, node);
        return RandomField(nodes, 3, parts: 1, seed, IsFace, least: 0.1);
    }

    /// <summary>In a scalar product the potentials, which are the last quarter, count divided by the shift.</summary>
    private static void AssertProduct(Complex[] field, Complex[] residual, Complex actual)
    {
        var expected = PlainDot(field.Select((value, at) => at < 3 * field.Length / 4 ? value : value / Shift), residual);
        Assert.InRange((actual - expected).Magnitude / (Vectors.Norm(Split(field)) * Vectors.Norm(Split(residual))), 0, SinglePrecision);
    }
}
