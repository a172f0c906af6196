using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

public sealed class ModelMapTests
{
    private static readonly EarthModel Earth = new() { Layers = [new(0, Material.FromResistivity(30))] };
    private static readonly TensorMesh ModelMesh = new(Axis.Uniform(-40, 40, 8), Axis.Uniform(-30, 30, 5), Axis.Uniform(-40, 20, 6));
    private static readonly TensorMesh Larger = new(Axis.Uniform(-70, 55, 9), Axis.Uniform(-33, 80, 4), Axis.Uniform(-63, 27, 10));
    private static readonly TensorMesh Smaller = new(Axis.Uniform(-7, 12, 3), ModelMesh.Axes[1], Axis.Uniform(-15, 5, 4));

    [Fact]
    public void The_model_mesh_maps_to_itself()
    {
        var space = Space(Box.All with { X = new(-20, 30) });
        double[] model = [.. space.Start.Select((value, i) => value + Math.Sin(i))];

        var start = CellProperties.AlongAxes(Earth, ModelMesh).Conductivity;
        var conductivity = new ModelMap(space, ModelMesh).Change(model).Apply(start).Diagonal;

        Assert.Equal(space.Conductivity(model), conductivity.Z, (a, b) => Math.Abs(a - b) < 1e-13 * a);
    }

    [Fact]
    public void Outer_cells_continue_outward_and_air_stays()
    {
        var space = Space(Box.All);
        var start = CellProperties.AlongAxes(Earth, Larger).Conductivity;

        var change = new ModelMap(space, Larger).Change([.. space.Start.Select(value => value + Math.Log(3))]);

        var (conductivity, derivative) = (change.Apply(start).Diagonal, change.Slope(start).Diagonal);
        Assert.All(conductivity.X, (value, cell) => Assert.Equal(Larger.CellCentre(cell).Z > 0 ? 1e-8 : 0.1, value, 1e-14));
        Assert.All(derivative.X, (value, cell) => Assert.Equal(Larger.CellCentre(cell).Z > 0 ? 0 : 0.1, value, 1e-14));
    }

    [Fact]
    public void A_small_mesh_touches_few_parameters_and_averages_them_by_volume()
    {
        var space = Space(Box.All);
        var map = new ModelMap(space, Smaller);

        var cells = map.ToCells(map.Runs.Gather([.. space.FreeCells.Select(cell => ModelMesh.CellCentre(cell).X)]));

        Assert.Equal(3 * 5 * 2, map.Parameters.Length);
        Assert.Equal(((-5 * 2.0 / 3) + (5 * 17.0 / 3)) / (19.0 / 3), cells[1], 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_two_directions_are_transposes(bool larger)
    {
        var (space, mesh, random) = (Space(Box.All with { Y = new(-20, 30) }), larger ? Larger : Smaller, new Random(4));
        var map = new ModelMap(space, mesh);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        var (v, w) = (Draw(space.Count), Draw(mesh.CellCount));

        Assert.Equal(
            TensorPrimitives.Dot<double>(w, map.ToCells(map.Runs.Gather(v))),
            TensorPrimitives.Dot<double>(map.Runs.Gather(v), map.FromCells(w)),
            1e-12);
    }

    private static ModelSpace Space(Box region) => ModelSpace.Create(Earth, ModelMesh, new() { Box = region }, smoothsByCell: false);
}
