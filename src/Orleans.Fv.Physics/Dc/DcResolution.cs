namespace Orleans.Fv.Physics;

/// <summary>How fine a DC mesh is.</summary>
/// <param name="CellsPerSpacing">The cells between an electrode and the nearest one that it is measured against.</param>
/// <param name="Growth">By what part of the distance from an electrode cells widen.</param>
/// <param name="PaddingGrowth">The same, far from the electrodes.</param>
/// <param name="Cells">The size above which the data are shared out among several meshes.</param>
internal sealed record DcResolution(double CellsPerSpacing, double Growth, double PaddingGrowth, double Cells)
{
    /// <summary>For the coarser of the two meshes of a forward run.</summary>
    public static DcResolution Forward(Accuracy accuracy) => accuracy switch
    {
        Accuracy.Coarse => new(1.5, 0.45, 0.8, 5e4),
        Accuracy.Fine => new(3.5, 0.2, 0.45, 3e5),
        _ => new(2.5, 0.3, 0.6, 1.2e5),
    };

    public static DcResolution Inversion(Accuracy accuracy) => accuracy switch
    {
        Accuracy.Coarse => new(1.2, 0.3, 0.6, 1e5),
        Accuracy.Fine => new(3, 0.15, 0.35, 6e5),
        _ => new(2, 0.2, 0.45, 2.5e5),
    };
}
