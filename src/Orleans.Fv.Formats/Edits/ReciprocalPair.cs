using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>An array that was measured both ways, with its current and potential electrodes exchanged.</summary>
/// <param name="Rows">The indices of all its readings: those of the first one's way, then the others.</param>
/// <param name="Normal">The mean of the readings one way, with the sign that the first row's order of electrodes gives.</param>
/// <param name="Reciprocal">The same of those the other way.</param>
internal sealed record ReciprocalPair(int[] Rows, double Normal, double Reciprocal)
{
    public double Mean => (Normal + Reciprocal) / 2;

    public double Difference => Normal - Reciprocal;

    /// <summary>The difference as a part of the mean size, which makes it 2 for readings of opposite signs or of nothing.</summary>
    public double Discrepancy => Math.Abs(Normal) + Math.Abs(Reciprocal) is > 0 and var sum ? 2 * Math.Abs(Difference) / sum : 2;

    /// <param name="table">The readings.</param>
    /// <param name="format">What they are.</param>
    /// <param name="column">Where their values stand.</param>
    public static ReciprocalPair[] In(Table table, DcFormat format, string column = "value")
    {
        (DcDatum Array, int Sign) OrderOf(TableRow row) =>
            Repeats.Ordered(row.Datum()) is var order && format.IsPolarised ? order with { Sign = 1 } : order;
        var readings = table.Rows
            .Select((row, index) =>
                (Row: index, Value: row.NumberOrNaN(column), Order: OrderOf(row), Hertz: Repeats.FrequencyOf(row, format)))
            .Where(reading => double.IsFinite(reading.Value)).ToLookup(reading => (reading.Order.Array, reading.Hertz));
        return
        [
            .. from normal in readings
               let first = normal.First()
               let array = normal.Key.Array
               let reciprocal = readings[(new DcDatum(array.M, array.N, array.A, array.B), normal.Key.Hertz)]
               where reciprocal.Any() && reciprocal.First().Row > first.Row
               select new ReciprocalPair(
                   [.. normal.Concat(reciprocal).Select(reading => reading.Row)],
                   first.Order.Sign * normal.Average(reading => reading.Order.Sign * reading.Value),
                   first.Order.Sign * reciprocal.Average(reading => reading.Order.Sign * reading.Value)),
        ];
    }
}
