using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A mesh with named values in its cells: what every format of models is read into and written from.</summary>
/// <param name="Mesh">The mesh.</param>
/// <param name="Arrays">A value for each cell, or NaN where there is none.</param>
internal sealed record CellModel(Mesh Mesh, OrderedDictionary<string, double[]> Arrays)
{
    public const string Resistivity = "resistivity";
    public const string Vertical = "vertical_resistivity";
    public const string Free = "free";
    public const string Sensitivity = "sensitivity";
    public const string DoiIndex = "doi_index";

    /// <summary>The angle in degrees by which the mesh's north is turned clockwise from true north.</summary>
    public double Rotation { get; init; }

    /// <summary>The EPSG code of the map that its places are on, if that is known.</summary>
    public int? Epsg { get; init; }

    /// <summary>The name of the only array, or of the resistivity or the conductivity among several; or null.</summary>
    public string? MainArray => Arrays.Count == 1
        ? Arrays.GetAt(0).Key
        : Arrays.Keys.FirstOrDefault(name => QuantityOf(name) is not null);

    public static Quantity? QuantityOf(string name) => Spelling.Members<Quantity>().TryGetValue(name, out var quantity) ? quantity : null;

    /// <summary>An array as conductivities. A cell without a value is air.</summary>
    public double[] Conductivity(string name, Quantity quantity, string file, double? air = null) =>
        [.. Arrays[name].Select((value, cell) =>
        double.IsNaN(value) || value == air ? Material.AirConductivity
        : value > 0 && double.IsFinite(value) ? Math.Max(Material.AirConductivity, quantity == Quantity.Resistivity ? 1 / value : value)
        : throw new InputException(
            $"{file}: {Spelling.Quoted(name)} is {Numbers.Format(value)} at {Mesh.CellCentre(cell)}, which is no {Spelling.Of(quantity)}. Choose another array, or name that value as model.air."))];

    /// <exception cref="InputException">An array does not fit the mesh.</exception>
    public CellModel Checked(TextFile file) =>
        Arrays.FirstOrDefault(array => array.Value.Length != Mesh.CellCount) is { Key: { } name, Value: var values }
        ? throw file.Error(
        $"the array {Spelling.Quoted(name)} has {values.Length} values, but the mesh has {Mesh.CellCount} cells. Is the file damaged?")
        : this;

    public static CellModel Of(InversionResult result)
    {
        double[] OnAllCells(IEnumerable<double> ofFreeCells, double elsewhere)
        {
            double[] values = [.. Enumerable.Repeat(elsewhere, result.Mesh.CellCount)];
            foreach (var (cell, value) in result.FreeCells.Zip(ofFreeCells))
            {
                values[cell] = value;
            }

            return values;
        }

        (string Name, double[] Values)[] arrays =
        [
            (Resistivity, [.. result.Conductivity.Select(value => 1 / value)]),
            (Free, OnAllCells(result.FreeCells.Select(_ => 1.0), 0)),
            (Vertical, [.. result.VerticalConductivity.Select(value => 1 / value)]),
            (Sensitivity, result.Sensitivity.IsEmpty ? [] : OnAllCells(result.Sensitivity, double.NaN)),
            (DoiIndex, result.DoiIndex.IsEmpty ? [] : OnAllCells(result.DoiIndex, double.NaN)),
        ];
        return new(result.Mesh,
            new(arrays.Where(array => array.Values.Length > 0).Select(array => KeyValuePair.Create(array.Name, array.Values))));
    }
}
