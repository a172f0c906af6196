using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A mesh as upright columns on a grid in plan. The grid may be turned or of rings, and the levels may bend.</summary>
internal static class GridPieces
{
    // A mesh whose columns lean is searched for each of so many samples.
    private const int MostSamples = 60_000;

    public static ModelPiece Of(Mesh mesh, Room room) => Fitted(room, mesh switch
    {
        TensorMesh tensor => new([.. tensor.Axes]),
        CylindricalMesh rings => new([rings.Radii, Axis.Uniform(0, 1, 1), rings.Elevations])
        {
            Origin = new(rings.X, rings.Y, 0),
            IsRadial = true,
        },
        CurvilinearMesh bent => Upright(bent) ?? Sampled(bent, room.Crop),
        _ => throw new InvalidOperationException($"A {mesh.Kind} mesh cannot be cut."),
    });

    private static ModelPiece Fitted(Room room, Grid grid)
    {
        var (axes, most) = (grid.Axes, room.Cells(grid.Elevation is null ? 0 : 1.2 * sizeof(float)));
        var isCropped = grid.Shape.Count > most;
        var crop = isCropped ? grid.Around(room.Crop) : Box.All;
        int[] steps = [1, 1, 1];
        int[] NodesAlong(int axis) =>
            CellPieces.Stepped(axes[axis].CellAt(crop[axis].Min), axes[axis].CellAt(crop[axis].Max) + 1, steps[axis]);
        int[][] nodes = [NodesAlong(0), NodesAlong(1), NodesAlong(2)];
        while (nodes.Aggregate(1L, (count, along) => count * (along.Length - 1)) > most)
        {
            var fullest = Array.IndexOf(nodes, nodes.MaxBy(along => along.Length));
            steps[fullest]++;
            nodes[fullest] = NodesAlong(fullest);
        }

        var cells = IndicesOf(grid.Shape, Array.ConvertAll(nodes, CellPieces.Middles));
        return new("grid", json =>
        {
            json.WritePoints("frame", [grid.Origin, grid.Direction]);
            json.WriteFlag("isRadial", grid.IsRadial);
            json.WriteList("axes", [0, 1, 2], axis => json.WriteBytesValue(Array.ConvertAll(nodes[axis], node => axes[axis].Nodes[node])));
            if (grid.Elevation is { } elevation)
            {
                var all = new GridShape(grid.Shape.X + 1, grid.Shape.Y + 1, grid.Shape.Z + 1);
                json.WriteBytes("elevations", Array.ConvertAll(IndicesOf(all, nodes), node => (float)elevation(node)));
            }
        })
        {
            Cells = grid.Cell is null ? cells : Array.ConvertAll(cells, grid.Cell),
            IsCropped = isCropped || grid.Cell is not null,
            Remark = grid.Cell is null
                ? CellPieces.Remark(isCropped, steps.Max() > 1)
                : "The mesh's columns lean, so it is drawn from samples on an upright grid around the survey.",
        };
    }

    /// <summary>The indices of some places along each axis of an array, with the first axis fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] IndicesOf(GridShape shape, int[][] places)
    {
        var (indices, count) = (new int[places[0].Length * places[1].Length * places[2].Length], 0);
        foreach (var k in places[2])
        {
            foreach (var j in places[1])
            {
                foreach (var i in places[0])
                {
                    indices[count++] = shape.Index(i, j, k);
                }
            }
        }

        return indices;
    }

    /// <summary>Null unless its columns stand upright on a rectangular grid, as those of an inversion do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Grid? Upright(CurvilinearMesh mesh)
    {
        // As a part of a cell's width, which allows for the rounding in a file.
        const double MostLean = 0.01;
        var (nodes, shape) = (mesh.Nodes, new GridShape(mesh.CellCounts[0] + 1, mesh.CellCounts[1] + 1, mesh.CellCounts[2] + 1));
        var (origin, direction) = (nodes[0] with { Z = 0 }, ((nodes[shape.X - 1] - nodes[0]) with { Z = 0 }).Normalised());
        var across = new Vector3D(-direction.Y, direction.X, 0);
        double[] us = [.. Enumerable.Range(0, shape.X).Select(i => (nodes[i] - origin).Dot(direction))];
        double[] vs = [.. Enumerable.Range(0, shape.Y).Select(j => (nodes[j * shape.X] - origin).Dot(across))];
        static double Narrowest(double[] places) => places.Zip(places.Skip(1), (low, high) => high - low).Min();
        var slack = MostLean * Math.Min(Narrowest(us), Narrowest(vs));
        for (var node = 0; node < nodes.Length; node++)
        {
            var ((i, j, _), offset) = (shape.Position(node), nodes[node] - origin);
            if (!(Math.Abs(offset.Dot(direction) - us[i]) < slack && Math.Abs(offset.Dot(across) - vs[j]) < slack))
            {
                return null;
            }
        }

        return new([new([.. us]), new([.. vs]), Axis.Uniform(0, 1, shape.Z - 1)])
        {
            Origin = origin,
            Direction = direction,
            Elevation = node => nodes[node].Z,
        };
    }

    /// <summary>Columns that hang from the mesh's top, with the thicknesses of its middle.</summary>
    private static Grid Sampled(CurvilinearMesh mesh, Box crop)
    {
        var top = new Surface(
            [.. mesh.Nodes.TakeLast((mesh.CellCounts[0] + 1) * (mesh.CellCounts[1] + 1)).DistinctBy(at => (at.X, at.Y))]);
        var levels = mesh.Straightened().Axes[2];
        var side = Math.Max(2, (int)Math.Sqrt(MostSamples / levels.Count));
        Axis Along(int axis) => crop[axis].Overlap(mesh.Bounds[axis]) > 0
            ? Axis.Uniform(Math.Max(crop[axis].Min, mesh.Bounds[axis].Min), Math.Min(crop[axis].Max, mesh.Bounds[axis].Max), side)
            : Axis.Uniform(mesh.Bounds[axis].Min, mesh.Bounds[axis].Max, side);
        var (plain, near) = (new TensorMesh(Along(0), Along(1), levels), default(int?));
        Vector3D Hung(Vector3D at) => at with { Z = top.ElevationAt(at.X, at.Y) + at.Z - levels.Nodes[^1] };
        return new([.. plain.Axes])
        {
            Elevation = node => Hung(plain.NodePosition(node)).Z,
            Cell = cell => (near = mesh.Locate(mesh.Within(Hung(plain.CellCentre(cell))), near)).Value,
        };
    }

    /// <param name="Axes">The cells along its direction, across it to the left, and upward.</param>
    private sealed record Grid(Axis[] Axes)
    {
        public Vector3D Origin { get; init; }

        public Vector3D Direction { get; init; } = Vector3D.Unit(0);

        /// <summary>Whether the first axis is the distance from the origin.</summary>
        public bool IsRadial { get; init; }

        /// <summary>That of each node, where the levels bend. The last axis then only counts them.</summary>
        public Func<int, double>? Elevation { get; init; }

        /// <summary>The mesh's cell for each of these, if they are samples.</summary>
        public Converter<int, int>? Cell { get; init; }

        public GridShape Shape => new(Axes[0].Count, Axes[1].Count, Axes[2].Count);

        /// <summary>The ranges of its axes that cover a part of the map.</summary>
        public Box Around(Box part)
        {
            var offsets = (part with { Z = default }).Grid(count: 2).Select(at => at - Origin).ToArray();
            var plan = IsRadial
                ? Box.All with { X = new(0, offsets.Max(offset => offset.Length())) }
                : Box.Around(offsets.Select(offset => new Vector3D(offset.Dot(Direction), Direction.Cross(offset).Z, 0)));
            return plan with { Z = Elevation is null ? part.Z : Interval.All };
        }
    }
}
