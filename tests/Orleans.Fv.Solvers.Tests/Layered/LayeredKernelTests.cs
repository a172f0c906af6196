using System.Numerics;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class LayeredKernelTests
{
    private static readonly Gen<(GridShape, int)> Cases = Gen.Select(Grids, Samples.Seeds);

    [Fact]
    public void The_layered_inverse_agrees_with_CSparse_from_any_box_to_any_other() =>
        Cases.AssertAlways((cells, seed) =>
        {
            var random = new Random(seed);
            var system = Layered(random, cells);
            var (whole, from, to) = (CellRange.Whole(system.Mesh), RandomBox(random, cells), RandomBox(random, cells));
            double[] Within(CellRange box, double[] values)
            {
                var kept = new double[system.Length];
                new EdgeField(kept, whole, box).Assign(new(values, whole));
                return kept;
            }

            var source = Source(system, seed);
            var everywhere = SolveWithCSparse(system, Within(from, source));
            var (exact, quick) = (new double[system.Length], new double[system.Length]);
            using var inverse = new LayeredInverse(system.Mesh, new(system.Mesh, system.Coefficients));
            inverse.Apply(new EdgeField(source, whole, from), new EdgeField(exact, whole, to));
            inverse.ApplyQuickly(new EdgeField(source, whole, from), new EdgeField(quick, whole, to));

            // The field dies away within a few cells, so rounding is measured against the field at the source.
            var (expected, scale) = (Within(to, everywhere), Vectors.Norm(everywhere));
            Assert.InRange(Vectors.Norm(Samples.Add(exact, -1, expected)) / scale, 0, 1e-12);
            Assert.InRange(Vectors.Norm(Samples.Add(quick, -1, expected)) / scale, 0, 1e-5);
        }, count: 30);

    [Theory, InlineData(38, 0.5), InlineData(0, 3e3), InlineData(70, 2e5)]
    public void Separate_bodies_in_a_wide_mesh_take_few_edges_and_few_modes(int west, double angularFrequency)
    {
        var random = new Random(west);
        var mesh = StretchedMesh(random, 84, 4, 10);
        CellRange[] bodies = [new(new(west, 0, 1), new(3, 2, 2)), new(new(west + 6, 1, 7), new(8, 3, 1))];
        var (lower, upper) = (Property(random, mesh, 0.01, 0.1, 50, bodies[0]), Property(random, mesh, 1, 1, 50, bodies[1]));
        var conductivity = AxisValues.Isotropic(WithAir(mesh, [.. lower.Zip(upper, (a, b) => a * b)], 2));
        var system = new EdgeSystem(mesh, new(angularFrequency, conductivity, null, null));
        var background = new LayeredBackground(mesh, system.Coefficients);
        var edges = background.Edges!;
        Assert.InRange(edges.Count, 1, edges.Bounds.EdgeCount / 2);
        Assert.InRange(AxisModes.Within(mesh.Axes[0], west, west + 14).Count, 14, 45);

        var (source, inBodies) = (Source(system, seed: 4, belowLevel: 7), new double[2 * edges.Count]);
        var (exact, quick) = (new double[inBodies.Length], new double[inBodies.Length]);
        edges.Gather(new(source, CellRange.Whole(mesh)), inBodies);
        using var inverse = new LayeredInverse(mesh, background);
        inverse.Apply(new(inBodies, edges), new(exact, edges));
        inverse.ApplyQuickly(new(inBodies, edges), new(quick, edges));
        AssertClose(exact, quick, 2e-6);
        AssertClose(Solve(system, SolverType.Direct, source).Solution, Solve(system, SolverType.Layered, source).Solution, 1e-7);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void The_scattering_steps_equal_complex_arithmetic(bool hasCurl) => Cases.AssertAlways((cells, seed) =>
    {
        var system = General(new(seed), cells);
        var whole = CellRange.Whole(system.Mesh);
        var box = new Anomaly(EdgePatches.Around(whole, _ => whole), new(system.Mesh, system.Coefficients, hasCurl), whole);
        Complex[] Fill(double[] vector, int which)
        {
            Samples.WholeNumbers<double>(vector.Length, seed + which).CopyTo(vector, 0);
            return Joined(vector);
        }

        var (work, residual, scattering) = (Fill(box.Work, 0), Fill(box.Residual, 1), Fill(box.Scattering, 2));
        var (diagonal, kept, step) = (Fill(box.Diagonal, 3), new Complex(2, -3), new Complex(-0.5, 4));
        var (direction, image) = (Plus(work, kept, Fill(box.Direction, 4)), Plus(residual, kept, Fill(box.Image, 5)));
        Complex[] departed = [.. diagonal.Zip(direction, Complex.Multiply)];

        Assert.Equal(PlainDot(direction, Plus(image, 1, departed)), ScatteringSteps.Turn(box, kept));
        Assert.Equal(Split(direction), box.Direction);
        Assert.Equal(Split(image), box.Image);

        var remaining = Split(Plus(residual, -step, Plus(image, 1, hasCurl ? work : departed)));
        Assert.Equal(Math.Sqrt(remaining.Sum(value => value * value)), ScatteringSteps.Advance(box, step));
        Assert.Equal(remaining, box.Residual);
        Assert.Equal(Split(Plus(scattering, step, image)), box.Scattering);
    }, count: 20);

    [Fact]
    public void The_cell_modes_undo_a_loop_over_the_faces() => Cases.AssertAlways((cells, seed) =>
    {
        const double Shift = 3e-4;
        var mesh = StretchedMesh(new(seed), cells.X, cells.Y, cells.Z);
        var field = Samples.Random(cells.Count, seed);
        double[] values = [.. field.Select((value, cell) => Shift * mesh.CellVolume(cell) * value)];
        foreach (var (axis, cell, next) in cells.Links())
        {
            var (along, index) = (mesh.Axes[axis], cells.Along(axis, cell));
            var flux = mesh.CellVolume(cell) / along.Widths[index] * (field[cell] - field[next]) / along.DualWidths[index + 1];
            (values[cell], values[next]) = (values[cell] + flux, values[next] - flux);
        }

        CellModes.Solve([.. mesh.Axes.Select(axis => new CellModes(axis, _ => 1))], Shift, values, new double[cells.Count]);

        AssertClose(field, values, 1e-12);
    }, count: 25);

    private static CellRange RandomBox(Random random, GridShape cells)
    {
        var first = new GridShape(random.Next(cells.X / 2), random.Next(cells.Y), random.Next(cells.Z));
        int End(int axis) => random.Next(first[axis], cells[axis]) + 1;
        return CellRange.Between(first, new(End(0), End(1), End(2)));
    }
}
