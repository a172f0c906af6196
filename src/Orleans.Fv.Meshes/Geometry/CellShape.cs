using System.Runtime.CompilerServices;

namespace Orleans.Fv.Meshes;

/// <summary>A cell as the multilinear image of the unit cube, square or interval. Local coordinates run from 0 to 1.</summary>
internal readonly struct CellShape
{
    private readonly EightPoints corners;
    private readonly int dimension;

    public CellShape(Mesh mesh, int cell)
    {
        dimension = mesh.Dimension;
        for (var corner = 0; corner < 8; corner++)
        {
            corners[corner] = mesh.Corner(cell, corner & ((1 << dimension) - 1));
        }
    }

    public static Vector3D Middle => new(0.5, 0.5, 0.5);

    public Vector3D this[int corner] => corners[corner];

    public static Vector3D LocalOf(int corner) => new(corner & 1, (corner >> 1) & 1, corner >> 2);

    /// <summary>How far local coordinates lie outside the cell; negative inside.</summary>
    public static double Excess(Vector3D local) =>
        Math.Max(Math.Abs(local.X - 0.5), Math.Max(Math.Abs(local.Y - 0.5), Math.Abs(local.Z - 0.5))) - 0.5;

    /// <summary>The weight of a corner at a local position, counting only the axes whose bits are set.</summary>
    public static double Weight(int corner, Vector3D local, int axes = 7) =>
        ((axes & 1) == 0 ? 1 : (corner & 1) == 0 ? 1 - local.X : local.X) *
        ((axes & 2) == 0 ? 1 : (corner & 2) == 0 ? 1 - local.Y : local.Y) *
        ((axes & 4) == 0 ? 1 : (corner & 4) == 0 ? 1 - local.Z : local.Z);

    public Vector3D[] Corners() => [.. corners];

    public Box Bounds()
    {
        var bounds = Box.Around(corners[0]);
        foreach (var corner in corners)
        {
            bounds = bounds.Union(Box.Around(corner));
        }

        return bounds;
    }

    public Vector3D At(Vector3D local)
    {
        // Offsets from a corner keep the digits of map coordinates.
        var offset = default(Vector3D);
        for (var corner = 1; corner < 8; corner++)
        {
            offset += Weight(corner, local) * (corners[corner] - corners[0]);
        }

        return corners[0] + offset;
    }

    /// <summary>The middle of a corner, an edge, a face or the cell.</summary>
    public Vector3D CentreOf(Location location, int slot) => At(LocalCentre(location, slot));

    /// <summary>The derivatives of the position. Where the cell has no extent, a unit vector stands in.</summary>
    public Frame Spans(Vector3D local) => new(Span(0, local), Span(1, local), Span(2, local));

    /// <summary>The mean, over a face's corners, of the products of the edges there.</summary>
    public Vector3D VectorArea(int face)
    {
        var spans = Spans(LocalCentre(Location.Faces, face));
        return spans[((face / 2) + 1) % 3].Cross(spans[((face / 2) + 2) % 3]);
    }

    public Vector3D Edge(int slot)
    {
        var (axis, corner, extent) = CellSlots.Describe(Location.Edges, dimension, slot);
        var step = corners[corner + extent] - corners[corner];
        return step != default ? step : Span(axis, LocalCentre(Location.Edges, slot));
    }

    /// <summary>Exact, by two Gauss points along each axis.</summary>
    public double Volume()
    {
        var sum = 0.0;
        for (var corner = 0; corner < 8; corner++)
        {
            sum += Spans(Middle + (1 / Math.Sqrt(3) * (LocalOf(corner) - Middle))).Volume;
        }

        return sum / 8;
    }

    /// <summary>The local coordinates of a point, by Newton's method. Far outside the cell they only tell the direction.</summary>
    public Vector3D Local(Vector3D point)
    {
        var local = Middle;
        for (var pass = 0; pass < 20; pass++)
        {
            var step = Spans(local).Dual().Dot(point - At(local));
            local += step;
            if (!(step.Length() > 1e-10 && (local - Middle).Length() < 3))
            {
                break;
            }
        }

        return local;
    }

    private Vector3D LocalCentre(Location location, int slot)
    {
        var (_, corner, extent) = CellSlots.Describe(location, dimension, slot);
        return LocalOf(corner) + (0.5 * LocalOf(extent));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3D Span(int axis, Vector3D local)
    {
        var (sum, bit) = (default(Vector3D), 1 << axis);
        for (var corner = 0; corner < 8; corner++)
        {
            if ((corner & bit) == 0)
            {
                sum += Weight(corner, local, 7 - bit) * (corners[corner + bit] - corners[corner]);
            }
        }

        return corners[bit] == corners[0] && sum == default ? Vector3D.Unit(axis) : sum;
    }

    [InlineArray(8)]
    private struct EightPoints
    {
        private Vector3D first;
    }
}
