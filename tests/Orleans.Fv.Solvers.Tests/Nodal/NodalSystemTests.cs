using System.Numerics.Tensors;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Solvers.Tests;

public sealed class NodalSystemTests
{
    private static readonly TensorMesh Mesh = new(Stretched(9, 1), Stretched(6, 2), Stretched(7, 3));
    private static readonly NodalOperator Open = new(Mesh, [new(0.03, 0.05), new(0.02, 0.07), new(0.04, 0)]);
    private static readonly AxisValues Rough = new(Decades(4), Decades(5), Decades(6));

    [Fact]
    public void The_closed_network_is_the_mesh_gradient_around_the_edge_inner_product()
    {
        var (u, product) = (Samples.Random(Mesh.NodeCount, 1), new double[Mesh.NodeCount]);
        var gradient = Mesh.NodalGradient;
        var expected = new double[Mesh.NodeCount];
        gradient.Transpose().Multiply(Mesh.EdgeInnerProduct([.. Rough.X, .. Rough.Y, .. Rough.Z]).Multiply(gradient)).Multiply(u, expected);

        new NodalSystem(new(Mesh, [default, default, default]), Rough).Apply(u, product);

        AssertClose(expected, product, 1e-13);
    }

    [Fact]
    public void A_constant_potential_leaks_alpha_times_conductivity_times_area()
    {
        double[] Filled(double value) => [.. Enumerable.Repeat(value, Mesh.CellCount)];
        var (size, current) = (Mesh.Bounds.Diagonal, new double[Mesh.NodeCount]);

        new NodalSystem(Open, new(Filled(2), Filled(3), Filled(5))).Apply([.. Enumerable.Repeat(1.0, Mesh.NodeCount)], current);

        Assert.Equal((0.08 * 2 * size.Y * size.Z) + (0.09 * 3 * size.X * size.Z) + (0.04 * 5 * size.X * size.Y), current.Sum(), 1e-9);
    }

    [Theory]
    [InlineData(SolverType.Layered)]
    [InlineData(SolverType.Direct)]
    public void Each_solver_agrees_with_CSparse(SolverType type)
    {
        var source = Samples.Random(Mesh.NodeCount, 2);
        var (starts, rows, values) = FactoredNetwork.Matrix(Open.Assemble(Rough));
        var expected = new double[source.Length];
        SparseCholesky.Create(new SparseMatrix(source.Length, source.Length, values, rows, starts), ColumnOrdering.MinimumDegreeAtPlusA)
            .Solve(source, expected);

        var (solution, record) = Solve(Rough, type, source);

        Assert.Equal(type, record.Solver);
        AssertClose(expected, solution, 1e-8);
    }

    [Fact]
    public void Anisotropic_layers_cut_by_contacts_are_solved_in_one_iteration()
    {
        double[] Separable(int seed)
        {
            var levels = Decades(seed);
            return [.. Enumerable.Range(0, Mesh.CellCount).Select(Mesh.Cells.Position)
                .Select(cell => levels[cell.K] * (cell.I < 4 ? 1 : 70) * (cell.J == 2 ? 0.03 : 1))];
        }

        var (_, record) = Solve(new(Separable(1), Separable(2), Separable(3)), SolverType.Layered, Samples.Random(Mesh.NodeCount, 3));

        Assert.Equal(1, record.Iterations);
    }

    [Fact]
    public void The_transposed_products_of_two_fields_are_the_derivative_of_their_form()
    {
        var (u, w, current) = (Samples.Random(Mesh.NodeCount, 4), Samples.Random(Mesh.NodeCount, 5), new double[Mesh.NodeCount]);
        new NodalSystem(Open, Rough).Apply(u, current);
        using var forms = new NodalForms(Open, Rough, new(fieldCount: 2, [(0, 1)]));
        forms.Keep(0, u);
        forms.Keep(1, w);
        var derivatives = new double[Mesh.CellCount];

        forms.CellForms([1], derivatives);

        var form = derivatives.Sum();
        Assert.Equal(TensorPrimitives.Dot<double>(w, current), form, 1e-11 * Math.Abs(form));
    }

    private static Axis Stretched(int cells, int seed) => Axis.FromWidths(-3, Samples.Random(cells, seed, 0.5, 6));

    private static double[] Decades(int seed) => [.. Samples.Random(Mesh.CellCount, seed).Select(power => Math.Pow(10, power))];

    private static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.InRange(TensorPrimitives.Distance<double>(expected, actual) / TensorPrimitives.Norm<double>(expected), 0, tolerance);

    private static (double[] Solution, SolveRecord Record) Solve(AxisValues conductivity, SolverType type, double[] source)
    {
        using var solver = new SystemSolver(new NodalSystem(Open, conductivity), type, 1L << 30, new());
        double[] solution = [];
        var records = solver.Solve([new("test", b => source.CopyTo(b, 0), x => solution = [.. x]) { Tolerance = new(1e-10, 1) }]);
        return (solution, Assert.Single(records));
    }
}
