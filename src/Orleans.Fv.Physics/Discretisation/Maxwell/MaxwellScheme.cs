using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// curl ν curl u + (iωμ₀σ − ω²μ₀ε₀ε) u = s, for a source's current density s, with ν the inverse of the relative permeability.
/// Then E = −iωμ₀ u and B = μ₀ curl u.
/// </summary>
internal abstract class MaxwellScheme : IScatteringScheme
{
    public abstract SparseVector Place(Source sensor);

    public abstract LinearSystem Assemble(double frequency, ConductivityChange change);

    public abstract ISensitivity Differentiate(double frequency, ConductivityChange change);

    public virtual UniformMedium Uniform(double frequency) => new(InAir(frequency), SolverType.Auto, FreeSpace.Coupling);

    /// <summary>ωμ₀.</summary>
    public static double Induction(double frequency) => 2 * Math.PI * frequency * EdgeCoefficients.Mu0;

    /// <summary>The equations for a mesh full of air.</summary>
    protected abstract LinearSystem InAir(double frequency);
}
