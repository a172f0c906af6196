using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>The cell properties of Cᵀ M(ν) C + M(iωμ₀σ − ω²μ₀ε₀ε).</summary>
/// <param name="AngularFrequency">ω.</param>
/// <param name="Conductivity">σ, in S/m.</param>
/// <param name="Reluctivity">ν, the inverse of the relative permeability; null for 1 throughout.</param>
/// <param name="Permittivity">ε, relative; null for 0 throughout.</param>
internal sealed record EdgeCoefficients(double AngularFrequency, AxisValues Conductivity, AxisValues? Reluctivity, AxisValues? Permittivity)
{
    public const double Mu0 = 4e-7 * Math.PI;
    public const double Epsilon0 = 1 / (Mu0 * 299_792_458.0 * 299_792_458.0);

    /// <summary>The imaginary part of the mass term for each S/m.</summary>
    public double Induction => AngularFrequency * Mu0;

    /// <summary>The real part of the mass term for each unit of permittivity.</summary>
    public double Displacement => -AngularFrequency * AngularFrequency * Mu0 * Epsilon0;
}
