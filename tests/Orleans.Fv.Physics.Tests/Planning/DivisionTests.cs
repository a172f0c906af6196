using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>Any division must give the data, the errors and the products of the undivided plan.</summary>
public class DivisionTests
{
    private static readonly EarthModel Earth = HalfSpace(80) with
    {
        Bodies = [new BoxBody(new(new(-30, 20), new(-25, 35), new(-40, -12)), Material.FromResistivity(25))],
    };

    private static readonly TensorMesh Mesh =
        new(DcFixtures.Padded(-90, 90, 20, 4), DcFixtures.Padded(-60, 60, 20, 4), DcFixtures.Padded(-40, 40, 20, 4));

    [Theory, Slow]
    [InlineData("dc", false), InlineData("shots", false), InlineData("soundings", false), InlineData("tdem", true), InlineData("mt", true)]
    [InlineData("derived", true)]
    public void Pieces_give_the_data_and_the_errors_of_the_whole(string kind, bool hasJoints)
    {
        var earth = kind is "dc" or "mt" or "derived" ? Earth : HalfSpace(80);
        var whole = new ForwardJob(new(earth, [SurveyOf(kind)]) { Accuracy = Accuracy.Coarse }).Plan();
        var divided = new DividedPlan(whole, silos: 16, threads: 1);
        Assert.InRange(divided.Pieces.Units.Length, whole.Units.Length + 1, 16 * whole.Units.Length);
        Assert.Equal(hasJoints, divided.HasJoints);

        var (expected, actual) = (Fill(whole, null, one => one.Data), divided.Join(Fill(divided.Pieces, null, one => one.Data)));
        var count = whole.SurveyValueCount;
        AssertAlike(expected[..count], actual[..count], 1e-5);
        AssertAlike(expected[count..], actual[count..], 1e-2);
    }

    [Theory, Slow]
    [InlineData("dc", false), InlineData("shots", false), InlineData("shots", true), InlineData("tdem", false)]
    [InlineData("mt", false), InlineData("mt", true), InlineData("derived", false), InlineData("derived", true)]
    public void Pieces_give_the_products_of_the_whole(string kind, bool needsGradientsOnly)
    {
        var region = new FreeRegion { FindsDistortion = kind == "derived" };
        var whole = new JobPlan(SimulationPlan.Create(new(Earth, [SurveyOf(kind)]) { Mesh = Mesh }, region, needsGradientsOnly));
        var divided = new DividedPlan(whole, silos: 3, threads: 1);
        Assert.InRange(divided.Pieces.Units.Length, whole.Units.Length + 1, 16 * whole.Units.Length);

        var random = new Random(3);
        var model = Array.ConvertAll(whole.Space!.Start, value => value + (0.3 * random.NextDouble()));
        var direction = Array.ConvertAll(model, _ => random.NextDouble());
        using Solved own = new(whole, model), pieces = new(divided.Pieces, model);
        var (data, filled) = (own.Fill(one => one.Data), pieces.Fill(one => one.Data));
        var joints = divided.Differentiate(filled);
        var weights = Array.ConvertAll(data, _ => random.NextDouble());

        AssertAlike(data, divided.Join(filled), 1e-3);
        AssertAlike(own.Fill(one => one.Multiply(direction)), joints.Multiply(pieces.Fill(one => one.Multiply(direction))), 3e-3);
        AssertAlike(own.Transposed(weights), pieces.Transposed(joints.MultiplyTransposed(weights)), 3e-3);
    }

    [Fact]
    public void Units_are_divided_only_as_far_as_that_ends_the_work_sooner()
    {
        Work cheapToRepeat = new(Total: 100, Repeated: 2), factored = new(Total: 100, Repeated: 99);
        Assert.Equal([1, 1], PieceCounts.For([cheapToRepeat, cheapToRepeat], workers: 2));
        Assert.Equal([4, 4], PieceCounts.For([cheapToRepeat, cheapToRepeat], workers: 8));
        Assert.Equal([3, 1], PieceCounts.For([cheapToRepeat with { Total = 300 }, cheapToRepeat], workers: 4));
        Assert.Equal([1], PieceCounts.For([factored], workers: 8));
    }

    private static void AssertAlike(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs), 0, tolerance);
    }

    private static double[] Fill(JobPlan plan, double[]? model, Func<UnitSolution, double[]> ask)
    {
        using var solved = new Solved(plan, model);
        return solved.Fill(ask);
    }

    private static Survey SurveyOf(string kind)
    {
        var (line, up) = (DcFixtures.Line(new(-70, 8, 0), new(20, 0, 0), 8), new Vector3D(0, 0, 1));
        Vector3D[] flight = [.. Enumerable.Range(0, 20).Select(i => new Vector3D(15 * i, 0, 30))];
        return kind switch
        {
            "dc" => new DcSurvey([.. DcFixtures.Arrays(line), .. DcFixtures.Arrays(DcFixtures.Line(new(-70, -32, 0), new(20, 0, 0), 8))]),
            "shots" => new FdemSurvey(
                [.. Enumerable.Range(0, 3).Select(i => new Wire($"w{i}", [new(i - 70, -40, 0), new(i - 70, -30, 0)], 1))],
                [.. Enumerable.Range(0, 3).SelectMany(i => line[4..].Select(at => new FdemDatum(i, 300, at, FdemComponent.Ex)))]),
            "soundings" => new FdemSurvey(
                [.. flight.Select((at, i) => new MagneticDipole($"s{i}", at, up, 1))],
                [.. flight.Select((at, i) => new FdemDatum(i, 5e3, at with { Y = 8 }, FdemComponent.HzPpm))]),
            "tdem" => new TdemSurvey(
                [new MagneticDipole("tx", line[2], up, 1)],
                [new(0, 5e-5, line[5], TdemComponent.Dbzdt), new(0, 1e-4, line[5], TdemComponent.Dbzdt)]),
            "derived" => MtFixtures.AllKinds(900, [line[2], line[4], line[5]]),
            _ => MtFixtures.Stations(900, [line[2], line[4], line[5]]),
        };
    }

    private sealed class Solved(JobPlan plan, double[]? model) : IDisposable
    {
        private readonly UnitSolution[] solutions = [.. plan.Units.Select(unit => unit.Solve(model, null, Plenty))];

        public double[] Fill(Func<UnitSolution, double[]> ask)
        {
            var vector = new double[plan.DataCount];
            plan.Units.Zip(solutions).SelectMany(one => one.First.DataIndices.Zip(ask(one.Second))).ToList()
                .ForEach(value => vector[value.First] = value.Second);
            return vector;
        }

        public double[] Transposed(double[] weights) => plan.Units
            .Zip(solutions, (unit, solution) => solution.MultiplyTransposed(Array.ConvertAll(unit.DataIndices, index => weights[index])))
            .Aggregate((sum, term) => [.. sum.Zip(term, (a, b) => a + b)]);

        public void Dispose() => Array.ForEach(solutions, solution => solution.Dispose());
    }
}
