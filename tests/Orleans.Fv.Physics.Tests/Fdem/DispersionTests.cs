using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.ChargeableFixtures;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.SectionFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class DispersionTests
{
    private static readonly Material Ore = Chargeable(40, 0.6, 0.004, 0.7);

    [Theory, Slow]
    [InlineData(MeshKind.Tensor, EdgeScheme.Yee, 0.01)]
    [InlineData(MeshKind.Tensor, EdgeScheme.Lebedev, 0.03)]
    [InlineData(MeshKind.Cylindrical, EdgeScheme.Yee, 0.01)]
    public void A_dipole_in_chargeable_ground_has_the_field_of_its_complex_resistivity(MeshKind kind, EdgeScheme scheme, double tolerance)
    {
        Vector3D at = new(55, 30, -35), moment = new(0, 0, 3);
        var (rho, survey) = (Pelton(Ore, 80), Survey(new ElectricDipole("tx", default, moment, 3), 80, [at], Fields[..3]));
        var exact = Dipole(moment, at, Complex.Sqrt(new Complex(0, 2 * Math.PI * 80 * Mu0) / rho)).CurlCurl.Select(value => rho * value);
        var predicted = Predict(new Simulation(WholeSpace(Ore), [survey]) { MeshKind = kind, EdgeScheme = scheme });
        Assert.InRange(Error(exact, predicted), 0, tolerance);
    }

    [Fact]
    public void The_static_limit_is_at_rest_however_broad_the_dispersion()
    {
        Vector3D at = new(55, 30, -35), moment = new(0, 0, 3);
        var survey = Survey(new ElectricDipole("tx", default, moment, 3), 0, [at], Fields[..3]);
        var predicted = Predict(WholeSpace(Chargeable(40, 0.6, 100, 0.1)), survey);
        Assert.InRange(Error(Dipole(40 * moment, at, 0).CurlCurl, predicted), 0, 0.01);
    }

    [Theory]
    [InlineData(MeshKind.Tensor, EdgeScheme.Yee, 3)]
    [InlineData(MeshKind.Curvilinear, EdgeScheme.Yee, 3)]
    [InlineData(MeshKind.Tensor, EdgeScheme.Potentials, 3)]
    [InlineData(MeshKind.Tensor, EdgeScheme.Yee, 2)]
    public void A_plane_wave_over_chargeable_layers_has_the_impedance_of_their_recursion(MeshKind kind, EdgeScheme scheme, int dimensions)
    {
        var cover = Chargeable(40, 0.3, 0.05, 0.4) with { IsFixed = true };
        var induction = new Complex(0, 2 * Math.PI * 80 * Mu0);
        var (own, below) = (Complex.Sqrt(induction * Pelton(cover, 80)), Complex.Sqrt(induction * Pelton(Ore, 80)));
        var tanh = Complex.Tanh(60 * induction / own);
        var exact = own * (below + (own * tanh)) / (own + (below * tanh));

        var earth = new EarthModel { Layers = [new(0, cover), new(-60, Ore)] };
        var survey = MtFixtures.Stations(80, dimensions == 2 ? [OnLine(0), OnLine(200), OnLine(400)] : [OnLine(0)], azimuth: 20);
        var predicted = dimensions == 2
            ? LayerFixtures.Values(Section(earth, survey)).Paired()
            : Predict(new Simulation(earth, [survey]) { MeshKind = kind, EdgeScheme = scheme });
        Assert.InRange(Error([0, exact, -exact, 0], predicted[..4]), 0, 0.005);
    }

    [Theory, InlineData(CellParameters.Scalar), InlineData(CellParameters.HorizontalVertical)]
    public void A_section_has_exact_derivatives_by_its_chargeability(CellParameters parameters)
    {
        var survey = MtFixtures.Stations(80, [OnLine(0), OnLine(200), OnLine(400)], azimuth: 10);
        var region = TwoDimensions with { Parameters = parameters, FindsChargeability = true };
        var plan = LayerFixtures.Plan(new() { Layers = [new(0, Ore)] }, survey, region);
        UnitChecks.AssertExactDerivatives(plan.Units[0], Rough(plan, 0.5), 0.2, 1e-10);
    }

    [Fact]
    public void An_inductive_survey_sees_the_chargeability_of_its_own_epoch_and_a_dc_survey_none()
    {
        var inductive = Survey(new ElectricDipole("tx", new(0, 0, -20), new(1, 0, 0), 3), 80, [new(42, 31, -14)], FdemComponent.Ex);
        Survey[] surveys = [new DcSurvey([new(default, null, new(33, 12, 0), null)]) { Epoch = "dry" }, inductive with { Epoch = "wet" }];
        var simulation = new Simulation(new() { Layers = [new(0, Ore)] }, [.. surveys]) { Mesh = SmallMeshes.Of(MeshKind.Tensor) };
        var plan = SimulationPlan.Create(simulation, new() { FindsChargeability = true });
        int[] BlocksOf(WorkUnit unit)
        {
            using var solution = unit.Solve(plan.Space!.Start, null, Plenty);
            var gradient = solution.MultiplyTransposed([.. solution.Data.Select(_ => 1.0)]);
            Assert.Equal(gradient.Count(value => value != 0), unit.Seen!.Pack<double>(gradient).Count(value => value != 0));
            return [.. gradient.Chunk(plan.Space.FreeCells.Length).Index().Where(block => block.Item.Any(value => value != 0))
                .Select(block => block.Index)];
        }

        Assert.Equal([[0], [1, 3]], plan.Units.Select(BlocksOf));
    }

    [Fact]
    public void A_step_of_the_parameters_gives_the_data_of_the_model_that_it_stands_for()
    {
        var survey = Survey(new ElectricDipole("tx", new(0, 0, -20), new(1, 0, 0), 3), 80, [new(42, 31, -14)], Fields[..3]);
        Simulation On(Material ground) => new(new() { Layers = [new(0, ground)] }, [survey]) { Mesh = SmallMeshes.Of(MeshKind.Tensor) };
        var plan = SimulationPlan.Create(On(Ore), new() { FindsChargeability = true });
        double[] model = [.. plan.Space!.Start.Select((value, place) => value + Math.Log(place < plan.Space.FirstOfChargeability ? 4 : 2))];

        // Twice the strength squares 1 − η.
        var expected = Predict(On(Chargeable(10, 1 - (0.4 * 0.4), 0.004, 0.7)));
        Assert.InRange(Error(expected, LayerFixtures.Values(plan, model).Paired()), 0, 1e-4);
    }
}
