using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>
/// UBC-GIF files with a value for each cell: z runs fastest and from the top, then x, then y; or as an octree lists them.
/// </summary>
internal static class UbcModel
{
    public const string ChargeabilityExtension = ".chg";

    /// <summary>What is written for a cell without a value.</summary>
    public const double NoData = -99999;

    private static readonly double[] NoDataValues = [-100, -9999, NoData];

    /// <param name="file">The model.</param>
    /// <param name="mesh">Its mesh.</param>
    /// <param name="quantity">What its values are.</param>
    /// <param name="air">The value that stands for air, if the job names one.</param>
    public static ImmutableArray<double> ReadConductivity(TextFile file, Mesh mesh, Quantity quantity, double? air)
    {
        const double BeyondMetals = 0.99e8;
        var name = Spelling.Of(quantity);
        var what = $"the {name}";
        var (inAir, noData) = (true, 0);
        var conductivity = Read(file, mesh, (place, text, isTop) =>
        {
            var value = place.Number(text, what);
            inAir |= isTop;
            if (value == air || (air is null && inAir && NoDataValues.Contains(value)))
            {
                noData += air is null ? 1 : 0;
                return Material.AirConductivity;
            }

            var cell = quantity == Quantity.Resistivity ? 1 / value : value;
            inAir &= Material.IsAirLike(cell);
            return value > 0 && cell < BeyondMetals ? cell : throw place.Error(value <= 0
                ? $"{what} is {text}. Give a value above zero, or set 'air: {text}' in model if it marks air."
                : $"a {name} of {text} conducts better than any metal. Check model.values, or set 'air: {text}' in model.");
        });
        if (noData > 0)
        {
            file.Warn($"{noData} cells above the ground hold a no-data value, and were read as air.");
        }

        return conductivity;
    }

    /// <summary>The numbers as they stand.</summary>
    public static double[] ReadValues(TextFile file, Mesh mesh) => [.. Read(file, mesh, (place, text, _) => place.Number(text, "a value"))];

    /// <summary>Those of a quantity that is never negative, with NaN for the usual marks of a cell without a value.</summary>
    public static double[] ReadWithGaps(TextFile file, Mesh mesh) =>
        Array.ConvertAll(ReadValues(file, mesh), value => value < NoData || NoDataValues.Contains(value) ? double.NaN : value);

    /// <summary>An active-cell file: 1 is free to change; 0 and -1 are fixed.</summary>
    public static ImmutableArray<bool> ReadMask(TextFile file, Mesh mesh) =>
        Read(file, mesh, (place, text, _) => place.Count(text, "the cell's flag", -1, 1) == 1);

    public static void Write(TextWriter writer, Mesh mesh, Func<int, double> valueOfCell)
    {
        foreach (var cell in mesh is TreeMesh tree
            ? UbcOctree.Sorted(tree)
            : Enumerable.Range(0, mesh.CellCount).Select(position => CellAt(mesh, position)))
        {
            writer.WriteLine(Numbers.Format(valueOfCell(cell) is var value && double.IsNaN(value) ? NoData : value));
        }
    }

    /// <summary>The mesh's file that goes with a model's. A curvilinear mesh has a table of its nodes.</summary>
    public static void WriteMesh(TextWriter writer, Mesh mesh)
    {
        switch (mesh)
        {
            case TensorMesh tensor:
                UbcMesh.Write(writer, tensor);
                break;
            case TreeMesh tree:
                UbcOctree.Write(writer, tree);
                break;
            default:
                NodeTable.Write(writer, (CurvilinearMesh)mesh);
                break;
        }
    }

    private static ImmutableArray<T> Read<T>(TextFile file, Mesh mesh, Func<Place, string, bool, T> parse)
    {
        CheckIsNoTable(file, mesh);
        var inFileOrder = new List<T>(Math.Min(mesh.CellCount, file.Bytes.Length / 2));
        var levels = mesh.Straightened()?.Cells.Z ?? 1;
        foreach (var (place, line) in file.Lines())
        {
            // Most files have one number on each line, which then needs no splitting.
            if (UbcText.IsOneWord(line))
            {
                Add(place, line);
                continue;
            }

            foreach (var word in UbcText.Words(line))
            {
                Add(place, word);
            }
        }

        if (inFileOrder.Count != mesh.CellCount)
        {
            throw file.Error(
                $"it has {inFileOrder.Count} values, but the mesh has {mesh.CellCount} cells" +
                $"{(mesh.Straightened()?.Cells is var (x, y, z) ? $" ({x} x {y} x {z})" : "")}. " +
                "Give the mesh that it was made for as model.mesh or mesh.file.");
        }

        var values = new T[mesh.CellCount];
        for (var position = 0; position < values.Length; position++)
        {
            values[CellAt(mesh, position)] = inFileOrder[position];
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(values);

        void Add(Place place, string word) => inFileOrder.Add(parse(place, word, inFileOrder.Count % levels == 0));
    }

    /// <summary>A row for each cell with several numbers is a vector or an anisotropic model, or has the cells' places too.</summary>
    private static void CheckIsNoTable(TextFile file, Mesh mesh)
    {
        if (UbcText.Lines(file).FirstOrDefault() is { Words.Length: > 1 } first && UbcText.Lines(file).Count() == mesh.CellCount)
        {
            throw first.Place.Error(
                $"found {first.Quoted}, but a model has one value for each cell. Keep one column; vertical values go in model.vertical.");
        }
    }

    private static int CellAt(Mesh mesh, int position) => mesh.Straightened()?.Cells is { } cells
        ? cells.Index(position / cells.Z % cells.X, position / cells.Z / cells.X, cells.Z - 1 - (position % cells.Z))
        : position;
}

/// <summary>What the numbers of a model mean.</summary>
internal enum Quantity
{
    Resistivity,
    Conductivity,
}
