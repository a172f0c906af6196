using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Counts warnings that differ only in their particulars: the place, the numbers, and the names of stations and sources.</summary>
internal static partial class LikeWarnings
{
    // Two take little more room than one with a count.
    private const int FewestCounted = 3;

    private const int MostNamed = 12;
    private const string CountMark = " warnings like this one";

    /// <summary>The warnings in their order, with the first of each run of like ones standing for all.</summary>
    public static IEnumerable<string> Counted(IEnumerable<string> warnings) => Counted(
        warnings.Distinct().GroupBy(text => text.Contains(CountMark, StringComparison.Ordinal) ? text : Particular().Replace(text, "#")));

    /// <summary>The same, for a caller that knows which are alike.</summary>
    public static IEnumerable<string> Counted(IEnumerable<IEnumerable<string>> runs) =>
        runs.Select(run => run.ToArray()).SelectMany(run => run.Length < FewestCounted ? run : [Tally(run)]);

    /// <summary>The first warning, and for each of the others the first particular in which it differs.</summary>
    private static string Tally(string[] run)
    {
        static IEnumerable<string> Particulars(string text) => Particular().Matches(text).Select(match => match.Value);
        string[] first = [.. Particulars(run[0])];
        string[] others =
        [
            .. run.Skip(1).SelectMany(text => Particulars(text).Where((one, i) => one != first.ElementAtOrDefault(i)).Take(1))
                .Distinct().Take(MostNamed + 1),
        ];
        var named = others.Length == 0 ? ""
            : $"; the others have {string.Join(", ", others.Take(MostNamed))}{(others.Length > MostNamed ? " and more" : "")}";
        return Invariant($"{run[0]} ({run.Length:N0}{CountMark}{named}.)");
    }

    [GeneratedRegex(
        """
        ^(?:[^:]|:(?![ ])){1,260}?(?=:[ ])(?<=\.\w+|[ ]line[ ]\d+)     # the file, or its line
        | \b(?:[Ss]tation|[Ss]ource)[ ](?:'[^']*'|[^ ,]*[^ ,.])
        | \b[Ee]lectrode[ ][ABMN]\b
        | \b(?:z[xy][xy]|tz[xy])(?:,[ ](?:z[xy][xy]|tz[xy]))*\b
        | \([-\d][-+\d.,Ee ]*\)                                        # a point
        | (?:\bline[ ])?(?<!\w)-?\d+(?:[.,]\d+)*(?:[Ee][-+]?\d+)?(?:[ ](?:Hz|m|s)\b)?
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Particular();
}
