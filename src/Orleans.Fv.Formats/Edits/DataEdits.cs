using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>A survey's 'edit': steps that drop or change some of its rows, each applied to what the one before has left.</summary>
internal static class DataEdits
{
    private const string Drop = "drop", Flip = "flip", Conjugate = "conjugate", Scale = "scale", Turn = "turn", By = "by";

    private static readonly string[] Actions = [Drop, Flip, Conjugate, Scale, Turn];

    /// <summary>The table after the steps. The given one is used up.</summary>
    public static Table Apply(JobNode steps, Table table, SurveyFormat format, JudgingGround ground, ICollection<string> warnings)
    {
        foreach (var step in steps.Items())
        {
            var action = ActionOf(step);
            var (selection, amount) = (step[action]!, AmountOf(step, action));
            if (action == Conjugate && format.ValueColumns.Length == 1 && format is not ComplexFormat)
            {
                throw selection.Error($"needs complex data, but {format.Method} data are real. To change their sign, write 'flip'.");
            }

            table = action == Turn && format is MtFormat ? table.With(ReceiverColumns.AzimuthColumn) : table;
            var rows = new RowSelection(table, format, ground).Select(selection);
            var spelled = $"{action}: {RowSelection.Spelled(selection.Value)}";
            if (rows.Count == 0)
            {
                var place = step.Place with { File = Path.GetFileName(step.Place.File) };
                warnings.Add($"{place}: the edit '{spelled}' selects no data. Check its names and units, or remove it.");
            }

            switch (action)
            {
                case Drop:
                    table.Remove(rows, $"the job has the edit '{spelled}'", row => row.Describe(format));
                    continue;
                case Turn:
                    SensorTurn.Apply(selection, rows, format, amount);
                    break;
                case Conjugate when format is ComplexFormat:
                    rows.ForEach(row => row.Scale(PhaseFormat.Phase, -1));
                    break;
                default:
                    rows.ForEach(row => Change(row, format, action == Conjugate, amount));
                    break;
            }

            // What the file derived from the old values no longer holds.
            rows.ForEach(row => Array.ForEach(format.DerivedColumns, column => row.Set(column, double.NaN)));
        }

        return table;
    }

    private static string ActionOf(JobNode step) =>
        step.WithKeys([.. Actions, By]).Keys.Select(key => key.ToLowerInvariant()).Intersect(Actions).ToArray() is [var only]
            ? only
            : throw step.Error(
                $"needs one action in each step, of {string.Join(", ", Actions)}. Write a list, such as '[drop: negative]'.");

    /// <summary>The factor on the values, or the angle of a turn.</summary>
    private static double AmountOf(JobNode step, string action) => action switch
    {
        Turn => step.Required(By, "12.5").Number(),
        Scale => step.Required(By, "1e-3").Number() is not 0 and var factor
            ? factor
            : throw step[By]!.Error("is 0, which would leave no data. Give another factor."),
        _ when step[By] is { } stray => throw stray.Error($"belongs to 'scale' and 'turn', but this step is '{action}'. Remove it."),
        _ => action == Flip ? -1 : 1,
    };

    private static void Change(TableRow row, SurveyFormat format, bool conjugates, double factor)
    {
        // A field that holds no number stays, so that its refusal can quote it.
        if (row.Value(format) is var value && Complex.IsFinite(value))
        {
            row.SetValue(format, factor * (conjugates ? MtReading.Conjugate(value, row.RealQuantity() ?? default) : value));
        }

        if (Numbers.TryParse(row[SurveyFormat.StdColumn], out var deviation))
        {
            row.Set(SurveyFormat.StdColumn, Math.Abs(factor) * deviation);
        }
    }
}
