using Orleans.Fv.Meshes;
using PureHDF;

namespace Orleans.Fv.Formats;

/// <summary>Models and fields in HDF5, laid out as docs/formats.md says.</summary>
internal static class Hdf5File
{
    private const int FormatVersion = 1;

    public static void Write(Stream stream, CellModel model)
    {
        var cells = new H5Group();
        foreach (var (name, values) in model.Arrays)
        {
            cells[name.Replace('/', '_')] = new H5Dataset<double[]>(values, fileDims: Shape(model.Mesh));
        }

        var file = new H5File { ["mesh"] = Group(model.Mesh), ["cells"] = cells };
        if (model.Dimensions is { } count)
        {
            file.Attributes["dimensions"] = count;
        }

        Write(stream, model.Rotation, model.Epsg, file);
    }

    public static void Write(Stream stream, IEnumerable<FieldSet> sets, double rotation, int? epsg = null)
    {
        var file = new H5File();
        foreach (var (index, set) in sets.Index())
        {
            ulong[] shape = [(ulong)set.Sources.Length, .. Shape(set.Mesh)];
            var (group, half) = (new H5Group { ["mesh"] = Group(set.Mesh), ["sources"] = set.Sources.ToArray() }, set.Values.Length / 2);
            if (set.Frequency is { } frequency)
            {
                group["e_real"] = new H5Dataset<double[]>([.. set.Values.AsSpan(0, half)], fileDims: [.. shape, 3]);
                group["e_imag"] = new H5Dataset<double[]>([.. set.Values.AsSpan(half, half)], fileDims: [.. shape, 3]);
                group.Attributes["frequency"] = frequency;
            }
            else if (set.Time is { } time)
            {
                group["e"] = new H5Dataset<double[]>([.. set.Values], fileDims: [.. shape, 3]);
                group.Attributes["time"] = time;
            }
            else
            {
                group["potential"] = new H5Dataset<double[]>([.. set.Values], fileDims: shape);
            }

            file[$"unit-{index + 1}"] = group;
        }

        Write(stream, rotation, epsg, file);
    }

    public static CellModel Read(TextFile file)
    {
        using var hdf = H5File.Open(new MemoryStream(file.Bytes));
        if (!hdf.AttributeExists("orleans_fv_format") || !hdf.LinkExists("cells"))
        {
            throw new InputException("It is no model that fv wrote. HDF5 has no common layout for models; use VTK or OMF.");
        }

        if (hdf.Attribute("orleans_fv_format").Read<int>() is > FormatVersion and var later)
        {
            throw new InputException($"It has format version {later}, but this release reads up to {FormatVersion}. Upgrade fv.");
        }

        IEnumerable<KeyValuePair<string, double[]>> Arrays(string group) =>
            hdf.Group(group).Children().OfType<IH5Dataset>().Select(array => KeyValuePair.Create(array.Name, Values(array, file)));
        var mesh = MeshArrays.Build(Arrays("mesh").ToDictionary());
        foreach (var child in hdf.Group("cells").Children())
        {
            CheckShape(child, mesh, file);
        }

        return new(mesh, new(Arrays("cells")))
        {
            Rotation = Number(hdf.Attribute("rotation")),
            Epsg = hdf.AttributeExists("epsg") ? (int)Number(hdf.Attribute("epsg")) : null,
            Dimensions = hdf.AttributeExists("dimensions") ? (int)Number(hdf.Attribute("dimensions")) : null,
        };
    }

    /// <summary>Another program may have put an array of its own type there, whose bytes must not be taken for doubles.</summary>
    private static double[] Values(IH5Dataset array, TextFile file) =>
        array.Space.Dimensions.Aggregate((double)array.Type.Size, (bytes, count) => bytes * count) > file.Bytes.Length
            ? throw new InputException($"Its array {Spelling.Quoted(array.Name)} is larger than the file. Save it without compression.")
            : (array.Type.Class, array.Type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 8) => array.Read<double[]>(),
                (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(array.Read<float[]>(), value => (double)value),
                (H5DataTypeClass.FixedPoint, 8) => Array.ConvertAll(array.Read<long[]>(), value => (double)value),
                (H5DataTypeClass.FixedPoint, 4) => Array.ConvertAll(array.Read<int[]>(), value => (double)value),
                _ => throw new InputException(
                    $"Its array {Spelling.Quoted(array.Name)} has no numbers of 32 or 64 bits. Save it as float64."),
            };

    private static double Number(IH5Attribute attribute) => (attribute.Type.Class, attribute.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double>(),
        (H5DataTypeClass.FixedPoint, 8) => attribute.Read<long>(),
        (H5DataTypeClass.FixedPoint, 4) => attribute.Read<int>(),
        _ => throw new InputException($"Its attribute {Spelling.Quoted(attribute.Name)} is no plain number. Save it as float64."),
    };

    private static void CheckShape(IH5Object child, Mesh mesh, TextFile file)
    {
        if (child is not IH5Dataset array)
        {
            file.Warn($"{Spelling.Quoted(child.Name)} under 'cells' is no array, and was not read.");
        }
        else if (array.Space.Dimensions is { Length: > 1 } shape && !shape.SequenceEqual(Shape(mesh)))
        {
            throw new InputException(
                $"Its array {Spelling.Quoted(array.Name)} has the shape ({string.Join(", ", shape)}), but the mesh needs " +
                $"({string.Join(", ", Shape(mesh))}). Save it with z first and x last.");
        }
        else if (string.Join(", ", array.Attributes().Select(attribute => Spelling.Quoted(attribute.Name))) is [_, ..] names)
        {
            file.Warn($"the attributes of {Spelling.Quoted(array.Name)} were not applied: {names}.");
        }
    }

    private static void Write(Stream stream, double rotation, int? epsg, H5File file)
    {
        (file.Attributes["orleans_fv_format"], file.Attributes["rotation"]) = (FormatVersion, rotation);
        if (epsg is { } code)
        {
            file.Attributes["epsg"] = code;
        }

        file.Write(stream);
    }

    private static ulong[] Shape(Mesh mesh) =>
        mesh.Straightened()?.Cells is var (x, y, z) ? [(ulong)z, (ulong)y, (ulong)x] : [(ulong)mesh.CellCount];

    private static H5Group Group(Mesh mesh)
    {
        var group = new H5Group { Attributes = { ["kind"] = mesh.Kind } };
        foreach (var (name, values) in MeshArrays.Of(mesh))
        {
            group[name] = values;
        }

        return group;
    }
}
