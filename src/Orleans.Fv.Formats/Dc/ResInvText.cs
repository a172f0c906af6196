using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// Reads through a file of Res2DInv or Res3DInv. Below the title, each line has numbers between blanks or commas, or words that open a
/// block. The two programs share the blocks that describe the values.
/// </summary>
internal sealed class ResInvText(TextFile file)
{
    /// <summary>The number of the array whose rows list their electrodes.</summary>
    public const int General = 11;

    private const int IpWithWindows = 11;

    private readonly UbcLine[] lines = [.. BelowTitle(file)];
    private int next, ipValues;
    private string ipUnit = "";
    private double[] windows = [];
    private bool hasErrors;

    /// <summary>The next line; its words are null at the end.</summary>
    public UbcLine Peek => lines.ElementAtOrDefault(next);

    public UbcLine Last => lines[next - 1];

    public ArraySegment<UbcLine> Rest => new(lines, next, lines.Length - next);

    /// <summary>Where the remote B and N are, if the file says.</summary>
    public (Vector3D? B, Vector3D? N) Remotes { get; private set; }

    /// <summary>Whether the apparent resistivities allow for those places.</summary>
    public bool CountsRemotes { get; private set; }

    public bool IsResistance { get; private set; }

    /// <summary>How many numbers follow the electrodes in a row.</summary>
    public int ValueCount => (1 + ipValues) * (hasErrors ? 2 : 1);

    public string[] Columns =>
    [
        .. DcRows.Columns, .. ipValues == 1 ? [DcRows.Ip] : Enumerable.Range(1, ipValues).Select(window => $"{DcRows.Ip}_{window}"),
        .. ipValues > 0 ? new[] { DcRows.IpUnit } : [], .. ipValues > 0 && hasErrors ? new[] { DcRows.IpStd } : [],
    ];

    public static IEnumerable<UbcLine> BelowTitle(TextFile file) => file.Lines().Where(line => !line.Text.StartsWith(';')).Skip(1)
        .Select(line => new UbcLine(line.Place, line.Text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries)))
        .Where(line => line.Words.Length > 0);

    /// <summary>The number that is alone on a line, or not a number.</summary>
    public static double Single(UbcLine line) => line.Words is [var word] ? DcRows.Measured(word) : double.NaN;

    public static bool Starts(UbcLine line, string words) =>
        string.Join(' ', line.Words ?? []).StartsWith(words, StringComparison.OrdinalIgnoreCase);

    /// <summary>The electrodes of a row in the order of its file, as A, B, M and N.</summary>
    public static Vector3D?[] Poles(Vector3D[] listed) => listed switch
    {
        [var a, var m] => [a, null, m, null],
        [var a, var m, var n] => [a, null, m, n],
        _ => [listed[0], listed[1], listed[2], listed[3]],
    };

    public UbcLine Next(string what) =>
        next < lines.Length ? lines[next++] : throw lines[^1].Place.Error($"the file ends where {what} should follow. Is it cut short?");

    public int Whole(string what, int least, int most) => NextNumbers(what).Count(0, what, least, most);

    /// <summary>Refuses the block that a line of words opens, since it would change the meaning of the rows.</summary>
    public UbcLine NextNumbers(string what) => Next(what) is var line && Numbers.TryParse(line.Words[0], out _)
        ? line
        : throw line.Place.Error($"found {line.Quoted} where {what} should be, and no such block is read. Save the data without it.");

    /// <summary>Passes over the next line if it starts with some words.</summary>
    public bool Announces(string words)
    {
        var isThere = Starts(Peek, words);
        next += isThere ? 1 : 0;
        return isThere;
    }

    public void ReadRemotes()
    {
        Vector3D? Remote(string name) => !Announces(name) ? null
            : Next($"the place of {name}") is { Words.Length: 2 or 3 } line
                ? new(line.Number(0, "x"), line.Number(1, "y"), line.Words.Length > 2 ? line.Number(2, "z") : 0)
                : throw Last.Place.Error($"found {Last.Quoted}, but the remote electrode {name} needs its x, y and z.");
        if (Announces("remote"))
        {
            Remotes = (Remote("C2"), Remote("P2"));
            CountsRemotes = Announces("exact") || !Announces("approx");
        }
    }

    public Vector3D?[] WithRemotes(Vector3D?[] poles) => [poles[0], poles[1] ?? Remotes.B, poles[2], poles[3] ?? Remotes.N];

    public void ReadKindOfValue() =>
        IsResistance = !Starts(Peek, "type of geom") && Announces("type") && Whole("the kind of value", 0, 1) == 1;

    public void ReadIpFlag()
    {
        if (Single(Peek) == IpWithWindows ? Whole("the flag for IP", 0, IpWithWindows) > 0 : Whole("the flag for IP", 0, 1) == 1)
        {
            ReadIp();
        }
    }

    /// <summary>The quantity, its unit, and its times. More than two times start with the number of windows.</summary>
    public void ReadIp()
    {
        var isChargeability = Next("the name of the IP values").Quoted.Contains("charg", StringComparison.OrdinalIgnoreCase);
        ipUnit = IpUnits.Of(Next("the unit of the IP values").Words[0]);
        ipUnit = ipUnit == IpUnits.Percent && !isChargeability ? IpUnits.FrequencyEffect : ipUnit;
        if (ipUnit.Length == 0)
        {
            file.Warn($"its IP values have the unit {Last.Quoted}, which is not known. They are carried as they are.");
        }

        var times = Next("the times of the IP values");
        ipValues = times.Words.Length > 2 && times.NumberCount > 2 ? times.Count(0, "the number of IP windows", 1, 100) : 1;

        // The delay comes before the widths.
        windows = [.. times.Words.Skip(times.NumberCount > 2 ? 2 : 1).Take(ipValues).Select(DcRows.Measured)];
    }

    /// <summary>The table of all rows, with what the header says of the windows of a decay.</summary>
    public Table Finished(Table table) =>
        ipUnit is not (IpUnits.MillivoltsPerVolt or IpUnits.Milliseconds) || windows.Length != ipValues ? table.WithSomeRow()
        : ipValues == 1 ? table.WithSomeRow().WithDuration(_ => windows[0])
        : table.WithSomeRow().WithTotal([.. windows.Select((width, index) => ($"{DcRows.Ip}_{index + 1}", width))], ipUnit);

    public void ReadKindOfErrors()
    {
        if (hasErrors = Announces("error"))
        {
            Announces("type");
            Whole("the kind of error", 0, 0);
            if (ipValues > 1)
            {
                throw Last.Place.Error("errors are not read together with several IP windows. Export one of the two.");
            }
        }
    }

    /// <summary>The next row, once it is seen to have all its numbers.</summary>
    /// <param name="number">Its number from zero.</param>
    /// <param name="count">The number of rows.</param>
    /// <param name="array">The array's number.</param>
    /// <param name="positions">How many numbers place the electrodes, unless the row lists them.</param>
    public UbcLine NextRow(int number, int count, int array, int positions)
    {
        var line = NextNumbers($"datum {number + 1} of {count}");
        var words = ValueCount + (array == General ? 1 + (2 * line.Count(0, "the number of electrodes", 2, 4)) : positions);
        return line.Words.Length == words ? line : throw line.Place.Error(
            $"found {line.Quoted}, but a datum of array {array} has {words} numbers here. " +
            "Check the count of data, and use decimal points.");
    }

    public void CheckEndOfRows()
    {
        if (Peek.Words is not null && Peek.NumberCount > 1 && Peek.Words.Any(word => DcRows.Measured(word) != 0))
        {
            throw Peek.Place.Error("more rows follow than the count of data announces. Correct the count.");
        }
    }

    /// <summary>Adds a row, whose last numbers are the value, the IP value, and the error of each.</summary>
    /// <param name="table">Has <see cref="Columns"/>.</param>
    /// <param name="line">The row.</param>
    /// <param name="poles">The places of the electrodes on the line.</param>
    /// <param name="nominal">Their places as the geometric factor had them.</param>
    public void Add(Table table, UbcLine line, Vector3D?[] poles, Vector3D?[] nominal)
    {
        var factor = IsResistance ? 1 : DcRows.OfUnitGround(CountsRemotes ? WithRemotes(nominal) : nominal);
        var values = line.Words[^ValueCount..];
        table.Add(
            line.Place,
            WithRemotes(poles),
            factor * DcRows.Measured(values[0]),
            hasErrors ? factor * DcRows.Measured(values[1 + ipValues]) : null,
            ipValues == 0 ? [] : [.. values[1..(1 + ipValues)], ipUnit, .. hasErrors ? values[^1..] : []]);
    }

    /// <summary>A file ends in zeros, each the flag of a block that it does not have.</summary>
    public void WarnOfRest(string likelyBlocks)
    {
        if (Rest.FirstOrDefault(line => line.Words.Any(word => DcRows.Measured(word) != 0)) is { Words: not null } first)
        {
            file.Warn($"the lines from {Peek.Place.Line} on were not read, and line {first.Place.Line} has {first.Quoted}. {likelyBlocks}");
        }
    }
}
