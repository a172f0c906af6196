using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Inverts the regulariser ∫ (|∇u|² + u²/L²) / (depth + d) dV exactly, on the bounding box of a tensor mesh's free cells.
/// Fixed cells inside the box are left out of the covariance, so the model is not pulled towards their values.
/// </summary>
/// <remarks>
/// Without the division by depth, the cost of a body would grow with its size, and the data would be fitted by small
/// bodies next to the sensors. With it, a body twice as large and twice as deep costs the same. Plane waves see the
/// ground on a logarithmic scale, as their meshes do, so for them it can count in cells instead, with no weight.
/// </remarks>
internal sealed class SeparableCovariance : IModelCovariance
{
    private const double LengthInCells = 3;

    private readonly CellModes[] modes;
    private readonly int[] places;
    private readonly double[] values;
    private readonly double[] scratch;

    public SeparableCovariance(TensorMesh mesh, int[] freeCells, bool countsCells = false)
    {
        var (axes, firsts) = (new Axis[3], new int[3]);
        for (var axis = 0; axis < 3; axis++)
        {
            var (stride, count) = (mesh.Cells.Stride(axis), mesh.Cells[axis]);
            var indices = freeCells.Select(cell => cell / stride % count);
            firsts[axis] = indices.Min();
            axes[axis] = axis < mesh.Dimension ? new(mesh.Axes[axis].Nodes[firsts[axis]..(indices.Max() + 2)]) : Axis.Uniform(0, 1, 1);
        }

        var box = new GridShape(axes[0].Count, axes[1].Count, axes[2].Count);
        places = [.. freeCells.Select(mesh.Cells.Position).Select(at => box.Index(at.I - firsts[0], at.J - firsts[1], at.K - firsts[2]))];
        (values, scratch) = (new double[box.Count], new double[box.Count]);

        if (countsCells)
        {
            (Length, modes) =
                (LengthInCells, Array.ConvertAll(axes, axis => new CellModes(Axis.Uniform(0, axis.Count, axis.Count), _ => 1)));
            return;
        }

        // The core of an axis is its cells of up to twice the median width; the rest is padding.
        Length = axes.Take(mesh.Dimension).Max(axis => axis.Widths.Where(IsCore(axis)).Sum()) / 4;
        DepthOffset = 2 * Math.Min(MedianWidth(mesh.Axes[0]), MedianWidth(mesh.Axes[Math.Min(1, mesh.Dimension - 1)]));
        var top = axes[2].Extent.Max;
        modes = [new(axes[0], _ => 1), new(axes[1], _ => 1), new(axes[2], z => 1 / (top - z + DepthOffset))];
    }

    /// <summary>L, the distance beyond which smallness outweighs smoothness.</summary>
    public double Length { get; }

    /// <summary>d, the depth down to which the weight is nearly constant.</summary>
    public double DepthOffset { get; }

    public double[] Multiply(double[] dual)
    {
        Array.Clear(values);
        for (var p = 0; p < places.Length; p++)
        {
            values[places[p]] = dual[p];
        }

        CellModes.Solve(modes, 1 / (Length * Length), values, scratch);
        return Array.ConvertAll(places, place => values[place]);
    }

    public void Dispose()
    {
    }

    private static double MedianWidth(Axis axis) => axis.Widths.Order().ElementAt((axis.Count - 1) / 2);

    private static Func<double, bool> IsCore(Axis axis)
    {
        // The margin keeps cells of exactly twice the width on one side, whatever the rounding of their nodes.
        var limit = 2.001 * MedianWidth(axis);
        return width => width <= limit;
    }
}
