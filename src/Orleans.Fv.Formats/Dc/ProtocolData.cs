namespace Orleans.Fv.Formats;

/// <summary>
/// The protocol file of R2, cR2, R3t and ResIPy: a count, then rows of an index, the numbers of M, N, A and B, and a resistance. In 3D
/// each electrode is the number of a string and its number on that. The places are in another file.
/// </summary>
internal static class ProtocolData
{
    private const int RowsLookedAt = 5;

    // The file has the potential electrodes first.
    private static readonly int[] PlacesOfABMN = [2, 3, 0, 1];

    public static bool Recognises(TextFile file)
    {
        UbcLine[] top = [.. UbcText.Lines(file).Take(RowsLookedAt + 1)];
        var count = top is [var first, ..] ? CountIn(first) : null;
        UbcLine[] rows = [.. count is { } some ? top.Skip(1).Take(some) : top];
        return rows.Length > 0 &&
            rows.All(row => row.Words.Length is >= 5 and <= 13 && row.Words.Length == rows[0].Words.Length && AreWhole(row, 5)) &&
            (count is not null ||
                (rows.Length > 2 && rows[0].Words.Length > 5 && rows.Index().All(row => row.Item.Words[0] == $"{row.Index + 1}")));
    }

    public static Table Read(DataInput input)
    {
        var file = input.File;
        UbcLine[] lines = [.. UbcText.Lines(file)];
        var rows = CountIn(lines[0]) is { } count ? Counted(lines, count, file) : lines;
        var width = rows[0].Words.Length;
        if (Array.Find(rows, row => row.Words.Length != width) is { Words: not null } odd)
        {
            throw odd.Place.Error($"found {odd.Quoted}, but the first row has {width} numbers. Give each the same, with blanks between.");
        }

        var step = width > 9 || (width == 9 && rows.All(row => AreWhole(row, 9))) ? 2 : 1;
        var first = 1 + (4 * step);
        var values = ValueColumns(rows, first, file, WantsIp(input.Survey));
        var unit = values.Contains(DcRows.Ip) ? new[] { IpUnits.Milliradians } : [];
        var table = new Table(rows[0].Place, [.. DcRows.NumberColumns, .. values, .. unit.Select(_ => DcRows.IpUnit)]);
        foreach (var row in rows)
        {
            if (values is [_, ..] && !Numbers.TryParse(row.Words[first], out _))
            {
                table.Drop(row.Place, "the reading gives no finite resistance", row.Words[first]);
                continue;
            }

            var labels = PlacesOfABMN.Select(place => string.Join(' ', row.Words.AsSpan(1 + (step * place), step)));
            table.Add(row.Place.Line, [.. labels, .. row.Words[first..], .. unit]);
        }

        return table.WithSomeRow();
    }

    private static bool WantsIp(JobNode survey) => SurveyList.Has(survey, "ip") || ComplexRows.AreAsked(survey) ||
        (survey.Job["survey"]?.Items().Any(SurveyList.SharesReadings) ?? false);

    /// <summary>A remark may follow the count.</summary>
    private static int? CountIn(UbcLine line) =>
        int.TryParse(line.Words[0], out var count) && count > 0 && !line.Words.Skip(1).Take(1).Any(word => Numbers.TryParse(word, out _))
            ? count
            : null;

    private static bool AreWhole(UbcLine row, int words) =>
        row.Words.Take(words).All(word => word.All(char.IsAsciiDigit)) && row.Words[1..5].Count(word => word != "0") > 1;

    private static UbcLine[] Counted(UbcLine[] lines, int count, TextFile file)
    {
        if (count >= lines.Length)
        {
            throw lines[0].Place.Error($"{count} data are announced, but only {lines.Length - 1} lines follow. Is the file cut short?");
        }

        if (lines.ElementAtOrDefault(count + 1) is { Words: not null } rest)
        {
            file.Warn(CountIn(rest) is null
                ? throw rest.Place.Error($"more rows follow than the {count} that the count announces. Correct the count.")
                : $"the further data sets from line {rest.Place.Line} on were not read. Give each its own file.");
        }

        return lines[1..(count + 1)];
    }

    /// <summary>The file does not name what follows the resistance, which depends on the program that it is for.</summary>
    private static string[] ValueColumns(UbcLine[] rows, int first, TextFile file, bool wantsIp)
    {
        var count = rows[0].Words.Length - first;
        bool EndsInError(UbcLine row) =>
            DcRows.Measured(row.Words[^1]) is > 0 and var last && last < Math.Abs(DcRows.Measured(row.Words[first]));
        if (count == 4)
        {
            file.Warn("its last four columns were taken as cR2 has them: resistance, phase, and the standard deviation of each.");
            return ["value", DcRows.Ip, SurveyFormat.StdColumn, DcRows.IpStd];
        }

        if (wantsIp && count is 2 or 3)
        {
            file.Warn("the column after its resistances was taken as cR2 has it, as the phase in mrad.");
            return ["value", DcRows.Ip, .. Enumerable.Range(first + 3, count - 2).Select(column => $"column_{column}")];
        }

        if (count == 2 && rows.Count(EndsInError) >= 0.95 * rows.Length)
        {
            file.Warn("its last column was taken as the standard deviation in V/A. If it is a phase, give the survey 'errors'.");
            return ["value", SurveyFormat.StdColumn];
        }

        string[] unknown = [.. Enumerable.Range(first + 2, Math.Max(0, count - 1)).Select(column => $"column_{column}")];
        if (unknown.Length > 0)
        {
            file.Warn(
                "what follows the resistance may be a phase in mrad or an apparent resistivity. " +
                $"It is carried as {string.Join(" and ", unknown)}.");
        }

        return count == 0 ? [] : ["value", .. unknown];
    }
}
