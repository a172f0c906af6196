using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// Res2DInv's data along one line: a title, the spacing, the array's number, the count of data, the kind of x and a flag for IP; then
/// the rows, and perhaps topography. The line runs along x, at y = 0.
/// </summary>
internal sealed class Res2DInvData
{
    private const int General = 11;

    private readonly TextFile file;
    private readonly UbcLine[] lines;
    private int next;

    private Res2DInvData(TextFile file) => (this.file, lines) = (file, [.. BelowTitle(file)]);

    public static bool Recognises(TextFile file) =>
        BelowTitle(file).Take(3).ToArray() is [{ Words.Length: 1, NumberCount: 1 }, { Words.Length: 1, NumberCount: 1 }, var third] &&
        (third is { Words.Length: 1, NumberCount: 1 } || Starts(third, "type"));

    public static Table Read(TextFile file) => new Res2DInvData(file).Read();

    /// <summary>Writes a general array of resistances.</summary>
    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(TextWriter writer, Table table)
    {
        var (data, deviations) = (table.Rows.ConvertAll(DcRows.Datum), table.Whole(SurveyFormat.StdColumn));
        var values = table.Whole("value") ?? throw table.Header.Error("Res2DInv needs a value in every row. Choose another format.");
        Vector3D[] poles = [.. data.SelectMany(DcRows.Poles).OfType<Vector3D>().Distinct().OrderBy(at => at.X)];
        if (poles.Any(at => at.Y != poles[0].Y))
        {
            throw table.Header.Error("Res2DInv holds one line along x, but these electrodes differ in y. Choose ubc or bert.");
        }

        var spacing = poles.Zip(poles.Skip(1), (one, other) => (other - one).Length()).DefaultIfEmpty(1).Min();
        writer.WriteLine($"Written by Orleans.Fv\n{Numbers.Format(spacing, 6)}\n{General}\n0");
        writer.WriteLine($"Type of measurement (0=app. resistivity,1=resistance)\n1\n{data.Count}\n1\n0");
        writer.Write(deviations is null ? "" : "Error estimate for data present\nType of error estimate (0=same unit as data)\n0\n");
        foreach (var (row, datum) in data.Index())
        {
            // It has no dipole-pole, whose reciprocal has the same value.
            Vector3D[] own = [.. (datum is { B: not null, N: null } ? [datum.M, datum.A, datum.B] : datum.Poles()).OfType<Vector3D>()];
            writer.WriteNumbers(
                [own.Length, .. own.SelectMany(at => new[] { at.X, at.Z }), values[row], .. deviations?[row..(row + 1)] ?? []]);
        }

        writer.WriteLine("0\n0\n0\n0");
        return [.. DcRows.Columns.Where(column =>
            (deviations is not null || column != SurveyFormat.StdColumn) && (poles[0].Y == 0 || column[1] != 'y'))];
    }

    private static IEnumerable<UbcLine> BelowTitle(TextFile file) => file.Lines().Skip(1)
        .Select(line => new UbcLine(line.Place, line.Text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries)))
        .Where(line => line.Words.Length > 0);

    private static bool Starts(UbcLine line, string word) => word.Equals(line.Words?[0], StringComparison.OrdinalIgnoreCase);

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

    private Table Read()
    {
        Next("the spacing");
        var array = Whole("the array's number", 1, 13);
        if (array is > 7 and not General)
        {
            throw lines[1].Place.Error(
                $"array {array} is not read. Arrays 1 to 7 are; save others as a general array, which is {General}.");
        }

        next += array == General ? 1 : 0;
        var isResistance = Announces("type", 1) && Whole("the kind of value", 0, 1) == 1;
        var (count, kindOfX) = (Whole("the number of data", 1, Limits.TableLines), Whole("the kind of x", 0, 2));
        var hasIp = Whole("the flag for IP", 0, 1) == 1;
        next += hasIp ? 3 : 0;
        var hasErrors = Announces("error", 2) && Whole("the kind of error", 0, 0) == 0;

        var rows = new List<(UbcLine Line, Vector3D?[] Poles, int FirstValue)>();
        while (rows.Count < count)
        {
            var line = Next($"datum {rows.Count + 1} of {count}");
            var first = array == General ? 1 + (2 * line.Count(0, "the number of electrodes", 2, 4)) : array is 3 or 6 or 7 ? 3 : 2;
            var words = first + ((hasIp ? 2 : 1) * (hasErrors ? 2 : 1));
            rows.Add(line.Words.Length == words
                ? (line, array == General ? Listed(line, first / 2) : Indexed(line, array, isMidpoint: kindOfX == 1), first)
                : throw line.Place.Error($"found {line.Quoted}, but a datum of array {array} has {words} numbers here. Check the count of data, and use decimal points."));
        }

        var ground = ReadGround(
            rows.SelectMany(row => row.Poles).OfType<Vector3D>(), array == General && kindOfX == 2, array == General && kindOfX < 2);
        var isFlat = ground is null && rows.SelectMany(row => row.Poles).All(pole => pole is null or { Z: 0 });
        var table = new Table(rows[0].Line.Place, [.. DcRows.Columns, .. hasIp ? ["ip"] : Array.Empty<string>()]) { IsOnSurface = isFlat };
        foreach (var (line, poles, first) in rows)
        {
            var factor = isResistance
                ? 1
                : DcRows.OfUnitGround(kindOfX == 2 ? Array.ConvertAll(poles, pole => pole - new Vector3D(0, 0, pole?.Z ?? 0)) : poles);
            table.Add(
                line.Place,
                Array.ConvertAll(poles, pole => pole is { } at && ground is not null ? ground(at) : pole),
                factor * line.Number(first, "the value"),
                hasErrors ? factor * line.Number(first + (hasIp ? 2 : 1), "the error") : null,
                line.Words.Skip(first + 1).Take(hasIp ? 1 : 0));
        }

        return table;
    }

    private static Vector3D?[] Listed(UbcLine line, int electrodes)
    {
        Vector3D? At(int index) =>
            new Vector3D(line.Number(1 + (2 * index), "an electrode's x"), 0, line.Number(2 + (2 * index), "an electrode's z"));
        return electrodes switch { 4 => [At(0), At(1), At(2), At(3)], 3 => [At(0), null, At(1), At(2)], _ => [At(0), null, At(1), null] };
    }

    private static Vector3D?[] Indexed(UbcLine line, int array, bool isMidpoint)
    {
        var (spacing, pattern) = (line.Number(1, "the spacing"), Pattern(array, array is 3 or 6 or 7 ? line.Number(2, "n") : 1));
        var first = line.Number(0, "x") - (isMidpoint ? spacing * pattern.Max()!.Value / 2 : 0);

        // A factor n such as 1.333 stands for a whole number of electrodes.
        return Array.ConvertAll(pattern, offset =>
            offset is { } steps ? new Vector3D(Math.Round(first + (steps * spacing), 4), 0, 0) : (Vector3D?)null);
    }

    /// <summary>What takes an electrode from where the rows have it to its place, or null if it is there already.</summary>
    /// <param name="poles">The electrodes of the rows.</param>
    /// <param name="areOnSlopes">Whether they have elevations, with x measured along the ground.</param>
    /// <param name="areLevel">Whether their x is a horizontal distance.</param>
    private Func<Vector3D, Vector3D>? ReadGround(IEnumerable<Vector3D> poles, bool areOnSlopes, bool areLevel)
    {
        Announces("topography", 1);
        if (next < lines.Length && lines[next].NumberCount > 1)
        {
            throw lines[next].Place.Error("more rows follow than the count of data announces. Correct the count.");
        }

        var kind = next < lines.Length && lines[next].NumberCount == 1 ? Whole("the flag for topography", 0, 2) : 0;
        if (kind == 0)
        {
            return areOnSlopes && poles.Any(at => at.Z != 0)
                ? new GroundLine([.. poles.DistinctBy(at => at.X).OrderBy(at => at.X)], isAlongGround: true, lines[0].Place).AtDistance
                : null;
        }

        var (points, count) = (new List<Vector3D>(), Whole("the number of topography points", 2, Limits.TableLines));
        while (points.Count < count)
        {
            points.Add(Next("a point of the topography") is { Words.Length: 2 } point
                ? new(point.Number(0, "x"), 0, point.Number(1, "the elevation"))
                : throw lines[next - 1].Place.Error(
                $"found {lines[next - 1].Quoted}, but a point of the topography is an x and an elevation."));
        }

        var ground = new GroundLine([.. points], isAlongGround: kind == 2, lines[next - 1].Place);
        file.Warn("its electrodes were put on its topography, which a model follows with 'topography: electrodes'.");
        if (areLevel || kind == 2)
        {
            return areLevel ? ground.Above : ground.AtDistance;
        }

        // The rows count along the ground, and a number says at which point their first electrode stands.
        var shift = ground.DistanceOf(Whole("the point of the first electrode", 1, count) - 1) - poles.Min(at => at.X);
        return at => ground.AtDistance(at with { X = at.X + shift });
    }

    /// <summary>Passes over some lines of text if the next one starts with a word.</summary>
    private bool Announces(string word, int textLines)
    {
        var isThere = Starts(lines.ElementAtOrDefault(next), word);
        next += isThere ? textLines : 0;
        return isThere;
    }

    private int Whole(string what, int least, int most) => Next(what).Count(0, what, least, most);

    private UbcLine Next(string what) =>
        next < lines.Length ? lines[next++] : throw lines[^1].Place.Error($"the file ends where {what} should follow. Is it cut short?");
}
