namespace Orleans.Fv.Formats;

/// <summary>A model as a table with a row for each of some cells.</summary>
internal static class CellTable
{
    private const int Digits = 10;

    public static void Write(TextWriter writer, CellModel model, IEnumerable<int> cells)
    {
        writer.WriteRow(["x", "y", "z", "volume", .. model.Arrays.Keys]);
        foreach (var cell in cells)
        {
            var centre = model.Mesh.CellCentre(cell);
            double[] values =
                [centre.X, centre.Y, centre.Z, model.Mesh.CellVolume(cell), .. model.Arrays.Values.Select(array => array[cell])];
            writer.WriteRow(values.Select(value => Numbers.Format(value, Digits)));
        }
    }
}
