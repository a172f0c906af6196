using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// Continues a model of columns into three dimensions. Each place takes the nearest column, hung from the free ground there, and any
/// cover above that comes from the job's model.
/// </summary>
internal sealed class ContinuedModel
{
    // A cover that ends leaves cells of this part of the first layer's thickness, since a mesh can have none that are flat.
    private const double Film = 0.01;

    // Tops that differ by less, in metres, are level.
    private const double Rounding = 1e-6;

    private const int MostSteps = 40;

    private readonly CellModel model;
    private readonly ColumnMesh columns;
    private readonly EarthModel earth;
    private readonly FreeGround ground;
    private readonly Box sensors;

    /// <param name="model">On a <see cref="ColumnMesh"/>.</param>
    /// <param name="simulation">That of the inversion.</param>
    public ContinuedModel(CellModel model, Simulation simulation) => (this.model, columns, earth, ground, sensors) =
        (model, (ColumnMesh)model.Mesh, simulation.Earth, new(simulation.Earth), Box.Around(Elevations.Sensors(simulation)));

    private Axis Depths => columns.Depths;

    /// <summary>On a mesh of the model's layers: a tensor mesh if they are level and along the axes, else a bent one.</summary>
    public CellModel Draped()
    {
        var raster = PlanRaster.Of(columns, sensors);
        var stacks = Stacks(raster);
        var cover = CoverLevels(stacks.MaxBy(stack => stack.Surface - stack.Top));
        IEnumerable<double> Levels(Stack stack)
        {
            var top = cover.Length == 0 ? stack.Top : Math.Min(stack.Top, stack.Surface - (Film * Depths.Widths[0]));
            return Depths.Nodes[1..].Reverse().Select(depth => stack.Top - depth)
                .Concat(cover.Prepend(0).Select(part => double.Lerp(top, stack.Surface, part)));
        }

        var isLevel =
            Array.TrueForAll(stacks, one => Math.Abs(one.Top - stacks[0].Top) + Math.Abs(one.Surface - stacks[0].Surface) < Rounding);
        var count = Depths.Count + cover.Length;
        double[][] levels = [.. stacks.Take(isLevel ? 1 : stacks.Length).Select(stack => Levels(stack).ToArray())];
        Mesh mesh = isLevel && raster.IsAlongAxes
            ? new TensorMesh(raster.AxisOfMap(0), raster.AxisOfMap(1), new([.. levels[0]]))
            : new CurvilinearMesh(
                [raster.Along.Count, raster.Across.Count, count],
                [.. Enumerable.Range(0, count + 1)
                    .SelectMany(k => stacks.Select((stack, node) => stack.At with { Z = levels[isLevel ? 0 : node][k] }))]);

        // A cell of the cover takes the material at its own part of the cover's thickness, since the mesh only comes near the surfaces.
        return Filled(mesh, (stack, k) => k < Depths.Count
            ? stack.Top - Depths.Centres[Depths.Count - 1 - k]
            : double.Lerp(stack.Top, stack.Surface, (cover[k - Depths.Count] + (k > Depths.Count ? cover[k - Depths.Count - 1] : 0)) / 2));
    }

    /// <summary>On a tensor mesh, in which slopes and oblique lines are steps.</summary>
    public CellModel Stepped()
    {
        var raster = PlanRaster.Even(columns, sensors);
        var stacks = Stacks(raster);
        var (lowest, highest) = (stacks.Min(stack => stack.Top), stacks.Max(stack => stack.Surface));
        var steps = (int)Math.Min(MostSteps, Math.Ceiling((highest - lowest - Rounding) / Depths.Widths[0]));
        Axis levels = new(
        [
            .. Depths.Nodes.Reverse().Select(depth => lowest - depth),
            .. Enumerable.Range(1, steps).Select(step => double.Lerp(lowest, highest, (double)step / steps)),
        ]);
        return Filled(new TensorMesh(raster.AxisOfMap(0), raster.AxisOfMap(1), levels), (_, k) => levels.Centres[k]);
    }

    private Stack[] Stacks(PlanRaster raster) => [.. raster.Nodes.Select(StackAt)];

    private Stack StackAt(Vector3D at) => new(at, ground.TopAt(at.X, at.Y), earth.GroundAt(at.X, at.Y));

    /// <summary>The top of each level of the cover, as a part of its thickness. They follow the layers where it is thickest.</summary>
    private double[] CoverLevels(Stack thickest) => thickest.Surface - thickest.Top < Rounding ? [] :
    [
        .. earth.Layers.Select(layer => layer.Top).Concat(earth.Boxes().SelectMany(body => new[] { body.Box.Z.Min, body.Box.Z.Max }))
            .Select(z => (z - thickest.Top) / (thickest.Surface - thickest.Top)).Where(part => part is > 1e-3 and < 1 - 1e-3)
            .DistinctBy(part => Math.Round(part, 3)).Order(),
        1,
    ];

    /// <param name="mesh">Logically rectangular, with upright columns.</param>
    /// <param name="elevation">Where the cell of a level is sampled.</param>
    private CellModel Filled(Mesh mesh, Func<Stack, int, double> elevation)
    {
        var shape = mesh.Straightened()!.Cells;
        var (sources, covers) = (new int[mesh.CellCount], new Dictionary<int, Material>());
        for (var place = 0; place < shape.Stride(2); place++)
        {
            var stack = StackAt(mesh.CellCentre(place));
            var column = columns.ColumnAt(stack.At.X, stack.At.Y);
            for (var k = 0; k < shape.Z; k++)
            {
                var (cell, z) = (place + (k * shape.Stride(2)), elevation(stack, k));
                sources[cell] = z > stack.Top ? -1 : columns.Cell(column, Depths.CellAt(stack.Top - z));
                if (z > stack.Top)
                {
                    covers[cell] = earth.MaterialAt(stack.At with { Z = z });
                }
            }
        }

        var arrays = model.Arrays.Select(array => KeyValuePair.Create(array.Key, sources
            .Select((source, cell) => source >= 0 ? array.Value[source] : CellModel.OfFixedCell(array.Key, covers[cell])).ToArray()));
        return model with { Mesh = mesh, Arrays = new(arrays), Dimensions = ModelKind.DimensionsOf(columns) };
    }

    /// <summary>A place in plan, with the elevations of the free ground and of its cover. They are the same where there is none.</summary>
    private readonly record struct Stack(Vector3D At, double Top, double Surface);
}
