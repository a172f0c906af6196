using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>The ways in which files spell an impedance's unit and the sign of the time factor.</summary>
internal static class MtUnits
{
    public const string Known = "[mV/km]/[nT], [V/m]/[T], [V/m]/[A/m] or Ohm";

    private static readonly (string Long, string Short)[] Abbreviations =
    [
        ("per", ""), ("milli", "m"), ("micro", "u"), ("µ", "u"), ("μ", "u"), ("kilo", "k"), ("nano", "n"), ("volt", "v"), ("meter", "m"),
        ("metre", "m"), ("tesla", "t"), ("gamma", "nt"), ("ame", "a"), ("ω", "ohm"), ("s", ""),
    ];

    /// <summary>One unit in ohms, or null if it is not known.</summary>
    public static double? Ohms(string unit) => Abbreviations.Aggregate(
        string.Concat(unit.Where(char.IsLetter)).ToLowerInvariant(), (text, word) => text.Replace(word.Long, word.Short)) switch
    {
        "mvkmnt" or "uvmnt" => MtReading.FieldUnit,
        "vmt" => EdgeCoefficients.Mu0,
        "ohm" or "vmam" or "va" => 1,
        _ => null,
    };

    /// <summary>Whether it says exp(−iωt), or null if it gives no one sign.</summary>
    public static bool? IsConjugate(string convention)
    {
        bool Says(params string[] words) => Array.Exists(words, word => convention.Contains(word, StringComparison.OrdinalIgnoreCase));
        var (minus, plus) = (Says("-", "−", "minus", "negative"), Says("+", "plus", "positive", "(i", "{i"));
        return minus == plus ? null : minus;
    }
}
