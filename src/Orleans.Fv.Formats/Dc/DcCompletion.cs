using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Gives a DC table coordinates for its electrode numbers, and resistances for its apparent resistivities or voltages.</summary>
internal static class DcCompletion
{
    public const string ApparentResistivity = "apparent_resistivity", Factor = "k", Voltage = "voltage", Current = "current";

    /// <summary>The survey's key for the axis that holds its file's elevations.</summary>
    public const string UpKey = "up";

    public static readonly string[] Measurements = [ApparentResistivity, Factor, Voltage, Current];

    private static readonly string[] LikelyValues = ["r", "rho", "rhoa", "res", "resist", "resistance", "resistivity", "u", "v", "vmn"];

    /// <summary>The columns from which the values come, where a table has no 'value'.</summary>
    public static string[] StandIns(Table table)
    {
        return table.Holds("value") ? []
            : table.Holds(Voltage) && table.Holds(Current) ? [Voltage, Current]
            : table.Holds(ApparentResistivity) ? [ApparentResistivity, Factor]
            : [];
    }

    /// <summary>What takes a place from the axes of the data file to ours.</summary>
    public static Func<Vector3D, Vector3D> Upright(JobNode survey) =>
        survey[UpKey]?.Choice("y", "z") == "y" ? at => new(at.X, at.Z, at.Y) : at => at;

    public static Table Complete(Table table, DataInput input)
    {
        var (standIns, hasPlaces) = (StandIns(table), table.Has("ax"));
        var electrodes = input.Survey["electrodes"] is { } named ? ElectrodeList.Read(named, input.Inputs) : null;
        WarnOfUnusedValues(table, standIns, input.File);
        if (hasPlaces && electrodes is null && standIns is [] && input.Survey[UpKey] is null)
        {
            return table;
        }

        if (!hasPlaces && electrodes is null)
        {
            throw table.Header.Error(
                "the data name their electrodes by number, and nothing says where those are. " +
                "Name the file as a survey's 'data' in a job, and add 'electrodes: electrodes.csv', a table of x,y,z in their order.");
        }

        if (electrodes is not null && input.Survey[UpKey] is { } needless)
        {
            throw needless.Error("turns the positions of the data file, but 'electrodes' replaces those. Remove it.");
        }

        var numbers = electrodes is not null && DcRows.NumberColumns.All(table.Has) ? DcRows.NumberColumns : [];
        var own = hasPlaces ? table.Rows.ConvertAll(row => row.Datum().Poles()) : null;
        var placed = electrodes is null ? Moved(own!, Upright(input.Survey))
            : own is null || numbers is [_, ..] ? table.Rows.ConvertAll(electrodes.PolesOf)
            : Moved(own, electrodes.Replacing(own.SelectMany(poles => poles).OfType<Vector3D>(), input.File));
        var isOnSurface = electrodes?.IsOnSurface ??
            (table.IsOnSurface && placed.All(poles => poles.All(pole => pole is null or { Z: 0 })));

        // An apparent resistivity was worked out for the positions that stand beside it, and not for those that replace them.
        var nominal = own ?? placed;
        var ground = new Lazy<HalfSpace>(
            () => new(nominal.SelectMany(poles => poles).OfType<Vector3D>(), own is null && isOnSurface, input));

        string[] leading = [.. DcRows.Columns, .. numbers];
        int[] carried = [.. Enumerable.Range(0, table.Columns.Count)
            .Where(column => !leading.Contains(table.Columns[column], StringComparer.OrdinalIgnoreCase))];
        var complete = new Table(table.Header, [.. leading, .. carried.Select(column => table.Columns[column])])
        {
            IsOnSurface = isOnSurface,
            Projection = electrodes?.Projection ?? table.Projection,
            StatedUnits = table.StatedUnits,
        };
        complete.Dropped.AddRange(table.Dropped);
        foreach (var (index, row) in table.Rows.Index())
        {
            double? Optional(string column) => row[column].Length == 0 ? null : row.Number(column);
            var (value, scale) = standIns switch
            {
                [] => (Optional("value"), 1),
                [Voltage, _] => (DcRows.Measured(row[Voltage]), 1 / DcRows.Measured(row[Current])),
                _ => ((double?)DcRows.Measured(row[ApparentResistivity]),
                    Optional(Factor) is { } factor and not 0 ? 1 / factor : ground.Value.Resistance(nominal[index])),
            };
            complete.Add(
                row.Place,
                placed[index],
                value * scale,
                Optional(SurveyFormat.StdColumn) * scale,
                [.. DcRows.Paired(numbers.Select(column => row[column]), placed[index]), .. carried.Select(at => row.Fields[at])]);
        }

        if (standIns is [var measured, _] && table.Rows.Exists(row => row[SurveyFormat.StdColumn].Length > 0))
        {
            input.File.Warn($"its std was taken to be that of its {measured}, in the same unit.");
        }

        return complete.WithSomeRow();
    }

    private static List<Vector3D?[]> Moved(List<Vector3D?[]> rows, Func<Vector3D, Vector3D> move) =>
        rows.ConvertAll(poles => Array.ConvertAll(poles, pole => pole is { } at ? move(at) : pole));

    private static void WarnOfUnusedValues(Table table, string[] standIns, TextFile file)
    {
        static string Stem(string column) => string.Concat(column.TakeWhile(char.IsLetter)).ToLowerInvariant();
        if (standIns is [] && !table.Has("value") && !table.Has(DcRows.Ip) &&
            table.Columns.FirstOrDefault(column => Stem(column) == Voltage || LikelyValues.Contains(Stem(column))) is { } likely)
        {
            file.Warn(
                $"the column {Spelling.Quoted(likely)} was not read as data. Measurements go under 'value' in V/A, " +
                $"'{ApparentResistivity}' in Ωm, or '{Voltage}' in V with '{Current}' in A.");
        }
    }
}
