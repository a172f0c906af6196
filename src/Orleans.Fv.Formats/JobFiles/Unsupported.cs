namespace Orleans.Fv.Formats;

/// <summary>What the job file has words for, but this version cannot do. Such input is refused as that, not as a misspelling.</summary>
internal static class Unsupported
{
    public const string DcFiles = "Res2DInv, UBC 2D and UBC surface files are not supported by this version; UBC 3D and BERT files are.";

    private static readonly Dictionary<string, string> Remedies = new(StringComparer.OrdinalIgnoreCase)
    {
        ["design"] = "Remove it.",
    };

    /// <summary>Throws if the feature is one of these: a key's path, or a path and a value.</summary>
    public static void Refuse(Place place, string feature)
    {
        if (Remedies.ContainsKey(feature))
        {
            throw Error(place, feature);
        }
    }

    public static InputException Error(Place place, string feature) =>
        place.Error($"{feature} is not supported by this version. {Remedies[feature]}");
}
