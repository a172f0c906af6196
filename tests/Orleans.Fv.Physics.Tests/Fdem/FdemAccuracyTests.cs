using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class FdemAccuracyTests
{
    private static readonly Vector3D MapOrigin = new(512_345.6, 7_123_456.7, -310);
    private static readonly Vector3D Direction = new(2, -1, 2);
    private static readonly Vector3D Offset = new(61, 37, -44);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Oblique_dipoles_in_a_permeable_dielectric_match_the_closed_form_in_map_coordinates(bool electric)
    {
        const double Omega = 2 * Math.PI * 2e4;
        var material = Material.FromResistivity(900) with
        {
            Permeability = SymmetricTensor.Isotropic(2.5),
            Permittivity = SymmetricTensor.Isotropic(300),
        };
        var (admittivity, impedivity) = (new Complex(1 / 900.0, Omega * 300 * 8.8541878e-12), new Complex(0, Omega * 2.5 * Mu0));
        var (curlCurl, curl) = Dipole(7 * Direction, Offset, Complex.Sqrt(admittivity * impedivity));
        Source source = electric ? new ElectricDipole("e", MapOrigin, Direction, 21) : new MagneticDipole("m", MapOrigin, Direction, 21);

        var data = Predict(WholeSpace(material), Survey(source, 2e4, [MapOrigin + Offset], Fields));
        Assert.InRange(
            Error(electric ? curlCurl.Select(value => value / admittivity) : curl.Select(value => -impedivity * value), data[..3]),
            0,
            0.01);
        Assert.InRange(Error(electric ? curl : curlCurl, data[3..]), 0, 0.01);
    }

    /// <summary>Across a thin cover H changes by the current in it, here by a third. At its top H is that of the air.</summary>
    [Theory, InlineData(4), InlineData(0.1)]
    public void A_coil_on_a_thin_conductive_cover_reads_the_field_of_the_air_and_one_within_it_reads_its_slope(double thickness)
    {
        var earth = DcFixtures.Layers((0, thickness / 4), (-thickness, 100));
        double[] levels = [0.01, 0, -thickness / 4, -thickness];
        var wire = new Wire("tx", [new(-50, 0, 0), new(50, 0, 0)], 1);
        var survey = Survey(wire, 50, [.. levels.Select(z => new Vector3D(0, 1500, z))], FdemComponent.Hy);
        var h = Predict(earth, survey);
        Assert.InRange(Error([h[0]], [h[1]]), 0, 0.003);
        Assert.InRange(Error([(0.75 * h[0]) + (0.25 * h[3])], [h[2]]), 0, 0.003);
        Assert.InRange(Error([h[0]], [h[3]]), 0.3, 1);
    }

    [Fact]
    public void The_field_converges_at_second_order()
    {
        var (curlCurl, _) = Dipole(7 * Direction, Offset, Complex.Sqrt(new(0, 2 * Math.PI * 900 * Mu0 / 8)));
        var survey = Survey(new ElectricDipole("e", default, Direction, 21), 900, [Offset], Fields[..3]);
        Convergence.AssertOrder(2, [32, 48, 72], cells =>
        {
            var axis = new Axis([.. Enumerable.Range(0, cells + 1).Select(i => 45 * Math.Sinh(5.6 * (((double)i / cells) - 0.5)))]);
            var simulation = new Simulation(WholeSpace(Material.FromResistivity(8)), [survey]) { Mesh = new TensorMesh(axis, axis, axis) };
            return Error(curlCurl.Select(value => 8 * value), Predict(simulation));
        });
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void A_dipole_on_a_half_space_matches_the_closed_form_on_the_surface(double frequency)
    {
        Vector3D[] receivers = [new(500, 130, 0), new(-260, 710, 0)];
        var gamma = Complex.Sqrt(new(0, 2 * Math.PI * frequency * Mu0 / 40));
        var dipole = new ElectricDipole("e", default, new(4, 0, 0), 60);
        var data = Predict(HalfSpace(40), Survey(dipole, frequency, receivers, FdemComponent.Ex, FdemComponent.Ey, FdemComponent.Hz));
        foreach (var (at, found) in receivers.Zip(data.Chunk(3)))
        {
            var (r, x) = (at.Length(), gamma * at.Length());
            var size = 60 * 40 / (2 * Math.PI * r * r * r);
            Complex[] electric = [size * ((3 * at.X * at.X / (r * r)) - 2 + ((1 + x) * Complex.Exp(-x))), size * 3 * at.X * at.Y / (r * r)];
            var vertical = 60 * at.Y / (2 * Math.PI * r * r * r * x * x) * (3 - ((3 + (3 * x) + (x * x)) * Complex.Exp(-x)));
            Assert.InRange(Error(electric, found[..2]), 0, 0.015);
            Assert.InRange(Error([vertical], found[2..]), 0, 0.015);
        }
    }

    [Fact]
    public void Coils_on_a_half_space_match_the_closed_form_in_parts_per_million()
    {
        var x = 12 * Complex.Sqrt(new(0, 2 * Math.PI * 700 * Mu0 / 150));
        var expected = 1e6 * ((2 / (x * x) * (9 - ((9 + (9 * x) + (4 * x * x) + (x * x * x)) * Complex.Exp(-x)))) - 1);
        var survey = Survey(new MagneticDipole("m", default, new(0, 0, 3), 45), 700, [new(7.2, 9.6, 0)], FdemComponent.HzPpm);
        Assert.InRange(Error([expected], Predict(HalfSpace(150), survey)), 0, 0.01);
    }

    [Fact]
    public void Coils_above_a_perfect_conductor_see_their_image()
    {
        var (coil, receiver) = (new MagneticDipole("m", new(0, 0, 30), new(1, 0, 0), 350), new Vector3D(9, 0, 30));
        var image = coil with { At = new(0, 0, -30) };
        var expected = 1e6 * FreeSpace.Field(image, receiver).X / FreeSpace.Field(coil, receiver).X;
        Assert.InRange(Error([expected], Predict(HalfSpace(1e-4), Survey(coil, 1e5, [receiver], FdemComponent.HxPpm))), 0, 0.01);
    }

    [Fact, Slow]
    public void A_round_loop_matches_the_closed_form_at_its_centre()
    {
        var corners = Enumerable.Range(0, 48)
            .Select(i => new Vector3D(50 * Math.Cos(i * Math.PI / 24), 50 * Math.Sin(i * Math.PI / 24), 0)).ToArray();
        var x = 50 * Complex.Sqrt(new(0, 2 * Math.PI * 3000 * Mu0 / 20));
        var expected = 7 / (50 * x * x) * (3 - ((3 + (3 * x) + (x * x)) * Complex.Exp(-x)));
        var survey = Survey(new Wire("loop", [.. corners, corners[0]], 7), 3000, [default], FdemComponent.Hz);
        Assert.InRange(Error([expected], Predict(HalfSpace(20), survey)), 0, 0.01);
    }

    [Fact, Slow]
    public void Three_axis_conductivity_matches_the_static_closed_form()
    {
        var (sigma, at) = (new Vector3D(0.02, 0.05, 0.01), Offset);
        double Potential(Vector3D r) => 1 / (4 * Math.PI * Math.Sqrt(
            sigma.X * sigma.Y * sigma.Z * ((r.X * r.X / sigma.X) + (r.Y * r.Y / sigma.Y) + (r.Z * r.Z / sigma.Z))));
        var (from, to) = (new Vector3D(-12, 9, 5), new Vector3D(14, -6, -8));
        double Field(Vector3D r) => 3 * (Potential(r - to) - Potential(r - from));
        var expected = Enumerable.Range(0, 3)
            .Select(axis => (Complex)(Field(at - (1e-3 * Vector3D.Unit(axis))) - Field(at + (1e-3 * Vector3D.Unit(axis)))) / 2e-3);
        var data = Predict(WholeSpace(new(new(sigma.X, sigma.Y, sigma.Z))), Survey(new Wire("w", [from, to], 3), 0.01, [at], Fields[..3]));
        Assert.InRange(Error(expected, data), 0, 0.01);
    }

    [Fact, Slow]
    public void A_wire_beside_a_vertical_contact_matches_its_static_image()
    {
        var contact = new BoxBody(Box.All with { X = new(40, 1e7), Z = new(-1e7, 0) }, Material.FromResistivity(300));
        var (from, to, near, far) =
            (new Vector3D(-70, -20, 0), new Vector3D(-15, 25, 0), new Vector3D(10, 110, 0), new Vector3D(95, -50, 0));
        const double Reflection = (300 - 30) / (300 + 30.0);
        static Vector3D Pole(Vector3D r) => 5 * 30 / (2 * Math.PI * Math.Pow(r.Length(), 3)) * r;
        static Vector3D Field(Vector3D at, Vector3D pole) =>
            at.X < 40 ? Pole(at - pole) + (Reflection * Pole(at - (pole with { X = 80 - pole.X }))) : (1 + Reflection) * Pole(at - pole);

        var data = Predict(HalfSpace(30) with { Bodies = [contact] }, Survey(new Wire("w", [from, to], 5), 0.01, [near, far], Fields[..2]));
        foreach (var (at, found) in new[] { near, far }.Zip(data.Chunk(2)))
        {
            var expected = Field(at, to) - Field(at, from);
            Assert.InRange(Error([expected.X, expected.Y], found), 0, 0.01);
        }
    }

    [Fact]
    public void A_finer_setting_gives_a_smaller_error()
    {
        var (curlCurl, _) = Dipole(7 * Direction, Offset, Complex.Sqrt(new(0, 2 * Math.PI * 900 * Mu0 / 8)));
        var simulation = new Simulation(
            WholeSpace(Material.FromResistivity(8)), [Survey(new ElectricDipole("e", default, Direction, 21), 900, [Offset], Fields[..3])]);
        double ErrorAt(Accuracy accuracy) =>
            Error(curlCurl.Select(value => 8 * value), Predict(simulation with { Accuracy = accuracy, Solver = SolverType.Layered }));
        Assert.InRange(ErrorAt(Accuracy.Normal), 1.4 * ErrorAt(Accuracy.Fine), ErrorAt(Accuracy.Coarse) / 2);
    }
}
