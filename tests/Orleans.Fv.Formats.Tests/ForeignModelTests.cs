using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using Orleans.Fv.Meshes;
using PureHDF;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Model files as other programs write them, or change ours.</summary>
public sealed class ForeignModelTests
{
    private const string Values = """<DataArray type="Float32" Name="resistivity" format="ascii">1 2 3 4</DataArray>""";

    private const string Grid = $"""
        <VTKFile type="RectilinearGrid" byte_order="LittleEndian"><RectilinearGrid><Piece Extent="0 2 0 1 0 2">
        <CellData>{Values}</CellData>
        <Coordinates>
        <DataArray type="Float32" format="ascii">0 5 7</DataArray>
        <DataArray type="Float32" format="ascii">3 4</DataArray>
        <DataArray type="Float32" format="ascii">-9 -1 0</DataArray>
        </Coordinates></Piece></RectilinearGrid></VTKFile>
        """;

    private const string Volume = """
        {"00000000-0000-0000-0000-000000000000": {"elements": ["volume"], "origin": [10, 0, 0], "units": "m"},
         "volume": {"__class__": "VolumeElement", "name": "pit", "geometry": "grid", "data": ["data"]},
         "grid": {"origin": [0, 0, -2], "axis_u": [1, 0, 0], "axis_v": [0, 1, 0], "tensor_u": [4], "tensor_v": [5], "tensor_w": [1, 1, 1]},
         "data": {"__class__": "ScalarData", "name": "resistivity", "location": "cells", "array": "cells", "legends": []},
         "cells": {"array": {"start": 60, "length": 100, "dtype": "<i8"}},
         "legend": {"name": "", "values": "entries"},
         "entries": {"__class__": "ScalarArray", "array": [30, 700]}}
        """;

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("0 5 7", "7 5 0", new[] { 2.0, 1, 4, 3 })]
    [InlineData("-9 -1 0", "0 -1 -9", new[] { 3.0, 4, 1, 2 })]
    [InlineData("LittleEndian", "BigEndian", new[] { 1.0, 2, 3, 4 })]
    public void Each_value_of_a_VTK_grid_stays_in_its_cell(string old, string replacement, double[] expected)
    {
        var model = Read("a.vtr", Grid.Changed(old, replacement));
        Assert.Equal(expected, model.Arrays["resistivity"]);
        Assert.Equal(new(2.5, 3.5, -5), model.Mesh.CellCentre(0));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Big_endian_bytes_are_read_with_their_length_encoded_apart_or_not(bool isApart)
    {
        byte[] length = [0, 0, 0, 8], numbers = [0, 1, 0, 2, 1, 0, 0, 4];
        var text = isApart
            ? Convert.ToBase64String(length) + Convert.ToBase64String(numbers)
            : Convert.ToBase64String([.. length, .. numbers]);
        var array = $"""<DataArray type="Int16" Name="a" format="binary">{text}</DataArray>""";
        Assert.Equal([1, 2, 256, 4], Read("a.vtr", Grid.Changed("Little", "Big").Changed(Values, array)).Arrays["a"]);
    }

    [Theory, InlineData("raw"), InlineData("base64")]
    public void Packed_blocks_are_read_from_appended_data(string encoding)
    {
        static byte[] Packed(params byte[] block)
        {
            using var stream = new MemoryStream();
            using (var packer = new ZLibStream(stream, CompressionLevel.Fastest))
            {
                packer.Write(block);
            }

            return stream.ToArray();
        }

        byte[] Encoded(byte[] bytes) => encoding == "raw" ? bytes : Encoding.ASCII.GetBytes(Convert.ToBase64String(bytes));
        var (first, last) = (Packed(5, 6, 7), Packed(8));
        var header = MemoryMarshal.AsBytes<int>([2, 3, 1, first.Length, last.Length]).ToArray();
        var xml = Grid.Changed(Values, """<DataArray type="UInt8" Name="a" format="appended" offset="2"/>""")
            .Changed("byte_order", "compressor=\"vtkZLibDataCompressor\" byte_order")
            .Changed("</VTKFile>", $"<AppendedData encoding=\"{encoding}\"> _..");
        byte[] file = [.. Encoding.UTF8.GetBytes(xml), .. Encoded(header), .. Encoded([.. first, .. last])];
        Assert.Equal([5, 6, 7, 8], Read("a.vtr", file).Arrays["a"]);
    }

    [Fact]
    public void Hidden_cells_have_no_value_and_foreign_field_data_turn_nothing()
    {
        const string Ghosts = """<DataArray type="UInt8" Name="vtkGhostType" format="ascii">32 0 0 0</DataArray>""";
        const string Fields = """<FieldData><DataArray type="Int32" Name="rotation" format="ascii">9</DataArray></FieldData>""";
        var model = Read("a.vtr", Grid.Changed(Values, Values + Ghosts).Changed("<Piece", Fields + "<Piece"));

        Assert.Equal([double.NaN, 2, 3, 4], Assert.Single(model.Arrays).Value);
        Assert.Equal(0, model.Rotation);
        Assert.Contains("a.vtr: its field data were not read: 'rotation'.", warnings);
        Assert.Contains(warnings, warning => warning.Contains("no value in 1 cells below"));
    }

    [Theory]
    [InlineData("a.vtr", "0 2 0 1 0 2", "0 1 0 2 0 2", "its extent is '0 1 0 2 0 2'")]
    [InlineData("a.vtr", Values, Values + Values, "two arrays named 'resistivity'")]
    [InlineData("a.vti", "Rectilinear", "Image", "save that as .vtr")]
    public void A_VTK_file_that_cannot_be_read_says_why(string name, string old, string replacement, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(name, Grid.Changed(old, replacement))).Message);

    [Fact]
    public void Logarithms_are_no_resistivities()
    {
        var model = Read("a.vtr", Grid.Changed("resistivity", "log10_rho"));
        Assert.Contains(
            "logarithms", Assert.Throws<InputException>(() => model.Conductivity("log10_rho", Quantity.Resistivity, "a")).Message);
    }

    [Fact]
    public void A_turned_grid_has_its_true_places_as_hexahedra_and_a_warning_as_a_rectilinear_grid()
    {
        var model = Read("a.vtr", Grid) with { Rotation = 90 };
        var bytes = ModelFileTests.Bytes(model, "a.vtu");
        var xml = new VtkArrays(bytes);
        var conversion = new Conversion("in", "a.vtr");
        ModelConversion.Prepare(conversion, model);

        Assert.Equal([3, 0, -9, 3, -5, -9], xml.Values(xml.Root.Descendants("Points").Elements().Single())[..6]);
        Assert.Equal((90, model.Mesh.Bounds), Read("a.vtu", bytes) is var again ? (again.Rotation, again.Mesh.Bounds) : default);
        Assert.Contains("unturned", Assert.Single(conversion.Files.Warnings));
    }

    [Fact]
    public void Hexahedra_that_another_program_moved_are_refused()
    {
        var xml = new VtkArrays(ModelFileTests.Bytes(Read("a.vtr", Grid), "a.vtu"));
        var points = xml.Root.Descendants("Points").Elements().Single();
        points.Value = string.Join(' ', xml.Values(points).Select(value => Numbers.Format(value + 100)));
        points.SetAttributeValue("format", "ascii");
        Assert.Contains("were moved", Assert.Throws<InputException>(() => Read("a.vtu", xml.Root.ToString(SaveOptions.None))).Message);
    }

    [Theory, InlineData("a.vtr"), InlineData("a.vtu"), InlineData("a.omf"), InlineData("a.h5")]
    public void The_coordinate_system_comes_back(string name)
    {
        var model = ModelFileTests.Model("tensor");
        Assert.Equal(25832, Read(name, ModelFileTests.Bytes(model with { Epsg = 25832 }, name)).Epsg);
        Assert.Null(Read(name, ModelFileTests.Bytes(model, name)).Epsg);
    }

    [Theory, InlineData("ft", 0.3048), InlineData("Kilometres", 1000), InlineData("", 1)]
    public void An_OMF_volume_is_brought_to_metres(string unit, double metres)
    {
        var mesh = Omf(Volume.Changed("\"m\"", $"\"{unit}\""), 1, 2, 3).Mesh;
        Assert.InRange((mesh.CellCentre(0) - (metres * new Vector3D(12, 2.5, -1.5))).Length(), 0, 1e-9);
    }

    [Fact]
    public void Mapped_data_take_the_values_of_their_legend() => Assert.Equal(
        [700, 30, double.NaN],
        Omf(Volume.Changed("ScalarData", "MappedData").Changed("[]", "[\"legend\"]"), 1, 0, -1).Arrays["resistivity"]);

    [Fact]
    public void Categories_are_carried_but_are_no_model()
    {
        var model = Omf(Volume.Changed("ScalarData", "MappedData").Changed("resistivity", "rock"), 1, 2, 3);
        Assert.Equal([1, 2, 3], model.Arrays["rock"]);
        Assert.Contains("categories", Assert.Throws<InputException>(() => model.Conductivity("rock", Quantity.Resistivity, "a")).Message);
    }

    [Theory]
    [InlineData("\"m\"", "\"chains\"", "its unit of length is 'chains'")]
    [InlineData("ScalarData", "MappedData", "'resistivity' is MappedData without a legend")]
    [InlineData("[0, 1, 0]", "[0.5, 1, 0]", "sheared")]
    [InlineData("[1, 1, 1]", "[1, 1]", "holds more than")]
    [InlineData("[1, 1, 1]", "[1, 1, 1, 1]", "has 3 values, but the mesh has 4")]
    public void An_OMF_file_that_cannot_be_read_says_why(string old, string replacement, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Omf(Volume.Changed(old, replacement), 1, 2, 3)).Message);

    [Fact]
    public void An_HDF5_array_is_read_in_its_own_type_and_only_in_the_shape_of_the_mesh()
    {
        CellModel With(params ulong[] shape)
        {
            using var stream = new MemoryStream();
            new H5File
            {
                ["mesh"] = new H5Group { ["x"] = (double[])[0, 1, 2, 3], ["y"] = (double[])[0, 1], ["z"] = (double[])[0, 1, 2] },
                ["cells"] = new H5Group { ["resistivity"] = new H5Dataset<long[]>([1, 2, 3, 4, 5, 6], fileDims: shape) },
                Attributes = { ["orleans_fv_format"] = 1, ["rotation"] = 30L },
            }.Write(stream);
            return Read("a.h5", stream.ToArray());
        }

        Assert.Equal([1, 2, 3, 4, 5, 6], With(2, 1, 3).Arrays["resistivity"]);
        Assert.Equal(30, With(6).Rotation);
        Assert.Contains("has the shape (3, 1, 2)", Assert.Throws<InputException>(() => With(3, 1, 2)).Message);
    }

    [Theory]
    [InlineData("! lengths in feet\n2 2 2\n0 0 0\n2*5\n2*5\n2*5", "mentions 'feet'")]
    [InlineData("3 2 2\n0 0 0\n2*5\n3*7\n1 2", "have 2, 3, 2 widths, but the cell counts are 3, 2, 2")]
    public void A_doubtful_UBC_mesh_gives_a_warning(string text, string expected)
    {
        ModelFiles.ReadMesh(new("a.msh", Encoding.UTF8.GetBytes(text), warnings));
        Assert.Contains(expected, Assert.Single(warnings));
    }

    [Fact]
    public void A_UBC_model_of_several_columns_is_named()
    {
        var (file, mesh) = (new TextFile("a", "1 2\n1 2\n1 2\n1 2"u8.ToArray(), []), Read("a.vtr", Grid).Mesh);
        Assert.Contains("one value for each cell", Assert.Throws<InputException>(() => UbcModel.ReadValues(file, mesh)).Message);
    }

    private CellModel Omf(string json, params long[] values)
    {
        var bytes = new byte[160];
        using (var packer = new ZLibStream(new MemoryStream(bytes, 60, 100), CompressionLevel.Fastest))
        {
            packer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        OmfVolume.Signature.CopyTo(bytes, 0);
        bytes[OmfVolume.JsonOffsetAt] = (byte)bytes.Length;
        return Read("a.omf", [.. bytes, .. Encoding.UTF8.GetBytes(json)]);
    }

    private CellModel Read(string name, string text) => Read(name, Encoding.UTF8.GetBytes(text));

    private CellModel Read(string name, byte[] bytes) => ModelFiles.ReadBinary(new(name, bytes, warnings))!;
}
