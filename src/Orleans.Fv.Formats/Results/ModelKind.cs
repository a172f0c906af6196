using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Says what kind of model an inversion has, where that is not one model in three dimensions.</summary>
internal static class ModelKind
{
    public static int DimensionsOf(Mesh mesh) => mesh switch { SoundingColumns => 1, SectionColumns => 2, _ => 3 };

    /// <summary>Null for a mesh in three dimensions.</summary>
    public static string? Of(Mesh mesh) => mesh switch
    {
        SoundingColumns { ColumnCount: var count, Depths.Count: var layers } =>
            FormattableString.Invariant($"1D: {layers} layers under {(count == 1 ? "one sounding" : $"each of {count} soundings")}"),
        SectionColumns { Lines: [var line], Depths.Count: var layers } =>
            $"2D: a section of {line.Along.Count} x {layers} cells, " +
                $"constant along the strike {Numbers.Format((line.Azimuth + 90) % 180, 4)}°",
        SectionColumns { Lines.Length: var count } => $"2D: {count} sections, each constant along its strike",
        _ => null,
    };

    /// <summary>Whole sentences, each with a space after it; or nothing.</summary>
    public static string Sentences(InversionResult result) =>
        (Of(result.Mesh) is { } kind ? $"The model is {kind}. " : "") +
        (!result.Chargeability.IsEmpty && result.Iterations is [.., { IsOfPolarisation: false }]
            ? "The resistivity and the chargeability were found together. "
            : "") +
        (result.Epochs is [var first, .., var last]
            ? $"There is a model for each of {result.Epochs.Length} epochs, " +
                $"from {Spelling.Quoted(first.Name)} to {Spelling.Quoted(last.Name)}. "
            : "");
}
