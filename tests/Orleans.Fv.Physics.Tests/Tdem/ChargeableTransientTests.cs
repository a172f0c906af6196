using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class ChargeableTransientTests
{
    private static readonly ColeColeHalfSpace Clay = new(200, 0.4, 1e-3, 0.6);
    private static readonly FreeRegion Freed = new() { FindsChargeability = true };
    private static readonly MagneticDipole Coil = new("coil", default, new(0, 0, 1), 1);

    [Fact, Slow]
    public void The_late_gates_of_a_loop_have_the_other_sign_and_are_right()
    {
        const double Radius = 20;
        double[] times = [2e-3, 1e-2];
        var survey = new TdemSurvey(
            [Circle("loop", default, Radius, 1)], [.. times.Select(time => new TdemDatum(0, time, default, TdemComponent.Dbzdt))]);
        var exact = times.Select(time => ColeColeHalfSpace.Transient(s => Clay.InLoop(Radius, s), survey, new(time, 0), isSlope: true));

        var data = DcFixtures.Forward(new(Clay.Earth, [survey]) { MeshKind = MeshKind.Cylindrical });

        Assert.Equal([1, 1], data.Select(value => Math.Sign(value)));
        LayerFixtures.AssertEach(exact, data, 0.02);
    }

    [Fact]
    public void A_steady_current_finds_the_ground_at_rest()
    {
        var survey = Grounded(time: -1);
        double[] Over(EarthModel earth) => DcFixtures.Forward(new(earth, [survey]) { Mesh = SmallMesh() });

        LayerFixtures.AssertEach(Over(HalfSpace(Clay.Resistivity))[..1], Over((Clay with { Exponent = 0.2 }).Earth)[..1], 1e-4);
    }

    [Fact]
    public void A_grounded_wire_passes_the_Taylor_and_adjoint_checks()
    {
        var plan = SimulationPlan.Create(new(Clay.Earth, [Grounded(4e-4)]) { Mesh = SmallMesh(), Solver = SolverType.Direct }, Freed);

        AssertDerivatives(plan, plan.Units.Single());
    }

    [Fact]
    public void An_airborne_sounding_passes_the_Taylor_and_adjoint_checks()
    {
        var survey = new TdemSurvey(
            [.. Enumerable.Range(0, 8).Select(i => Coil with { Name = $"s{i}", At = new(0, 10 * i, 40) })],
            [.. Enumerable.Range(0, 8).Select(i => new TdemDatum(i, 1e-4, new(-12, 10 * i, 41), TdemComponent.Dbzdt))]);
        var plan = SimulationPlan.Create(new((Clay with { Resistivity = 10 }).Earth, [survey]) { Accuracy = Accuracy.Coarse }, Freed);
        var sounding = (TransientExperiment)((SurveyUnit)plan.Units[0]).Parts[0];

        // Any weights will do, so two frequencies stand for all.
        TransientValue[] values = [new(0, [new(0.4, 1), new(-1, 0.3)], [0, 0])];
        AssertDerivatives(plan, new SurveyUnit("one", [sounding with { Frequencies = [300, 4000], Values = values }], [0]));
    }

    [Fact]
    public void Lossless_waves_refuse_a_chargeability()
    {
        var earth = WholeSpace(Clay.Material with { Permittivity = SymmetricTensor.Isotropic(4) });

        var error = Assert.Throws<InputException>(() => SimulationPlan.Create(new(earth, [Grounded(1e-7)]), region: null));

        Assert.Contains("a permittivity and a chargeability", error.Message);
    }

    private static TensorMesh SmallMesh() => new(
        Axis.FromWidths(-150, [90, 60, 50, 60, 100]), Axis.FromWidths(-140, [90, 60, 50, 100]), Axis.FromWidths(-130, [90, 40, 50, 110]));

    private static TdemSurvey Grounded(double time) => new(
        [new Wire("wire", [new(-40, -10, 0), new(10, 20, 0)], 1)],
        [new(0, time, new(70, 30, 0), TdemComponent.Ex), new(0, time, new(70, 30, 0), TdemComponent.Dbzdt)]);

    /// <summary>The chargeability is checked alone too, since the conductivity would hide an error of its part.</summary>
    private static void AssertDerivatives(SimulationPlan plan, WorkUnit unit)
    {
        var space = plan.Space!;
        var (model, first) = (Samples.Add(space.Start, 0.5, Samples.Random(space.Count, 2)), space.FirstOfChargeability);
        using var solution = unit.Solve(model, null, Plenty);
        double[] Scaled(double[] data) => [.. data.Zip(solution.Data, (value, size) => value / size)];
        double[] Data(double[] chargeability)
        {
            using var other = unit.Solve([.. model[..first], .. chargeability], null, Plenty);
            return Scaled(other.Data);
        }

        Taylor.AssertDerivative(Data, v => Scaled(solution.Multiply([.. new double[first], .. v])), model[first..], step: 1, noise: 1e-7);
        Adjoint.AssertTransposes(v => Scaled(solution.Multiply(v)), w => solution.MultiplyTransposed(Scaled(w)), model.Length, 1e-6);
    }
}
