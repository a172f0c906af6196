using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The rows that a step of 'edit' applies to: those that meet all of its conditions.</summary>
internal sealed class RowSelection(Table table, SurveyFormat format, JudgingGround ground)
{
    // Frequencies and times are typed with a few digits, and places to the centimetre.
    private const double SameChannel = 0.005, SameNumber = 1e-9, SamePlace = 0.011;

    private const string All = "all", Negative = "negative", OutOfQuadrant = "out-of-quadrant", Duplicate = "duplicate";

    private static readonly string[] Kinds = [Negative, OutOfQuadrant, Duplicate];

    /// <summary>The selection as the job has it, on one line.</summary>
    public static string Spelled(YamlValue value) =>
        value.Items is { } items ? $"[{string.Join(", ", items.Select(Spelled))}]"
        : value.Entries is { } entries ? $"{{{string.Join(", ", entries.Select(entry => $"{entry.Key}: {Spelled(entry.Value)}"))}}}"
        : value.Text!;

    public List<TableRow> Select(JobNode selection)
    {
        Predicate<TableRow>[] conditions = selection.IsMap
            ? [.. selection.Keys.Select(key => Condition(key.ToLowerInvariant(), selection[key]!))]
            : [selection.Choice([All, .. Kinds]) is not All and var kind ? OfKind(kind, selection) : _ => true];
        return conditions.Length > 0
            ? table.Rows.FindAll(row => Array.TrueForAll(conditions, holds => holds(row)))
            : throw selection.Error("has no condition. Give one, or write 'all'.");
    }

    /// <summary>Matches a value, any of a list, or a range with either or both of its ends.</summary>
    private static Predicate<string> Matcher(JobNode wanted, double tolerance, bool isName = false)
    {
        if (wanted.IsList)
        {
            var any = Array.ConvertAll(wanted.SomeItems(), item => Matcher(item, tolerance, isName));
            return field => Array.Exists(any, matches => matches(field));
        }

        if (!wanted.IsMap && (isName || !Numbers.TryParse(wanted.Text, out _)))
        {
            return field => field.Equals(wanted.Text, StringComparison.OrdinalIgnoreCase);
        }

        var (from, to) = wanted.IsMap
            ? (wanted.WithKeys("from", "to")["from"]?.Number() ?? double.MinValue, wanted["to"]?.Number() ?? double.MaxValue)
            : (wanted.Number(), wanted.Number());
        if (from > to || (wanted.IsMap && !wanted.Keys.Any()))
        {
            throw wanted.Error($"is {Spelled(wanted.Value)}, which is no range. Give 'from' the lower end, 'to' the upper, or both.");
        }

        return field => Numbers.TryParse(field, out var number) &&
            number >= from - (tolerance * Math.Abs(from)) && number <= to + (tolerance * Math.Abs(to));
    }

    private static Predicate<TableRow> AtPlaces(JobNode wanted)
    {
        var places = wanted.SomeItems() is [{ IsList: true }, ..] several
            ? Array.ConvertAll(several, one => one.Point())
            : [wanted.Point()];
        return row => row.Electrodes().OfType<Vector3D>().Any(at => Array.Exists(places, place => (at - place).Length() < SamePlace));
    }

    private Predicate<TableRow> Condition(string key, JobNode wanted)
    {
        if (Kinds.Contains(key))
        {
            var (isOfKind, isWanted) = (OfKind(key, wanted), wanted.Flag());
            return row => isOfKind(row) == isWanted;
        }

        var computed = Computed();
        if (computed.TryGetValue(key, out var compute))
        {
            var matches = Matcher(wanted, SameNumber);
            return row => matches(Numbers.Format(compute(row)));
        }

        if (format is DcFormat && key is "electrode" or "electrode-at")
        {
            return key == "electrode" ? OfNumbers(wanted) : AtPlaces(wanted);
        }

        if (!table.Has(key))
        {
            string[] known = [.. format is DcFormat ? ["electrode", "electrode-at"] : Array.Empty<string>(), .. computed.Keys, .. Kinds];
            throw wanted.Place.Error(
                $"edit selects by {Spelling.Quoted(key)}, which these data do not have. " +
                Spelling.Suggest(key, known.Union(table.Columns)));
        }

        var fits = Matcher(wanted, key is "frequency" or "time" ? SameChannel : SameNumber, format.TextColumns.Contains(key));
        return row => fits(row[key]);
    }

    private Predicate<TableRow> OfNumbers(JobNode wanted)
    {
        var matches = Matcher(wanted, 0);
        return DcRows.NumberColumns.All(table.Has)
            ? row => Array.Exists(DcRows.NumberColumns, column => matches(row[column]))
            : throw wanted.Error("needs the electrodes' numbers, which these data do not keep. Give the place: 'electrode-at: [x, y, z]'.");
    }

    private Predicate<TableRow> OfKind(string kind, JobNode node) => (kind, format) switch
    {
        (Duplicate, _) => Repeats.Of(table, format).Select(repeat => repeat.Row).ToHashSet().Contains,
        (Negative, IpFormat) => row => row.NumberOrNaN("value") < 0,
        (Negative, DcFormat) => row => ground.ApparentResistivity(row) < 0,
        (OutOfQuadrant, MtFormat) => row => row.QuadrantsOff() > 0,
        _ => throw node.Place.Error(
            $"'{kind}' selects only {(kind == Negative ? "dc" : "mt")} data, and these are {format.Method}. " +
            $"Select by a column, such as '{{{format.ValueColumns[^1]}: {{to: 0}}}}'."),
    };

    /// <summary>The numbers of a row that are no columns. They prevail over columns of their names, which edits leave stale.</summary>
    private Dictionary<string, Func<TableRow, double>> Computed()
    {
        var numbers = new Dictionary<string, Func<TableRow, double>>
        {
            ["file-line"] = row => row.Line,
            ["amplitude"] = row => row.Value(format).Magnitude,
            ["relative-error"] = row => Math.Min(row.NumberOrNaN(SurveyFormat.StdColumn) / row.Value(format).Magnitude, double.MaxValue),
        };
        if (format.ValueColumns.Length > 1)
        {
            numbers["phase"] = row => row.Phase();
        }

        if (format is DcFormat or MtFormat && (format is not IpFormat || table.Holds(IpValues.Resistance)))
        {
            var resistances = format is IpFormat ? IpValues.Resistance : "value";
            numbers["apparent_resistivity"] = format is DcFormat ? row => ground.ApparentResistivity(row, resistances) : OfImpedance;
        }

        return numbers;
    }

    private double OfImpedance(TableRow row) => row.RealQuantity() switch
    {
        MtQuantity.ApparentResistivity => row.Value(format).Real,
        null when row.QuadrantsOff() is not null => MtKind.ApparentResistivity(row.Value(format).Magnitude, row.NumberOrNaN("frequency")),
        _ => double.NaN,
    };
}
