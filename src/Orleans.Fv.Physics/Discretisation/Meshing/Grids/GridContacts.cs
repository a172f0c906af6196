using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Some neighbouring faces in one plane of a grid, across which the conductivity changes by about the same factor.</summary>
/// <param name="Box">What holds them.</param>
/// <param name="Contrast">|σ₁ − σ₂| / (σ₁ + σ₂). A level face counts only for what sets it apart from a layer's top.</param>
/// <param name="Conductivity">The greatest beside them.</param>
/// <param name="Size">The size of what a sharp contact bounds; infinite for another.</param>
internal readonly record struct Contact(Box Box, double Contrast, double Conductivity, double Size);

/// <summary>A plane of a grid.</summary>
/// <param name="Axis">The one across it.</param>
/// <param name="Position">On that axis.</param>
/// <param name="CellWidth">The lesser of those beside it.</param>
/// <param name="Contacts">Where the values change across it.</param>
internal sealed record GridPlane(int Axis, double Position, double CellWidth, Contact[] Contacts);

/// <summary>Where the values of a grid change: found once, and in few enough pieces for each mesh's design to weigh them all.</summary>
internal sealed class GridContacts
{
    /// <summary>From this contrast on, a factor of three, a contact is an interface and no part of a gradient.</summary>
    public const double Sharp = 0.5;

    private const double LeastContrast = 0.02;

    // The faces along each side of a contact, and the size of a plate's rim in its thicknesses.
    private const int Tile = 6;
    private const double Thicknesses = 4;

    private static readonly ConditionalWeakTable<ConductivityGrid, GridContacts> Known = [];

    private readonly ConductivityGrid grid;
    private readonly TensorMesh mesh;

    private GridContacts(ConductivityGrid raster)
    {
        (grid, mesh) = (raster, (TensorMesh)raster.Mesh);
        SharpLevels = [.. Enumerable.Range(1, mesh.Cells.Z - 1).Reverse()
            .Where(node => ContrastOf(StepOfLayers(node)) >= Sharp).Select(node => mesh.Axes[2].Nodes[node])];
        Planes = [.. Enumerable.Range(0, 3).SelectMany(axis => Enumerable.Range(1, mesh.Cells[axis] - 1).Select(node => Plane(axis, node)))
            .Where(plane => plane.Contacts.Length > 0)];
    }

    public GridPlane[] Planes { get; }

    /// <summary>The elevations of the interfaces that run through the whole grid, from the top down.</summary>
    public double[] SharpLevels { get; }

    public static GridContacts Of(EarthModel earth) => Known.GetValue(earth.GroundGrid()!, _ => new(GridRaster.Sampled(earth)));

    private static double ContrastOf(double step) => Math.Tanh(Math.Abs(step) / 2);

    /// <summary>The logarithm of the ratio of two cells, in the direction or the property in which they differ most.</summary>
    private double Step(int from, int to)
    {
        var (one, other) = (grid.TensorOf(from), grid.TensorOf(to));
        var atRest = one == other || (grid.IsAir(from) && grid.IsAir(to))
            ? 0
            : double.MaxMagnitude(Math.Log(other.Xx / one.Xx), Math.Log(other.Zz / one.Zz));
        return grid.Chargeability.IsEmpty ? atRest : double.MaxMagnitude(atRest, grid.ColeColeOf(from).StepTo(grid.ColeColeOf(to)));
    }

    /// <summary>The usual step across a level at the grid's rim, which continues outward as a layer does.</summary>
    private double StepOfLayers(int node)
    {
        var (cells, stride) = (mesh.Cells, mesh.Cells.Stride(2));
        double[] steps = [.. Enumerable.Range(node * stride, stride)
            .Where(cell => cells.Position(cell) is var (i, j, _) && (i == 0 || j == 0 || i == cells.X - 1 || j == cells.Y - 1))
            .Select(cell => Step(cell - stride, cell)).Order()];
        return steps[steps.Length / 2];
    }

    private GridPlane Plane(int axis, int node)
    {
        var (cells, own, second, third) = (mesh.Cells, mesh.Axes[axis], (axis + 1) % 3, (axis + 2) % 3);
        var (usual, contacts) = (axis == 2 ? StepOfLayers(node) : 0, new Dictionary<(int, int, int Octave), Contact>());
        for (var face = 0; face < cells[second] * cells[third]; face++)
        {
            var (a, b) = (face % cells[second], face / cells[second]);
            var after = (node * cells.Stride(axis)) + (a * cells.Stride(second)) + (b * cells.Stride(third));
            var before = after - cells.Stride(axis);
            var step = Step(before, after);

            // The ground's surface is no contact, but the upright steps in it are.
            var isSurface = axis == 2 && grid.IsAir(after);
            var contrast = isSurface ? 0 : Math.Min(ContrastOf(step), ContrastOf(step - usual));
            if (contrast >= LeastContrast)
            {
                var box = Box.Around(mesh.Corner(after, 0)).Union(Box.Around(mesh.Corner(before, 7)));
                var size = contrast < Sharp ? double.PositiveInfinity : Math.Min(Size(before, axis), Size(after, axis));
                var conductivity = Math.Max(grid.Conductivity[before], grid.Conductivity[after]);
                var key = (a / Tile, b / Tile, Math.ILogB(Math.Min(contrast, Sharp)));
                contacts[key] = contacts.TryGetValue(key, out var known)
                    ? new(box.Union(known.Box), Math.Max(contrast, known.Contrast), Math.Max(conductivity, known.Conductivity),
                        Math.Min(size, known.Size))
                    : new(box, contrast, conductivity, size);
            }
        }

        return new(axis, own.Nodes[node], Math.Min(own.Widths[node - 1], own.Widths[node]), [.. contacts.Values]);
    }

    private double Size(int cell, int axis) =>
        Math.Min(Run(cell, axis), Thicknesses * Math.Min(Run(cell, (axis + 1) % 3), Run(cell, (axis + 2) % 3)));

    /// <summary>How far the ground of a cell reaches along an axis before it differs sharply.</summary>
    private double Run(int cell, int axis)
    {
        var (own, stride) = (mesh.Axes[axis], mesh.Cells.Stride(axis));
        var start = cell / stride % own.Count;
        double End(int direction)
        {
            for (var at = start + direction; at >= 0 && at < own.Count; at += direction)
            {
                if (ContrastOf(Step(cell, cell + ((at - start) * stride))) >= Sharp)
                {
                    return own.Nodes[direction > 0 ? at : at + 1];
                }
            }

            return axis == 2 && direction > 0 ? own.Extent.Max : direction * double.PositiveInfinity;
        }

        return grid.IsAir(cell) ? double.PositiveInfinity : End(1) - End(-1);
    }
}
