namespace Orleans.Fv.Formats;

/// <summary>Sizes far above real use, past which input is refused before memory is taken.</summary>
internal static class Limits
{
    public const int Cells = 500_000_000;

    public const int CellsOnAnAxis = 1_000_000;

    /// <summary>The rows or points that a job file's lines, grids and arrays may expand to.</summary>
    public const int GeneratedRows = 10_000_000;

    public const int YamlDepth = 32;
}
