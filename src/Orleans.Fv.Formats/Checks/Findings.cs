using System.Numerics;
using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>A survey's measured values, and the warnings that checks give of them.</summary>
internal sealed class Findings(SurveyTable input, ICollection<string> warnings)
{
    // A fault of so large a part of the data is one of convention, and not of single readings.
    private const double Prevalence = 0.8;

    public SurveyTable Input => input;

    public List<TableRow> Rows => input.Table.Rows;

    /// <summary>Of each row; not finite where it has none.</summary>
    public Complex[] Values { get; } = [.. input.Table.Rows.Select(row => row.Value(input.Format))];

    /// <summary>The rows that have a value.</summary>
    public IEnumerable<int> Measured => Enumerable.Range(0, Values.Length).Where(row => Complex.IsFinite(Values[row]));

    /// <summary>Those whose value is neither zero nor a dummy.</summary>
    public IEnumerable<int> Sound => Measured.Where(row => Values[row] != 0 && !HasDummy(row));

    public static bool Prevails(int count, int among) => count > 0 && count >= Prevalence * among;

    /// <summary>Whether a value is one that programs write for none: a huge number, or a run of nines.</summary>
    public bool HasDummy(int row)
    {
        static bool IsDummy(double value) => Math.Abs(value) >= 1e20 ||
            (value is <= -999 or >= 99_999 && Numbers.Format(Math.Abs(value)).All(digit => digit is '9' or '.')) || value == -999.25;
        return IsDummy(Values[row].Real) || IsDummy(Values[row].Imaginary);
    }

    /// <summary>NaN if the row has none.</summary>
    public double Deviation(int row) =>
        input.Errors?.Of(input.Survey, row, [Values[row].Magnitude]) ?? Rows[row].NumberOrNaN(SurveyFormat.StdColumn);

    public void Warn(FormattableString text) => warnings.Add($"{input.Table.Header.File}: {Invariant(text)}");

    /// <summary>Warns that so many data have a fault, unless none has.</summary>
    /// <param name="rows">Those that have it.</param>
    /// <param name="among">How many were looked at.</param>
    /// <param name="fault">Continues "3 of 18 data".</param>
    /// <param name="remedy">Whole sentences.</param>
    public void Count(IReadOnlyList<int> rows, int among, string fault, string remedy)
    {
        if (rows is [var first, ..])
        {
            Warn($"{rows.Count} of {among} data {fault}. The first is {Name(first)}. {remedy}");
        }
    }

    public string Name(int row)
    {
        var value = string.Join(", ", input.Format.ValueColumns.Select(column => Numbers.Format(Rows[row].NumberOrNaN(column), 5)));
        return (Rows[row].Line > 0 ? $"line {Rows[row].Line}: " : "") + $"{Rows[row].Describe(input.Format)}, with the value {value}";
    }
}
