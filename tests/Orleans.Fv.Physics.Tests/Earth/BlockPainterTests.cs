using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

public class BlockPainterTests
{
    private static readonly TensorMesh Mesh = new(new Axis([0, 10, 30]), new Axis([0, 8, 16]), new Axis([-40, -20, 0, 15]));
    private static readonly EarthModel Ground = new() { Layers = [new(0, Material.FromResistivity(50))] };

    [Fact]
    public void An_interface_through_a_cell_conducts_in_parallel_along_it_and_in_series_across()
    {
        var earth = Ground with { Layers = Ground.Layers.Add(new(-25, Material.FromResistivity(4))) };
        var cells = BlockPainter.Paint(earth, Mesh).Conductivity.Diagonal;
        Assert.Equal((0.25 / 50) + (0.75 / 4), cells.X[0], 1e-15);
        Assert.Equal(1 / ((0.25 * 50) + (0.75 * 4)), cells.Z[0], 1e-15);
        Assert.Equal([0.02, 1e-8], [cells.Z[4], cells.Z[8]]);
    }

    [Fact]
    public void A_later_body_covers_an_earlier_one_and_may_reach_beyond_the_mesh()
    {
        var wide = new BoxBody(new(new(15, 1e6), new(-1e6, 2), new(-1e6, -20)), Material.FromResistivity(2));
        var earth =
            Ground with { Bodies = [wide, wide with { Box = wide.Box with { X = new(25, 1e6) }, Material = Material.FromResistivity(5) }] };
        Assert.Equal((0.125 / 2) + (0.0625 / 5) + (0.8125 / 50), BlockPainter.Paint(earth, Mesh).Conductivity.Diagonal.Z[1], 1e-15);
    }

    [Fact]
    public void Rounding_in_a_mesh_file_puts_no_ground_into_the_air() =>
        Assert.Equal(1e-8, BlockPainter.Paint(Ground, new(Mesh.Axes[0], Mesh.Axes[1], new([-20, -1e-6, 15]))).Conductivity.Diagonal.X[4]);

    [Fact]
    public void A_grid_continues_outward_and_has_air_above()
    {
        var grid = new ConductivityGrid(Mesh, [.. Enumerable.Range(2, Mesh.CellCount).Select(value => (double)value)]);
        var larger = new TensorMesh(new Axis([-50, 0, 20]), new Axis([0, 8, 16]), new Axis([-90, -40, 15, 30]));
        var cells = BlockPainter.Paint(new() { Grid = grid }, larger).Conductivity.Diagonal;
        Assert.Equal([2, 2.5, 1e-8], [cells.Z[0], cells.Z[1], cells.Z[8]]);
    }

    [Fact]
    public void Layers_out_of_order_are_refused() => Assert.StartsWith(
        "model, layer 2: its top, 80, is not below the one before.",
        Assert.Throws<InputException>(() =>
            SimulationChecks.Check(new(Ground with { Layers = Ground.Layers.Add(new(80, Material.Air)) }, []))).Message);
}
