using System.Numerics;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;

namespace Orleans.Fv.Physics.Tests;

public class ChargeableLayerTests
{
    private static readonly ColeColeHalfSpace Clay = new(80, 0.6, 2e-3, 0.25);
    private static readonly ElectricDipole Dipole = new("d", At(0, 0), new(1, 0, 0), 1);

    [Fact]
    public void Fields_and_impedances_are_those_of_the_complex_resistivity()
    {
        double[] frequencies = [0, 3, 2e3];
        Complex[] s = [.. frequencies.Select(frequency => new Complex(0, 2 * Math.PI * frequency))];
        var fdem = new FdemSurvey([Dipole], [.. frequencies.Select(one => new FdemDatum(0, one, At(200, 0), FdemComponent.Ex))]);
        var mt = new MtSurvey([new("s", At(0, 0))], [.. frequencies[1..].Select(frequency => new MtDatum(0, frequency, MtComponent.Zxy))]);
        var plain = OverLayers(HalfSpace(Clay.Resistivity), mt).Paired();

        AssertEach(s.Select(one => Clay.InLine(200, one)), OverLayers(Clay.Earth, fdem).Paired(), 1e-5);
        AssertEach(
            plain.Zip(s[1..], (impedance, one) => impedance * Complex.Sqrt(Clay.ResistivityAt(one) / Clay.Resistivity)),
            OverLayers(Clay.Earth, mt).Paired(),
            1e-9);
    }

    [Fact]
    public void Direct_current_finds_the_ground_at_rest()
    {
        var survey = new DcSurvey([.. DcFixtures.Arrays(DcFixtures.Line(At(0, 0), new(3, 4, 0), 4))]);
        var timeless = new EarthModel { Layers = [new(0, Clay.Material with { TimeConstant = null })] };

        Assert.Equal(OverLayers(HalfSpace(Clay.Resistivity), survey), OverLayers(timeless, survey));
    }

    [Theory, InlineData(0.8, 1, false), InlineData(0.5, 0.25, true)]
    public void Transients_are_those_of_the_closed_forms(double chargeability, double exponent, bool isPulsed)
    {
        const double Radius = 20, Offset = 120;
        var ground = new ColeColeHalfSpace(400, chargeability, 5e-4, exponent);
        Gate[] gates = [.. new[] { 4e-5, 1.2e-4, 4e-4, 1.1e-3 }.Select(time => new Gate(time, isPulsed ? time / 4 : 0))];
        var system = isPulsed ? ChargeableTransformTests.Pulsed : new([], []);
        void AssertCurve(Source source, double x, TdemComponent component, Func<Complex, Complex> field)
        {
            var data = gates.Select(gate => new TdemDatum(0, gate.Time, At(x, 0), component, gate.Duration));
            var survey = system with { Sources = [source], Data = [.. data] };
            var exact = Array.ConvertAll(gates, gate => ColeColeHalfSpace.Transient(field, survey, gate, component == TdemComponent.Dbzdt));
            Assert.All(
                OverLayers(ground.Earth, survey).Zip(exact, ChargeableTransformTests.Sizes(exact)),
                one => Assert.InRange(Math.Abs(one.First - one.Second) / one.Third, 0, 5e-4));
        }

        AssertCurve(Circle("loop", At(0, 0), Radius, 1), 0, TdemComponent.Dbzdt, s => ground.InLoop(Radius, s));
        AssertCurve(Dipole, Offset, TdemComponent.Ex, s => ground.InLine(Offset, s));
    }

    [Theory, InlineData("transient"), InlineData("marine"), InlineData("mt")]
    public void The_products_are_the_derivative_by_the_chargeability_too(string kind)
    {
        var region = OneDimension with { FindsChargeability = true };
        var earth = new EarthModel
        {
            Layers = [new(0, Clay.Material), new(-40, Bedded(30, 50)), new(-90, Clay.Material with { Exponent = 1 })],
        };
        var plan = kind switch
        {
            "transient" => Plan(
                earth,
                new TdemSurvey([Square(16, 30)], [new(0, 2e-4, At(10, 0, 32), TdemComponent.Dbzdt)]),
                region with { HeightError = 2 }),
            "marine" => Plan(
                earth with { Layers = [new(50, Material.FromResistivity(0.3)), .. earth.Layers] },
                Survey(new ElectricDipole("d", At(0, 0, 10), new(2, 1, 2), 1), 10, [At(200, 90, -5)], Fields),
                region with { Parameters = CellParameters.HorizontalVertical }),
            _ => Plan(earth, new MtSurvey([new("s", At(0, 0))], [new(0, 3, MtComponent.Zxy), new(0, 900, MtComponent.Zyx)]), region),
        };

        var model = Samples.Add(plan.Space!.Start, 0.5, Samples.Random(plan.Space.Count, 5));
        UnitChecks.AssertExactDerivatives(plan.Units.Single(), model, step: 0.1, adjointTolerance: 1e-12);
    }
}
