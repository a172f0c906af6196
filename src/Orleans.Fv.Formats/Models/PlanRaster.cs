using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A rectangular grid in plan that covers a model of columns, with padding around it.</summary>
/// <param name="Origin">The place from which both axes count.</param>
/// <param name="Azimuth">The direction of the first axis, in degrees clockwise from north. The second points to its left.</param>
/// <param name="Along">The first axis.</param>
/// <param name="Across">The second.</param>
internal sealed record PlanRaster(Vector3D Origin, double Azimuth, Axis Along, Axis Across)
{
    private const double East = 90;

    // Without the padding. This bounds the files of a large survey.
    private const int MostCells = 250_000;
    private const double PaddingGrowth = 2;

    public bool IsAlongAxes => Azimuth % 90 == 0;

    /// <summary>The nodes, with the first axis fastest.</summary>
    public IEnumerable<Vector3D> Nodes => from across in Across.Nodes from along in Along.Nodes select At(along, across);

    private Frame Frame { get; } = Frame.Dipping(0, Azimuth);

    /// <summary>One that lies along a single section and keeps its columns, or else an even one.</summary>
    /// <param name="mesh">The model.</param>
    /// <param name="sensors">The box around the sensors, which the padding is to hold.</param>
    public static PlanRaster Of(ColumnMesh mesh, Box sensors) =>
        mesh is SectionColumns { Lines: [var line] } && Reach(mesh, sensors) is var reach
        ? new(line.Origin, line.Azimuth, Padded(line.Along, reach), Padded(Middle(2 * Median(line.Along.Widths)), reach))
        : Even(mesh, sensors);

    /// <summary>One along x and y, whose cells are half as wide as the columns are apart unless that makes too many.</summary>
    public static PlanRaster Even(ColumnMesh mesh, Box sensors)
    {
        Vector3D[] tops = [.. Enumerable.Range(0, mesh.ColumnCount).Select(mesh.TopOf)];
        var spacing = mesh is SectionColumns sections ? Median(sections.Lines.SelectMany(line => line.Along.Widths))
            : tops.Length > 1 ? NearestPlace.Spacing(tops)
            : 8 * mesh.Depths.Widths[0];
        var core = Box.Around(tops).Widened(spacing / 2);
        var width = spacing / 2;
        double Count(Interval range) => Math.Max(2, Math.Round(range.Length / width));
        while (Count(core.X) * Count(core.Y) > Math.Max(4, MostCells / mesh.Depths.Count))
        {
            width *= 1.05;
        }

        Axis Cover(Interval range) => Padded(Axis.Uniform(range.Min, range.Max, (int)Count(range)), Reach(mesh, sensors));
        return new(default, East, Cover(core.X), Cover(core.Y));
    }

    /// <summary>The nodes along x (0) or y (1), if it lies along those axes.</summary>
    public Axis AxisOfMap(int axis) => new([.. (Frame.X[axis] != 0
        ? Along.Nodes.Select(along => At(along, 0)[axis])
        : Across.Nodes.Select(across => At(0, across)[axis])).Order()]);

    private static double Reach(ColumnMesh mesh, Box sensors) => mesh.Depths.Extent.Length + sensors.Diagonal.Length();

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static Axis Middle(double width) => new([-width, 0, width]);

    private static Axis Padded(Axis core, double reach)
    {
        IEnumerable<double> Steps(double width)
        {
            for (var distance = 0.0; distance < reach;)
            {
                yield return distance += width *= PaddingGrowth;
            }
        }

        return new(
        [
            .. Steps(core.Widths[0]).Reverse().Select(step => core.Nodes[0] - step),
            .. core.Nodes,
            .. Steps(core.Widths[^1]).Select(step => core.Nodes[^1] + step),
        ]);
    }

    private Vector3D At(double along, double across) => Origin + (along * Frame.X) + (across * Frame.Y);
}
