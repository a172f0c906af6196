using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// Res3DInv's data on a grid: a title, the numbers of lines along x and y, their spacings or places, the array's number and the count of
/// data; then rows with the x and y of each electrode.
/// </summary>
internal static class Res3DInvData
{
    private const int General = ResInvText.General;

    /// <summary>Six single numbers open it, where Res2DInv has five, or six of which the last two are flags.</summary>
    public static bool Recognises(TextFile file)
    {
        UbcLine[] top = [.. ResInvText.BelowTitle(file).Take(20)];
        return top.Select(ResInvText.Single).ToArray() is [>= 1 and var across, >= 1 and var along, _, ..] numbers &&
            double.IsInteger(across) && double.IsInteger(along) &&
            (ResInvText.Starts(top[2], "nonuniform") || (top.Any(line => line.NumberCount >= 5) && numbers switch
            {
                [_, General, _, _, <= 2, <= 1, ..] => false,
                [_, _, > 0, > 0, >= 1 and <= 13, var count, ..] => count >= 0 || ResInvText.Starts(top[5], "remote"),
                _ => false,
            }));
    }

    public static Table Read(TextFile file)
    {
        var text = new ResInvText(file);
        PassGrid(text);
        var array = text.Whole("the array's number", 1, 13);
        if (array is > 8 and not General)
        {
            throw text.Last.Place.Error($"array {array} of Res3DInv is not read. Save it as a general array, which is {General}.");
        }

        if (array == General)
        {
            text.Next("the number of the array within");
        }

        text.ReadRemotes();
        text.ReadKindOfValue();
        var count = text.Whole("the number of data", 1, Limits.TableLines);
        if (text.Announces("ip"))
        {
            text.ReadIp();
        }

        text.ReadKindOfErrors();
        var table = new Table(text.Last.Place, text.Columns) { IsOnSurface = true };
        for (var row = 0; row < count; row++)
        {
            var line = text.NextRow(row, count, array, array switch { 2 => 4, 6 => 6, _ => 8 });
            var poles = ResInvText.Poles([.. line.Words[(array == General ? 1 : 0)..^text.ValueCount].Chunk(2)
                .Select(at => new Vector3D(line.Place.Number(at[0], "x"), line.Place.Number(at[1], "y"), 0))]);
            text.Add(table, line, poles, poles);
        }

        text.CheckEndOfRows();
        text.WarnOfRest("They may hold topography or fixed regions, which go into the model. The electrodes lie on the model's ground.");
        return text.Finished(table);
    }

    /// <summary>The rows have the electrodes' places, so the grid is not needed.</summary>
    private static void PassGrid(ResInvText text)
    {
        int[] lineCounts =
            [text.Whole("the lines along x", 1, Limits.CellsOnAnAxis), text.Whole("the lines along y", 1, Limits.CellsOnAnAxis)];
        var isUniform = !text.Announces("nonuniform");
        foreach (var (axis, lines) in "xy".Zip(lineCounts))
        {
            text.Announces($"{axis}");
            for (var left = isUniform ? 1 : lines; left > 0;)
            {
                left -= text.NextNumbers($"the grid along {axis}").Words.Length;
            }
        }
    }
}
