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
            inverse.Apply(new(source, whole, from), new(exact, whole, to));
            inverse.ApplyQuickly(new(source, whole, from), new(quick, whole, to));

            // The field dies away within a few cells, so rounding is measured against the field at the source.
            var (expected, scale) = (Within(to, everywhere), Vectors.Norm(everywhere));
            Assert.InRange(Vectors.Norm(Samples.Add(exact, -1, expected)) / scale, 0, 1e-12);
            Assert.InRange(Vectors.Norm(Samples.Add(quick, -1, expected)) / scale, 0, 1e-5);
        }, count: 30);

    [Theory, InlineData(false), InlineData(true)]
    public void The_scattering_steps_equal_complex_arithmetic(bool hasCurl) => Cases.AssertAlways((cells, seed) =>
    {
        var system = General(new(seed), cells);
        var whole = CellRange.Whole(system.Mesh);
        var box = new Anomaly(whole, new(system.Mesh, system.Coefficients, hasCurl), whole);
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
