using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>
/// UBC's files of potentials, of chargeabilities and of predictions have one layout, and often no flag. Potentials follow the geometric
/// factor in sign and size, which tells them from the others.
/// </summary>
internal static partial class UbcDcValues
{
    private const int FewestRows = 10;

    // In decades: the spread of factors that shows a trend, and the part of it that any potentials follow.
    private const double LeastSpread = 0.3, LeastSlope = 0.2;

    /// <summary>The table with its last two columns under the names that they deserve.</summary>
    public static Table Interpreted(Table table, UbcLine[] title, TextFile file)
    {
        var flag = title.FirstOrDefault(line => IpType().IsMatch(string.Concat(line.Words)));
        var isUnlikePotentials = flag.Words is null && Slope(table) < LeastSlope;
        var isNamedIp = title.Select(line => string.Join(' ', line.Words)).Append(Path.GetFileName(file.Name)).Any(IpWord().IsMatch);
        if (flag.Words is not null || (isUnlikePotentials && isNamedIp))
        {
            file.Warn(
                (flag.Words is null ? "its name and its values mark" : $"line {flag.Place.Line} has {flag.Quoted}, which marks") +
                " induced polarisation. Its values are carried as 'ip', and it has no DC data.");
            return Renamed(table, [.. DcRows.KeyColumns, DcRows.Ip, DcRows.IpStd, DcRows.IpUnit]);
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
            return Renamed(table, [.. DcRows.KeyColumns, "value", DcCompletion.ApparentResistivity]);
        }

        return table;
    }

    private static double OfUnitGround(TableRow row) => DcRows.OfUnitGround(row.Datum().Poles());

    private static bool EndsInApparentResistivity(TableRow row) => row[SurveyFormat.StdColumn].Length > 0 &&
        Math.Abs(Math.Abs(row.Number(SurveyFormat.StdColumn) * OfUnitGround(row) / DcRows.Measured(row["value"])) - 1) < 0.01;

    /// <summary>Of the logarithm of the values against that of uniform ground; not a number if the data cannot show one.</summary>
    private static double Slope(Table table)
    {
        (double X, double Y)[] points = [.. table.Rows
            .Select(row => (X: Math.Log10(Math.Abs(OfUnitGround(row))), Y: Math.Log10(Math.Abs(DcRows.Measured(row["value"])))))
            .Where(point => point.X > -12 && double.IsFinite(point.X + point.Y))];
        if (points.Length < FewestRows)
        {
            return double.NaN;
        }

        var mean = points.Average(point => point.X);
        var variance = points.Average(point => (point.X - mean) * (point.X - mean));
        return variance > LeastSpread * LeastSpread ? points.Average(point => (point.X - mean) * point.Y) / variance : double.NaN;
    }

    private static Table Renamed(Table table, string[] columns)
    {
        var renamed = table.Emptied(columns);
        table.Rows.ForEach(row => renamed.Add(row.Line, [.. row.Fields, .. columns[row.Fields.Length..].Select(_ => "")]));
        return renamed;
    }

    [GeneratedRegex("^IPTYPE=?[1-9]", RegexOptions.IgnoreCase)]
    private static partial Regex IpType();

    [GeneratedRegex("(?<![a-z])ip(?![a-z])|chargeab", RegexOptions.IgnoreCase)]
    private static partial Regex IpWord();
}
