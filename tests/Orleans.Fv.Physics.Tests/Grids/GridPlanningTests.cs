using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.GridFixtures;

namespace Orleans.Fv.Physics.Tests;

public class GridPlanningTests
{
    private static Mesh MeshOf(string kind) => kind switch
    {
        "octree" => TreeMesh.Refine(
            [.. Cells.Axes.Select(axis => Axis.Uniform(axis.Extent.Min, axis.Extent.Max, 16))], cell => cell.Z.Max == Origin.Z),
        "curvilinear" => CurvilinearMesh.FromTensor(Cells, at => at),
        _ => Cells,
    };

    [Theory, InlineData("tensor", "mt"), InlineData("tensor", "airborne"), InlineData("curvilinear", "mt"), InlineData("octree", "fdem")]
    public void A_given_mesh_that_ends_at_the_ground_gets_air(string kind, string method)
    {
        var mesh = MeshOf(kind);
        var earth = Gridded(Layered, mesh);
        var solved = SimulationPlan.Create(new(earth, [SurveyOf(method)]) { Mesh = mesh }, null).Units[0].Mesh;
        var painted = CellProperties.Whole(earth, solved).Conductivity;

        Assert.InRange(solved.Bounds.Z.Max, Origin.Z + 100, double.MaxValue);
        Assert.Equal(mesh.CellCount, Enumerable.Range(0, solved.CellCount).Count(cell => !painted.IsAir(cell)));
    }

    [Fact]
    public void A_given_mesh_stays_as_it_is_for_dc_and_for_a_whole_space()
    {
        var (mesh, deep) = (Cells, new MagneticDipole("tx", At(0, 0, -75), new(0, 0, 1), 1));
        var cube = new TensorMesh(mesh.Axes.SetItem(2, Axis.Uniform(Origin.Z - 275, Origin.Z + 125, 20)));
        var buried = FdemFixtures.Survey(deep, 1e4, [At(60, 0, -75)], FdemComponent.Hz);

        Assert.Same(mesh, new PlanningContext(new(Gridded(Layered, mesh), [SurveyOf("dc")]) { Mesh = mesh }).GivenMesh);
        var whole = Gridded(FdemFixtures.WholeSpace(Material.FromResistivity(3)), cube);
        Assert.Same(cube, new PlanningContext(new(whole, [buried]) { Mesh = cube }).GivenMesh);
    }

    [Theory, InlineData("dc"), InlineData("fdem"), InlineData("airborne"), InlineData("mt")]
    public void An_inversion_starts_from_the_block_in_a_grid(string method)
    {
        var simulation = new Simulation(Gridded(Block, Cells), [SurveyOf(method)]) { DesignsMeshes = true };
        var space = SimulationPlan.Create(simulation, new()).Space!;
        var volume = space.FreeCells.Zip(space.Start).Where(cell => Math.Abs(cell.Second - Math.Log(0.2)) < 1e-9)
            .Sum(cell => space.Mesh.CellVolume(cell.First));
        Assert.Equal(1, volume / (80 * 80 * 40), 1e-6);
    }

    [Fact]
    public void A_mask_keeps_the_cells_of_the_grid_as_those_of_the_model()
    {
        var (mesh, survey) = (Cells, SurveyOf("fdem"));
        var region = new FreeRegion { Mask = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => cell % 2 == 0)] };
        var plan = SimulationPlan.Create(new(Gridded(Block, mesh), [survey]) { DesignsMeshes = true }, region);

        Assert.Same(mesh, plan.Space!.Mesh);
        Assert.InRange(plan.Units[0].Mesh.Bounds.X.Length, 5 * mesh.Bounds.X.Length, double.MaxValue);
    }

    [Fact]
    public void A_grid_of_noise_gives_a_mesh_of_usual_size_and_a_warning()
    {
        var random = new Random(7);
        Axis Line(int axis, double from, double to, int count) => Axis.Uniform(Origin[axis] + from, Origin[axis] + to, count);
        var mesh = new TensorMesh(Line(0, -300, 300, 200), Line(1, -30, 30, 20), Line(2, -30, 0, 10));
        var noise = Enumerable.Range(0, mesh.CellCount).Select(_ => Math.Exp(-7 * random.NextDouble()));
        var earth = new EarthModel { Grid = new(mesh, [.. noise]) };
        var plan = SimulationPlan.Create(new(earth, [SurveyOf("mt")]) { DesignsMeshes = true }, null);

        Assert.InRange(plan.Units[0].Mesh.CellCount, 0, 1_000_000);
        Assert.Contains(plan.Warnings, warning => warning.Contains("vary more sharply"));
    }

    [Fact]
    public void A_topography_fills_the_open_air_of_a_grid_and_leaves_a_cave()
    {
        var cave = new BoxBody(Block.Bodies[0].Bounds, Material.Air);
        var earth = Gridded(DcFixtures.Layers((Origin.Z - 10, 40)) with { Bodies = [cave] }, Cells);
        earth = earth with { Topography = new([At(0, 0, 25)]) };

        Assert.Equal(1 / 40.0, earth.MaterialAt(At(0, 0, -5)).Conductivity.Xx);
        Assert.Equal(1 / 40.0, earth.MaterialAt(At(900, 0, 20)).Conductivity.Xx);
        Assert.True(earth.MaterialAt(At(0, 0, 26)).IsAir() && earth.MaterialAt(At(0, 0, -40)).IsAir());
    }
}
