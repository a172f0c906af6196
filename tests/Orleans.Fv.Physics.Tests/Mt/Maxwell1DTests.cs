using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Haber's fictitious sources (section 2.5), with the sign of b turned to suit right-handed axes.</summary>
public class Maxwell1DTests
{
    [Theory]
    [InlineData(8, 1.706e-2, 3.189e-2)]
    [InlineData(64, 2.636e-4, 4.900e-4)]
    [InlineData(2048, 2.576e-7, 4.784e-7)]
    public void On_a_uniform_mesh_the_errors_are_the_known_ones(int cells, double ofB, double ofE)
    {
        var errors = Errors(Axis.Uniform(0, 1, cells), EndCondition.OnB(0), EndCondition.OnB(0), offset: 0);
        Assert.Equal(1, errors.B / ofB, 1e-3);
        Assert.Equal(1, errors.E / ofE, 1e-3);
    }

    [Theory]
    [InlineData(0, 1, 0, 1)]
    [InlineData(1, 0, 1, 0)]
    [InlineData(1, 0, 0, 1)]
    [InlineData(2, 3, -1.5, 0.7)]
    public void Every_kind_of_end_keeps_second_order_on_random_meshes(double lowE, double lowB, double highE, double highB)
    {
        const double Offset = 0.4;

        // The permeability is constant in a cell, and it is H that an end shares with its cell.
        EndCondition End(double z, double centre, double e, double b) => new(e, b, (e * E(z)) + (b * Offset * Permeability(centre)));

        // Halving the cells of one random mesh keeps the jumps in width.
        var nodes = Axis.FromWidths(0, Samples.Random(9, 5, 0.2, 1)).Nodes;
        Convergence.AssertOrder(2, [4, 8, 16, 32], parts =>
        {
            var axis = new Axis([.. Enumerable.Range(0, 9 * parts)
                .Select(i => double.Lerp(nodes[i / parts], nodes[(i / parts) + 1], (double)(i % parts) / parts) / nodes[^1]), 1]);
            var errors = Errors(axis, End(0, axis.Centres[0], lowE, lowB), End(1, axis.Centres[^1], highE, highB), Offset);
            return errors.B + errors.E;
        });
    }

    [Fact]
    public void A_half_space_condition_lets_the_wave_out_of_a_shallow_mesh_at_either_end()
    {
        var problem = new Maxwell1D(Axis.Uniform(-60, 0, 30), 7, [.. Enumerable.Repeat(0.02, 30)]);
        var impedance = Complex.Sqrt(new Complex(0, 2 * Math.PI * 7 * FdemFixtures.Mu0 / 0.02));
        Assert.InRange((problem.Solve(problem.HalfSpaceBelow, EndCondition.OnB(FdemFixtures.Mu0)).E[^1] + impedance).Magnitude, 0,
            1e-5 * impedance.Magnitude);
        Assert.InRange((problem.Solve(EndCondition.OnB(FdemFixtures.Mu0), problem.HalfSpaceAbove).E[0] - impedance).Magnitude, 0,
            1e-5 * impedance.Magnitude);
    }

    private static double Permeability(double z) => Math.Cos(z) + 2;

    private static double E(double z) => Math.Cos(2 * Math.PI * z);

    private static double B(double z, double offset) => (offset - (z * (z - 1))) * Permeability(z);

    /// <summary>Of the real parts, as in the book.</summary>
    private static (double B, double E) Errors(Axis axis, EndCondition bottom, EndCondition top, double offset)
    {
        var problem =
            new Maxwell1D(axis, 1 / (2 * Math.PI), [.. axis.Centres.Select(z => (z * z) + 1)], [.. axis.Centres.Select(Permeability)]);
        var (e, b) = problem.Solve(
            bottom, top, z => (2 * z) - 1 - (((z * z) + 1) * E(z)), z => new(-2 * Math.PI * Math.Sin(2 * Math.PI * z), B(z, offset)));
        return (b.Zip(axis.Centres, (value, z) => Math.Abs(value.Real - B(z, offset))).Max(),
            e.Zip(axis.Nodes, (value, z) => Math.Abs(value.Real - E(z))).Max());
    }
}
