using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>The powers of volts, amperes, metres, seconds and degrees in a unit.</summary>
internal readonly record struct Dimension(int Volts = 0, int Amperes = 0, int Metres = 0, int Seconds = 0, int Degrees = 0)
{
    public Dimension Times(Dimension other, int power) => new(
        Volts + (power * other.Volts), Amperes + (power * other.Amperes), Metres + (power * other.Metres),
        Seconds + (power * other.Seconds), Degrees + (power * other.Degrees));
}

/// <summary>A unit as people write one: km, ohm.m, mV/km/nT, pV/(A m^4). All that follows a slash divides.</summary>
/// <param name="Size">In SI units, with angles in degrees.</param>
/// <param name="Dimension">What it measures.</param>
internal readonly partial record struct Unit(double Size, Dimension Dimension)
{
    private const int LongestName = 40;

    private static readonly Dimension Length = new(Metres: 1), Time = new(Seconds: 1), Angle = new(Degrees: 1);
    private static readonly Dimension Resistance = new(Volts: 1, Amperes: -1), FluxDensity = new(Volts: 1, Metres: -2, Seconds: 1);

    private static readonly Dictionary<string, double> Prefixes = new()
    {
        [""] = 1,
        ["f"] = 1e-15,
        ["p"] = 1e-12,
        ["n"] = 1e-9,
        ["u"] = 1e-6,
        ["µ"] = 1e-6,
        ["μ"] = 1e-6,
        ["m"] = 1e-3,
        ["c"] = 1e-2,
        ["k"] = 1e3,
        ["K"] = 1e3,
        ["M"] = 1e6,
        ["nano"] = 1e-9,
        ["micro"] = 1e-6,
        ["milli"] = 1e-3,
        ["kilo"] = 1e3,
        ["centi"] = 1e-2,
    };

    /// <summary>The longest first. A word has any letter case, and a symbol of one letter only those listed.</summary>
    private static readonly (string Name, Unit Unit)[] Symbols =
    [
        .. new (string Names, Unit Unit)[]
        {
            ("m metre metres meter meters", new(1, Length)),
            ("ft foot feet", new(0.3048, Length)),
            ("ftus usft ussurveyfoot ussurveyfeet", new(1200 / 3937.0, Length)),
            ("yd yard yards", new(0.9144, Length)),
            ("inch inches", new(0.0254, Length)),
            ("s sec second seconds", new(1, Time)),
            ("min", new(60, Time)),
            ("hz hertz", new(1, new(Seconds: -1))),
            ("V v volt volts", new(1, new(Volts: 1))),
            ("A a amp amps ampere amperes", new(1, new(Amperes: 1))),
            ("Ω Ω ohm ohms", new(1, Resistance)),
            ("S siemens mho", new(1, new(Volts: -1, Amperes: 1))),
            ("T tesla", new(1, FluxDensity)),
            ("gamma", new(1e-9, FluxDensity)),
            ("° deg degree degrees", new(1, Angle)),
            ("rad radian radians", new(180 / Math.PI, Angle)),
            ("gon", new(0.9, Angle)),
            ("% percent", new(1e-2, default)),
            ("‰ ppt", new(1e-3, default)),
            ("ppm", new(1e-6, default)),
            ("1", new(1, default)),
            ("turn turns", new(1, default) { CountsTurns = true }),
        }.SelectMany(entry => entry.Names.Split(' ').Select(name => (Name: name, entry.Unit))).OrderByDescending(one => one.Name.Length),
    ];

    /// <summary>Whether it names the turns of a loop, as V/(A turns m^2) does.</summary>
    public bool CountsTurns { get; init; }

    /// <summary>Null for text that is no unit.</summary>
    public static Unit? Parse(string text)
    {
        if (text.Length > LongestName)
        {
            return null;
        }

        var (unit, sign) = (default(Unit?), 1);
        for (var rest = text.Replace("²", "2").Replace("³", "3").Replace("⁴", "4"); rest.Length > 0;)
        {
            if (" .*·⋅-_()[]/".Contains(rest[0]))
            {
                (sign, rest) = (rest[0] == '/' ? -1 : sign, rest[1..]);
                continue;
            }

            if (FirstOf(rest) is not var (part, length))
            {
                return null;
            }

            var power = Power().Match(rest[length..]);
            unit = (unit ?? new(1, default)).Times(part, sign * (power.Success ? int.Parse(power.Groups[1].ValueSpan, provider: null) : 1));
            rest = rest[(length + power.Length)..];
        }

        return unit;
    }

    public static Unit Of(string name) => Parse(name) ?? throw new ArgumentOutOfRangeException(nameof(name));

    /// <summary>The metres in a unit that can only be a length, so that its letter case says nothing. Null if it is none.</summary>
    public static double? MetresIn(string name)
    {
        // Elsewhere 'In' is a Syscal's current.
        var letters = string.Concat(name.Where(char.IsLetter)).ToLowerInvariant();
        return Parse(letters == "in" ? "inch" : letters) is { } unit && unit.Dimension == Length ? unit.Size : null;
    }

    public Unit Times(Unit other, int power = 1) =>
        new(Size * Math.Pow(other.Size, power), Dimension.Times(other.Dimension, power)) { CountsTurns = CountsTurns || other.CountsTurns };

    /// <summary>The longest unit that starts a text, so that ms is a millisecond and min a minute.</summary>
    private static (Unit Unit, int Length)? FirstOf(string text)
    {
        (Unit Unit, int Length)? longest = null;
        foreach (var (prefix, size) in Prefixes.Where(prefix => Starts(text, prefix.Key)))
        {
            var (name, unit) = Array.Find(Symbols, symbol => Starts(text[prefix.Length..], symbol.Name));

            // In a header in capitals, MV and MS are hardly meant as megavolts and megasiemens.
            var fits = name is not null && (prefix.Length == 0 || unit.Dimension != default) && (prefix != "M" || name is "hz" or "ohm");
            if (fits && prefix.Length + name!.Length > (longest?.Length ?? 0))
            {
                longest = (unit with { Size = size * unit.Size }, prefix.Length + name.Length);
            }
        }

        return longest;
    }

    private static bool Starts(string text, string name) =>
        text.StartsWith(name, name.Length > 1 ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    [GeneratedRegex(@"^(?:\^|\*\*)?(-?[1-4])")]
    private static partial Regex Power();
}
