using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Makes frequencies of a table's periods, and impedances of its apparent resistivities and phases.</summary>
internal static class MtColumns
{
    public const string Period = "period";

    private const string Resistivity = "apparent_resistivity", Phase = "phase";
    private const string ResistivityStd = Resistivity + "_std", PhaseStd = Phase + "_std";

    /// <summary>The columns of numbers that stand in for some that a table lacks.</summary>
    public static string[] Substitutes(Table table) =>
    [
        .. HasPeriods(table) ? [Period] : Array.Empty<string>(),
        .. HasResistivities(table) ? [Resistivity, Phase, ResistivityStd, PhaseStd] : Array.Empty<string>(),
        .. table.Has("east") ? [] : MtTable.PlaceColumns,
    ];

    public static Table WithFrequencies(Table table)
    {
        if (!HasPeriods(table))
        {
            return table;
        }

        var position = table.Position(Period);
        var result = table.Emptied([.. table.Columns.Select((name, column) => column == position ? "frequency" : name)]);
        table.Rows.ForEach(row => result.Add(
            row.Line, [.. row.Fields.Select((text, column) => column == position ? Numbers.Format(1 / row.Positive(Period)) : text)]));
        return result;
    }

    public static Table WithValues(Table table, TextFile file)
    {
        if (!HasResistivities(table))
        {
            return table;
        }

        foreach (var row in table.Rows.Where(row => row.RealQuantity() is not null))
        {
            throw row.Place.Error($"{row["component"]} is a datum of its own, whose value belongs in a column 'real'. Add that column.");
        }

        var folded = FoldedStations(table.Rows.Where(row => MtTable.KindOf(row).Component == MtComponent.Zyx), Phase, file);
        if (table.Rows.Exists(row => row[SurveyFormat.StdColumn].Length > 0))
        {
            file.Warn($"std is taken for the impedance's error in ohms. If it is another, name it {ResistivityStd} or {PhaseStd}.");
        }

        string[] used = [Resistivity, Phase, ResistivityStd, PhaseStd, SurveyFormat.StdColumn];
        string[] kept = [.. table.Columns.Except(used, StringComparer.OrdinalIgnoreCase)];
        var result = table.Emptied([.. kept, "real", "imag", SurveyFormat.StdColumn]);
        foreach (var row in table.Rows)
        {
            var (component, rho) = (MtTable.KindOf(row).Component, MtTable.Optional(row, Resistivity));
            if (rho <= 0 || (component >= MtComponent.Tzx && !double.IsNaN(rho)))
            {
                result.Drop(row.Place, "their apparent resistivity is not above zero, or is given for a tipper", row[Resistivity]);
                continue;
            }

            var phase = MtTable.Optional(row, Phase) - (component == MtComponent.Zyx && folded.Contains(row["station"]) ? 180 : 0);
            var (value, std) = MtReading.Impedance(
                row.Positive("frequency"), (rho, MtTable.Optional(row, ResistivityStd)), (phase, MtTable.Optional(row, PhaseStd)));
            double[] numbers = [value.Real, value.Imaginary, MtTable.Optional(row, SurveyFormat.StdColumn, std)];
            result.Add(row.Line, [.. kept.Select(column => row[column]), .. numbers.Select(number => Numbers.Format(number))]);
        }

        return MtTable.NotEmpty(result);
    }

    /// <summary>The stations whose phases of zyx, in a column of some rows, are folded into the first quadrant. It warns of any.</summary>
    public static HashSet<string> FoldedStations(IEnumerable<TableRow> rows, string column, TextFile file)
    {
        var phases = rows.GroupBy(row => row["station"], row => MtTable.Optional(row, column));
        HashSet<string> folded = [.. phases.Where(MtReading.AreFolded).Select(own => own.Key)];
        if (folded.Count > 0)
        {
            file.Warn($"at {folded.Count} of its stations the phases of zyx are folded into the first quadrant, so 180° were taken off.");
        }

        return folded;
    }

    private static bool HasPeriods(Table table) => table.Has(Period) && !table.Has("frequency");

    private static bool HasResistivities(Table table) =>
        table.Has(Resistivity) && table.Has(Phase) && !table.Has("real") && !table.Has("imag");
}
