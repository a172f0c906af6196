namespace Orleans.Fv.Formats;

/// <summary>The part of <see cref="DataFormats"/> for controlled sources.</summary>
internal static class EmFiles
{
    public static DataFormat[] All => [];
}
