using System.Numerics;
using static Orleans.Fv.Formats.ReceiverColumns;

namespace Orleans.Fv.Formats;

/// <summary>Brings data to true north from sensors that were turned clockwise by an angle. Errors count as independent.</summary>
internal static class SensorTurn
{
    public static void Apply(JobNode step, List<TableRow> rows, SurveyFormat format, double degrees)
    {
        switch (format)
        {
            case MtFormat:
                TurnTensors(rows, format, degrees);
                break;
            case DcFormat:
                throw step.Error("needs data with a direction, which dc data do not have. Remove it.");
            default:
                TurnFields(step, rows, format, degrees);
                break;
        }
    }

    /// <summary>A part of a tensor cannot be turned. It gets the azimuth, and is modelled in that frame.</summary>
    private static void TurnTensors(List<TableRow> rows, SurveyFormat format, double degrees)
    {
        var readings = rows.ConvertAll(row => new MtReading(
            row["station"], default, row.Positive("frequency"), MtTable.KindOf(row).Component, row.Value(format),
            row.NumberOrNaN(SurveyFormat.StdColumn))
        {
            Quantity = MtTable.KindOf(row).Quantity,
            Azimuth = Math.IEEERemainder((row[AzimuthColumn].Length > 0 ? row.Number(AzimuthColumn) : 0) + degrees, 360),
        });
        foreach (var (row, reading) in rows.Zip(MtReading.ToNorth(readings)))
        {
            row.SetValue(format, reading.Value);
            row.Set(SurveyFormat.StdColumn, reading.Std);
            row.Set(AzimuthColumn, reading.Azimuth);
        }
    }

    private static void TurnFields(JobNode step, List<TableRow> rows, SurveyFormat format, double degrees)
    {
        foreach (var row in rows.Where(row => row.FieldComponent() is { TakesDirection: true }))
        {
            row.Set(AzimuthColumn, row.Number(AzimuthColumn) + degrees);
        }

        string[] keys = [.. format.KeyColumns.Except(["component"])];
        var horizontal = rows.Where(row => row.FieldComponent() is { Axis: 0 or 1 });
        var (sin, cos) = double.SinCosPi(degrees / 180);
        string Reading(TableRow row) => string.Join('\n', keys.Select(key => format.Spelled(row, key)));
        foreach (var same in horizontal.GroupBy(row => (row.FieldComponent()!.Quantity, Reading(row))))
        {
            // Each ppm is a part of its own primary field, so a pair of them is no vector.
            if (same.OrderBy(row => row.FieldComponent()!.Axis).ToArray() is not [var x, var y] ||
                x.FieldComponent() == y.FieldComponent() || same.Key.Quantity == Physics.Quantity.PartsPerMillion)
            {
                throw step.Error(
                    $"needs one x and one y component of a field, but {same.First().Place} ({same.First().Describe(format)}) is no part " +
                    "of such a pair. Leave it out of the selection, or give it an azimuth and a dip in the table.");
            }

            var (east, north) = (Combined(format, (cos, x), (sin, y)), Combined(format, (-sin, x), (cos, y)));
            foreach (var (row, (value, deviation)) in new[] { (x, east), (y, north) })
            {
                row.SetValue(format, value);
                row.Set(SurveyFormat.StdColumn, deviation);
            }
        }
    }

    private static (Complex Value, double Deviation) Combined(SurveyFormat format, params (double Weight, TableRow Row)[] parts) => (
        parts.Aggregate(Complex.Zero, (sum, part) => sum + (part.Weight * part.Row.Value(format))),
        Math.Sqrt(parts.Sum(part => Math.Pow(part.Weight * part.Row.NumberOrNaN(SurveyFormat.StdColumn), 2))));
}
