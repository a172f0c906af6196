namespace Orleans.Fv.Formats;

/// <summary>Units of length as the headers of files spell them.</summary>
internal static class LengthUnits
{
    /// <summary>The metres in one of a unit, or null for a name that is not known.</summary>
    public static double? Metres(string name) => string.Concat(name.Where(char.IsLetter)).ToLowerInvariant() switch
    {
        "m" or "meter" or "meters" or "metre" or "metres" => 1,
        "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => 1000,
        "cm" or "centimeter" or "centimeters" or "centimetre" or "centimetres" => 0.01,
        "mm" or "millimeter" or "millimeters" or "millimetre" or "millimetres" => 0.001,
        "ft" or "foot" or "feet" => 0.3048,
        "usft" or "ftus" or "ussurveyfoot" or "ussurveyfeet" => 1200.0 / 3937,
        "yd" or "yard" or "yards" => 0.9144,
        "in" or "inch" or "inches" => 0.0254,
        _ => null,
    };
}
