using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The DC and magnetostatic fields of rows with the frequency zero. On one mesh a response is its static part plus modes
/// λ/(λ + iω), so its real part differs from the limit by (ω/λ)². That is held below the solvers' tolerance.
/// </summary>
internal static class StaticLimit
{
    /// <summary>A factor on the widths. Nothing damps the error that a static field gathers in the padding.</summary>
    public const double Coarseness = 0.8;

    // ωμσL² for the whole mesh. The slowest mode has at least 20, so (ω/λ)² is below 1e-6.
    private const double Induction = 0.02;

    // The mesh is designed for a skin depth of so many times the survey's size, at which ωμσδ² is 2.
    private const double SkinDepths = 4;

    /// <summary>The frequency whose mesh also serves the limit. Sensors at one place count as a metre apart.</summary>
    public static double DesignFrequency(EarthModel earth, IEnumerable<Vector3D> sensors) =>
        FrequencyOf(earth, SkinDepths * (Box.Around(sensors).Diagonal.Length() is > 0 and var size ? size : 1), induction: 2);

    /// <summary>The frequency that stands for zero on a mesh.</summary>
    public static double Frequency(EarthModel earth, Mesh mesh, double induction = Induction) =>
        FrequencyOf(earth, mesh.Bounds.Diagonal.Length(), induction);

    private static double FrequencyOf(EarthModel earth, double length, double induction)
    {
        var most = earth.Materials().Select(material => material.Conductivity.Horizontal * material.Permeability.Horizontal)
            .Concat(earth.Grid?.Conductivity ?? []).Max();
        return induction / (MaxwellScheme.Induction(frequency: 1) * most * length * length);
    }
}
