using Orleans.Fv.Meshes;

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
        return new(result.Mesh, new(arrays.Where(array => array.Values.Length > 0).Select(array => KeyValuePair.Create(array.Name, array.Values))));
    }
}
