using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

internal static class LayerFixtures
{
    public static readonly FreeRegion OneDimension = new() { Dimensions = 1 };

    /// <summary>A place on a map.</summary>
    public static Vector3D At(double x, double y, double z = 0) => new(463_039.6 + x, 6_194_421.8 + y, z);

    public static Material Bedded(double horizontal, double vertical) =>
        new(SymmetricTensor.Isotropic(1 / horizontal) with { Zz = 1 / vertical });

    /// <summary>A sea over bedded sediments with a resistor.</summary>
    public static EarthModel Marine => new()
    {
        Layers = [new(0, Material.FromResistivity(0.3)), new(-200, Bedded(1.2, 2.5)), new(-500, Bedded(20, 30)), new(-600, Bedded(2, 3))],
    };

    public static Wire Square(double side, double z = 0)
    {
        (int X, int Y)[] corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)];
        return new("loop", [.. corners.Select(corner => At(corner.X * side / 2, corner.Y * side / 2, z))], 1);
    }

    public static SimulationPlan Plan(EarthModel earth, Survey survey, FreeRegion? region = null) =>
        SimulationPlan.Create(new(earth, [survey]), region ?? OneDimension);

    /// <summary>The data of a model, by default the starting one.</summary>
    public static double[] Values(SimulationPlan plan, double[]? model = null)
    {
        var data = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(model ?? plan.Space?.Start, null, Plenty);
            foreach (var (index, value) in unit.DataIndices.Zip(solution.Data))
            {
                data[index] = value;
            }
        }

        return data;
    }

    public static double[] OverLayers(EarthModel earth, Survey survey) => Values(Plan(earth, survey));

    public static Complex[] Paired(this double[] values) => [.. values.Chunk(2).Select(parts => new Complex(parts[0], parts[1]))];

    public static void AssertEach(IEnumerable<double> expected, double[] actual, double tolerance) =>
        AssertEach(expected.Select(value => (Complex)value), [.. actual.Select(value => (Complex)value)], tolerance);

    public static void AssertEach(IEnumerable<Complex> expected, Complex[] actual, double tolerance)
    {
        double[] errors = [.. expected.Zip(actual, (a, b) => (a - b).Magnitude / a.Magnitude)];
        Assert.True(
            errors.Length == actual.Length && errors.All(error => error < tolerance),
            $"The relative errors are {string.Join(", ", errors.Select(error => $"{error:G2}"))}.");
    }
}
