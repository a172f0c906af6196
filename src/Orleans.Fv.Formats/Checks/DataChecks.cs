using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Looks at a survey's data as a practitioner would before any solve. It changes nothing.</summary>
internal static class DataChecks
{
    /// <summary>What the user should know of a job's data.</summary>
    /// <exception cref="InputException">There is nothing to fit.</exception>
    public static List<string> Of(IEnumerable<SurveyTable> tables, Simulation simulation, JobKind kind)
    {
        List<string> warnings = [];
        foreach (var table in tables)
        {
            if (!simulation.IsClosed)
            {
                HeightChecks.Run(table, simulation.Earth, warnings);
            }

            OfValues(table, simulation, kind == JobKind.Inversion, warnings);
        }

        return warnings;
    }

    /// <param name="table">The survey.</param>
    /// <param name="simulation">Null outside a job, where the ground and the sources are not known.</param>
    /// <param name="isFitted">Whether the data are to be inverted.</param>
    /// <param name="warnings">Receives the findings.</param>
    /// <exception cref="InputException">There is nothing to fit.</exception>
    public static void OfValues(SurveyTable table, Simulation? simulation, bool isFitted, ICollection<string> warnings)
    {
        if (!table.Holds(table.Format.ValueColumns[0]))
        {
            return;
        }

        var data = new Findings(table, warnings);
        if (data.Measured.Any() && data.Measured.All(row => data.Values[row] == 0))
        {
            var complaint = $"all {data.Measured.Count()} values are zero, so there is nothing to fit. " +
                "Check that the file holds measurements, and which of its columns are read as the values.";
            if (isFitted)
            {
                throw (table.Table.Header with { Line = 0 }).Error(complaint);
            }

            data.Warn($"{complaint} A forward run has no use for them.");
            return;
        }

        OfEmptyValues(data);
        OfRepeats(data);
        OfErrors(data);
        switch (table.Survey)
        {
            case DcSurvey { IsPolarised: true }:
                new IpValueChecks(data).Run();
                break;

            // The walls of a tank make nonsense of a half-space's apparent resistivity.
            case DcSurvey survey when simulation is not { IsClosed: true }:
                new DcValueChecks(data, survey).Run();
                break;
            case MtSurvey survey:
                new MtValueChecks(data, survey).Run();
                break;
            case FdemSurvey survey when simulation is not null:
                new FdemValueChecks(data, survey, simulation.Earth).Run();
                break;
            case TdemSurvey survey when simulation is not null:
                new TdemValueChecks(data, survey, simulation.Earth).Run();
                break;
            default:
                break;
        }
    }

    private static void OfEmptyValues(Findings data)
    {
        var (count, columns) = (data.Measured.Count(), data.Input.Format.ValueColumns);
        string Named(string column) => data.Input.Format is PhaseFormat ? PhaseFormat.Phase : column;
        if (data.Measured.Where(data.HasDummy).ToArray() is [var first, ..] dummies)
        {
            var column = columns.MaxBy(one => Math.Abs(data.Rows[first].NumberOrNaN(one)))!;
            data.Count(
                dummies, count, "look like dummies that stand for no value",
                $"Drop them with 'edit: [drop: {{{Named(column)}: {data.Rows[first][column]}}}]'.");
        }

        // Over layers, the diagonal of an impedance and the tipper do vanish.
        var zeros = string.Join(", ", columns.Select(column => $"{Named(column)}: 0"));
        data.Count(
            [.. data.Measured.Where(row => data.Values[row] == 0 &&
                (data.Input.Survey is not MtSurvey mt || mt.Data[row].Kind.IsOffDiagonal))],
            count, "are exactly zero",
            $"If they were not measured, drop them with 'edit: [drop: {{{zeros}}}]'.");
    }

    private static void OfRepeats(Findings data)
    {
        if (Repeats.Of(data.Input.Table, data.Input.Format).ToArray() is [var (row, first), ..] repeats)
        {
            var lines = row.Line > 0 ? $", on lines {first.Line} and {row.Line}" : "";
            var example = $"The first is {row.Describe(data.Input.Format)}{lines}.";
            const string Remedy = "Each counts in the misfit. To keep only the first of each, add 'edit: [drop: duplicate]'.";
            data.Warn($"{repeats.Length} of {data.Rows.Count} data are duplicates of an earlier measurement. {example} {Remedy}");
        }
    }

    /// <summary>Data that a prediction of zero fits are fitted by nearly any model, and an inversion stops at once.</summary>
    private static void OfErrors(Findings data)
    {
        double[] ratios = [.. data.Sound.Select(row => data.Values[row].Magnitude / data.Deviation(row)).Where(double.IsFinite)];
        if (ratios.Length > 0 && ratios.Average(ratio => ratio * ratio) <= data.Input.Survey.ValuesPerRow)
        {
            var size = Invariant($"{1 / ratios.Median():G3} times its value in the median");
            const string Remedy = "Give std and errors.floor in the unit of the values, and not in per cent.";
            data.Warn($"the errors are as large as the data (std is {size}), so nearly any model fits them. {Remedy}");
        }
    }
}
