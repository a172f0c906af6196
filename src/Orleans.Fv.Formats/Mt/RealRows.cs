using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The rows of a magnetotelluric table that hold one real number: a phase tensor's element, a resistivity or a phase.</summary>
internal static class RealRows
{
    private const string Value = "real", Imaginary = "imag";

    /// <summary>Null unless the row is of such a kind.</summary>
    public static MtQuantity? RealQuantity(this TableRow row) =>
        MtTable.Kinds.TryGetValue(row["component"], out var kind) && kind.IsReal ? kind.Quantity : null;

    /// <summary>The table in which each of them has the imaginary part zero, and no phase of zyx is folded.</summary>
    public static Table Completed(Table table, TextFile file)
    {
        static bool IsGiven(TableRow row) => row.RealQuantity() is not null && row[Value].Length > 0;
        if (!table.Rows.Exists(IsGiven))
        {
            return table;
        }

        table = table.With(Imaginary);
        foreach (var row in table.Rows.Where(IsGiven))
        {
            row.Set(Imaginary, MtTable.Optional(row, Imaginary, 0) == 0 ? 0 : throw row.Place.Error(
                $"{row["component"]} is a real number, but imag is {row[Imaginary]}. Leave that empty, and give the error as std."));
        }

        // A template holds zeros.
        var phases = table.Rows.Where(row => IsGiven(row) && MtTable.KindOf(row) == new MtKind(MtComponent.Zyx, MtQuantity.Phase))
            .Where(row => row.Number(Value) != 0).ToArray();
        var folded = MtColumns.FoldedStations(phases, Value, file);
        foreach (var row in phases.Where(row => folded.Contains(row["station"])))
        {
            row.Set(Value, row.Number(Value) - 180);
        }

        return table;
    }
}
