using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

public class ShapeTests
{
    private static readonly Material Marked = Material.FromResistivity(1) with { Permeability = SymmetricTensor.Isotropic(1.001) };

    public static TheoryData<int, double> Volumes =>
        new() { { 0, 4.0 / 3 * Math.PI * 27 }, { 1, 5 * 4 * 1.5 }, { 2, Math.PI * 4 * 3 }, { 3, 100 * 2 } };

    [Theory, MemberData(nameof(Volumes))]
    public void A_painted_body_keeps_its_volume(int shape, double volume)
    {
        Body[] bodies =
        [
            new SphereBody(new(0.3, -0.4, 0.2), 3, Marked), new SlabBody(new(0.3, 0, 0.2), new(5, 4, 1.5), 50, 70, Marked),
                new CylinderBody(1, 0.5, 2, new(-1.2, 1.8), Marked),
            new LayerBody(new([new(-5, 0, 0), new(5, 0, 2)]), new([new(0, 0, -1)]), Marked),
        ];
        var axis = Axis.Uniform(-5, 5, 10);
        var cells = LinePainter.Paint(
            FdemFixtures.WholeSpace(Material.FromResistivity(1)) with { Bodies = [bodies[shape]] }, new TensorMesh(axis, axis, axis));
        Assert.Equal(1, cells.Permeability!.ToArray().Sum(mu => (mu.Xx - 1) / 0.001) / volume, 0.015);
    }

    [Fact]
    public void A_slab_dips_toward_its_azimuth()
    {
        var earth = FdemFixtures.HalfSpace(5) with { Bodies = [new SlabBody(new(0, 0, -50), new(80, 10, 2), 45, 90, Marked)] };
        Assert.Same(Marked, earth.MaterialAt(new(20, 0, -70)));
        Assert.NotSame(Marked, earth.MaterialAt(new(20, 0, -30)));
        Assert.Equal(3, SymmetricTensor.FromPrincipal(new(3, 2, 1), 45, 90).Times(new Vector3D(1, 0, -1)).X, 1e-12);
    }

    [Theory, InlineData(0.0), InlineData(2.0)]
    public void A_surface_is_linear_inside_and_keeps_its_edge_beyond(double scatter)
    {
        static Vector3D On(double x, double y) => new(500_000 + x, 6_000_000 + y, (0.5 * x) - y);
        var surface =
            new Surface([On(0, 0), On(10, 0), On(0, 10), On(10, 10), .. scatter > 0 ? [On(4, scatter)] : Array.Empty<Vector3D>()]);
        Assert.Equal(-5.5, surface.ElevationAt(500_003, 6_000_007), 1e-9);
        Assert.Equal(1, surface.ElevationAt(500_090, 6_000_004), 1e-9);
    }

    [Theory, InlineData(0.0), InlineData(0.004), InlineData(1.5)]
    public void A_profile_at_any_azimuth_holds_on_both_sides_of_its_line(double wobble)
    {
        var (origin, along, across) = (new Vector3D(612_345, 7_123_456, 0), new Vector3D(0.6, 0.8, 0), new Vector3D(-0.8, 0.6, 0));
        double[] heights = [3, 9, 30, 28, 11, 4, 7];
        var surface = new Surface([.. heights.Select((z, i) => (origin + (40 * i * along) + (i % 2 * wobble * across)) with { Z = z })]);
        foreach (var at in new[] { -900, 0, 2, 5000 }.Select(aside => origin + (60 * along) + (aside * across)))
        {
            Assert.Equal(19.5, surface.ElevationAt(at.X, at.Y), 1e-4);
        }
    }

    [Fact]
    public void A_designed_curvilinear_mesh_follows_the_surfaces()
    {
        Surface ground = new([new(-100, 0, -20), new(0, 0, 10), new(100, 0, -5)]), horizon = new([new(0, -50, -70), new(0, 50, -40)]);
        var earth = FdemFixtures.WholeSpace(Material.FromResistivity(10)) with { Topography = ground };
        var survey = new DcSurvey([new(new(-30, 0, 0), null, new(30, 5, 0), new(50, 5, 0))]) { IsRelativeToGround = true };
        var mesh = (CurvilinearMesh)SimulationPlan.Create(
            new(earth, [survey]) { MeshKind = MeshKind.Curvilinear, MeshSurface = horizon }, null).Units[0].Mesh;
        var levels = mesh.Nodes.Chunk((mesh.CellCounts[0] + 1) * (mesh.CellCounts[1] + 1)).ToArray();
        Assert.All(levels[^1], at => Assert.Equal(ground.ElevationAt(at.X, at.Y), at.Z, 1e-9));
        Assert.Contains(levels, level => level.All(at => Math.Abs(horizon.ElevationAt(at.X, at.Y) - at.Z) < 1e-9));
    }
}
