using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// Res2DInv's data along one line: a title, the spacing, the array's number, the count of data, the kind of x and a flag for IP; then
/// the rows, and perhaps topography, fixed regions and a layer of water. The line runs along x, at y = 0.
/// </summary>
internal sealed class Res2DInvData
{
    private const int General = ResInvText.General, LastArray = 15, LinesLookedAt = 20;

    private readonly TextFile file;
    private readonly ResInvText text;

    private Res2DInvData(TextFile file) => (this.file, text) = (file, new(file));

    /// <summary>A title or a row tells it from a single column of numbers.</summary>
    public static bool Recognises(TextFile file) =>
        ResInvText.BelowTitle(file).Take(LinesLookedAt).ToArray() is [var spacing, var array, var third, ..] top &&
        ResInvText.Single(spacing) >= 0 && ResInvText.Single(array) is >= 1 and <= LastArray and var number && double.IsInteger(number) &&
        (ResInvText.Single(third) >= 0 || ResInvText.Starts(third, "type") || ResInvText.Starts(third, "remote")) &&
        (file.Lines().First().Text.Any(char.IsLetter) || top.Any(line => line.NumberCount >= 3));

    public static Table Read(TextFile file) => new Res2DInvData(file).Read();

    /// <summary>The distances of A, B, M and N from the first of them, in spacings.</summary>
    private static double?[] Pattern(int array, double n) => array switch
    {
        1 => [0, 3, 1, 2],
        2 => [0, null, 1, null],
        3 => [1, 0, n + 1, n + 2],
        4 => [1, 0, 2, 3],
        5 => [0, 2, 1, 3],
        6 => n > 0 ? [0, null, n, n + 1] : [1 - n, null, 1, 0],
        _ => [0, (2 * n) + 1, n, n + 1],
    };

    private static Vector3D?[] Listed(UbcLine line) => ResInvText.Poles([.. Enumerable.Range(0, (int)line.Number(0, "the count")).Select(
        index => new Vector3D(line.Number(1 + (2 * index), "an electrode's x"), 0, line.Number(2 + (2 * index), "an electrode's z")))]);

    private static Vector3D?[] Indexed(UbcLine line, int array, bool isMidpoint)
    {
        var (spacing, pattern) = (line.Number(1, "the spacing"), Pattern(array, array is 3 or 6 or 7 ? line.Number(2, "n") : 1));
        var first = line.Number(0, "x") - (isMidpoint ? spacing * pattern.Max()!.Value / 2 : 0);

        // A factor n such as 1.333 stands for a whole number of electrodes.
        return Array.ConvertAll(pattern, offset =>
            offset is { } steps ? new Vector3D(Math.Round(first + (steps * spacing), 4), 0, 0) : (Vector3D?)null);
    }

    private static Vector3D?[] Levelled(Vector3D?[] poles) => Array.ConvertAll(poles, pole => pole - new Vector3D(0, 0, pole?.Z ?? 0));

    private Table Read()
    {
        text.Next("the spacing");
        var array = text.Whole("the array's number", 1, LastArray);
        if (array is > 7 and not General)
        {
            throw text.Last.Place.Error(
                $"array {array} is not read. Arrays 1 to 7 are; save others as a general array, which is {General}.");
        }

        text.ReadRemotes();
        if (array == General)
        {
            text.Next("the number of the array within");
            text.ReadRemotes();
        }

        text.ReadKindOfValue();
        int? kindOfFactor = text.Announces("type of geom") ? text.Whole("the kind of geometric factor", 0, 1) : null;
        var (count, kindOfX) = (text.Whole("the number of data", 1, Limits.TableLines), text.Whole("the kind of x", 0, 2));
        text.ReadIpFlag();
        text.ReadKindOfErrors();

        var rows = new List<(UbcLine Line, Vector3D?[] Poles)>();
        while (rows.Count < count)
        {
            var line = text.NextRow(rows.Count, count, array, array is 3 or 6 or 7 ? 3 : 2);
            rows.Add((line, array == General ? Listed(line) : Indexed(line, array, isMidpoint: kindOfX == 1)));
        }

        text.CheckEndOfRows();
        Vector3D[] electrodes = [.. rows.SelectMany(row => row.Poles).OfType<Vector3D>().Distinct()];
        var ground = ReadGround(electrodes, array == General && kindOfX == 2, array == General && kindOfX < 2);
        var table = new Table(rows[0].Line.Place, text.Columns)
        {
            IsOnSurface = ground is null && electrodes.All(at => at.Z == 0) && text.Remotes is (null or { Z: 0 }, null or { Z: 0 }),
        };
        foreach (var (line, poles) in rows)
        {
            var placed = Array.ConvertAll(poles, pole => pole is { } at && ground is not null ? ground(at) : pole);
            var nominal = kindOfFactor switch { 0 => Levelled(placed), 1 => placed, _ => kindOfX == 2 ? Levelled(poles) : poles };
            text.Add(table, line, placed, nominal);
        }

        text.WarnOfRest(Water() is { } water
            ? $"They seem to describe water of {Numbers.Format(water.Resistivity)} Ωm up to z = {Numbers.Format(water.Top)}. " +
                "Put that into the model, whose topography is then the water's surface."
            : "They may hold fixed regions or a layer of water, which go into the model, or map coordinates, which go into 'electrodes'.");
        return text.Finished(table);
    }

    /// <summary>No fixed region, a flag, and then the water's resistivity, its two ends and its surface.</summary>
    private (double Resistivity, double Top)? Water() =>
        text.Rest.Select(ResInvText.Single).Take(6).ToArray() is [0, 1, > 0 and var resistivity, _, _, var top] && double.IsFinite(top)
            ? (resistivity, top)
            : null;

    /// <summary>What takes an electrode from where the rows have it to its place, or null if it is there already.</summary>
    /// <param name="poles">The electrodes of the rows.</param>
    /// <param name="areOnSlopes">Whether they have elevations, with x measured along the ground.</param>
    /// <param name="areLevel">Whether their x is a horizontal distance.</param>
    private Func<Vector3D, Vector3D>? ReadGround(Vector3D[] poles, bool areOnSlopes, bool areLevel)
    {
        text.Announces("topography");
        var kind = double.IsFinite(ResInvText.Single(text.Peek)) ? text.Whole("the flag for topography", 0, 2) : 0;
        var isOnOneLine = poles.DistinctBy(at => at.X).Count() == poles.Length;
        if (kind == 0)
        {
            return !areOnSlopes || poles.All(at => at.Z == 0) ? null
                : isOnOneLine ? new GroundLine([.. poles.OrderBy(at => at.X)], isAlongGround: true, new(file.Name, 0)).AtDistance
                : throw file.Error(
                    "its x counts along the ground, but one x has two elevations. For buried electrodes set the kind of x to 1.");
        }

        var (points, count) = (new List<Vector3D>(), text.Whole("the number of topography points", 2, Limits.TableLines));
        while (points.Count < count)
        {
            points.Add(text.Next("a point of the topography") is { Words.Length: 2 } point
                ? new(point.Number(0, "x"), 0, point.Number(1, "the elevation"))
                : throw text.Last.Place.Error($"found {text.Last.Quoted}, but a point of the topography is an x and an elevation."));
        }

        var ground = new GroundLine([.. points], isAlongGround: kind == 2, text.Last.Place);
        var isShifted = !areLevel && kind == 1;
        var start = isShifted || ResInvText.Single(text.Peek) >= 1 ? text.Whole("the point of the first electrode", 1, count) - 1 : 0;
        file.Warn("its electrodes were put on its topography" +
            (Water() is null ? ", which a model follows with 'topography: electrodes'." : "."));
        if (!isOnOneLine)
        {
            file.Warn("one x has electrodes at two elevations, but all were put on the topography. Remove that block to keep them buried.");
        }

        // Where the rows count along the ground and the topography does not, the point of the first electrode ties them together.
        var shift = isShifted ? ground.DistanceOf(start) - poles.Min(at => at.X) : 0;
        return areLevel ? ground.Above : at => ground.AtDistance(at with { X = at.X + shift });
    }
}
