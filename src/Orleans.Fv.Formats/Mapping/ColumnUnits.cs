using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>What measured values were divided by.</summary>
internal enum Normalisation
{
    None,
    Current,
    AmpereTurns,
    ElectricMoment,
    MagneticMoment,
}

/// <summary>Takes a number from its file's unit to that of our tables.</summary>
internal readonly record struct UnitChange(double Factor, Normalisation Per = Normalisation.None);

/// <summary>The units in which our tables hold their columns, and the way there from others.</summary>
internal static class ColumnUnits
{
    public const string RelativeError = "relative_error";

    private static readonly Unit Permeability = Unit.Of("T m/A") with { Size = EdgeCoefficients.Mu0 };

    private static readonly Dictionary<string, string> Fixed = new (string Unit, string Columns)[]
    {
        ("m", "x y z east north easting northing elevation height ax ay az bx by bz mx my mz nx ny nz k"),
        ("s", "time time_end period"),
        ("Hz", "frequency"),
        ("deg", "phase phase_std azimuth dip heading longitude latitude lon lat"),
        ("V", "voltage"),
        ("A", "current"),
        ("ohm m", "apparent_resistivity apparent_resistivity_std"),
        ("1", RelativeError),
    }.SelectMany(entry => entry.Columns.Split(' ').Select(column => (column, entry.Unit))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    private static readonly Dictionary<string, string> OfFields =
        Enum.GetValues<FdemComponent>().Select(member => Component.Of(member))
            .Union(Enum.GetValues<TdemComponent>().Select(member => Component.Of(member))).DistinctBy(component => component.Name)
            .ToDictionary(component => component.Name, component => component.Unit, StringComparer.OrdinalIgnoreCase);

    private static readonly (Normalisation Per, Unit Unit)[] Strengths =
    [
        (Normalisation.None, Unit.Of("1")), (Normalisation.Current, Unit.Of("A")),
        (Normalisation.ElectricMoment, Unit.Of("A m")), (Normalisation.MagneticMoment, Unit.Of("A m2")),
    ];

    /// <summary>Whether a column has the unit of its row's component.</summary>
    public static bool IsDatum(string column) =>
        column.ToLowerInvariant() is "value" or "real" or "imag" or "amplitude" or SurveyFormat.StdColumn;

    public static bool HasUnit(string column) => IsDatum(column) || Fixed.ContainsKey(column);

    /// <summary>The unit of a column in our tables. A datum that is no field is a resistance, an impedance or a tipper.</summary>
    public static string Own(string column, string component) =>
        Fixed.GetValueOrDefault(column) ?? OfFields.GetValueOrDefault(component) ?? (IsTipper(component) ? "1" : "ohm");

    /// <summary>Null if the column cannot be in that unit.</summary>
    public static UnitChange? From(Unit given, string column, string component)
    {
        var own = Unit.Of(Own(column, component));
        if (given.Dimension == own.Dimension)
        {
            return new(given.Size / own.Size);
        }

        if (!IsDatum(column))
        {
            return null;
        }

        if (!OfFields.TryGetValue(component, out var field))
        {
            // E over B is an impedance too. The unit that heads a column of impedances does not concern the tippers among them.
            var impedance = given.Dimension == Unit.Of("ohm").Dimension ? given : given.Times(Permeability);
            return component.Length == 0 || impedance.Dimension != Unit.Of("ohm").Dimension ? null
                : new(IsTipper(component) ? 1 : impedance.Size);
        }

        int[] permeabilities = field is "T" or "A/m" ? [0, 1, -1] : field is "T/s" ? [0, 1] : [0];
        return (
            from strength in Strengths
            from power in permeabilities
            let whole = given.Times(strength.Unit).Times(Permeability, power)
            where whole.Dimension == own.Dimension && given.Dimension != default
            let per = strength.Per == Normalisation.Current && given.CountsTurns ? Normalisation.AmpereTurns : strength.Per
            select (UnitChange?)new UnitChange(whole.Size / own.Size, per)).FirstOrDefault();
    }

    public static InputException Misfit(Place place, string unit, string column, string component) => place.Error(
        $"{column} is in {Spelling.Quoted(unit)}, which is " +
        (Unit.Parse(unit) is null ? "no unit that fv knows"
            : $"no unit of {(IsDatum(column) && component.Length > 0 ? component : "it")}") +
        $". Give one that converts to {Own(column, component)}.");

    public static string PerSourceWarning(Place place, string unit) =>
        $"{place}: data in {unit} are divided by their source's strength. Give every source a current or a moment of 1 to match.";

    private static bool IsTipper(string component) => component.StartsWith("tz", StringComparison.OrdinalIgnoreCase);
}
