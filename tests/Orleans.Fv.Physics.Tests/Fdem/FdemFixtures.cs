using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

internal static class FdemFixtures
{
    public const long Plenty = 8L << 30;
    public const double Mu0 = 4e-7 * Math.PI;

    public static readonly FdemComponent[] Fields = Enum.GetValues<FdemComponent>()[..6];

    public static EarthModel HalfSpace(double resistivity) => new() { Layers = [new(0, Material.FromResistivity(resistivity))] };

    public static EarthModel WholeSpace(Material material) => new() { Layers = [new(double.PositiveInfinity, material)] };

    /// <summary>A level regular polygon with the area of a circle.</summary>
    public static Wire Circle(string name, Vector3D centre, double radius, double current, int corners = 48)
    {
        var turn = 2 * Math.PI / corners;
        var reach = radius * Math.Sqrt(turn / Math.Sin(turn));
        var angles = Enumerable.Range(0, corners + 1).Select(i => i % corners * turn);
        return new(name, [.. angles.Select(angle => centre + (reach * new Vector3D(Math.Cos(angle), Math.Sin(angle), 0)))], current);
    }

    public static FdemSurvey Survey(Source source, double frequency, Vector3D[] receivers, params FdemComponent[] components) =>
        new([source], [.. receivers.SelectMany(at => components.Select(component => new FdemDatum(0, frequency, at, component)))]);

    public static Complex[] Predict(EarthModel earth, FdemSurvey survey) => Predict(new Simulation(earth, [survey]));

    public static Complex[] Predict(Simulation simulation)
    {
        var plan = SimulationPlan.Create(simulation, region: null);
        var data = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(null, null, Plenty);
            foreach (var (index, value) in unit.DataIndices.Zip(solution.Data))
            {
                data[index] = value;
            }
        }

        return [.. data.Chunk(2).Select(parts => new Complex(parts[0], parts[1]))];
    }

    /// <summary>The largest error of a vector's components, relative to the largest of them.</summary>
    public static double Error(IEnumerable<Complex> expected, IEnumerable<Complex> actual) =>
        expected.Zip(actual, (a, b) => (a - b).Magnitude).Max() / expected.Max(value => value.Magnitude);

    /// <summary>
    /// The two fields of a dipole in a whole space: curl curl (g m) and curl (g m), where g = exp(−γr) / 4πr.
    /// For an electric dipole they are (σ + iωε) E and H; for a magnetic one, H and E / (−iωμ).
    /// </summary>
    public static (Complex[] CurlCurl, Complex[] Curl) Dipole(Vector3D moment, Vector3D offset, Complex gamma)
    {
        var r = offset.Length();
        var (unit, x, decay) = (1 / r * offset, gamma * r, Complex.Exp(-gamma * r) / (4 * Math.PI * r * r));
        int[] axes = [0, 1, 2];
        return (
            [.. axes.Select(
                axis => decay / r * ((moment.Dot(unit) * unit[axis] * ((x * x) + (3 * x) + 3)) - (moment[axis] * ((x * x) + x + 1))))],
            [.. axes.Select(axis => decay * (x + 1) * moment.Cross(unit)[axis])]);
    }
}
