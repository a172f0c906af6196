using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>The columns of a file that a mapping asks for. They tell the file's header, and a row of units from a row of data.</summary>
/// <param name="Names">Names or patterns that the header must have.</param>
/// <param name="Numeric">The positions of the columns of numbers, given the header's names.</param>
/// <param name="Known">Our own names, which mark a header where the mapping names no column.</param>
internal sealed record WantedColumns(JobNode[] Names, Func<string[], int[]> Numeric, string[] Known)
{
    public bool AreIn(string[] header) => Array.TrueForAll(Names, name => ForeignTable.Matches(header, name.Text).Length > 0);
}

/// <summary>A file's rows under the file's own names, before any mapping.</summary>
internal sealed partial class ForeignTable
{
    /// <param name="header">Where its names stand, or else its first row.</param>
    /// <param name="names">A name for each column, which may be empty or repeated.</param>
    public ForeignTable(Place header, string[] names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        Names = names.Length <= Limits.TableColumns
            ? names
            : throw header.Error($"the table has {names.Length} columns, and the limit is {Limits.TableColumns}. Remove some.");
        Table = new(header, [.. names.Select((name, position) => Unique(name.Length > 0 ? name : $"column_{position + 1}", taken))]);
    }

    public string[] Names { get; }

    /// <summary>Its rows, under names that differ.</summary>
    public Table Table { get; }

    public UnitRow? Units { get; init; }

    public char LikelyDecimalMark { get; init; } = '.';

    /// <summary>The remarks of its header that have a name and numbers, such as DUMMY.</summary>
    public Dictionary<string, double[]> Remarks { get; init; } = [];

    /// <summary>The positions that a name stands for: with or without a unit in brackets, as a pattern with *, or as an array.</summary>
    public static int[] Matches(string[] names, string wanted)
    {
        int[] Where(Func<string, bool> fits) => [.. Enumerable.Range(0, names.Length).Where(position => fits(names[position]))];
        bool Same(string name) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
        return Where(name => name == wanted) is [_, ..] exact ? exact
            : Where(Same) is [_, ..] inOtherCase ? inOtherCase
            : Where(name => Same(Split(name).Name)) is [_, ..] bare ? bare
            : wanted.Contains('*') ? Where(name => FileSystemName.MatchesSimpleExpression(wanted, name))
            : [];
    }

    /// <summary>A name, and what stands in brackets after it: a unit, or the index of an array.</summary>
    public static (string Name, string Suffix) Split(string name) =>
        Bracketed().Match(name) is { Success: true } match ? (match.Groups[1].Value.TrimEnd(), match.Groups[2].Value.Trim()) : (name, "");

    public static bool IsArrayItem(string name) => Split(name).Suffix is [_, ..] index && index.All(char.IsAsciiDigit);

    public static string Unique(string name, HashSet<string> taken)
    {
        while (!taken.Add(name))
        {
            name = "file_" + name;
        }

        return name;
    }

    /// <summary>A row that does not fit the header, such as one that was cut off, costs only itself.</summary>
    public void Add(Place place, string[] fields)
    {
        if (fields.Length < Names.Length || Array.FindLastIndex(fields, field => field.Length > 0) >= Names.Length)
        {
            Table.Drop(place, $"the row does not have the table's {Names.Length} fields", $"{fields.Length} fields");
            return;
        }

        Table.Add(place.Line, Array.ConvertAll(fields[..Names.Length], TableWriter.Unguarded));
    }

    [GeneratedRegex(@"^([^(\[]+)[(\[](.*)[)\]]$")]
    private static partial Regex Bracketed();
}
