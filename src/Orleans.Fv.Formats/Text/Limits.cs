namespace Orleans.Fv.Formats;

/// <summary>Sizes far above real use, past which input is refused before memory is taken.</summary>
internal static class Limits
{
    public const int Cells = 500_000_000;

    public const int CellsOnAnAxis = 1_000_000;

    /// <summary>The rows or points that a job file's lines, grids and arrays may expand to.</summary>
    public const int GeneratedRows = 10_000_000;

    public const int StudyCases = 10_000;

    public const int YamlDepth = 32;

    /// <summary>The values of a job file, counting each as often as aliases repeat it.</summary>
    public const int YamlValues = 2_000_000;

    public const int JobFileBytes = 20_000_000;
    public const long FileBytes = 2_000_000_000;
    public const int LineBytes = 100_000_000;
    public const int TableLines = 20_000_000;
    public const int TableColumns = 1000;
}
