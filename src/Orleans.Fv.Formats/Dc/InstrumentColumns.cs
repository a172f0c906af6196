using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A column of an instrument's export, and the factor that takes its numbers to SI units.</summary>
internal sealed record InstrumentColumn(int Position, double Scale)
{
    public double In(TableRow row) => Scale * DcRows.Measured(row.Fields[Position]);
}

/// <summary>The rows of an instrument's export under its own names. A reader takes the columns it knows, and the rest is carried.</summary>
internal sealed partial class InstrumentColumns
{
    private const double Disagreement = 0.1;
    private const int IpDigits = 12;

    /// <summary>The labels of a row that a spreadsheet has added.</summary>
    private static readonly string[] Summaries = ["total", "totals", "grand total", "sum", "mean", "average"];

    private readonly char separator;
    private readonly HashSet<int> taken = [];
    private readonly List<(TextLine Line, string[] Fields)> records = [];
    private readonly Place header;
    private readonly string[] names;
    private readonly string[] stems;

    public InstrumentColumns(Place header, string[] names, char separator)
    {
        (this.header, this.separator) = (header, separator);
        this.names = names.Length <= Limits.TableColumns
            ? names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)]
            : throw header.Error($"the header has {names.Length} columns, and the limit is {Limits.TableColumns}. Export fewer.");
        stems = Array.ConvertAll(this.names, Stem);
    }

    public IReadOnlyList<string> Names => names;

    public static char SeparatorOf(string header) => "\t;,".FirstOrDefault(header.Contains, FieldSplitter.Blanks);

    /// <summary>A name without its unit, blanks and capitals.</summary>
    public static string Stem(string name) => UnitAtEnd().Replace(name, "").Replace(" ", "").ToLowerInvariant();

    public static string Unit(string name) => UnitAtEnd().Match(name).Groups[1].Value.Trim();

    public static string[] Split(TextLine line, char separator) => FieldSplitter.Split(line.Text, separator)
        ?? line.Text.Split(separator, StringSplitOptions.TrimEntries);

    public void Add(TextLine line, string[] fields)
    {
        var last = Array.FindLastIndex(fields, field => field.Length > 0);
        if (last >= names.Length)
        {
            throw line.Place.Error(
                $"the row has {last + 1} fields, but there are {names.Length} columns. Export it again, with decimal points.");
        }

        if (last >= 0)
        {
            records.Add((line, fields));
        }
    }

    /// <summary>Whether a column is there with anything but zeros.</summary>
    public bool Holds(string stem) => Find(stem) is >= 0 and var position && Holds(position);

    public bool Differ(InstrumentColumn one, InstrumentColumn other) =>
        records.Exists(record => record.Fields.ElementAtOrDefault(one.Position) != record.Fields.ElementAtOrDefault(other.Position));

    /// <summary>The first of some columns that is there, as it stands.</summary>
    public InstrumentColumn? Take(params string[] wanted)
    {
        var position = Find(wanted);
        if (position < 0)
        {
            return null;
        }

        taken.Add(position);
        return new(position, 1);
    }

    /// <summary>The same in SI units.</summary>
    public InstrumentColumn? Take(DcUnits units, string usualUnit, params string[] wanted) => Take(wanted) is { Position: var at }
        ? new(at, units.Scale(Unit(names[at]) is [_, ..] stated ? stated : usualUnit, names[at], header))
        : null;

    public void Rename(string stem, string name)
    {
        if (Find(stem) is >= 0 and var position)
        {
            names[position] = name;
        }
    }

    /// <summary>The table of the readings, once the layout's columns have been taken.</summary>
    public Table ToTable(InstrumentLayout layout, TextFile file)
    {
        if ((layout.Resistance ?? layout.ApparentResistivity) is null && (layout.Voltage is null || layout.Current is null))
        {
            throw header.Error("the export has no resistance, apparent resistivity, or voltage and current. Export it with those.");
        }

        var raw = Rows();
        var places = raw.Rows.ConvertAll(layout.Poles);
        var marks = RemoteMarks.Among(places.SelectMany(poles => poles).OfType<Vector3D>());
        places = places.ConvertAll(poles => Array.ConvertAll(poles, pole => pole is { } at && marks.Contains(at) ? null : pole));

        string[] own =
            [.. layout.Numbers is null ? [] : DcRows.NumberColumns, .. layout.Ip is null ? [] : new[] { DcRows.Ip, DcRows.IpUnit }];
        int[] carried = [.. Enumerable.Range(0, names.Length).Where(at => names[at].Length > 0 && !taken.Contains(at) && Holds(at))
            .DistinctBy(at => names[at], StringComparer.OrdinalIgnoreCase)
            .ExceptBy([.. DcRows.Columns, .. DcRows.NumberColumns, .. own], at => names[at], StringComparer.OrdinalIgnoreCase)];
        var table = new Table(header, [.. DcRows.Columns, .. own, .. carried.Select(at => names[at])])
        {
            IsOnSurface = places.All(poles => poles.All(pole => pole is null or { Z: 0 or double.NaN })),
        };
        table.Dropped.AddRange(raw.Dropped);
        var atOdds = new List<int>();
        foreach (var (row, poles) in raw.Rows.Zip(places))
        {
            if (layout.Overload?.In(row) > 0)
            {
                table.Drop(row.Place, "the instrument marked an overload");
                continue;
            }

            var stated = layout.ApparentResistivity?.In(row) * DcRows.OfUnitGround(poles);
            var resistance = layout.Resistance?.In(row) ?? (layout.Voltage?.In(row) / layout.Current?.In(row)) ?? stated;
            if (Math.Abs((stated / resistance ?? 1) - 1) > Disagreement)
            {
                atOdds.Add(row.Line);
            }

            table.Add(row.Place, poles, resistance, null,
            [
                .. layout.Numbers is { } numbers ? DcRows.Paired(numbers.Select(number => row.Fields[number.Position]), poles) : [],
                .. layout.Ip is { } ip ? new[] { Numbers.Format(ip.In(row), IpDigits), layout.IpUnit } : [],
                .. carried.Select(at => Pointed(row.Fields[at])),
            ]);
        }

        // A few always differ, since small readings are rounded.
        if (atOdds.Count > raw.Rows.Count / 4)
        {
            file.Warn(
                $"in {atOdds.Count} of {raw.Rows.Count} rows, first in line {atOdds[0]}, the apparent resistivity does not follow " +
                "from the resistance and the positions on level ground. The resistances were used; check their signs and the positions.");
        }

        return table.WithSomeRow();
    }

    [GeneratedRegex(@"[(\[](?![xyz]\)|adr\))([^()\[\]]*)[)\]]\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitAtEnd();

    private int Find(params string[] wanted) =>
        wanted.Select(stem => Array.IndexOf(stems, stem)).FirstOrDefault(position => position >= 0, -1);

    private bool Holds(int position) =>
        records.Exists(record => record.Fields.ElementAtOrDefault(position) is [_, ..] field && DcRows.Measured(Pointed(field)) != 0);

    private static string Pointed(string field) =>
        field.Contains(',') && field.Replace(',', '.') is var number && Numbers.TryParse(number, out _) ? number : field;

    private Table Rows()
    {
        // Positions stand for the names, which an export may repeat.
        var raw = new Table(header, [.. names.Select((_, position) => $"{position}")]);
        var needed = Math.Min(names.Length, taken.Max() + 2);
        foreach (var (line, fields) in records)
        {
            if (fields.Length < needed)
            {
                raw.Drop(line.Place, "the row is cut short");
                continue;
            }

            if (Summaries.Contains(Array.Find(fields, field => field.Length > 0)?.TrimEnd(':'), StringComparer.OrdinalIgnoreCase))
            {
                raw.Drop(line.Place, "the row sums up the others");
                continue;
            }

            raw.Add(line.Place.Line, [.. fields, .. Enumerable.Repeat("", Math.Max(0, names.Length - fields.Length))]);
        }

        DecimalMarks.Normalise(raw, [.. taken.Select(position => $"{position}")], likelyMark: separator == ';' ? ',' : '.');
        return raw;
    }
}
