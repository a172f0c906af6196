using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>The term of the model norm for the difference between two free cells.</summary>
internal readonly record struct Link(int One, int Other, double Coupling, double Distance);

/// <summary>The terms of the model norm: one for each free cell's value, and one for the difference between each two neighbours.</summary>
/// <param name="Centres">Where the cells lie, for the order of a factorisation.</param>
/// <param name="Masses">Their weighted volumes.</param>
/// <param name="Links">The neighbours.</param>
/// <param name="Length">The distance beyond which smallness outweighs smoothness.</param>
/// <param name="Width">That of a typical cell.</param>
internal sealed record CellTies(Vector3D[] Centres, double[] Masses, List<Link> Links, double Length, double Width)
{
    // The weight of a cell that the data hardly sense, beside that of the best seen one.
    private const double LeastWeight = 0.05;

    public static double[] WeightsOf(double[] sensitivities)
    {
        var most = sensitivities.Max();
        return Array.ConvertAll(sensitivities, sensitivity => Math.Max(LeastWeight, Math.Pow(sensitivity / most, 0.25)));
    }
}
