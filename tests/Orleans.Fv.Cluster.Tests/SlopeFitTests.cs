using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>An inversion of E at points on a slope, whose cells come to differ much from one receiver to the next.</summary>
public sealed class SlopeFitTests
{
    private const double Noise = 0.05;

    private static readonly Vector3D Origin = new(512_345, 6_712_345, 840);

    private static readonly EarthModel Start = new()
    {
        Layers = [new(double.PositiveInfinity, Material.FromResistivity(60))],
        Topography = new([.. from x in new[] { -1e5, 1e5 } from y in new[] { -1e5, 1e5 } select OnSlope(x, y)]),
    };

    // The line is oblique, so that a forward run would turn its mesh away from the model's cells.
    private static readonly FdemSurvey Line = new(
        [new ElectricDipole("tx", OnSlope(-90, -27), new(1, 0, 0.25), 40)],
        [.. new[] { -8, 8 }.Select(x => new FdemDatum(0, 40, OnSlope(x, 0.3 * x), FdemComponent.Ex))]);

    [Fact]
    public async Task The_reported_data_and_misfit_hold_on_a_mesh_of_the_tests_own()
    {
        var simulation = new Simulation(Start, [Line]) { Accuracy = Accuracy.Coarse };
        var smooth = Predict(simulation);
        double[] staticShifts = [2, 0.5];
        double[] observed = [.. smooth.Select((value, i) => staticShifts[i / 2] * value)];
        double[] deviations = [.. observed.Select((_, i) => Noise * Math.Abs(observed[i - (i % 2)]))];
        using var folder = new StateFolder();
        var result = await folder.RunAsync(
            new InversionJob(simulation with { Surveys = [Line with { Observed = new([.. observed], [.. deviations]) }] })
            {
                Settings = new() { Iterations = 1, Target = 0.01, Appraises = false },
                Region = new() { Box = Box.Around(Origin).Widened(45) },
            });

        var model = (TensorMesh)result.Inversion!.Mesh;
        var recovered = new EarthModel { Grid = new(model, result.Inversion.Conductivity), Topography = Start.Topography };
        var again = Predict(new(recovered, [Line]) { Mesh = Sheared(model) });
        var rms = Math.Sqrt(again.Select((value, i) => Math.Pow((value - observed[i]) / deviations[i], 2)).Average());

        Assert.All(again.Zip(result.Data, deviations), value => Assert.Equal(value.First, value.Second, value.Third));
        Assert.Equal(rms, result.Inversion.Iterations[^1].Rms, 0.5);
    }

    [Theory]
    [InlineData(MeshKind.Octree, EdgeScheme.Yee, true, "the octree mesh", "mesh.type")]
    [InlineData(MeshKind.Tensor, EdgeScheme.Lebedev, true, "the lebedev scheme", "solver.scheme")]
    [InlineData(MeshKind.Tensor, EdgeScheme.Yee, false, "without checks", "mesh.check")]
    public void What_reads_across_free_cells_is_named_with_its_remedy(
        MeshKind kind, EdgeScheme scheme, bool checks, string cause, string remedy)
    {
        var simulation = new Simulation(Start, [Line])
        {
            Accuracy = Accuracy.Coarse,
            MeshKind = kind,
            EdgeScheme = scheme,
            ChecksMeshes = checks,
        };
        var warning = Assert.Single(BlurWarnings(simulation, Box.All));

        Assert.Contains(cause, warning, StringComparison.Ordinal);
        Assert.Contains(remedy, warning, StringComparison.Ordinal);
    }

    [Fact]
    public void Sensors_that_are_read_in_their_cells_or_lie_outside_the_region_give_no_warning()
    {
        var simulation = new Simulation(Start, [Line]) { Accuracy = Accuracy.Coarse };

        Assert.Empty(BlurWarnings(simulation, Box.All));
        Assert.Empty(BlurWarnings(simulation with { ChecksMeshes = false }, Box.All with { Z = new(0, Origin.Z - 50) }));
    }

    private static Vector3D OnSlope(double x, double y) => Origin + new Vector3D(x, y, (0.25 * x) + (0.1 * y));

    private static IEnumerable<string> BlurWarnings(Simulation simulation, Box region) =>
        SimulationPlan.Create(
            simulation with { Surveys = [Line with { Observed = new([1, 1, 1, 1], [1, 1, 1, 1]) }] }, new() { Box = region })
            .Warnings.Where(warning => warning.Contains("free cell", StringComparison.Ordinal));

    private static double[] Predict(Simulation simulation)
    {
        using var solution = Assert.Single(SimulationPlan.Create(simulation, region: null).Units).Solve(null, null, memoryLimit: 1L << 31);
        return solution.Data;
    }

    /// <summary>The model's columns, cut finely near the receivers, with thin levels along the slope.</summary>
    private static CurvilinearMesh Sheared(TensorMesh model)
    {
        static IEnumerable<double> Growing(double first, double growth)
        {
            for (var (at, width) = (first, first); at < 2000; at += width *= growth)
            {
                yield return at;
            }
        }

        Axis InPlan(int axis, double reach, int parts)
        {
            var own = model.Axes[axis];
            var inner = from cell in Enumerable.Range(0, own.Count).Select(own.Cell)
                        let count = cell.DistanceTo(Origin[axis]) < reach ? parts : cell.Length < 20 ? 2 : 1
                        from part in Enumerable.Range(0, count)
                        select double.Lerp(cell.Min, cell.Max, (double)part / count);
            var padding = Growing(250, 2).SelectMany(far => new[] { own.Nodes[0] - far, own.Nodes[^1] + far });
            return new([.. inner.Append(own.Nodes[^1]).Concat(padding).Order()]);
        }

        Axis levels = new([.. Growing(0.2, 1.3).Select(depth => -depth).Concat(Growing(2, 2.5)).Append(0).Order()]);
        return CurvilinearMesh.FromTensor(
            new([InPlan(0, reach: 18, parts: 10), InPlan(1, reach: 12, parts: 3), levels]),
            at => at with { Z = at.Z + OnSlope(at.X - Origin.X, at.Y - Origin.Y).Z });
    }
}
