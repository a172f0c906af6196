using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>
/// UBC's files of potentials, of chargeabilities and of predictions have one layout, and often no flag. Potentials follow the geometric
/// factor in sign and size, which tells them from the others.
/// </summary>
internal static partial class UbcDcValues
{
    // The part of the geometric factor's trend that any potentials follow.
    private const double LeastSlope = 0.2;

    /// <summary>The table with its last two columns under the names that they deserve.</summary>
    public static Table Interpreted(Table table, UbcLine[] title, DataInput input)
    {
        var (file, isOfIp) = (input.File, SurveyList.Has(input.Survey, "ip"));
        var flag = title.FirstOrDefault(line => IpType().IsMatch(string.Concat(line.Words)));
        var isUnlikePotentials = flag.Words is null && DcRows.SlopeAgainstGeometry(table) < LeastSlope;
        var isNamedIp = title.Select(line => string.Join(' ', line.Words)).Append(Path.GetFileName(file.Name)).Any(IpWord().IsMatch);
        if (isOfIp || flag.Words is not null || (isUnlikePotentials && isNamedIp))
        {
            if (!isOfIp)
            {
                file.Warn(
                    (flag.Words is null ? "its name and its values mark" : $"line {flag.Place.Line} has {flag.Quoted}, which marks") +
                    " induced polarisation. Its values are carried as 'ip', and it has no DC data. 'method: ip' models them.");
            }

            var unit = UnitOf(flag, file.Lines().Take(table.Header.Line - 1));
            table = table.Renamed(("value", DcRows.Ip), (SurveyFormat.StdColumn, DcRows.IpStd)).With(DcRows.IpUnit);
            table.Rows.ForEach(row => row.Fields[^1] = unit);
            return table;
        }

        if (isUnlikePotentials)
        {
            file.Warn(
                "its values do not fall with distance as potentials do, but were read as V/A. They may be apparent resistivities, " +
                "or chargeabilities, which a line IPTYPE=1 on top marks.");
        }

        if (table.Rows.Count(EndsInApparentResistivity) > 0.9 * table.Rows.Count)
        {
            file.Warn("its last column has apparent resistivities, as in a file of predictions, and was not taken as standard deviations.");
            return table.Renamed((SurveyFormat.StdColumn, DcCompletion.ApparentResistivity));
        }

        return table;
    }

    private static double OfUnitGround(TableRow row) => DcRows.OfUnitGround(row.Datum().Poles());

    private static bool EndsInApparentResistivity(TableRow row) => row[SurveyFormat.StdColumn].Length > 0 &&
        Math.Abs(Math.Abs(row.Number(SurveyFormat.StdColumn) * OfUnitGround(row) / DcRows.Measured(row["value"])) - 1) < 0.01;

    /// <summary>The format has no place for the unit of chargeabilities, but a title or a comment may name it.</summary>
    private static string UnitOf(UbcLine flag, IEnumerable<TextLine> above) =>
        IpType().Match(string.Concat(flag.Words ?? [])).Groups[1].Value switch
        {
            "" or "1" => IpUnits.Of(above.Select(line => UnitWord().Match(line.Text).Value).LastOrDefault(word => word.Length > 0) ?? ""),
            "2" => IpUnits.SecondaryPotential,
            _ => throw flag.Place.Error($"found {flag.Quoted}. IPTYPE is 1 for apparent chargeabilities, or 2 for secondary potentials."),
        };

    [GeneratedRegex("^IPTYPE=?([1-9])", RegexOptions.IgnoreCase)]
    private static partial Regex IpType();

    [GeneratedRegex(@"\b(m?V/V|msecs?|mrads?|PFE)\b|(?<=\bin )(ms\b|%|rad\b|deg\b)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord();

    [GeneratedRegex("(?<![a-z])ip(?![a-z])|chargeab", RegexOptions.IgnoreCase)]
    private static partial Regex IpWord();
}
