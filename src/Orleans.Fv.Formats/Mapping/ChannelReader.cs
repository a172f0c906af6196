using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>Reads one channel of a file's rows in our units.</summary>
internal sealed class ChannelReader(ColumnPlan plan, int channel, double[] dummies, SurveySystem? system)
{
    private const string Std = SurveyFormat.StdColumn;

    private readonly Dictionary<(string Target, string Component), UnitChange> changes = [];

    /// <summary>What the values read so far were divided by, with the unit that says so.</summary>
    public HashSet<(Normalisation Per, string Unit)> Normalisations { get; } = [];

    /// <summary>Whether a datum without its error is of no use, since the survey gives none.</summary>
    public bool NeedsErrors { get; init; }

    /// <summary>Whether the values are induced polarisation, which stays in the unit of the file.</summary>
    public bool AreValuesIp { get; init; }

    /// <summary>The value that a std belongs to.</summary>
    private MappedColumn? Value =>
        plan["value", channel] ?? plan["real", channel] ?? plan["amplitude", channel] ?? plan["voltage", channel]
        ?? plan["apparent_resistivity", channel];

    /// <summary>Whether its std is a part of the datum.</summary>
    private bool HasRelativeStd => plan[Std, channel]?.Unit?.Name is "%" or "percent" && Value?.Unit?.Name is not ("%" or "percent");

    /// <summary>A number in our unit; null if the row has none.</summary>
    public double? Number(TableRow row, string target) =>
        plan[target, channel]?.Number(row, dummies) * (plan.Has(target) ? Factor(row, target) : 1) is { } number && double.IsFinite(number)
            ? number
            : null;

    /// <summary>Fills in a row's datum under the plan's columns and those that follow from them; or tells the one that fails it.</summary>
    public MappedColumn? Read(TableRow row, Dictionary<string, string> datum)
    {
        foreach (var target in plan.Targets)
        {
            var column = plan[target, channel]!;
            var isText = MappingTargets.Text.Contains(target);
            datum[target] = isText ? column.Text(row) : Numbers.Format(Number(row, target) ?? double.NaN, UnitRow.Digits);
            if (datum[target].Length == 0 && !MayBeEmpty(row, column))
            {
                return column;
            }
        }

        foreach (var electrode in "bn".Where(electrode => datum.GetValueOrDefault($"{electrode}x") == ""))
        {
            datum[$"{electrode}y"] = datum[$"{electrode}z"] = "";
        }

        if (plan.Essential.Contains("amplitude"))
        {
            var (sin, cos) = double.SinCosPi(Number(row, "phase")!.Value / 180);
            var value = Number(row, "amplitude")!.Value * new Complex(cos, sin);
            (datum["real"], datum["imag"]) = (Numbers.Format(value.Real, UnitRow.Digits), Numbers.Format(value.Imaginary, UnitRow.Digits));
        }

        if (plan.Essential.Contains("period"))
        {
            datum["frequency"] = Numbers.Format(1 / Number(row, "period")!.Value, UnitRow.Digits);
        }

        return ReadError(row, datum);
    }

    private static double? Parsed(Dictionary<string, string> datum, string column) =>
        datum.TryGetValue(column, out var text) && Numbers.TryParse(text, out var number) ? number : null;

    /// <summary>A remote electrode has no place, and nor has a receiver that is a wire. A dummy must not pass for no direction.</summary>
    private bool MayBeEmpty(TableRow row, MappedColumn column) => column.Target switch
    {
        "b" or "n" or "bx" or "nx" => column.Text(row).Length == 0,
        "by" or "bz" or "ny" or "nz" => plan[$"{column.Target[0]}x", channel]?.Text(row).Length == 0,
        "x" or "y" or "z" => plan["receiver", channel]?.Text(row).Length > 0,
        "azimuth" or "dip" or "time_end" => column.Text(row).Length == 0,
        var other => !plan.Essential.Contains(other),
    };

    /// <summary>Any error becomes a std in the terms of the value, as a table with our own header has it.</summary>
    private MappedColumn? ReadError(TableRow row, Dictionary<string, string> datum)
    {
        if ((plan[Std, channel] ?? plan[ColumnUnits.RelativeError, channel]) is not { } column)
        {
            return null;
        }

        var (isRelative, error) = (column.Target != Std || HasRelativeStd, Parsed(datum, column.Target));
        if (column.Text(row) is [.. var digits, '%'] && Numbers.TryParse(digits.Replace(',', '.'), out var percent))
        {
            (isRelative, error) = (true, percent / 100);
        }

        var size = double.Hypot(Parsed(datum, Value?.Target ?? "") ?? 0, Value?.Target == "real" ? Parsed(datum, "imag") ?? 0 : 0);
        var std = isRelative ? error * size : error;
        datum[plan.StdColumn] = Numbers.Format(std > 0 ? std.Value : double.NaN, UnitRow.Digits);
        return std > 0 || !NeedsErrors ? null : column;
    }

    private double Factor(TableRow row, string target)
    {
        var key = (target, Component: ColumnUnits.IsDatum(target) ? plan["component", channel]?.Text(row) ?? "" : "");
        return (changes.TryGetValue(key, out var change) ? change : changes[key] = Change(plan[target, channel]!, key.Component)).Factor;
    }

    private UnitChange Change(MappedColumn column, string component)
    {
        var (target, unit, scale) = (column.Target, column.Unit, column.Rule.Scale ?? 1);
        if (target == Std && HasRelativeStd)
        {
            return new(scale / 100);
        }

        // A std is in the terms of its value, and an imaginary part in the unit of the real one, unless they have their own.
        var isStd = target.EndsWith(Std, StringComparison.Ordinal);
        if ((target is Std or "imag" ? Value : isStd ? plan[target[..^(Std.Length + 1)], channel] : null) is { } value)
        {
            unit ??= value.Unit;
            (target, scale) = isStd ? (value.Target, column.Rule.Scale ?? value.Rule.Scale ?? 1) : (target, scale);
        }

        var measuredBy = ColumnUnits.IsDatum(target) ? system : null;
        scale *= measuredBy?.Scale(channel) ?? 1;
        scale = isStd ? Math.Abs(scale) : scale;
        var isIp = target == DcRows.Ip || (AreValuesIp && target == "value");
        if (isIp || !ColumnUnits.HasUnit(target))
        {
            return column.Rule.Unit is { } idle && !isIp
                ? throw idle.Error("is given for a column without one. Remove it.")
                : new(scale);
        }

        if (unit is not var (name, place))
        {
            return measuredBy is { NeedsUnit: true }
                ? throw column.Rule.Node.Error(
                    $"has no unit for {column.Name}, which tells whether the data are divided by the current or the moment. " +
                    "Add one, such as 'unit: nT/s' or 'unit: pV/(A m^4)'.")
                : new(scale);
        }

        var change = Unit.Parse(name) is { } given
            ? ColumnUnits.From(measuredBy?.AtReceiver(given, target, channel) ?? given, target, component)
            : null;
        if (change is not var (factor, per))
        {
            throw ColumnUnits.Misfit(place, name, target, component);
        }

        Normalisations.UnionWith(ColumnUnits.IsDatum(target) ? [(per, name)] : []);
        return new(scale * factor, per);
    }
}
