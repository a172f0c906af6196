using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The electromagnetic properties of a part of the ground.</summary>
/// <param name="Conductivity">In S/m.</param>
public sealed record Material(SymmetricTensor Conductivity)
{
    internal const double AirConductivity = 1e-8;

    /// <summary>Air: 1e8 Ωm, and quasi-static.</summary>
    public static Material Air { get; } = new(SymmetricTensor.Isotropic(AirConductivity));

    /// <summary>The permeability relative to free space.</summary>
    public SymmetricTensor Permeability { get; init; } = SymmetricTensor.Isotropic(1);

    /// <summary>The permittivity relative to free space. The default, zero, leaves out displacement currents.</summary>
    public SymmetricTensor Permittivity { get; init; }

    /// <summary>
    /// η in Pelton's Cole-Cole model ρ(ω) = ρ₀ [1 − η (1 − 1/(1 + (iωτ)^c))], from 0 up to 1. <see cref="Conductivity"/> is 1/ρ₀.
    /// </summary>
    public double Chargeability { get; init; }

    /// <summary>τ of that model, in seconds. Every survey with frequencies or times needs it of a chargeable material.</summary>
    public double? TimeConstant { get; init; }

    /// <summary>c of that model, above 0 and up to 1. Null stands for 0.5.</summary>
    public double? Exponent { get; init; }

    /// <summary>Whether it is known, as the water of a lake may be, so that an inversion leaves it as it is.</summary>
    public bool IsFixed { get; init; }

    internal ColeCole ColeCole => new(Chargeability, TimeConstant ?? double.NaN, Exponent ?? ColeCole.UsualExponent);

    /// <summary>An isotropic material of a resistivity in Ωm.</summary>
    public static Material FromResistivity(double resistivity) => new(SymmetricTensor.Isotropic(1 / resistivity));

    /// <summary>Model files spell air with values from 1e-7 S/m down, and no rock is as resistive.</summary>
    internal static bool IsAirLike(double conductivity) => conductivity <= 10.001 * AirConductivity;
}
