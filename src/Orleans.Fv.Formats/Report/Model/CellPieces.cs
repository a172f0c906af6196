using System.Text.Json;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A mesh as a piece: whole if it fits, else cropped, and at last coarsened.</summary>
internal static class CellPieces
{
    public static ModelPiece Of(Mesh mesh, Room room) => mesh switch
    {
        SoundingColumns soundings => Of(soundings, room),
        SectionColumns sections => Of(sections, room),
        TreeMesh tree => Of(tree, room),
        _ => GridPieces.Of(mesh, room),
    };

    /// <summary>The remark on a mesh that was too large; null if it was not.</summary>
    public static string? Remark(bool isCropped, bool isCoarsened) =>
        isCoarsened ? "The model is too large for this page: small cells are merged, and each group shows the value of one of them."
        : isCropped ? "Only the cells around the survey are in this page."
        : null;

    /// <summary>Some nodes from the first to the last, with a step between them.</summary>
    public static int[] Stepped(int first, int last, int step) =>
        [.. Enumerable.Range(0, (last - first + step - 1) / step).Select(i => first + (i * step)), last];

    /// <summary>The middle cell between each two of some nodes.</summary>
    public static int[] Middles(int[] nodes) => [.. nodes.Zip(nodes.Skip(1), (low, high) => (low + high) / 2)];

    private static ModelPiece Of(SoundingColumns mesh, Room room)
    {
        const int BytesOfATop = 24;
        var most = Math.Max(2, room.Cells((double)BytesOfATop / mesh.Depths.Count) / mesh.Depths.Count);
        var columns = Plots.Thinned(Enumerable.Range(0, mesh.ColumnCount), most);
        var tops = Array.ConvertAll(columns, mesh.TopOf);

        // A sounding colours the ground to beyond halfway to the next line.
        double Gap((int One, int Other) pair) => ((mesh.TopOf(pair.One) - mesh.TopOf(pair.Other)) with { Z = 0 }).Length();
        double[] gaps = [.. mesh.Neighbours().Select(Gap).DefaultIfEmpty().Order()];
        var reach = tops.Length > 1 ? Math.Max(gaps[gaps.Length * 2 / 3], NearestPlace.Spacing(tops)) : mesh.Depths.Nodes[^1];
        return Hung("soundings", mesh, columns, reach, json => json.WritePoints("tops", tops));
    }

    private static ModelPiece Of(SectionColumns mesh, Room room)
    {
        const int BytesOfANode = 16;

        // As parts of a line's length: how far to each side it colours the ground.
        const double LeastReach = 0.03, MostReach = 0.15;
        var step = 1 + (mesh.CellCount / room.Cells((double)BytesOfANode / mesh.Depths.Count));
        var lines = mesh.Lines.Select(line => (Line: line, Nodes: Stepped(0, line.Along.Count, step))).ToArray();
        int[] columns = [.. lines.SelectMany((one, index) => Middles(one.Nodes).Select(place => mesh.FirstColumnOf(index) + place))];
        var length = Math.Min(mesh.Lines.Max(line => line.Along.Extent.Length), Math.Max(room.Crop.X.Length, room.Crop.Y.Length) / 2);
        double[] gaps = [.. mesh.Lines.Zip(mesh.Lines.Skip(1), (one, next) => Math.Abs(one.DistanceAcross(next.Origin))).Append(0).Order()];
        var reach = Math.Clamp(0.55 * gaps[gaps.Length / 2], LeastReach * length, MostReach * length);
        return Hung("sections", mesh, columns, reach, json => json.WriteList("lines", lines, one =>
        {
            json.WriteStartObject();
            json.WritePoints("frame", [one.Line.Origin, one.Line.Direction]);
            json.WriteBytes("along", Array.ConvertAll(one.Nodes, node => one.Line.Along.Nodes[node]));
            json.WriteBytes("tops", Array.ConvertAll(one.Nodes, node => one.Line.Tops[node]));
            json.WriteEndObject();
        }));
    }

    private static ModelPiece Hung(string kind, ColumnMesh mesh, int[] columns, double reach, Action<Utf8JsonWriter> write) =>
        new(kind, json =>
        {
            json.WriteBytes("depths", mesh.Depths.Nodes.AsSpan());
            json.WriteNumber("reach", reach);
            write(json);
        })
        {
            Cells = [.. columns.SelectMany(column => Enumerable.Range(mesh.Cell(column, 0), mesh.Depths.Count))],
            Remark = columns.Length < mesh.ColumnCount
                ? $"The model is too large for this page, which shows {columns.Length} of its {mesh.ColumnCount} columns."
                : null,
        };

    /// <summary>The tree goes depth first, with a byte for each of its nodes.</summary>
    private static ModelPiece Of(TreeMesh mesh, Room room)
    {
        const byte Leaf = 0, Split = 1, LeftOut = 2;
        var (most, root) = (room.Cells(bytesOfShape: 1.2), mesh.Axes.Min(axis => axis.Count));
        var crop = mesh.CellCount <= most ? Box.All : room.Crop;
        GridShape Ends(Func<Interval, double> end) =>
            new(mesh.Axes[0].CellAt(end(crop.X)), mesh.Axes[1].CellAt(end(crop.Y)), mesh.Axes[2].CellAt(end(crop.Z)));
        var (low, high) = (Ends(range => range.Min), Ends(range => range.Max));
        bool IsKept(TreeCell at) => at.I <= high.X && at.J <= high.Y && at.K <= high.Z &&
            at.I + at.Size > low.X && at.J + at.Size > low.Y && at.K + at.Size > low.Z;

        // Of the cells that are merged into one, just one starts at its corner.
        int CountWith(int least) => mesh.Cells.Count(cell => ((cell.I | cell.J | cell.K) & (least - 1)) == 0 && IsKept(cell));
        var finest = mesh.Cells.Min(cell => cell.Size);
        var smallest = finest;
        while (smallest < root && CountWith(smallest) > most)
        {
            smallest *= 2;
        }

        var (nodes, cells) = (new List<byte>(), new List<int>());
        void Add(TreeCell node)
        {
            var cell = IsKept(node) ? mesh.CellAt(node.Shifted(7, node.Size / 2)) : -1;
            nodes.Add(cell < 0 ? LeftOut : node.Size <= Math.Max(smallest, mesh.Cells[cell].Size) ? Leaf : Split);
            if (nodes[^1] == Leaf)
            {
                cells.Add(cell);
            }
            else if (nodes[^1] == Split)
            {
                for (var corner = 0; corner < 8; corner++)
                {
                    Add(node.Child(corner));
                }
            }
        }

        var roots = new GridShape(mesh.Axes[0].Count / root, mesh.Axes[1].Count / root, mesh.Axes[2].Count / root);
        foreach (var (i, j, k) in Enumerable.Range(0, roots.Count).Select(roots.Position))
        {
            Add(new(i * root, j * root, k * root, root));
        }

        return new("tree", json =>
        {
            json.WriteList("axes", mesh.Axes, axis => json.WriteBytesValue(axis.Nodes.AsSpan()));
            json.WriteBytes("nodes", nodes.ToArray());
        })
        {
            Cells = [.. cells],
            IsCropped = mesh.CellCount > most,
            Remark = Remark(mesh.CellCount > most, smallest > finest),
        };
    }
}
