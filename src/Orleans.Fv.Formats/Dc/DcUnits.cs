namespace Orleans.Fv.Formats;

/// <summary>The units in which DC files give one quantity, each with its size in SI units.</summary>
internal sealed class DcUnits(params (string Spellings, double Size)[] units)
{
    public static DcUnits Length { get; } =
        new(("m meter meters metre metres", 1), ("ft feet foot", 0.3048), ("km", 1e3), ("cm", 1e-2), ("mm", 1e-3));

    public static DcUnits Voltage { get; } = new(("v", 1), ("mv", 1e-3), ("uv µv μv", 1e-6));

    public static DcUnits Current { get; } = new(("a", 1), ("ma", 1e-3), ("ua µa μa", 1e-6));

    public static DcUnits Resistance { get; } = new(("ohm ohms o ω v/a", 1), ("mohm", 1e-3), ("kohm", 1e3));

    public static DcUnits Resistivity { get; } = new(("ohmm ohm.m ohm-m ohm*m om ωm ω.m", 1));

    public static DcUnits Fraction { get; } = new(("1", 1), ("%", 1e-2));

    /// <summary>IP values stay as they are, but for degrees, which become mrad.</summary>
    public static DcUnits Ip { get; } = new(("mrad mv/v v/v ms msec % pfe rad", 1), ("deg °", 1e3 * Math.PI / 180));

    /// <param name="unit">As the file spells it; empty for the SI unit.</param>
    /// <param name="what">The column or key that has it.</param>
    /// <param name="place">Where that stands.</param>
    public double Scale(string unit, string what, Place place) => unit.Length == 0 ? 1
        : Array.Find(units, known => known.Spellings.Split(' ').Contains(unit.ToLowerInvariant().Replace(" ", ""))) is { Size: > 0 } found
            ? found.Size
            : throw place.Error(
                $"{Spelling.Quoted(what)} has the unit {Spelling.Quoted(unit)}, which is not known. " +
                $"Use {string.Join(" or ", units.Select(known => known.Spellings.Split(' ')[0]))}.");
}
