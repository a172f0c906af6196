using System.Numerics;
using MathNet.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>The data over layers against closed forms.</summary>
public class LayerAccuracyTests
{
    private static readonly Vector3D Askew = new Vector3D(2, -3, 1.5).Normalised();
    private static readonly double[] Times = [1e-5, 6e-5, 3e-4, 2e-3, 1e-2];

    /// <summary>A whole space whose upper half is a fixed cover.</summary>
    private static EarthModel Covered(Material material) =>
        new() { Layers = [new(double.PositiveInfinity, material with { IsFixed = true }), new(0, material)] };

    [Theory]
    [InlineData(false, 35)]
    [InlineData(false, -20)]
    [InlineData(true, 35)]
    [InlineData(true, -20)]
    [InlineData(true, -90)]
    public void Dipoles_of_any_direction_give_the_fields_of_a_whole_space(bool isElectric, double z)
    {
        const double Conductivity = 0.3, Frequency = 70;
        var (sender, induction) = (At(0, 0, -20), new Complex(0, 2 * Math.PI * Frequency * Mu0));
        Source source = isElectric ? new ElectricDipole("s", sender, Askew, 3) : new MagneticDipole("s", sender, Askew, 3);
        foreach (var to in new[] { At(130, 210, z), At(0, 0, z - 11) })
        {
            var (curlCurl, curl) = Dipole(3 * Askew, to - sender, Complex.Sqrt(induction * Conductivity));

            var fields = OverLayers(Covered(Material.FromResistivity(1 / Conductivity)), Survey(source, Frequency, [to], Fields)).Paired();

            var electric = isElectric ? curlCurl.Select(e => e / Conductivity) : curl.Select(e => -induction * e);
            Assert.InRange(Error(electric, fields[..3]), 0, 1e-5);
            Assert.InRange(Error(isElectric ? curl : curlCurl, fields[3..]), 0, 1e-5);
        }
    }

    [Theory]
    [InlineData(-20)]
    [InlineData(25)]
    public void A_level_or_sloping_wire_gives_the_sum_of_its_dipoles_and_reads_what_it_would_send(double end)
    {
        const double Conductivity = 0.3, Frequency = 70;
        var earth = Covered(Material.FromResistivity(1 / Conductivity));
        var gamma = Complex.Sqrt(new(0, 2 * Math.PI * Frequency * Mu0 * Conductivity));
        var (wire, to) = (new Wire("w", [At(-60, 0, -20), At(50, 30, end)], 1), At(10, 45, -20));
        var step = 1 / 2000.0 * (wire.Path[1] - wire.Path[0]);
        var dipoles = Enumerable.Range(0, 2000).Select(i => Dipole(step, to - wire.Path[0] - ((i + 0.5) * step), gamma)).ToArray();
        Complex[] Sum(Func<(Complex[] CurlCurl, Complex[] Curl), Complex[]> field) =>
            [.. Enumerable.Range(0, 3).Select(axis => dipoles.Aggregate(Complex.Zero, (sum, one) => sum + field(one)[axis]))];

        var fields = OverLayers(earth, Survey(wire, Frequency, [to], Fields)).Paired();
        var dipole = new ElectricDipole("s", to, Askew, 1);
        var voltage = OverLayers(earth, new FdemSurvey([dipole], [new(0, Frequency, default, FdemComponent.Voltage)])
        {
            Wires = [new("w", wire.Path)],
        });

        Assert.InRange(Error(Sum(one => one.CurlCurl).Select(e => e / Conductivity), fields[..3]), 0, 1e-4);
        Assert.InRange(Error(Sum(one => one.Curl), fields[3..]), 0, 1e-4);
        AssertEach([(Askew.X * fields[0]) + (Askew.Y * fields[1]) + (Askew.Z * fields[2])], voltage.Paired(), 1e-5);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(3e3)]
    [InlineData(4e5)]
    public void Coils_on_a_half_space_have_its_secondary_fields(double frequency)
    {
        const double Offset = 40, Resistivity = 30;
        var x = Offset * Complex.Sqrt(new(0, 2 * Math.PI * frequency * Mu0 / Resistivity));
        Complex Ppm(Vector3D direction, FdemComponent component) => OverLayers(
            HalfSpace(Resistivity),
            Survey(new MagneticDipole("s", At(0, 0), direction, 7), frequency, [At(Offset, 0)], component)).Paired()[0];

        AssertEach(
            [
                1e6 * ((2 / (x * x) * (9 - ((9 + (9 * x) + (4 * x * x) + (x * x * x)) * Complex.Exp(-x)))) - 1),
                1e6 * (1 - (2 / (x * x) * (3 - ((3 + (3 * x) + (x * x)) * Complex.Exp(-x))))),
            ],
            [Ppm(new(0, 0, 1), FdemComponent.HzPpm), Ppm(new(0, 1, 0), FdemComponent.HyPpm)],
            1e-3);
    }

    [Fact]
    public void Tilted_coils_over_a_perfect_conductor_see_their_image()
    {
        var (sender, to) = (At(0, 0, 31), At(7, -4, 33));
        var image = new MagneticDipole("image", sender with { Z = -sender.Z }, Askew with { Z = -Askew.Z }, 1);
        var source = image with { At = sender, Direction = Askew };

        var fields = OverLayers(HalfSpace(1e-6), Survey(source, 1e7, [to], Fields[3..])).Paired();

        AssertEach(
            Enumerable.Range(0, 3).Select(axis => FreeSpace.Field(image, to)[axis]),
            [.. fields.Select((field, axis) => field.Real - FreeSpace.Field(source, to)[axis])],
            2e-4);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(30)]
    [InlineData(2000)]
    public void The_centre_of_a_loop_has_the_transient_of_a_half_space(double resistivity)
    {
        const double Radius = 25;
        double Exact(double time) => Radius * Math.Sqrt(Mu0 / (4 * time * resistivity)) is var u
            ? -3 * resistivity / Math.Pow(Radius, 3) * SpecialFunctions.GammaLowerRegularized(2.5, u * u)
            : 0;
        double Field(double time) => Radius * Radius * Mu0 / (4 * time * resistivity) is var x
            ? (SpecialFunctions.GammaLowerRegularized(1.5, x) - (1.5 / x * SpecialFunctions.GammaLowerRegularized(2.5, x))) / (2 * Radius)
            : 0;
        double[] Read(TdemComponent component) => OverLayers(
            HalfSpace(resistivity),
            new TdemSurvey([Circle("loop", At(0, 0), Radius, 1)], [.. Times.Select(time => new TdemDatum(0, time, At(0, 0), component))]));

        AssertEach(Times.Select(Exact), Read(TdemComponent.Dbzdt), 2e-4);
        AssertEach(Times.Select(Field), Read(TdemComponent.Hz), 2e-4);
    }

    [Theory, Slow]
    [InlineData(1)]
    [InlineData(300)]
    public void A_single_loop_reads_the_voltage_of_a_half_space(double resistivity)
    {
        // The series of Lee and Lewis for a circle, in x = μσa²/4t.
        const double Radius = 12;
        double Exact(double time) => Mu0 * Radius * Radius / (4 * time * resistivity) is var x
            ? 2 * Mu0 * Radius * Math.Sqrt(Math.PI) / time * Enumerable.Range(0, 60).Sum(m =>
                Math.Pow(-x, m) * Math.Pow(x, 1.5) * SpecialFunctions.Binomial((2 * m) + 2, m) /
                SpecialFunctions.Factorial(m + 1) / ((2 * m) + 5))
            : 0;
        var loop = Circle("loop", At(0, 0), Radius, 1, corners: 12);
        var survey = new TdemSurvey([loop], [.. Times[1..].Select(time => new TdemDatum(0, time, default, TdemComponent.Voltage))])
        {
            Wires = [new("loop", loop.Path)],
        };

        AssertEach(Times[1..].Select(Exact), OverLayers(HalfSpace(resistivity), survey), 3e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    public void A_coil_that_reads_itself_has_the_late_transient_at_all_times(double resistivity)
    {
        var survey = new TdemSurvey(
            [new MagneticDipole("s", At(0, 0), new(0, 0, 1), 1)],
            [.. Times.Select(time => new TdemDatum(0, time, At(0, 0), TdemComponent.Dbzdt))]);

        AssertEach(
            Times.Select(time => -Math.Pow(Mu0 / time, 2.5) / (20 * Math.Pow(Math.PI * resistivity, 1.5))),
            OverLayers(HalfSpace(resistivity), survey),
            5e-3);
    }

    [Fact]
    public void A_grounded_dipole_has_its_static_field_and_its_transient_on_a_half_space()
    {
        const double Offset = 300, Resistivity = 10;
        var (source, steady) = (new ElectricDipole("s", At(0, 0), new(1, 0, 0), 1), Resistivity / (Math.PI * Math.Pow(Offset, 3)));
        double Exact(double time) =>
            steady / 2 * SpecialFunctions.GammaLowerRegularized(1.5, Mu0 * Offset * Offset / (4 * time * Resistivity));
        var transient =
            new TdemSurvey([source], [.. Times.Prepend(-1).Select(time => new TdemDatum(0, time, At(Offset, 0), TdemComponent.Ex))]);

        AssertEach(Times.Select(Exact).Prepend(steady), OverLayers(HalfSpace(Resistivity), transient), 2e-4);
        AssertEach([steady], OverLayers(HalfSpace(Resistivity), Survey(source, 0, [At(Offset, 0)], FdemComponent.Ex)).Paired(), 1e-6);
    }

    [Fact]
    public void The_magnetic_field_of_a_grounded_wire_is_the_same_just_above_the_surface_on_it_and_just_below()
    {
        Complex[] FieldAt(double z) => OverLayers(
            HalfSpace(10), Survey(new Wire("w", [At(-80, 0), At(70, 30)], 1), 40, [At(120, 90, z)], Fields[3..])).Paired();

        AssertEach(FieldAt(0), FieldAt(1e-4), 1e-4);
        AssertEach(FieldAt(0), FieldAt(-1e-4), 1e-4);
    }

    [Theory]
    [InlineData(100, 3)]
    [InlineData(10, 400)]
    public void Electrodes_on_two_layers_give_the_sum_of_their_images(double upper, double lower)
    {
        DcDatum[] arrays = DcFixtures.Arrays(DcFixtures.Line(At(0, 0), new(3, 4, 0), 9));

        AssertEach(
            arrays.Select(array => DcFixtures.Exact(array, DcFixtures.TwoLayers(7, upper, lower))),
            OverLayers(DcFixtures.Layers((0, upper), (-7, lower)), new DcSurvey([.. arrays])),
            1e-5);
    }

    [Fact]
    public void Buried_electrodes_in_bedded_ground_give_the_stretched_potential_and_its_image()
    {
        const double Horizontal = 20, Vertical = 90;
        DcDatum[] arrays = [new(At(0, 0, -4), null, At(0, 0, -9), null), new(At(0, 0, -12), At(9, 0), At(20, 5, -3), At(20, 5, -12))];
        double Potential(Vector3D source, Vector3D at) => new[] { source.Z, -source.Z }.Sum(z =>
            Math.Sqrt(Horizontal * Vertical) /
            (4 * Math.PI * ((at - source) with { Z = (at.Z - z) * Math.Sqrt(Vertical / Horizontal) }).Length()));

        AssertEach(
            arrays.Select(array => DcFixtures.Exact(array, Potential)),
            OverLayers(new() { Layers = [new(0, Bedded(Horizontal, Vertical))] }, new DcSurvey([.. arrays])),
            1e-6);
    }

    [Fact]
    public void A_station_on_the_seafloor_has_the_impedance_of_the_layers_below_at_any_azimuth()
    {
        double[] frequencies = [1e-3, 0.02, 0.3, 1, 7];
        MtComponent[] components = [MtComponent.Zxy, MtComponent.Zyx];
        var survey = new MtSurvey(
            [new("s", At(0, 0, -200))],
            [.. frequencies.SelectMany(frequency => components.Select(one => new MtDatum(0, frequency, one, 37)))]);

        AssertEach(
            frequencies.Select(frequency => MtFixtures.Recursion(frequency, 2, (20, 100), (1.2, 300))).SelectMany(z => new[] { z, -z }),
            OverLayers(Marine, survey).Paired(),
            1e-9);
    }
}
