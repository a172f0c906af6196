using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Writes a model in VTK's XML: a rectilinear grid for a tensor mesh, else hexahedra. The cells keep the mesh's order.
/// Its field data hold what makes the same mesh again.</summary>
internal static class VtkGrid
{
    private const int FormatVersion = 1;
    private const byte Hexahedron = 12;

    // A ring is drawn as its section, turned through this angle in radians.
    private const double Wedge = 0.1;

    private static readonly int[] CornerOrder = [0, 1, 3, 2, 4, 5, 7, 6];

    /// <summary>A corner of a cell, in VTK's order and where it is drawn on a grid that is turned by so many degrees.</summary>
    public static Vector3D Corner(Mesh mesh, int cell, int corner, double rotation)
    {
        var at = mesh.Corner(cell, CornerOrder[corner]);
        return CellModel.Turned(
            mesh is CylindricalMesh rings && (corner & 2) != 0
                ? new(rings.X + ((at.X - rings.X) * Math.Cos(Wedge)), rings.Y + ((at.X - rings.X) * Math.Sin(Wedge)), at.Z)
                : at,
            rotation);
    }

    /// <param name="stream">Receives the file.</param>
    /// <param name="model">The model.</param>
    /// <param name="asHexahedra">Whether a tensor mesh too is written so. A rectilinear grid cannot be turned, and hexahedra are.</param>
    public static void Write(Stream stream, CellModel model, bool asHexahedra = false)
    {
        var tensor = asHexahedra ? null : model.Mesh as TensorMesh;
        using var xml = XmlWriter.Create(stream, new() { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        xml.Start(
            "VTKFile", ("type", tensor is null ? "UnstructuredGrid" : "RectilinearGrid"), ("version", "1.0"), ("header_type", "UInt64"),
            ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"));
        if (tensor is not null)
        {
            xml.WriteAxes(tensor, model);
        }
        else
        {
            xml.WriteHexahedra(model);
        }

        xml.Start("CellData", ("Scalars", Spelling.Printable(model.Arrays.Keys.FirstOrDefault() ?? "")));
        foreach (var (name, values) in model.Arrays)
        {
            xml.WriteArray(Spelling.Printable(name), "Float64", MemoryMarshal.AsBytes<double>(values));
        }

        xml.WriteEndDocument();
    }

    private static void WriteAxes(this XmlWriter xml, TensorMesh mesh, CellModel model)
    {
        var extent = $"0 {mesh.Cells.X} 0 {mesh.Cells.Y} 0 {mesh.Cells.Z}";
        xml.Start("RectilinearGrid", ("WholeExtent", extent));
        xml.WriteFieldData(model, []);
        xml.Start("Piece", ("Extent", extent));
        xml.Start("Coordinates");
        foreach (var (axis, name) in mesh.Axes.Zip(["x", "y", "z"]))
        {
            xml.WriteArray(name, "Float64", MemoryMarshal.AsBytes(axis.Nodes.AsSpan()));
        }

        xml.WriteEndElement();
    }

    private static void WriteHexahedra(this XmlWriter xml, CellModel model)
    {
        var mesh = model.Mesh;
        var points = new OrderedDictionary<Vector3D, int>();
        int[] corners = [.. Enumerable.Range(0, mesh.CellCount)
            .SelectMany(_ => Enumerable.Range(0, CornerOrder.Length), (cell, corner) => Corner(mesh, cell, corner, model.Rotation))
            .Select(at => points.TryAdd(at, points.Count) ? points.Count - 1 : points[at])];
        xml.Start("UnstructuredGrid");
        xml.WriteFieldData(model, MeshArrays.Of(mesh));
        xml.Start("Piece", ("NumberOfPoints", $"{points.Count}"), ("NumberOfCells", $"{mesh.CellCount}"));
        xml.Start("Points");
        xml.WriteArray("points", "Float64", MemoryMarshal.AsBytes<Vector3D>([.. points.Keys]), components: 3);
        xml.WriteEndElement();
        xml.Start("Cells");
        xml.WriteArray("connectivity", "Int32", MemoryMarshal.AsBytes<int>(corners));
        xml.WriteArray("offsets", "Int32", MemoryMarshal.AsBytes<int>([.. Enumerable.Range(1, mesh.CellCount).Select(count => 8 * count)]));
        xml.WriteArray("types", "UInt8", [.. Enumerable.Repeat(Hexahedron, mesh.CellCount)]);
        xml.WriteEndElement();
    }

    private static void WriteFieldData(this XmlWriter xml, CellModel model, IEnumerable<(string Name, double[] Values)> arrays)
    {
        xml.Start("FieldData");
        arrays = model.Epsg is { } code ? arrays.Append(("epsg", [code])) : arrays;
        arrays = model.Dimensions is { } count ? arrays.Append(("dimensions", [count])) : arrays;
        foreach (var (name, values) in arrays.Append(("rotation", [model.Rotation])).Append(("format", [FormatVersion])))
        {
            xml.WriteArray(name, "Float64", MemoryMarshal.AsBytes<double>(values), tuples: values.Length);
        }

        xml.WriteEndElement();
    }

    private static void Start(this XmlWriter xml, string element, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
        {
            xml.WriteAttributeString(name, value);
        }
    }

    /// <summary>An inline binary array is the base 64 of its length in bytes followed by those bytes.</summary>
    private static void WriteArray(
        this XmlWriter xml, string name, string type, ReadOnlySpan<byte> bytes, int components = 1, int? tuples = null)
    {
        byte[] block = [.. BitConverter.GetBytes((ulong)bytes.Length), .. bytes];
        xml.Start("DataArray", ("Name", name), ("type", type), ("NumberOfComponents", $"{components}"), ("format", "binary"));
        if (tuples is not null)
        {
            xml.WriteAttributeString("NumberOfTuples", $"{tuples}");
        }

        xml.WriteBase64(block, 0, block.Length);
        xml.WriteEndElement();
    }
}
