namespace Orleans.Fv.Formats;

/// <summary>The table of a USF sweep, and the stack of repeated sweeps.</summary>
internal static class UsfGates
{
    private static readonly string[] Columns =
        ["INDEX", "TIME", "WIDTH", "TIMEOPEN", "TIMECLOSE", "VOLTAGE", "ST_DEV", "ERROR_BAR", "MASK", "QUALITY"];

    /// <param name="sweep">The sweep.</param>
    /// <param name="scale">The factor that gives its voltages the unit of a <see cref="DecayGate"/>.</param>
    /// <param name="dropped">Receives the rows that are left out.</param>
    /// <param name="notes">Receives what the user should know.</param>
    public static List<DecayGate> Read(UsfSweep sweep, double scale, List<DroppedData> dropped, ICollection<string> notes)
    {
        CheckColumns(sweep, notes);
        Row[] rows = [.. sweep.Rows.Select(line => new Row(sweep, line))];
        var (delay, arePercent) = (sweep.Number("TIME_DELAY") ?? 0, ArePercent(rows, notes));
        var clipped = rows.TakeWhile(row => row["VOLTAGE"] == rows[0]["VOLTAGE"]).Count();
        var gates = new List<DecayGate>();
        foreach (var (index, row) in rows.Index())
        {
            var (time, value) = (row["TIME"], row["VOLTAGE"]);
            var (open, close) = row["TIMECLOSE"] > row["TIMEOPEN"] ? (row["TIMEOPEN"], row["TIMECLOSE"])
                : row["WIDTH"] > 0 ? (time - (row["WIDTH"] / 2), time + (row["WIDTH"] / 2))
                : (time, double.NaN);
            var fault = !row.IsWhole ? "the row has not one value for each column"
                : row["MASK"] == 0 || row["QUALITY"] == 0 ? "the file masks the gate"
                : double.IsNaN(time + value) ? "the gate's time or voltage is a dummy or no number"
                : clipped > 1 && index < clipped ? "the first gates all have one voltage, so the receiver was saturated"
                : null;
            if (fault is not null)
            {
                dropped.Add(new(row.Line.Place, fault, Spelling.Quoted(row.Line.Text)));
                continue;
            }

            var std = row["ST_DEV"] > 0 ? row["ST_DEV"] : row["ERROR_BAR"] * (arePercent ? Math.Abs(value) / 100 : 1);
            gates.Add(new(row.Line.Place.Line, open + delay, close + delay, scale * value, std > 0 ? Math.Abs(scale) * std : double.NaN));
        }

        return gates;
    }

    /// <summary>The mean at each time. Its error comes from the scatter, or from the stated errors if those give more.</summary>
    public static List<DecayGate> Stack(IEnumerable<DecayGate> gates) => [.. gates.GroupBy(gate => (gate.Time, gate.End), (_, same) =>
    {
        var (count, mean) = ((double)same.Count(), same.Average(gate => gate.Value));
        var scatter = Math.Sqrt(same.Sum(gate => Math.Pow(gate.Value - mean, 2)) / (count * (count - 1)));
        var stated = Math.Sqrt(same.Sum(gate => gate.Std * gate.Std)) / count;
        return same.First() with { Value = mean, Std = double.MaxNumber(scatter, stated) };
    })];

    private static void CheckColumns(UsfSweep sweep, ICollection<string> notes)
    {
        if (!sweep.Columns.Contains("TIME") || !sweep.Columns.Contains("VOLTAGE") ||
            sweep.Columns.Distinct().Count() < sweep.Columns.Length)
        {
            throw sweep.Header.Place.Error(
                $"found {Spelling.Quoted(sweep.Header.Text)}. A sweep needs one column TIME and one VOLTAGE; export voltages.");
        }

        foreach (var column in sweep.Columns.Except(Columns))
        {
            notes.Add($"the column {Spelling.Quoted(column)} is not read.");
        }

        if (sweep.Number("POINTS") > sweep.Rows.Count && sweep.Number("SWEEPS") is null or 1)
        {
            notes.Add(
                $"POINTS is {sweep.Text("POINTS")}, but {sweep.Rows.Count} rows follow line {sweep.Header.Place.Line}. Is it cut short?");
        }

        if (sweep.Columns.Contains("ST_DEV") && sweep.Number("STACK_SIZE") is > 1 and var stack)
        {
            notes.Add(
                $"ST_DEV is taken as the error of each value. If it is the scatter of the {Numbers.Format(stack)} single readings, it is " +
                $"{Numbers.Format(Math.Sqrt(stack), 3)} times too large; then give the survey its own 'errors'.");
        }
    }

    /// <summary>ERROR_BAR is in per cent, but some programs write volts there. No decay is that exact at every gate.</summary>
    private static bool ArePercent(Row[] rows, ICollection<string> notes)
    {
        const double LeastPercent = 0.05;
        if (rows.Select(row => row["ERROR_BAR"]).Where(bar => bar > 0).DefaultIfEmpty(LeastPercent).Max() >= LeastPercent)
        {
            return true;
        }

        notes.Add(
            $"ERROR_BAR is below {Numbers.Format(LeastPercent)} at every gate, so it is taken in the unit of VOLTAGE, not in per cent.");
        return false;
    }

    private sealed record Row(UsfSweep Sweep, TextLine Line)
    {
        private readonly string[] words = UsfSweep.Words(Line.Text);

        public bool IsWhole => words.Length == Sweep.Columns.Length;

        /// <summary>NaN where there is no number.</summary>
        public double this[string column] => IsWhole && Array.IndexOf(Sweep.Columns, column) is >= 0 and var at &&
            Numbers.TryParse(words[at], out var value) && !Sweep.IsDummy(value) ? value : double.NaN;
    }
}
