using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A model as a table with a row for each of some cells.</summary>
internal static class CellTable
{
    private const int Digits = 10;

    public static void Write(TextWriter writer, CellModel model, IEnumerable<int> cells)
    {
        var mesh = model.Mesh;
        string[] places = mesh switch { SectionColumns => ["depth", "line", "distance"], ColumnMesh => ["depth"], _ => [] };
        writer.WriteRow(["x", "y", "z", "volume", .. model.Arrays.Keys, .. places]);
        foreach (var cell in cells)
        {
            var centre = mesh.CellCentre(cell);
            double[] values = [centre.X, centre.Y, centre.Z, mesh.CellVolume(cell), .. model.Arrays.Values.Select(array => array[cell])];
            writer.WriteRow(values.Select(Format).Concat(mesh is ColumnMesh columns ? PlaceOf(columns, cell) : []));
        }
    }

    private static string Format(double value) => Numbers.Format(value, Digits);

    private static IEnumerable<string> PlaceOf(ColumnMesh mesh, int cell)
    {
        var (column, layer) = Math.DivRem(cell, mesh.Depths.Count);
        yield return Format(mesh.Depths.Centres[layer]);
        if (mesh is SectionColumns sections && sections.LineOf(column) is var line)
        {
            yield return line.Name;
            yield return Format(Math.Round(line.DistanceAlong(mesh.TopOf(column)), 6));
        }
    }
}
