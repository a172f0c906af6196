using System.Xml.Linq;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Reads any program's rectilinear grid in VTK's XML, and the other grids that <see cref="VtkGrid"/> writes.</summary>
internal sealed class VtkReader(TextFile file)
{
    private const string Ghosts = "vtkGhostType";
    private const int HiddenCell = 32;

    private readonly VtkArrays xml = new(file.Bytes);

    public static CellModel Read(TextFile file) => new VtkReader(file).Read();

    private static string NameOf(XElement array) => (string?)array.Attribute("Name") ?? "";

    private static bool HoldsScalars(XElement array) =>
        (string?)array.Attribute("NumberOfComponents") is null or "1" && (string?)array.Attribute("type") is not ("String" or "Bit");

    /// <summary>VTK lets an axis descend, as depths often do. The cells are put in ascending order.</summary>
    private static CellModel Ascending(double[][] nodes, OrderedDictionary<string, double[]> arrays, TextFile file)
    {
        var descends = Array.ConvertAll(nodes, along => along[0] > along[^1]);
        Axis Along(int axis) => new([.. descends[axis] ? Enumerable.Reverse(nodes[axis]) : nodes[axis]]);
        var mesh = nodes.Aggregate(1.0, (count, along) => count * (along.Length - 1)) is > Limits.Cells and var cells
            ? throw new InputException($"It has {Numbers.Format(cells)} cells, and the limit is {Limits.Cells}. Use a coarser grid.")
            : new TensorMesh(Along(0), Along(1), Along(2));
        int InFile(int cell)
        {
            int Index(int axis, int index) => descends[axis] ? nodes[axis].Length - 2 - index : index;
            var (i, j, k) = mesh.Cells.Position(cell);
            return mesh.Cells.Index(Index(0, i), Index(1, j), Index(2, k));
        }

        return new(mesh, new(new CellModel(mesh, arrays).Checked(file).Arrays.Select(array =>
            KeyValuePair.Create(array.Key, array.Value.Select((_, cell) => array.Value[InFile(cell)]).ToArray()))));
    }

    private CellModel Read()
    {
        if (xml.Root.Descendants("Piece").Count() is not 1 and var pieces)
        {
            throw new InputException($"It has {pieces} pieces, and only files of one are read. Save it again with ParaView.");
        }

        // Another program's field data may use our names for something else.
        var isOurs = Section("FieldData").Any(array => NameOf(array) == "format");
        var about = isOurs ? Named(Section("FieldData").Where(HoldsScalars)) : [];
        WarnOfUnread("field data", Section("FieldData").Where(array => !about.ContainsKey(NameOf(array)) && NameOf(array) != "TimeValue"));
        WarnOfUnread("arrays on points", Section("PointData"));
        WarnOfUnread("arrays of vectors or text", Section("CellData").Where(array => !HoldsScalars(array)));

        var cells = WithoutHidden(Named(Section("CellData").Where(HoldsScalars)));
        var rotation = about.GetValueOrDefault("rotation")?[0] ?? 0;
        var model = Section("Coordinates").Any() ? Ascending(Nodes(), cells, file) : new(MeshArrays.Build(about), cells);
        if (Section("Points").FirstOrDefault() is { } points)
        {
            CheckCorners(model.Mesh, rotation, xml.Values(points));
        }

        int? Whole(string name) => (int?)about.GetValueOrDefault(name)?[0];
        return model with { Rotation = rotation, Epsg = Whole("epsg"), Dimensions = Whole("dimensions") };
    }

    private IEnumerable<XElement> Section(string name) =>
        xml.Root.Descendants(name).Elements().Where(array => array.Name.LocalName is "DataArray" or "Array");

    private OrderedDictionary<string, double[]> Named(IEnumerable<XElement> arrays)
    {
        var named = new OrderedDictionary<string, double[]>();
        foreach (var array in arrays)
        {
            CellModel.AddArray(named, NameOf(array), xml.Values(array));
        }

        return named;
    }

    private double[][] Nodes()
    {
        double[][] nodes = [.. Section("Coordinates").Select(xml.Values)];
        if (nodes is not [{ Length: > 1 }, { Length: > 1 }, { Length: > 1 }])
        {
            throw new InputException("It is not a grid of cells in three dimensions. Give x, y and z at least two coordinates each.");
        }

        var extent = (string?)xml.Root.Descendants("Piece").Single().Attribute("Extent") ?? "";
        var counts = extent.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(word => Numbers.TryParse(word, out var index) ? index : double.NaN).Chunk(2).Select(ends => ends[^1] - ends[0] + 1);
        return extent.Length == 0 || counts.SequenceEqual(nodes.Select(along => (double)along.Length))
            ? nodes
            : throw new InputException(
                $"Its extent is {Spelling.Quoted(extent)}, but it has {string.Join(", ", nodes.Select(along => along.Length))} " +
                "coordinates along x, y and z. Export it again.");
    }

    /// <summary>A blanked cell keeps a number in each array, which means nothing.</summary>
    private OrderedDictionary<string, double[]> WithoutHidden(OrderedDictionary<string, double[]> arrays)
    {
        int[] hidden = arrays.Remove(Ghosts, out var flags)
            ? [.. Enumerable.Range(0, flags.Length).Where(cell => ((int)flags[cell] & HiddenCell) != 0)]
            : [];
        foreach (var values in arrays.Values)
        {
            Array.ForEach(hidden, cell => values[cell] = double.NaN);
        }

        if (hidden.Length > 0)
        {
            file.Warn($"{Ghosts} hides {hidden.Length} of its cells. They have no value, so a job takes them as air.");
        }

        return arrays;
    }

    /// <summary>Another program may move or reorder the cells and keep the field data from which our mesh is made.</summary>
    private void CheckCorners(Mesh mesh, double rotation, double[] points)
    {
        const int Corners = 8;
        var corners = xml.Values(Section("Cells").First(array => NameOf(array) == "connectivity"));
        Vector3D Stored(int corner) => (3 * (int)corners[corner]) is var at ? new(points[at], points[at + 1], points[at + 2]) : default;

        // Single precision is allowed for, and so are the files of release 0.1.0, whose points are not turned.
        bool Agrees(double angle) => corners.Length == (long)Corners * mesh.CellCount && Enumerable.Range(0, corners.Length).All(corner =>
            VtkGrid.Corner(mesh, corner / Corners, corner % Corners, angle) is var own &&
            (own - Stored(corner)).Length() <= 1e-6 * (1 + own.Length()));
        if (!Agrees(rotation) && !Agrees(0))
        {
            throw new InputException(
                "Its cells were moved, removed or reordered after fv wrote it. Change only its arrays, or use a .vtr file.");
        }
    }

    private void WarnOfUnread(string kind, IEnumerable<XElement> arrays)
    {
        if (string.Join(", ", arrays.Select(array => Spelling.Quoted(NameOf(array)))) is [_, ..] names)
        {
            file.Warn($"its {kind} were not read: {names}.");
        }
    }
}
