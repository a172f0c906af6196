using System.Numerics;
using CsCheck;
using CSparse;
using CSparse.Storage;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>Random edge systems, and their plain twin: a sparse matrix made of the mesh's operators.</summary>
internal static class EdgeFixtures
{
    public const long Plenty = 8L << 30;

    /// <summary>Counts of cells. Vectors run along x, and a row may end anywhere in one. The nodes of 31 cells fill any width.</summary>
    public static Gen<GridShape> Grids { get; } = Gen.Select(
        Gen.Frequency((3, Gen.Int[3, 40]), (1, Gen.Const(31))), Gen.Int[2, 4], Gen.Int[2, 4], (x, y, z) => new GridShape(x, y, z));

    /// <summary>A rough earth with three axes of conductivity, and perhaps of permeability and permittivity.</summary>
    public static EdgeSystem General(Random random, GridShape cells, bool isMagnetic = true, bool isDielectric = true)
    {
        var mesh = StretchedMesh(random, cells.X, cells.Y, cells.Z);
        return new(mesh, new(
            2e5,
            ThreeAxes(() => Property(random, mesh, 1e-3, 3e-3, 8)),
            isMagnetic ? ThreeAxes(() => Property(random, mesh, 0.4, 0.8, 2)) : null,
            isDielectric ? ThreeAxes(() => Property(random, mesh, 10, 40, 3)) : null));
    }

    /// <summary>Layers whose three properties differ along z and across it.</summary>
    public static EdgeSystem Layered(Random random, GridShape cells)
    {
        var mesh = StretchedMesh(random, cells.X, cells.Y, cells.Z);
        AxisValues Layers(double least, double most) =>
            AxisValues.Isotropic(Property(random, mesh, least, most, 1)) with { Z = Property(random, mesh, least, most, 1) };
        return new(mesh, new(3e5, Layers(1e-4, 1e-2), Layers(0.2, 1), Layers(2, 80)));
    }

    public static TensorMesh StretchedMesh(Random random, int x, int y, int z) =>
        new([.. new[] { x, y, z }.Select(
            count => Axis.FromWidths(-130, Enumerable.Range(0, count).Select(_ => 20 + (60 * random.NextDouble()))))]);

    /// <summary>Values that depend on the level alone, times a random factor in a box of cells.</summary>
    public static double[] Property(Random random, TensorMesh mesh, double least, double most, double roughness, CellRange? box = null)
    {
        var levels = Enumerable.Range(0, mesh.Cells.Z).Select(_ => least * Math.Pow(most / least, random.NextDouble())).ToArray();
        var range = box ?? CellRange.Whole(mesh);
        return [.. Enumerable.Range(0, mesh.CellCount).Select(cell =>
        {
            var (i, j, k) = mesh.Cells.Position(cell);
            var inside = new[] { i, j, k }.Index().All(at => at.Item >= range.First[at.Index] && at.Item < range.End(at.Index));
            return levels[k] * (inside ? Math.Pow(roughness, random.NextDouble() - 0.5) : 1);
        })];
    }

    public static AxisValues ThreeAxes(Func<double[]> property) => new(property(), property(), property());

    public static double[] WithAir(TensorMesh mesh, double[] conductivity, int levels) =>
        [.. conductivity.Select((value, cell) => mesh.Cells.Position(cell).K >= mesh.Cells.Z - levels ? 1e-8 : value)];

    /// <summary>A random source on the inner edges below a level of nodes.</summary>
    public static double[] Source(EdgeSystem system, int seed, int belowLevel = int.MaxValue)
    {
        var (mesh, source) = (system.Mesh, Samples.Random(system.Length, seed));
        var top = mesh.Axes[2].Nodes[Math.Min(belowLevel, mesh.Cells.Z)];
        system.ClearSurface(source);
        return [.. source.Select((value, index) => mesh.EdgeCentre(index % mesh.EdgeCount).Z <= top ? value : 0)];
    }

    public static (double[] Solution, SolveRecord Record) Solve(
        LinearSystem system, SolverType type, double[] source, double[]? guess = null)
    {
        double[] solution = [];
        using var solver = new SystemSolver(system, type, Plenty, new());
        var problem = new Problem("test", into => source.CopyTo(into, 0), found => solution = [.. found])
        {
            Tolerance = new(1e-10, 0),
            WriteGuess = guess is null ? null : into => guess.CopyTo(into, 0),
        };
        var record = Assert.Single(solver.Solve([problem]));
        return (solution, record);
    }

    /// <summary>Cᵀ M(ν) C + iωμ₀ M(σ) − ω²μ₀ε₀ M(ε), with rows and columns of the identity for the mesh's surface.</summary>
    public static CompressedColumnStorage<Complex> Matrix(EdgeSystem system)
    {
        var (mesh, c) = (system.Mesh, system.Coefficients);
        bool IsInner(int edge) => Enumerable.Range(0, 3).All(axis =>
            mesh.EdgeCentre(edge)[axis] > mesh.Bounds[axis].Min && mesh.EdgeCentre(edge)[axis] < mesh.Bounds[axis].Max);
        var entries = new CoordinateStorage<Complex>(mesh.EdgeCount, mesh.EdgeCount, 16 * mesh.EdgeCount);
        void Add(Complex factor, CSparse.Double.SparseMatrix matrix) => matrix.EnumerateIndexed((row, column, value) =>
            entries.At(row, column, IsInner(row) && IsInner(column) ? factor * value : 0));

        Add(1, system.Stiffness());
        Add(new(0, c.Induction), mesh.EdgeInnerProduct([.. c.Conductivity.X, .. c.Conductivity.Y, .. c.Conductivity.Z]));
        if (c.Permittivity is { } epsilon)
        {
            Add(c.Displacement, mesh.EdgeInnerProduct([.. epsilon.X, .. epsilon.Y, .. epsilon.Z]));
        }

        foreach (var edge in Enumerable.Range(0, mesh.EdgeCount).Where(edge => !IsInner(edge)))
        {
            entries.At(edge, edge, 1);
        }

        return CSparse.Complex.SparseMatrix.OfIndexed(entries);
    }

    public static double[] SolveWithCSparse(EdgeSystem system, double[] source)
    {
        var solution = new Complex[source.Length / 2];
        CSparse.Complex.Factorization.SparseLU.Create(Matrix(system), ColumnOrdering.MinimumDegreeAtPlusA, 0.1)
            .Solve(Joined(source), solution);
        return Split(solution);
    }

    public static Complex[] Joined(double[] vector) => [.. vector.Zip(vector.Skip(vector.Length / 2), (re, im) => new Complex(re, im))];

    public static double[] Split(Complex[] vector) => [.. vector.Select(value => value.Real), .. vector.Select(value => value.Imaginary)];

    public static Complex PlainDot(IEnumerable<Complex> x, IEnumerable<Complex> y) => x.Zip(y, Complex.Multiply).Aggregate(Complex.Add);

    public static Complex[] Plus(Complex[] x, Complex factor, Complex[] y) => [.. x.Zip(y, (a, b) => a + (factor * b))];

    public static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.InRange(Vectors.Norm(Samples.Add(actual, -1, expected)) / Vectors.Norm(expected), 0, tolerance);

    public static void AssertClose(Complex[] expected, Complex[] actual, double tolerance) =>
        AssertClose(Split(expected), Split(actual), tolerance);
}
