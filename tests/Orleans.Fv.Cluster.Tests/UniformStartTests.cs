using System.Numerics;
using MathNet.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>The data are the closed forms of a half-space, from Ward and Hohmann (1988).</summary>
public sealed class UniformStartTests : IDisposable
{
    private const double Mu = 4e-7 * Math.PI, Slope = 0.2;

    private static readonly EarthModel Level = new() { Layers = [new(0, Material.FromResistivity(100))] };

    private readonly StateFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("dc", 3700)]
    [InlineData("dc on a slope", 23)]
    [InlineData("mt", 0.7)]
    [InlineData("fdem", 4.2)]
    [InlineData("tdem", 27)]
    public async Task The_resistivity_of_a_half_space_is_found(string method, double resistivity)
    {
        var hill = new Surface([.. from x in new[] { -9e3, 9e3 } from y in new[] { -9e3, 9e3 } select new Vector3D(x, y, Slope * x)]);
        var simulation = method switch
        {
            "dc" => new Simulation(Level, [Dc(resistivity, slope: 0)]),
            "dc on a slope" => new(Level with { Topography = hill }, [Dc(resistivity, Slope)]),
            "mt" => new(Level, [Mt(resistivity)]),
            "fdem" => new(Level, [Fdem(resistivity)]),
            _ => new(Level, [Tdem(resistivity)]),
        };

        var result = (await folder.RunAsync(StartOnly(simulation))).Inversion!;

        Assert.InRange(result.StartResistivity!.Value / resistivity, 0.96, 1.04);

        // The air in a cell that the surface cuts conducts a little too.
        Assert.InRange(result.FreeCells.Max(cell => Math.Abs((result.Conductivity[cell] * result.StartResistivity.Value) - 1)), 0, 1e-3);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task The_sea_stays_whether_or_not_it_is_free(bool isFixed)
    {
        // Between two half-spaces, a pole's potential is that on one with the sum of their conductivities.
        const double Sea = 0.3, Sediment = 0.6;
        var marine = new EarthModel { Layers = [new(double.PositiveInfinity, Material.FromResistivity(Sea)), Level.Layers[0]] };
        var job = StartOnly(new(marine, [Dc(1 / ((1 / Sea) + (1 / Sediment)), slope: 0)]));
        job = isFixed ? job with { Region = new() { Box = new(Interval.All, Interval.All, new(double.NegativeInfinity, 0)) } } : job;

        var result = (await folder.RunAsync(job)).Inversion!;

        Assert.InRange(result.StartResistivity!.Value / Sediment, 0.96, 1.04);
        var sea = result.Conductivity.Where((_, cell) => result.Mesh.CellCentre(cell).Z > 0);
        Assert.Equal([Sea], sea.Select(value => Math.Round(1 / value, 6)).Distinct());
    }

    [Fact]
    public async Task The_start_is_the_reference_and_a_resumed_run_keeps_it()
    {
        var (probe, typed) = (new Probe(), Inverse(new()));
        var job = Inverse(probe) with { Start = new() };
        await using var runner = await folder.StartAsync();
        var cut = await runner.RunAsync(job with { Settings = new() { Iterations = 1 } }, null, Token);
        var resumed = await runner.RunAsync(job, null, Token);

        var found = cut.Inversion!.StartResistivity!.Value;
        using var other = new StateFolder();
        var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(found))] };
        AssertSameToRoundOff(await other.RunAsync(typed with { Simulation = typed.Simulation with { Earth = earth } }), resumed);
        Assert.Equal(found, resumed.Inversion!.StartResistivity);
    }

    [Fact]
    public async Task Cells_outside_the_region_keep_their_values_and_a_start_far_from_them_is_warned_of()
    {
        var job = StartOnly(new(Level, [Mt(3)])) with
        {
            Region = new() { Box = new(Interval.All, Interval.All, new(-4000, 0)) },
            Settings = new() { Iterations = 0, Appraises = false, Bounds = new(10, 50) },
        };

        var result = await folder.RunAsync(job);

        Assert.Equal(10, result.Inversion!.StartResistivity!.Value, 1e-6);
        Assert.Equal(0.01, result.Inversion.Conductivity[0], 1e-9);
        Assert.Contains(result.Warnings, warning => warning.Contains("a factor of 10 from the model"));
    }

    private static InversionJob StartOnly(Simulation simulation) => new(simulation)
    {
        Start = new(),
        Settings = new() { Iterations = 0, Appraises = false },
    };

    private static Observations Observed(params IEnumerable<double> values) =>
        new([.. values], [.. values.Select(value => 0.03 * Math.Abs(value))]);

    private static Observations Observed(params IEnumerable<Complex> values) => new(
        [.. values.SelectMany(value => new[] { value.Real, value.Imaginary })],
        [.. values.SelectMany(value => Enumerable.Repeat(0.03 * value.Magnitude, 2))]);

    private static DcSurvey Dc(double resistivity, double slope)
    {
        Vector3D[] at = [new(10, 0, 10 * slope), new(25, 0, 25 * slope), new(40, 0, 40 * slope)];
        return new([.. at.Select(m => new DcDatum(default, null, m, null))])
        {
            Observed = Observed(at.Select(m => resistivity / (2 * Math.PI * m.Length()))),
        };
    }

    private static MtSurvey Mt(double resistivity)
    {
        double[] frequencies = [0.3, 3];
        return new([new("a", default)], [.. frequencies.Select(frequency => new MtDatum(0, frequency, MtComponent.Zxy))])
        {
            Observed = Observed(frequencies.Select(frequency => Complex.Sqrt(new(0, 2 * Math.PI * frequency * Mu * resistivity)))),
        };
    }

    /// <summary>Ex in line with a grounded dipole.</summary>
    private static FdemSurvey Fdem(double resistivity)
    {
        const double Frequency = 10, Offset = 400;
        var ikr = Offset * Complex.Sqrt(new(0, 2 * Math.PI * Frequency * Mu / resistivity));
        return new([new ElectricDipole("tx", default, new(1, 0, 0), 1)], [new(0, Frequency, new(Offset, 0, 0), FdemComponent.Ex)])
        {
            Observed = Observed(resistivity / (2 * Math.PI * Math.Pow(Offset, 3)) * (1 + ((1 + ikr) * Complex.Exp(-ikr)))),
        };
    }

    /// <summary>dBz/dt beside a vertical magnetic dipole.</summary>
    private static TdemSurvey Tdem(double resistivity)
    {
        const double Offset = 30;
        double[] times = [2e-4, 5e-4];
        double Decay(double time)
        {
            var x = Offset * Math.Sqrt(Mu / (4 * resistivity * time));
            var series = 2 * x / Math.Sqrt(Math.PI) * (9 + (6 * x * x) + (4 * Math.Pow(x, 4))) * Math.Exp(-x * x);
            return resistivity / (2 * Math.PI * Math.Pow(Offset, 5)) * ((9 * SpecialFunctions.Erf(x)) - series);
        }

        var coil = new MagneticDipole("tx", default, new(0, 0, 1), 1);
        return new([coil], [.. times.Select(time => new TdemDatum(0, time, new(Offset, 0, 0), TdemComponent.Dbzdt))])
        {
            Observed = Observed(times.Select(Decay)),
        };
    }
}
