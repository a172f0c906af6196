namespace Orleans.Fv.Formats;

/// <summary>The metres in each unit that heights come in.</summary>
internal static class HeightUnits
{
    public static readonly Dictionary<string, double> ByName = new() { ["m"] = 1, ["ft"] = 0.3048, ["us-ft"] = 1200.0 / 3937 };

    /// <summary>Reads a unit as files spell it; null for one that is not known.</summary>
    public static double? Parse(string text) => string.Concat(text.ToLowerInvariant().Where(char.IsAsciiLetter)) switch
    {
        "m" or "metre" or "metres" or "meter" or "meters" or "masl" or "mamsl" or "mahd" => 1,
        "ft" or "foot" or "feet" => ByName["ft"],
        "usft" or "ftus" or "footus" or "ussurveyfoot" => ByName["us-ft"],
        "cm" => 0.01,
        "km" => 1000,
        _ => null,
    };
}
