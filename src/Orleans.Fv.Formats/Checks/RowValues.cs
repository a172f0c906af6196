using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A row's numbers for checks and edits, which take a field that holds none as NaN and leave its refusal to the job.</summary>
internal static class RowValues
{
    public static double NumberOrNaN(this TableRow row, string column) => Numbers.TryParse(row[column], out var value) ? value : double.NaN;

    public static Complex Value(this TableRow row, SurveyFormat format) =>
        new(row.NumberOrNaN(format.ValueColumns[0]), format.ValueColumns is [_, var imaginary] ? row.NumberOrNaN(imaginary) : 0);

    /// <summary>Changes a field, if the table has its column.</summary>
    public static void Set(this TableRow row, string column, double value, int? digits = null)
    {
        if (row.Table.Position(column) is >= 0 and var position)
        {
            row.Fields[position] = digits is { } few ? Numbers.Format(value, few) : Numbers.Format(value);
        }
    }

    /// <summary>Multiplies a field. One that holds no number stays, so that its refusal can quote it.</summary>
    public static void Scale(this TableRow row, string column, double factor)
    {
        if (factor != 1 && Numbers.TryParse(row[column], out var value))
        {
            row.Set(column, factor * value, UnitRow.Digits);
        }
    }

    public static void SetValue(this TableRow row, SurveyFormat format, Complex value)
    {
        foreach (var (column, part) in format.ValueColumns.Zip([value.Real, value.Imaginary]))
        {
            row.Set(column, part);
        }
    }

    /// <summary>A, B, M and N; null where one is remote.</summary>
    public static Vector3D?[] Electrodes(this TableRow row) => row.Datum().Poles();

    /// <summary>That of a complex value in degrees, or the value of a row that is a phase. NaN for any other real one.</summary>
    public static double Phase(this TableRow row) => row.RealQuantity() switch
    {
        null => double.RadiansToDegrees(Math.Atan2(row.NumberOrNaN("imag"), row.NumberOrNaN("real"))),
        MtQuantity.Phase => MtKind.PhaseNear(row.NumberOrNaN("real"), 0),
        _ => double.NaN,
    };

    /// <summary>How many quarter turns the phase of zxy or zyx is ahead of a layered earth's; null for other rows.</summary>
    /// <param name="row">A row of magnetotelluric data.</param>
    /// <param name="margin">The degrees by which a phase may pass the bounds of its own quadrant.</param>
    public static int? QuadrantsOff(this TableRow row, double margin = 0)
    {
        var value = row.RealQuantity() == MtQuantity.Phase
            ? Complex.FromPolarCoordinates(1, double.DegreesToRadians(row.Phase()))
            : new Complex(row.NumberOrNaN("real"), row.NumberOrNaN("imag"));
        var sign = row["component"].ToLowerInvariant() switch { "zxy" or "phsxy" => 1, "zyx" or "phsyx" => -1, _ => 0 };
        if (sign == 0 || !(value.Magnitude > 0))
        {
            return null;
        }

        var phase = double.RadiansToDegrees((sign * value).Phase);
        return Math.Abs(phase - 45) <= 45 + margin ? 0 : ((int)Math.Floor(phase / 90) + 4) % 4;
    }

    /// <summary>Tells a row from the others, in a message or a list.</summary>
    public static string Describe(this TableRow row, SurveyFormat format)
    {
        if (format is DcFormat)
        {
            return string.Join(' ', DcRows.NumberColumns.Select(pole => $"{pole.ToUpperInvariant()} " + (
                DcRows.NumberColumns.All(row.Table.Has) && row[pole].Length > 0 ? row[pole]
                : row[pole + "x"].Length > 0 ? $"({row[pole + "x"]} {row[pole + "y"]} {row[pole + "z"]})"
                : "remote"))) + (format is ComplexFormat or PhaseFormat && row["frequency"] is [_, ..] hertz ? $" at {hertz} Hz" : "");
        }

        var channel = format is TdemFormat ? $"{row["time"]} s" : $"{row["frequency"]} Hz";
        return $"{row[format.KeyColumns[0]]} {row["component"]} at {channel}";
    }

    public static double Median(this IEnumerable<double> values) => Quantiles.Of(values)?.Median ?? double.NaN;

    /// <summary>Null for a name that is no component of controlled sources.</summary>
    public static Component? FieldComponent(this TableRow row) => FieldComponents.GetValueOrDefault(row["component"]);

    private static Dictionary<string, Component> FieldComponents { get; } = Enum.GetValues<FdemComponent>().Select(Component.Of)
        .Union(Enum.GetValues<TdemComponent>().Select(Component.Of)).ToDictionary(one => one.Name, StringComparer.OrdinalIgnoreCase);
}
