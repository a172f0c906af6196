using System.Numerics.Tensors;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>The forms of many fields at once, against wᵀ δA u from the assembled system.</summary>
public class FieldFormTests
{
    private static readonly Gen<(int Fields, int Pairs, int Seed)> Cases = Gen.Select(Gen.Int[2, 21], Gen.Int[1, 30], Samples.Seeds);

    // A table is in single precision.
    [Theory, InlineData(false, 1e-11), InlineData(true, 1e-5)]
    public void Those_of_a_tree_are_the_products_with_its_matrix(bool isTabulated, double tolerance) => Cases.AssertAlways(
        (fields, count, seed) =>
        {
            var mesh = TreeMesh.Refine([.. Enumerable.Repeat(Axis.Uniform(-8, 8, 16), 3)], box => box.Contains(new(1.3, -0.4, 2.2)));
            var (assembly, pairs) = (new CellAssembly(mesh.Slots(Location.Nodes), mesh.NodePosition), Pairs(fields, count, seed));
            static SymmetricTensor Tensor(double first, double second) => new(first, first, second, 0.3 * first, 0, 0.1 * second);
            var assembled = new AssembledForms(
                assembly,
                components: 2,
                (entry, matrix) =>
                    CellIntegrals.GradGrad(mesh, entry % mesh.CellCount, entry < mesh.CellCount ? Tensor(1, 0) : Tensor(0, 1), matrix),
                pairs);
            using IFieldForms forms = isTabulated ? new TabulatedForms(assembled, pairs) : assembled;

            AssertForms(forms, pairs, 2 * mesh.CellCount, seed, tolerance, v => new AssembledSystem(
                assembly, (cell, matrix) => CellIntegrals.GradGrad(mesh, cell, Tensor(v[cell], v[mesh.CellCount + cell]), matrix)));
        },
        count: 20);

    [Fact]
    public void Those_of_a_tensor_mesh_are_the_products_with_its_network() => Cases.AssertAlways(
        (fields, count, seed) =>
        {
            var mesh = new TensorMesh(Axis.Uniform(0, 70, 50 + fields), Axis.Uniform(0, 20, 9), Axis.Uniform(-50, 0, 33));
            var (nodal, pairs) = (new NodalOperator(mesh, [new(0.1, 0.2), new(0.3, 0.05), new(0.07, 0)]), Pairs(fields, count, seed));
            var derivative = AxisValues.Isotropic(Samples.Random(mesh.CellCount, seed, min: 0));
            using var forms = new NodalForms(nodal, derivative, pairs);

            AssertForms(forms, pairs, mesh.CellCount, seed, tolerance: 1e-11,
                v => new NodalSystem(nodal, derivative.Select(values => [.. values.Zip(v, (a, b) => a * b)])));
        },
        count: 8);

    private static FieldPairs Pairs(int fields, int count, int seed)
    {
        var random = new Random(seed);
        return new(fields, [.. Enumerable.Range(0, count).Select(_ => (random.Next(fields / 2), random.Next(fields)))]);
    }

    private static void AssertForms(
        IFieldForms forms, FieldPairs pairs, int entries, int seed, double tolerance, Func<double[], LinearSystem> change)
    {
        var step = Samples.Random(entries, seed + 1);
        var system = change(step);
        double[][] fields = [.. Enumerable.Range(0, pairs.FieldCount).Select(field => Samples.Random(system.Length, seed + 2 + field))];
        Array.ForEach([.. fields.Index()], field => forms.Keep(field.Index, field.Item));
        var product = new double[system.Length];
        double[] plain = Array.ConvertAll(pairs.Pairs, pair =>
        {
            system.Apply(fields[pair.First], product);
            return TensorPrimitives.Dot<double>(fields[pair.Second], product);
        });

        Assert.Equal(plain, forms.PairForms(step), (a, b) => Math.Abs(a - b) <= tolerance * plain.Max(Math.Abs));

        var (weights, onCells) = (Samples.Random(plain.Length, seed - 1), new double[entries]);
        forms.CellForms(weights, onCells);
        var expected = TensorPrimitives.Dot<double>(weights, plain);
        Assert.Equal(expected, TensorPrimitives.Dot<double>(onCells, step), 10 * tolerance * plain.Max(Math.Abs));
    }
}
