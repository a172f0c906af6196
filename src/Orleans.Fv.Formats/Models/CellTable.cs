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
        double[][] arrays = [.. model.Arrays.Values];
        var (above, texts) = (new double[4 + arrays.Length], new string?[4 + arrays.Length]);
        foreach (var cell in cells)
        {
            var centre = mesh.CellCentre(cell);
            ReadOnlySpan<double> geometry = [centre.X, centre.Y, centre.Z, mesh.CellVolume(cell)];
            for (var column = 0; column < texts.Length; column++)
            {
                // Formatting takes most of the time, and many a number repeats the one above it.
                var value = column < geometry.Length ? geometry[column] : arrays[column - geometry.Length][cell];
                if (texts[column] is null || value != above[column])
                {
                    (above[column], texts[column]) = (value, Format(value));
                }

                writer.Write(column == 0 ? "" : ",");
                writer.Write(texts[column]);
            }

            if (mesh is ColumnMesh columns)
            {
                writer.Write(',');
                writer.WriteRow(PlaceOf(columns, cell));
            }
            else
            {
                writer.WriteLine();
            }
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
