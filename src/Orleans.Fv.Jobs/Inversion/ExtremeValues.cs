using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>Values that fit the data but are unlikely to be those of the ground.</summary>
internal static class ExtremeValues
{
    private const double MostFactor = 1e5;

    /// <param name="result">What was found.</param>
    /// <param name="reference">Begins with ln σ of each free cell.</param>
    public static IEnumerable<string> Warnings(InversionResult result, double[] reference)
    {
        var far = result.FreeCells.Zip(reference, (cell, own) => (Cell: cell, Gap: Math.Abs(Math.Log(result.Conductivity[cell]) - own)))
            .Where(one => one.Gap > Math.Log(MostFactor)).ToArray();
        if (far.Length > 0)
        {
            var worst = far.MaxBy(one => one.Gap).Cell;
            yield return $"In {far.Length} of {result.FreeCells.Length} free cells the resistivity is " +
                Invariant($"over {MostFactor:N0} times above or below the reference, ") +
                Invariant($"such as {1 / result.Conductivity[worst]:G2} Ωm at {result.Mesh.CellCentre(worst)}. ") +
                "Such cells often make up for distorted or bad data. Look at the data near there, or set inversion.bounds.";
        }

        if (result.Chargeability.DefaultIfEmpty().Max() is > DecaySpectrum.MostFoundChargeability and var most)
        {
            yield return Invariant($"The chargeability reaches {most:0.00}. ") +
                Invariant($"Few rocks pass {DecaySpectrum.MostFoundChargeability}, and gates are less accurate beyond it. ") +
                "Try another time-constant and exponent, or look for an offset of the instrument.";
        }
    }
}
