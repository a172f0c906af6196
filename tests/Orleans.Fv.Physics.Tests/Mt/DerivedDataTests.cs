using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;
using static Orleans.Fv.Physics.Tests.LayerFixtures;
using static Orleans.Fv.Physics.Tests.MtFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Distorted impedances, phase tensors, apparent resistivities and phases.</summary>
public class DerivedDataTests
{
    private static readonly FreeRegion Distorted = new() { FindsDistortion = true };

    private static readonly Vector3D[] Places = [new(-130, 70, 0), new(210, -160, 0)];

    private static readonly EarthModel Block = HalfSpace(30) with
    {
        Bodies = [new BoxBody(new(new(100, 2000), new(-300, 2000), new(-300, 0)), Material.FromResistivity(4))],
    };

    [Fact]
    public void Layers_have_the_resistivity_the_phase_and_the_phase_tensor_of_their_recursion()
    {
        var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(100)), new(-400, Material.FromResistivity(5))] };
        var plan = new ForwardJob(new(earth, [AllKinds(2, [default], azimuth: 40)])).Plan();
        var values = Values(new([.. plan.Units], plan.DataCount, null, []));
        var impedance = Recursion(2, 5, (100, 400));
        var (resistivity, phase) = (Math.Pow(impedance.Magnitude, 2) / (4 * Math.PI * Mu0), double.RadiansToDegrees(impedance.Phase));
        var tangent = Math.Tan(impedance.Phase);
        double[] expected = [tangent, 0, 0, tangent, resistivity, phase, resistivity, phase - 180];
        double[] limits = [0.02, 1e-6, 1e-6, 0.02, 0.01 * resistivity, 0.2, 0.01 * resistivity, 0.2];
        Assert.All(expected.Index(), one =>
        {
            var place = 2 * (MtKind.TransferFunctions.Count + one.Index);
            var (error, stated) = (Math.Abs(values[place] - one.Item), values[plan.SurveyValueCount + place]);
            Assert.InRange(error, 0, Math.Min(limits[one.Index], stated + 1e-6));
            Assert.InRange(stated, 0, 4 * limits[one.Index]);
            Assert.Equal(0, values[place + 1]);
        });
    }

    [Fact]
    public void A_half_space_has_the_identity_as_its_phase_tensor()
    {
        var values = OverLayers(HalfSpace(70), AllKinds(0.3, [At(0, 0)], azimuth: 25)).Paired();
        Assert.All(values[6..10].Zip([1.0, 0, 0, 1]), pair => Assert.Equal(pair.Second, pair.First.Real, 1e-10));
    }

    /// <summary>The parameters [[a, −t], [t, a]] give the gain eᵃ and a turn by t.</summary>
    [Fact]
    public void A_distortion_multiplies_the_impedance_and_leaves_the_phase_tensor_and_the_tipper()
    {
        const double Gain = 1.7, Twist = 0.4;
        var plan = PlanOf(AllKinds(3, Places[..1]), needsGradientsOnly: true);
        var (space, model) = (plan.Space!, plan.Space!.Start.ToArray());
        foreach (var (nuisance, value) in space.Nuisances.Zip([Math.Log(Gain), -Twist, Twist, Math.Log(Gain)]))
        {
            model[space.ParameterOf(nuisance)] = value / nuisance.Spread;
        }

        var (plain, distorted) = (Values(plan).Paired(), Values(plan, model).Paired());
        var (sin, cos) = (Gain * Math.Sin(Twist), Gain * Math.Cos(Twist));
        AssertEach([cos, -sin, sin, cos], [.. space.Nuisances.Select(one => one.ValueIn(space, model))], 1e-12);
        Complex[] impedances =
        [
            (cos * plain[0]) - (sin * plain[2]), (cos * plain[1]) - (sin * plain[3]),
            (sin * plain[0]) + (cos * plain[2]), (sin * plain[1]) + (cos * plain[3]),
        ];
        AssertEach([.. impedances, .. plain[4..10]], distorted[..10], 1e-9);
        Assert.Equal(Math.Pow(impedances[1].Magnitude, 2) / (6 * Math.PI * Mu0), distorted[10].Real, 1e-6);

        // The run never distorts a phase tensor, so its invariance is checked on the distorted impedances.
        var tensor = MtKind.Impedances.Zip(impedances, (element, value) => (element, value, 0.0)).ToArray();
        AssertEach(
            plain[6..10].Select(value => value.Real), [.. MtKind.All.Skip(6).Take(4).Select(kind => kind.Of(tensor, 3).Value)], 1e-9);
    }

    [Fact]
    public void A_turned_row_feels_the_matrix_of_the_north_frame()
    {
        // With x east and y south, zxy is −zyx of the north frame.
        var survey = new MtSurvey([new("a", Places[0])], [new(0, 3, MtComponent.Zyx), new(0, 3, MtComponent.Zxy, Azimuth: 90)]);
        var plan = PlanOf(survey, needsGradientsOnly: true);
        var values = Values(plan, Samples.Add(plan.Space!.Start, 0.6, Samples.Random(plan.Space.Count, 5))).Paired();
        AssertEach([-values[0]], values[1..], 1e-9);
    }

    [Theory, InlineData(3, true), InlineData(3, false), InlineData(2, false), InlineData(1, false)]
    public void The_Jacobian_is_the_derivative_and_has_its_transpose(int dimensions, bool needsGradientsOnly)
    {
        var survey = AllKinds(3, Places, azimuth: 25);
        var plan = dimensions == 3
            ? PlanOf(survey, needsGradientsOnly)
            : Plan(HalfSpace(30), survey, Distorted with { Dimensions = dimensions });
        var point = Samples.Add(plan.Space!.Start, 0.5, Samples.Random(plan.Space.Count, 11));
        var unit = plan.Units[0];
        using var solution = unit.Solve(point, null, Plenty);

        // Each datum counts alike, whatever its unit. One that vanishes keeps its size.
        double[] Scaled(double[] data) => [.. data.Zip(solution.Data, (value, size) => value / (Math.Abs(size) + 1e-3))];
        double[] Data(double[] model)
        {
            using var other = unit.Solve(model, null, Plenty);
            return Scaled(other.Data);
        }

        Taylor.AssertDerivative(Data, v => Scaled(solution.Multiply(v)), point, step: 0.02);
        Adjoint.AssertTransposes(v => Scaled(solution.Multiply(v)), w => solution.MultiplyTransposed(Scaled(w)), point.Length, 1e-5);

        var (weights, seen) = (Samples.Random(solution.Data.Length, 2), unit.Seen ?? IndexRuns.Between(0, point.Length));
        var unpacked = new double[point.Length];
        seen.Unpack<double>(solution.MultiplyTransposed(weights, seen), unpacked);
        Assert.Equal(solution.MultiplyTransposed(weights), unpacked, (one, other) => Math.Abs(one - other) <= 1e-9 * (1 + Math.Abs(one)));
    }

    [Fact]
    public void A_phase_stays_within_half_a_turn_of_the_measured_one()
    {
        MtDatum phase = new(0, 1, MtComponent.Zyx) { Quantity = MtQuantity.Phase };
        var survey = new MtSurvey([new("a", At(0, 0))], [phase, phase]) { Observed = new([175, 0, -100, 0], [1, 1, 1, 1]) };
        AssertEach([225, -135], [.. OverLayers(HalfSpace(9), survey).Paired().Select(value => value.Real)], 1e-9);
    }

    [Fact]
    public void A_station_has_one_matrix_in_all_surveys_and_none_without_data_that_feel_it()
    {
        var first = Stations(1, [At(0, 0), At(900, 0)]) with { Epoch = "before" };
        var again = Stations(2, [At(3, -2), At(900, 700), At(0, 1500)]) with { Epoch = "after" };
        again = again with { Data = [.. again.Data.Where(datum => datum.Station < 2 || datum.Kind.IsTipper)] };
        var space = SimulationPlan.Create(new(HalfSpace(30), [first, again]), Distorted with { Dimensions = 1 }).Space!;
        Assert.Equal([At(0, 0), At(900, 0), At(900, 700)], space.Nuisances.Chunk(4).Select(matrix => matrix[0].At));

        var parameterOf = Distortion.ParametersIn(space);
        Assert.Equal(parameterOf(first.Stations[0]), parameterOf(again.Stations[0]));
        Assert.NotEqual(parameterOf(first.Stations[1]), parameterOf(again.Stations[1]));
    }

    [Theory]
    [InlineData(2.5, 100, 1500, true)]
    [InlineData(1.2, 100, 1500, false)]
    [InlineData(1, 10, 1500, false)]
    [InlineData(2.5, 100, 300_000, false)]
    public void Parallel_curves_with_like_phases_are_warned_of(double factor, double basement, double spacing, bool warns)
    {
        var survey = Stations(1, [At(0, 0), At(spacing, 0), At(2 * spacing, 0)]);
        survey = survey with
        {
            Data = [.. from station in Enumerable.Range(0, 3)
                       from frequency in new[] { 100, 10, 1, 0.1 }
                       select new MtDatum(station, frequency, MtComponent.Zxy)],
        };
        Complex[] impedances = [.. survey.Data.Select(datum => datum.Station == 1
            ? Math.Sqrt(factor) * Recursion(datum.Frequency, basement, (100, 300))
            : Recursion(datum.Frequency, 100))];
        survey = survey with
        {
            Observed = new(
                [.. Jacobian.Flatten(impedances, true)], [.. impedances.SelectMany(z => Enumerable.Repeat(0.02 * z.Magnitude, 2))]),
        };
        bool Warns(FreeRegion region) => Plan(HalfSpace(100), survey, region).Warnings.Any(text => text.Contains("statically shifted"));
        Assert.Equal(warns, Warns(OneDimension));
        Assert.False(Warns(Distorted with { Dimensions = 1 }));
    }

    private static SimulationPlan PlanOf(MtSurvey survey, bool needsGradientsOnly) => SimulationPlan.Create(
        new(Block, [survey]) { Mesh = SmallMesh(), Solver = Solvers.SolverType.Direct }, Distorted, needsGradientsOnly);
}
