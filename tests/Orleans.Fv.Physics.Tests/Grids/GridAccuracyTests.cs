using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.DcFixtures;
using static Orleans.Fv.Physics.Tests.GridFixtures;

namespace Orleans.Fv.Physics.Tests;

public class GridAccuracyTests
{
    private static Surface Slope => new([At(-400, 0, -60), At(400, 0, 60)]);

    [Fact]
    public void Layers_in_a_grid_match_the_images_of_dc()
    {
        var exact = TwoLayers(thickness: 30, upper: 100, lower: 10);
        var errors = Errors(Designed(Gridded(Layered, Cells), SurveyOf("dc")), (source, at) => exact(source - Origin, at - Origin));
        Assert.InRange(errors[^1], 0, 0.01);
    }

    [Fact]
    public void Layers_in_a_grid_match_the_recursion_of_mt()
    {
        var exact = MtFixtures.Recursion(300, 10, (100, 30));
        var impedance = FdemFixtures.Predict(Designed(Gridded(Layered, Cells), SurveyOf("mt")))[0];
        Assert.InRange((impedance - exact).Magnitude / exact.Magnitude, 0, 0.005);
    }

    [Theory, Slow, InlineData("dc"), InlineData("fdem"), InlineData("airborne"), InlineData("tdem")]
    public void Anisotropic_layers_in_a_grid_match_the_layers(string method)
    {
        var earth = Layered with { Layers = [Layered.Layers[0], Layered.Layers[1] with { Material = new(new(0.1, 0.1, 0.025)) }] };
        AssertAlike(earth, Gridded(earth, Cells), SurveyOf(method), 0.005);
    }

    [Theory, Slow, InlineData("dc"), InlineData("fdem"), InlineData("airborne"), InlineData("tdem"), InlineData("mt")]
    public void A_block_in_a_grid_matches_the_body(string method) => AssertAlike(Block, Gridded(Block, Cells), SurveyOf(method), 0.02);

    [Theory, Slow, InlineData("octree"), InlineData("curvilinear")]
    public void A_block_in_a_grid_of_another_kind_matches_the_body(string kind)
    {
        Axis Line(int axis, double width, int before) => Axis.FromWidths(Origin[axis] - (before * width), Enumerable.Repeat(width, 16));
        Mesh mesh = kind == "octree"
            ? TreeMesh.Refine([Line(0, 20, 8), Line(1, 20, 8), Line(2, 10, 16)], cell => cell.DistanceTo(Block.Bodies[0].Bounds) == 0)
            : CurvilinearMesh.FromTensor(Cells, at => at);
        AssertAlike(Block, Gridded(Block, mesh), SurveyOf("dc"), 0.02);
    }

    [Theory, Slow, InlineData("dc"), InlineData("mt")]
    public void A_grid_under_a_topography_has_no_steps(string method)
    {
        var earth = (method == "dc" ? Block : Layered) with { Topography = Slope };
        var grid = Gridded(earth, new TensorMesh(Cells.Axes.SetItem(2, Axis.Uniform(Origin.Z - 150, Origin.Z + 30, 18))));
        var survey = SurveyOf(method) switch
        {
            DcSurvey dc => dc with { Data = [.. dc.Data.Select(one => one.Moved(at => at with { Z = 0 }))], IsRelativeToGround = true },
            var mt => (Survey)((MtSurvey)mt with { IsOnSurface = true }),
        };
        AssertAlike(earth, grid with { Topography = earth.Topography }, survey, 0.03);
        Assert.Empty(SimulationPlan.Create(Designed(grid with { Topography = earth.Topography }, survey), null).Warnings);
        Assert.Contains(SimulationPlan.Create(Designed(grid, survey), null).Warnings, warning => warning.Contains("ground as steps"));
    }

    private static Simulation Designed(EarthModel earth, Survey survey) => new(earth, [survey]) { DesignsMeshes = true };

    private static void AssertAlike(EarthModel earth, EarthModel grid, Survey survey, double tolerance)
    {
        // The other methods are slow, and err little on coarse meshes.
        var accuracy = survey is DcSurvey || (survey is MtSurvey && earth.Topography is null) ? Accuracy.Normal : Accuracy.Coarse;
        Simulation[] both = [.. new[] { earth, grid }.Select(one => Designed(one, survey) with { Accuracy = accuracy })];
        var cells = Array.ConvertAll(both, one => SimulationPlan.Create(one, null).Units.Max(unit => unit.Mesh.CellCount));
        Assert.InRange(Difference(survey, Forward(both[0]), Forward(both[1])), 0, tolerance);
        Assert.InRange(cells[1], 0, 2 * cells[0]);
    }
}
