using System.Numerics;

namespace Orleans.Fv.Physics.Tests;

internal static class ChargeableFixtures
{
    public static Material Chargeable(double resistivity, double chargeability, double timeConstant, double exponent) =>
        Material.FromResistivity(resistivity) with { Chargeability = chargeability, TimeConstant = timeConstant, Exponent = exponent };

    /// <summary>The complex resistivity of an isotropic material.</summary>
    public static Complex Pelton(Material material, double frequency)
    {
        var argument = Complex.Pow(new(0, 2 * Math.PI * frequency * material.TimeConstant!.Value), material.Exponent!.Value);
        return (1 - (material.Chargeability * (1 - (1 / (1 + argument))))) / material.Conductivity.Xx;
    }
}
