namespace Orleans.Fv.Physics;

/// <summary>How fine the grids of sections are.</summary>
internal static class SectionGrade
{
    private static readonly ByAccuracy<double> Widening = new(Coarse: 1.5, Normal: 1, Fine: 0.6);

    public static MeshGrade Of(Simulation simulation) => new(Widening[simulation]);
}
