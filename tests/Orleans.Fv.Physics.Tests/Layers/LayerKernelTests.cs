using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Orleans.Fv.Physics.Tests.LayerFixtures;

namespace Orleans.Fv.Physics.Tests;

public class LayerKernelTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 2)]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    public void The_filter_transforms_kernels_that_decay_and_kernels_that_grow(int order, int power)
    {
        foreach (var depth in new[] { 0, 0.01, 1, 30 })
        {
            var sum = Enumerable.Range(-300, 400).Sum(j => Math.Exp(j * HankelFilter.Spacing) is var wavenumber
                ? Math.Pow(wavenumber, power) * Math.Exp(-wavenumber * depth) * HankelFilter.Weight(order, j * HankelFilter.PlacesInAStep)
                : 0);
            var distance = double.Hypot(1, depth);
            var exact = (order, power) switch
            {
                (0, 0) => 1 / distance,
                (0, _) => ((2 * depth * depth) - 1) / Math.Pow(distance, 5),
                (_, 0) => 1 - (depth / distance),
                _ => Math.Pow(distance, -3),
            };
            Assert.Equal(1, sum / exact, 1e-7);
        }
    }

    [Theory]
    [InlineData(false, 230, -310)]
    [InlineData(false, 0, 0)]
    [InlineData(true, 30, 0)]
    [InlineData(true, -17, -420)]
    public void The_recursion_and_its_derivatives_are_those_of_the_layers_solved_as_one_system(bool isMagnetic, double upper, double lower)
    {
        const double Wavenumber = 2.3e-3, Induction = 1.7e-6, Step = 1e-5;
        var space = Plan(Marine, MtFixtures.Stations(1, [At(0, 0, -200)])).Space!;
        var stack = new LayerStack(Marine, space, 0);
        var ground = stack.ConductivitiesOf([.. space.Start.Select((value, index) => value + Math.Sin(3 * index))]);
        var mode = isMagnetic ? LayerMode.TransverseMagnetic : LayerMode.TransverseElectric;
        var slopes = new ComplexLanes[2 * ground.Count];
        foreach (var (one, other) in Enum.GetValues<ModePart>().SelectMany(one => Enum.GetValues<ModePart>().Select(other => (one, other))))
        {
            var kernel = new LayerKernel(mode, KernelKind.Whole, new(upper, one), new(lower, other));
            Complex Twin(int slot, double step)
            {
                double[] all = [.. ground.Horizontal, .. ground.Vertical];
                all[slot] *= Math.Exp(step);
                return Plain(kernel, stack.Tops, new(all[..ground.Count], all[ground.Count..]), Wavenumber, Induction);
            }

            Complex Slope(int slot) => (Twin(slot, Step) - Twin(slot, -Step)) / (2 * Step);
            var value = new KernelRecursion(kernel, stack, ground).Evaluate(new(Wavenumber), new(Induction), slopes)[0];

            AssertEach([Twin(0, 0)], [value], 1e-9);
            Assert.All(
                Enumerable.Range(0, slopes.Length).Where(slot => slot % 3 == (int)one),
                slot => Assert.InRange((Slope(slot) - slopes[slot][0]).Magnitude / value.Magnitude, 0, 1e-6));
        }
    }

    /// <summary>Each slab is a two-port between its top and its bottom, and a current is fed into a node.</summary>
    private static Complex Plain(LayerKernel kernel, double[] tops, Conductivities ground, double wavenumber, double induction)
    {
        double[] nodes = [.. tops.Skip(1).Append(kernel.Upper.Level).Append(kernel.Lower.Level).Distinct().OrderDescending()];
        int LayerBelow(int node) => node < 0 ? 0 : Array.FindLastIndex(tops, top => top >= nodes[node]);
        (Complex Own, Complex Across) Port(int node)
        {
            var (horizontal, vertical) = (ground.Horizontal[LayerBelow(node)], ground.Vertical[LayerBelow(node)]);
            var isMagnetic = kernel.Mode == LayerMode.TransverseMagnetic;
            var gamma = Complex.Sqrt(new((isMagnetic ? horizontal / vertical : 1) * wavenumber * wavenumber, induction * horizontal));
            var admittance = isMagnetic ? horizontal / gamma : gamma;
            return node >= 0 && node + 1 < nodes.Length && gamma * (nodes[node] - nodes[node + 1]) is var x
                ? (admittance / Complex.Tanh(x), -admittance / Complex.Sinh(x))
                : (admittance, 0);
        }

        var matrix = Matrix<Complex>.Build.Dense(nodes.Length, nodes.Length, (i, j) =>
            i == j ? Port(i - 1).Own + Port(i).Own : Math.Abs(i - j) == 1 ? Port(Math.Min(i, j)).Across : 0);
        var (upper, lower) = (Array.IndexOf(nodes, kernel.Upper.Level), Array.IndexOf(nodes, kernel.Lower.Level));
        var field = matrix.Solve(MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(nodes.Length, i => i == upper ? 1 : 0));
        var upward = -(Port(upper - 1).Own + (upper > 0 ? Port(upper - 1).Across * field[upper - 1] / field[upper] : 0));
        var downward = Port(lower).Own + (Port(lower).Across * field[lower + 1] / field[lower]);
        Complex Taken(ModePart part, Complex flux, int node) =>
            part == ModePart.Field ? 1 : flux / (part == ModePart.Flux ? 1 : ground.Vertical[LayerBelow(node)]);
        return field[lower] * Taken(kernel.Upper.Part, upward, upper) * Taken(kernel.Lower.Part, downward, lower);
    }
}
