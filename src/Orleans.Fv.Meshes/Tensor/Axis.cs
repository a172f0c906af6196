using System.Collections.Immutable;

namespace Orleans.Fv.Meshes;

/// <summary>The cells of a tensor mesh along one direction, in ascending order.</summary>
public sealed class Axis
{
    /// <summary>Makes an axis from the positions of its nodes.</summary>
    /// <exception cref="InputException">There are fewer than two nodes, or they do not ascend.</exception>
    public Axis(ImmutableArray<double> nodes)
    {
        if (nodes.IsDefault || nodes.Length < 2)
        {
            throw new InputException("A mesh axis has no cell. Give at least two nodes.");
        }

        Nodes = nodes;
        Widths = [.. nodes.Zip(nodes.Skip(1), (low, high) => high - low)];
        Centres = [.. nodes.Zip(Widths, (low, width) => low + (width / 2))];
        DualWidths = [.. Widths.Prepend(0).Zip(Widths.Append(0), (below, above) => (below + above) / 2)];
        for (var i = 0; i < Widths.Length; i++)
        {
            if (!(Widths[i] > 0 && double.IsFinite(Widths[i])))
            {
                throw new InputException(FormattableString.Invariant(
                    $"Cell {i + 1} of a mesh axis has the width {Widths[i]}. Give finite nodes in ascending order."));
            }
        }
    }

    /// <summary>The positions of the cell boundaries.</summary>
    public ImmutableArray<double> Nodes { get; }

    /// <summary>The width of each cell.</summary>
    public ImmutableArray<double> Widths { get; }

    /// <summary>The centre of each cell.</summary>
    public ImmutableArray<double> Centres { get; }

    /// <summary>The number of cells.</summary>
    public int Count => Widths.Length;

    /// <summary>From the first node to the last.</summary>
    public Interval Extent => new(Nodes[0], Nodes[^1]);

    /// <summary>The length that belongs to each node: half of each cell beside it.</summary>
    internal ImmutableArray<double> DualWidths { get; }

    /// <summary>Makes an axis from its lowest node and its cell widths.</summary>
    public static Axis FromWidths(double origin, IEnumerable<double> widths)
    {
        var offset = 0.0;
        return new([origin, .. widths.Select(width => origin + (offset += width))]);
    }

    /// <summary>Makes an axis of equal cells.</summary>
    public static Axis Uniform(double min, double max, int count) =>
        new([.. Enumerable.Range(0, count + 1).Select(i => min + ((max - min) * i / count))]);

    /// <summary>A point with each coordinate snapped to its axis, as far as there are axes.</summary>
    internal static Vector3D Snapped(ImmutableArray<Axis> axes, Vector3D point)
    {
        double Along(int axis) => axis < axes.Length ? axes[axis].Snapped(point[axis]) : point[axis];
        return new(Along(0), Along(1), Along(2));
    }

    /// <summary>The cell that holds a position. A node belongs to the cell below it; a position outside, to the nearest cell.</summary>
    internal int CellAt(double position)
    {
        var found = Nodes.BinarySearch(position);
        return Math.Clamp((found >= 0 ? found : ~found) - 1, 0, Count - 1);
    }

    /// <summary>The node that a position misses only by the rounding of a mesh file's widths, or else the position itself.</summary>
    internal double Snapped(double position) => Snapped(position, CellAt(position));

    /// <summary>The cell that holds a snapped position, by one search.</summary>
    internal int CellAtSnapped(double position)
    {
        var cell = CellAt(position);
        return cell > 0 && Snapped(position, cell) == Nodes[cell] ? cell - 1 : cell;
    }

    internal Interval Cell(int index) => new(Nodes[index], Nodes[index + 1]);

    private double Snapped(double position, int cell)
    {
        const double Rounding = 1e-4;
        var node = position < Centres[cell] ? Nodes[cell] : Nodes[cell + 1];
        return Math.Abs(position - node) <= Rounding * Widths[cell] ? node : position;
    }
}
