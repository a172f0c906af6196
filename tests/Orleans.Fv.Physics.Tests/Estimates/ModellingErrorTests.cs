using System.Numerics;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>The stated errors against the true ones, which closed forms give.</summary>
public class ModellingErrorTests
{
    private const double Frequency = 300, Resistivity = 20;

    private static readonly Vector3D MapOrigin = new(431_234.5, 6_543_210.9, -70), Moment = new(0.6, 0, 0.8);
    private static readonly Vector3D[] Offsets =
        [new(90, 30, -20), new(160, -45, 35), new(230, 70, 10), new(110, 60, 55), new(140, -70, -60), new(195, 25, 80), new(215, -40, -35)];

    private static readonly Simulation DipoleInRock = new(
        WholeSpace(Material.FromResistivity(Resistivity)),
        [Survey(new ElectricDipole("tx", MapOrigin, Moment, 1), Frequency, [.. Offsets.Select(to => MapOrigin + to)], Fields[..3])]);

    private static readonly Complex[] ExactField = [.. Offsets.SelectMany(offset =>
        Dipole(Moment, offset, Complex.Sqrt(new(0, 2 * Math.PI * Frequency * Mu0 / Resistivity))).CurlCurl.Select(e => Resistivity * e))];

    [Fact]
    public void A_dipoles_errors_are_stated_and_the_checked_data_are_the_better()
    {
        var result = Run(DipoleInRock);
        AssertHonest(ExactField, result);
        Assert.InRange(Error(ExactField, Values(result, 2)), 0, 0.6 * Error(ExactField, Predict(DipoleInRock)));
    }

    [Fact]
    public void The_errors_of_an_impedance_are_stated_and_its_null_components_give_no_warning()
    {
        var survey = MtFixtures.Stations(12, [default]);
        var result = Run(new(DcFixtures.Layers((0, 300), (-700, 4)), [survey]) { Accuracy = Accuracy.Coarse });
        var exact = MtFixtures.Recursion(12, 4, (300, 700));
        var row = survey.Data.IndexOf(survey.Data.Single(datum => datum.Component == MtComponent.Zxy));
        Assert.InRange(result.ModellingErrors[2 * row] / (Values(result, 2)[row] - exact).Magnitude, 0.5, 20);
        Assert.Empty(result.Warnings);
    }

    /// <summary>The padding of the coarsest mesh is less than one of its cells here.</summary>
    [Fact]
    public void Stations_far_apart_over_layers_have_no_error_in_their_tippers()
    {
        var survey = MtFixtures.Stations(90, [MapOrigin, MapOrigin + new Vector3D(1900, -1100, 0)]);
        var result = Run(new(DcFixtures.Layers((MapOrigin.Z, 80), (-900, 15)), [survey]));
        var tippers = survey.Data.Index().Where(row => row.Item.Component is MtComponent.Tzx or MtComponent.Tzy);
        Assert.All(tippers, row => Assert.InRange(result.ModellingErrors[2 * row.Index], 0, 1e-9));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_given_mesh_is_checked_on_request_and_its_short_padding_shows()
    {
        Axis Around(int axis) => Axis.Uniform(MapOrigin[axis] - 100, MapOrigin[axis] + 260, 24);
        var given = DipoleInRock with { Mesh = new TensorMesh(Around(0), Around(1), Around(2)) };
        var (plain, result) = (Run(given), Run(given with { ChecksMeshes = true }));

        Assert.Empty(plain.ModellingErrors);
        Assert.Equal<double>(plain.Data, result.Data);
        AssertHonest(ExactField, result);
        Assert.Contains(result.Warnings, warning => warning.Contains("above 3 %") && warning.Contains("Refine or widen the mesh"));
    }

    /// <summary>Coarser copies of a stepped mesh have steps too, so they cannot tell what the steps do.</summary>
    [Fact, Slow]
    public void A_mesh_that_does_not_follow_a_slope_is_judged_by_one_that_does()
    {
        const double Slope = 0.35;
        var plane = new Surface([new(-5e3, 0, -5e3 * Slope), new(5e3, 0, 5e3 * Slope)]);
        var earth = WholeSpace(Material.FromResistivity(40)) with { Topography = plane };
        var data = DcFixtures.Arrays(DcFixtures.Line(default, new(5, 0, 5 * Slope), 6));
        var result = Run(new(earth, [new DcSurvey([.. data])]) { KeepsTensorMesh = true, Accuracy = Accuracy.Coarse });
        Complex[] exact = [.. data.Select(datum => DcFixtures.Exact(datum, (source, at) => 40 / (2 * Math.PI * (at - source).Length())))];

        Assert.All(exact.Zip(result.Data, result.ModellingErrors), row =>
            Assert.Equal((row.First - row.Second).Magnitude, row.Third, 1e-3 * row.First.Magnitude));
    }

    [Fact]
    public void A_tolerance_refines_until_it_is_met()
    {
        const double Tolerance = 0.006;
        var result = Run(DipoleInRock with { Accuracy = Accuracy.Coarse, Tolerance = Tolerance });

        Assert.Empty(result.Warnings);
        Assert.Equal((1, false), (result.Refinement!.Units, result.Refinement.RanOutOfMemory));
        Assert.All(ExactField.Chunk(3).Zip(Values(result, 2).Chunk(3)), at => Assert.InRange(Error(at.First, at.Second), 0, Tolerance));
        Assert.Equal(0, Run(DipoleInRock with { Tolerance = 0.2 }).Refinement!.Units);
    }

    [Fact]
    public void A_tolerance_that_the_memory_cannot_meet_says_so_and_keeps_the_data()
    {
        var needed = new ForwardJob(DipoleInRock).Plan().Units[0].Forecast(Plenty).PeakBytes;
        var result = Run(DipoleInRock with { Tolerance = 3e-4 }, memoryLimit: needed + (needed / 10));

        Assert.True(result.Refinement!.RanOutOfMemory);
        Assert.Contains(result.Warnings, warning => warning.Contains("The memory is spent"));
        AssertHonest(ExactField, result);
    }

    [Theory, InlineData(1, true, "0.01 for 1 %"), InlineData(0.01, false, "Remove it")]
    public void A_tolerance_that_cannot_be_meant_is_refused(double tolerance, bool isChecked, string remedy) => Assert.Contains(
        remedy, Assert.Throws<InputException>(() => Run(DipoleInRock with { Tolerance = tolerance, ChecksMeshes = isChecked })).Message);

    [Fact]
    public void Halving_keeps_the_volume_of_every_cell_of_every_kind_of_mesh()
    {
        var straight = new TensorMesh(new Axis([0, 1, 3, 4, 8]), new Axis([-2, 0, 5, 6, 7]), new Axis([1, 2, 4, 5, 9]));
        Mesh[] meshes =
        [
            straight,
            CurvilinearMesh.FromTensor(straight, at => at with { Z = at.Z + (0.02 * at.X * at.X * at.Y) }),
            TreeMesh.Refine(straight.Axes, cell => cell.Contains(new(0.5, -1, 1.5))),
            new CylindricalMesh(straight.Axes[0], straight.Axes[2]),
        ];
        Assert.All(meshes, mesh =>
        {
            var fine = mesh.Halved();
            var within = Enumerable.Range(0, fine.CellCount).ToLookup(cell => mesh.Locate(fine.CellCentre(cell)), fine.CellVolume);
            Assert.Equal(mesh is CylindricalMesh ? 4 : 8, Assert.Single(within.Select(parts => parts.Count()).Distinct()));
            Assert.All(within, parts => Assert.Equal(mesh.CellVolume(parts.Key), parts.Sum(), 1e-9));
        });
    }

    private static JobResult Run(Simulation simulation, long memoryLimit = Plenty)
    {
        var plan = new ForwardJob(simulation).Plan();
        var values = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(null, null, memoryLimit);
            unit.DataIndices.Zip(solution.Data).ToList().ForEach(value => values[value.First] = value.Second);
        }

        return plan.Result(values, [], [], [], seconds: 0);
    }

    private static Complex[] Values(JobResult result, int width) =>
        [.. result.Data.Chunk(width).Select(parts => Datum.At(parts, 0, width))];

    /// <summary>Nine true errors in ten are within twice the stated ones, which together are not five times too large.</summary>
    private static void AssertHonest(Complex[] exact, JobResult result)
    {
        var rows = exact.Zip(Values(result, 2), result.ModellingErrors.Chunk(2))
            .Select(row => (True: (row.First - row.Second).Magnitude / row.First.Magnitude, Stated: row.Third[0] / row.First.Magnitude))
            .ToArray();
        Assert.InRange(rows.Count(row => row.True <= 2 * row.Stated), 0.9 * rows.Length, rows.Length);
        Assert.InRange(rows.Sum(row => row.Stated), 0, 5 * rows.Sum(row => row.True));
    }
}
