using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Layouts, and the closed forms by the method of images for ground whose surface is at z = 0.</summary>
internal static class DcFixtures
{
    public const long Memory = 4L << 30;

    public static EarthModel Layers(params (double Top, double Resistivity)[] layers) =>
        new() { Layers = [.. layers.Select(layer => new Layer(layer.Top, Material.FromResistivity(layer.Resistivity)))] };

    public static EarthModel Contact(double x, double west, double east) => Layers((0, west)) with
    {
        Bodies = [new BoxBody(new(new(x, 1e7), new(-1e8, 1e8), new(-1e7, 0)), Material.FromResistivity(east))],
    };

    public static Vector3D[] Line(Vector3D start, Vector3D step, int count) =>
        [.. Enumerable.Range(0, count).Select(i => start + (i * step))];

    /// <summary>Equal cells in a range, and on each side some that widen by half.</summary>
    public static Axis Padded(double min, double max, double width, int padding = 10)
    {
        double[] outer = [.. Enumerable.Range(1, padding).Select(i => width * Math.Pow(1.5, i))];
        return Axis.FromWidths(
            min - outer.Sum(), [.. outer.Reverse(), .. Enumerable.Repeat(width, (int)Math.Round((max - min) / width)), .. outer]);
    }

    /// <summary>Dipole-dipole, Wenner, pole-dipole and pole-pole data.</summary>
    public static DcDatum[] Arrays(Vector3D[] e) =>
    [
        .. from n in Enumerable.Range(1, 6) from i in Enumerable.Range(0, Math.Max(0, e.Length - n - 2))
            select new DcDatum(e[i + 1], e[i], e[i + n + 1], e[i + n + 2]),
        .. from a in Enumerable.Range(1, 3) from i in Enumerable.Range(0, Math.Max(0, e.Length - (3 * a)))
            select new DcDatum(e[i], e[i + (3 * a)], e[i + a], e[i + (2 * a)]),
        .. Enumerable.Range(1, e.Length - 2).Select(i => new DcDatum(e[0], null, e[i], e[i + 1])),
        .. Enumerable.Range(1, e.Length - 1).Select(i => new DcDatum(e[0], null, e[i], null)),
    ];

    public static double[] Forward(Simulation simulation)
    {
        var plan = SimulationPlan.Create(simulation, null);
        var data = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(null, null, Memory);
            foreach (var (index, value) in unit.DataIndices.Zip(solution.Data))
            {
                data[index] = value;
            }
        }

        return data;
    }

    public static double Exact(DcDatum d, Func<Vector3D, Vector3D, double> potential)
    {
        double Between(Vector3D? source, Vector3D? receiver) => source is { } s && receiver is { } r ? potential(s, r) : 0;
        return Between(d.A, d.M) - Between(d.A, d.N) - Between(d.B, d.M) + Between(d.B, d.N);
    }

    /// <summary>The relative errors in ascending order.</summary>
    public static double[] Errors(Simulation simulation, Func<Vector3D, Vector3D, double> potential) =>
        [.. Forward(simulation).Zip(((DcSurvey)simulation.Surveys[0]).Data,
            (value, d) => Math.Abs((value / Exact(d, potential)) - 1)).Order()];

    /// <summary>For electrodes in the upper of two layers.</summary>
    public static Func<Vector3D, Vector3D, double> TwoLayers(double thickness, double upper, double lower) => (source, at) =>
    {
        var (reflection, r) = ((lower - upper) / (lower + upper), double.Hypot(at.X - source.X, at.Y - source.Y));
        return upper / (4 * Math.PI) * Enumerable.Range(-1000, 2001).Sum(n => Math.Pow(reflection, Math.Abs(n)) * (
            (1 / double.Hypot(r, at.Z - source.Z + (2 * n * thickness))) + (1 / double.Hypot(r, at.Z + source.Z + (2 * n * thickness)))));
    };

    public static Func<Vector3D, Vector3D, double> AcrossContact(double x, double west, double east) => (source, at) =>
    {
        var (near, far) = source.X < x ? (west, east) : (east, west);
        var reflection = (far - near) / (far + near);
        double Pole(Vector3D p) => near / (4 * Math.PI) * ((1 / (at - p).Length()) + (1 / (at - (p with { Z = -p.Z })).Length()));
        return source.X < x == at.X < x
            ? Pole(source) + (reflection * Pole(source with { X = (2 * x) - source.X }))
            : (1 + reflection) * Pole(source);
    };
}
