using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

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

    // The mesh is designed for a skin depth of so many times the survey's size.
    private const double SkinDepths = 4;

    /// <summary>The frequency whose mesh also serves the limit.</summary>
    public static double DesignFrequency(EarthModel earth, Survey survey) =>
        FrequencyOf(earth, SkinDepths * Box.Around(survey.Places).Diagonal.Length(), induction: 2);

    /// <summary>The frequency that stands for zero on a mesh.</summary>
    public static double Frequency(EarthModel earth, Mesh mesh, double induction = Induction) =>
        FrequencyOf(earth, mesh.Bounds.Diagonal.Length(), induction);

    /// <summary>The limit of a unit that was planned for the design frequency.</summary>
    public static WorkUnit Of(FdemUnit unit)
    {
        var frequency = Frequency(unit.Simulation.Earth, unit.Mesh);
        var slow =
            new FdemUnit(unit.Simulation, unit.Mesh, Array.ConvertAll(unit.Links, link => link.AtFrequency(frequency)), 0, unit.Space);
        return new WeightedSweep(
            $"0 Hz, {unit.SourceNames}",
            new([slow]),
            [.. unit.DataIndices.Select((index, value) => new WeightedSweep.Row(index, value / 2, [1 - (value % 2), 0]))]);
    }

    private static double FrequencyOf(EarthModel earth, double length, double induction)
    {
        var most = earth.Materials().Select(material => material.Conductivity.Horizontal * material.Permeability.Horizontal)
            .Concat(earth.Grid?.Conductivity ?? []).Max();
        return induction / (2 * Math.PI * EdgeCoefficients.Mu0 * most * length * length);
    }
}
