using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Testing;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

public sealed class SiloTreeTests
{
    private const long Memory = 600_000_000;

    // The model then has two slices, and is long enough for a binary tree.
    private const int CellsAlongX = 30_000;

    private readonly Probe probe = new();

    [Fact]
    public void Runs_of_places_behave_as_sets() => Gen.Int[0, 40].HashSet[0, 25].Array[2].Sample(sets =>
    {
        var (one, other) = (IndexRuns.Of(sets[0].Order()), IndexRuns.Of(sets[1].Order()));
        int[] places = [.. Enumerable.Range(0, 41)];

        Assert.Equal(IndexRuns.Of(sets[0].Union(sets[1]).Order()).Bounds, IndexRuns.Union(one, other).Bounds);
        Assert.Equal(sets[0].Except(sets[1]).Order(), one.Except(other).Pack<int>(places));
        Assert.Equal(sets[0].Where(place => place is >= 7 and < 30).Order(), one.Within(7, 30).Pack<int>(places));
    });

    [Fact]
    public void Patches_add_up_as_whole_vectors_do() => Gen.Int[0, 40].HashSet[0, 25].Array[1, 4].Sample(sets =>
    {
        Patch[] terms = [.. sets.Select((set, term) =>
            new Patch(IndexRuns.Of(set.Order()).Bounds, new([.. set.Order().Select(place => (double)place + (100 * term))])))];
        var sum = new double[41];

        Patch.Sum(terms).AddTo(sum);

        double Expected(int place) => sets.Index().Sum(set => set.Item.Contains(place) ? place + (100.0 * set.Index) : 0);
        Assert.Equal(Enumerable.Range(0, 41).Select(Expected), sum);
    });

    [Theory]
    [InlineData(80_000_000, 2)]
    [InlineData(800_000, 10)]
    [InlineData(8_000, 99)]
    public void Every_silo_is_below_its_parent_and_no_other(long bytes, int belowCoordinator)
    {
        var tree = new SiloTree(100, bytes);

        Assert.Equal(belowCoordinator, tree.Below(0).Count());
        Assert.Equal(Enumerable.Range(1, 99), Enumerable.Range(0, 100).SelectMany(tree.Below));
        Assert.All(Enumerable.Range(1, 99), node => Assert.Contains(node, tree.Below(tree.Above(node).First())));
    }

    [Fact]
    public void A_real_unit_reads_and_moves_only_the_parameters_that_it_sees()
    {
        var line = Enumerable.Range(0, 24).ToArray();
        var survey = new FdemSurvey(
            [.. line.Select(i => new MagneticDipole($"tx{i}", new(150 * i, 0, 30), new(0, 0, 1), 1))],
            [.. line.Select(i => new FdemDatum(i, 30_000, new((150 * i) + 8, 0, 30), FdemComponent.Hz))]);
        var plan = SimulationPlan.Create(new(RealJobs.Over(resistivity: 10).Earth, [survey]), new FreeRegion());
        var unit = new SurveyUnit("two soundings", [.. plan.Units.SelectMany(own => ((SurveyUnit)own).Parts).Take(2)], [0, 1, 2, 3]);
        var model = Array.ConvertAll(plan.Space!.Start, _ => double.NaN);
        unit.Seen!.Unpack<double>(unit.Seen.Pack<double>(plan.Space.Start), model);
        using var solution = unit.Solve(model, null, Memory);
        var w = Samples.Random(unit.DataIndices.Length, 1);

        var (places, values) = (unit.Seen!, solution.MultiplyTransposed(w, unit.Seen!));

        var whole = new double[model.Length];
        places.Unpack<double>(values, whole);
        Assert.InRange(places.Count, 1, model.Length / 2);
        Assert.All(solution.Data, value => Assert.True(double.IsFinite(value)));
        Assert.Equal(solution.MultiplyTransposed(w), whole);
    }

    [Fact]
    public async Task Products_along_the_tree_are_right_and_repeat_exactly_and_outlive_an_inner_silo()
    {
        const int Silos = 5;
        await using var cluster = await QueueCluster.StartAsync(new(), [.. Enumerable.Repeat(Memory, Silos)]);
        await using var opened = await cluster.OpenAsync(Job(units: Silos));
        var fleet = opened.Whole;
        var (forward, count) = (new FleetOperator(fleet, new()), fleet.Plan.Space!.Count);
        var (model, v, w) = (Samples.Random(count, 1), Samples.Random(count, 2), Samples.Random(Silos, 3));
        double[] image = [.. w.Select((_, unit) => v.Select((value, at) => CombSurvey.Slope(unit, at) * value).Sum())];
        double[] normal = [.. v.Select((_, at) => w.Select((weight, unit) => CombSurvey.Slope(unit, at) * weight * image[unit]).Sum())];
        async Task<double[]> CheckedProductAsync()
        {
            var product = await forward.MultiplyNormalAsync(model, v, w, Token);
            Assert.Equal(image, product.Image);
            Assert.InRange(normal.Zip(product.Normal, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-14 * normal.Max(Math.Abs));
            return product.Normal;
        }

        Assert.Equal(await CheckedProductAsync(), await CheckedProductAsync());
        Assert.Equal(Silos, probe.Solves.DistinctBy(solve => solve.Pool).Count());
        Assert.Equal(count / 10, CombSurvey.Solves.Where(solve => solve.Probe == probe.Name).Min(solve => solve.Known));

        // The silo of unit 1 adds the terms of units 3 and 4. It has answered by the time that it is lost.
        var (inner, products) = (probe.Solves.Single(solve => solve.Unit == 1).Pool!, 0);
        probe.BeforeProduct = unit =>
        {
            if (unit == 0 && products++ == 0)
            {
                Thread.Sleep(TimeSpan.FromMilliseconds(400));
                cluster.KillAsync(inner).Wait();
            }
        };
        await CheckedProductAsync();
        Assert.Equal([1], probe.Solves.Skip(Silos).Select(solve => solve.Unit));

        // Five units on five silos had half a silo each, and on four they have a third.
        await forward.PredictAsync(v, Token);
        long[] limits = [.. CombSurvey.Solves.Where(solve => solve.Probe == probe.Name).Select(solve => solve.MemoryLimit)];
        Assert.Equal(1.5, (double)limits[0] / limits[^1], 1e-6);
    }

    private InversionJob Job(int units)
    {
        var ones = Enumerable.Repeat(1.0, units).ToArray();
        var survey = new CombSurvey(probe.Name, units) { Observed = new([.. ones], [.. ones]) };
        return new(Inverse(probe).Simulation with
        {
            Surveys = [survey],
            Mesh = new TensorMesh(
                Axis.Uniform(-30, 45, CellsAlongX), Axis.Uniform(10, 62, 4), Axis.Uniform(-33, 0, 3)),
        });
    }
}
