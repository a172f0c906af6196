using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Writes a model on a tensor mesh as VTK's XML rectilinear grid, whose cells are in the mesh's own order.</summary>
internal static class VtkGrid
{
    public static void Write(Stream stream, InversionResult model)
    {
        var mesh = (TensorMesh)model.Mesh;
        var extent = $"0 {mesh.Cells.X} 0 {mesh.Cells.Y} 0 {mesh.Cells.Z}";
        var free = new byte[mesh.CellCount];
        foreach (var cell in model.FreeCells)
        {
            free[cell] = 1;
        }

        using var xml = XmlWriter.Create(stream, new() { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        xml.Start(
            "VTKFile", ("type", "RectilinearGrid"), ("version", "1.0"), ("header_type", "UInt64"),
            ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"));
        xml.Start("RectilinearGrid", ("WholeExtent", extent));
        xml.Start("Piece", ("Extent", extent));
        xml.Start("CellData", ("Scalars", "resistivity"));
        xml.WriteArray("resistivity", "Float64", MemoryMarshal.AsBytes<double>([.. model.Conductivity.Select(value => 1 / value)]));
        xml.WriteArray("free", "UInt8", free);
        xml.WriteEndElement();
        xml.Start("Coordinates");
        foreach (var (axis, name) in mesh.Axes.Zip(["x", "y", "z"]))
        {
            xml.WriteArray(name, "Float64", MemoryMarshal.AsBytes(axis.Nodes.AsSpan()));
        }

        xml.WriteEndDocument();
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
    private static void WriteArray(this XmlWriter xml, string name, string type, ReadOnlySpan<byte> bytes)
    {
        byte[] block = [.. BitConverter.GetBytes((ulong)bytes.Length), .. bytes];
        xml.Start("DataArray", ("Name", name), ("type", type), ("format", "binary"));
        xml.WriteBase64(block, 0, block.Length);
        xml.WriteEndElement();
    }
}
