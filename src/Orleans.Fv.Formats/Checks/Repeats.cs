using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Finds the rows that measure the same thing.</summary>
internal static class Repeats
{
    /// <summary>Each row that repeats an earlier one, with the first of its kind.</summary>
    public static IEnumerable<(TableRow Row, TableRow First)> Of(Table table, SurveyFormat format)
    {
        string[] columns = [.. format.KeyColumnsOf(table).Union(["time_end", "azimuth"]).Where(table.Has)];
        object Field(TableRow row, string column) => column == "component" ? row[column].ToLowerInvariant()
            : !format.TextColumns.Contains(column) && Numbers.TryParse(row[column], out var number) ? number
            : row[column];
        var sameKeys = EqualityComparer<TableRow>.Create(
            (one, other) => columns.All(column => Field(one, column).Equals(Field(other, column))),
            row => columns.Aggregate(0, (hash, column) => HashCode.Combine(hash, Field(row, column))));
        return format is DcFormat
            ? Later(table, row => (Ordered(row.Datum()).Array, FrequencyOf(row, format)), null)
            : Later(table, row => row, sameKeys);
    }

    /// <summary>That of a row of electrodes; zero for direct current.</summary>
    public static double FrequencyOf(TableRow row, SurveyFormat format) =>
        format is ComplexFormat or PhaseFormat ? row.NumberOrNaN(ComplexRows.Frequency) : 0;

    /// <summary>The array with A and B, and M and N, in one order; and the sign that this gives its value.</summary>
    public static (DcDatum Array, int Sign) Ordered(DcDatum datum)
    {
        static (Vector3D, Vector3D?, int) InOrder(Vector3D one, Vector3D? other) =>
            other is { } end && (end.X, end.Y, end.Z).CompareTo((one.X, one.Y, one.Z)) < 0 ? (end, one, -1) : (one, other, 1);
        var ((a, b, current), (m, n, potential)) = (InOrder(datum.A, datum.B), InOrder(datum.M, datum.N));
        return (new(a, b, m, n), current * potential);
    }

    private static IEnumerable<(TableRow, TableRow)> Later<TKey>(Table table, Func<TableRow, TKey> key, IEqualityComparer<TKey>? comparer)
        where TKey : notnull
    {
        var firsts = new Dictionary<TKey, TableRow>(comparer);
        return [.. table.Rows.Where(row => !firsts.TryAdd(key(row), row)).Select(row => (row, firsts[key(row)]))];
    }
}
