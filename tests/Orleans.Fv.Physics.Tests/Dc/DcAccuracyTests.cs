using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.DcFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class DcAccuracyTests
{
    private static readonly Vector3D[] Oblique = Line(new(-31.7, -21.2, 0), new(8, 6, 0), 7);

    [Theory, Slow]
    [InlineData(13, 1000, 10)]
    [InlineData(4, 1000, 10)]
    [InlineData(1, 1000, 10)]
    [InlineData(4, 10, 1000)]
    public void Two_layers_match_their_images(double thickness, double upper, double lower) =>
        AssertWithin(0.01, Layers((0, upper), (-thickness, lower)), Arrays(Oblique), TwoLayers(thickness, upper, lower));

    [Theory, Slow]
    [InlineData(-11.7, 40, 400)]
    [InlineData(-15.2, 10, 1000)]
    [InlineData(-15.7, 1000, 10)]
    public void A_contact_between_beside_or_under_electrodes_matches_its_image(double x, double west, double east) =>
        AssertWithin(0.005, Contact(x, west, east), Arrays(Oblique), AcrossContact(x, west, east));

    [Fact]
    public void Scattered_electrodes_in_map_coordinates_match()
    {
        var random = new Random(3);
        Vector3D[] scattered = [.. Line(new(512_340, 6_712_300, 0), new(9, 3, 0), 8)
            .Select(at => at + new Vector3D(4 * random.NextDouble(), 4 * random.NextDouble(), 0))];

        AssertWithin(0.01, Layers((0, 900), (-7, 12)), Arrays(scattered), TwoLayers(7, 900, 12));
    }

    [Fact, Slow]
    public void A_sounding_over_three_decades_matches()
    {
        DcDatum[] sounding = [.. from half in new[] { 1.5, 4, 10, 25, 63, 160, 400, 1000 }
                                 select new DcDatum(new(-half, 0, 0), new(half, 0, 0), new(-0.4, 0, 0), new(0.4, 0, 0))];

        AssertWithin(0.01, Layers((0, 300), (-9, 6)), sounding, TwoLayers(9, 300, 6));
    }

    [Fact]
    public void A_far_electrode_costs_few_cells_and_is_modelled_where_it_is()
    {
        DcDatum[] data = [.. Oblique.Skip(1).Select(m => new DcDatum(Oblique[0], new(-4000, 2500, 0), m, new(3000, 900, 0)))];
        var earth = Layers((0, 30), (-11, 500));

        AssertWithin(0.01, earth, data, TwoLayers(11, 30, 500));
        Assert.InRange(
            SimulationPlan.Create(new(earth, [new DcSurvey([.. data])]), null).Units.Sum(unit => unit.Mesh.CellCount), 1, 1_000_000);
    }

    [Fact]
    public void Boreholes_match_down_to_an_electrode_on_the_basement()
    {
        Vector3D[] first = Line(new(0, 0, -4), new(0, 0, -5), 6), second = Line(new(14, 9, -3), new(0.4, 0, -5), 6);
        DcDatum[] data =
            [.. Arrays(first), .. first.Zip(second).Skip(1).Select(pair => new DcDatum(first[0], second[0], pair.First, pair.Second))];

        AssertWithin(0.01, Layers((0, 200), (-29, 25)), data, TwoLayers(29, 200, 25));
    }

    [Fact]
    public void Layers_with_three_conductivities_match_isotropic_ones_in_stretched_coordinates()
    {
        static Material Scaled(double factor) => new(new SymmetricTensor(4 * factor, factor, factor / 4, 0, 0, 0));
        static Vector3D Isotropic(Vector3D at) => new(at.X / 2, at.Y, 2 * at.Z);
        var earth = new EarthModel { Layers = [new(0, Scaled(0.01)), new(-5, Scaled(0.2))] };

        AssertWithin(0.01, earth, Arrays(Oblique), (a, m) => TwoLayers(10, 100, 5)(Isotropic(a), Isotropic(m)));
    }

    [Fact]
    public void An_anisotropic_basement_acts_as_an_isotropic_one_of_its_mean_conductivity()
    {
        var earth =
            new EarthModel { Layers = [new(0, Material.FromResistivity(150)), new(-8, new(new SymmetricTensor(0.3, 0.3, 0.012)))] };

        AssertWithin(0.01, earth, Arrays(Oblique), TwoLayers(8, 150, 1 / 0.06));
    }

    [Fact]
    public void Two_half_spaces_without_air_match()
    {
        const double Reflection = (300.0 - 20) / (300 + 20);

        AssertWithin(0.005, Layers((double.PositiveInfinity, 20), (-6, 300)), Arrays(Oblique), (a, m) =>
            20 / (4 * Math.PI) * ((1 / (m - a).Length()) + (Reflection / (m - (a with { Z = -12 })).Length())));
    }

    [Fact]
    public void A_long_oblique_line_is_shared_out_among_small_meshes()
    {
        var line = Line(default, new(7, 7, 0), 150);
        DcDatum[] data = [.. from i in Enumerable.Range(0, 140)
            from n in new[] { 1, 4 }
            select new DcDatum(line[i + 1], line[i], line[i + n + 1], line[i + n + 2])];

        var plan = SimulationPlan.Create(new(Layers((0, 70)), [new DcSurvey([.. data])]), null);

        Assert.Equal(Enumerable.Range(0, data.Length), plan.Units.SelectMany(unit => unit.DataIndices).Order());
        Assert.All(plan.Units, unit => Assert.InRange(unit.Mesh.CellCount, 1, 1_000_000));
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void The_error_on_given_meshes_falls_with_the_square_of_the_cell_width()
    {
        DcDatum[] data = [new(new(-8, 0, 0), new(-16, 0, 0), new(0, 0, 0), new(8, 0, 0))];
        var mesh = new TensorMesh(Padded(-24, 16, 4), Padded(-8, 8, 4), new([.. Padded(-12, 0, 4).Nodes.Where(z => z <= 0)]));
        TensorMesh Refined(int by) => by == 1 ? mesh : (TensorMesh)Refined(by / 2).Halved();

        Convergence.AssertOrder(2, [1, 2, 4], by =>
            Errors(new(Layers((0, 100), (-8, 10)), [new DcSurvey([.. data])]) { Mesh = Refined(by) }, TwoLayers(8, 100, 10))[0]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    public void A_given_mesh_with_air_matches_whether_or_not_the_surface_is_on_a_node(double shift)
    {
        var mesh = new TensorMesh(Padded(-38, 22, 2), Padded(-26, 20, 2), Padded(-16 + shift, 4 + shift, 2));
        var simulation = new Simulation(Layers((0, 150), (-13, 20)), [new DcSurvey([.. Arrays(Oblique)])]) { Mesh = mesh };

        Assert.InRange(Errors(simulation, TwoLayers(13, 150, 20))[^1], 0, 0.02);
        Assert.Same(mesh, Assert.Single(SimulationPlan.Create(simulation, null).Units).Mesh);
    }

    private static void AssertWithin(double limit, EarthModel earth, DcDatum[] data, Func<Vector3D, Vector3D, double> potential) =>
        Assert.InRange(Errors(new(earth, [new DcSurvey([.. data])]), potential)[^1], 0, limit);
}
