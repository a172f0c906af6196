namespace Orleans.Fv.Solvers;

/// <summary>
/// A symmetric system A x = b, real or complex, and the solvers that it offers. A complex vector is stored as all its
/// real parts followed by all its imaginary parts.
/// </summary>
internal abstract class LinearSystem
{
    /// <summary>The doubles in one vector.</summary>
    public abstract int Length { get; }

    public abstract bool IsComplex { get; }

    /// <summary>Sets product to A x.</summary>
    public abstract void Apply(double[] x, double[] product);

    /// <summary>The norm of |A| |x|, to within a small factor. Round-off keeps a residual above 1e-16 times this.</summary>
    public abstract double TermNorm(double[] x);

    /// <summary>Every solver that applies, with its estimated cost. Making an offer is cheap; taking it is not.</summary>
    public abstract IReadOnlyList<SolverOffer> Offers();

    /// <summary>The norm of b − A x alone. It asks for a vector only if it needs one.</summary>
    public virtual double ResidualNorm(double[] b, double[] x, Func<double[]> scratch) => Residual(b, x, scratch());

    /// <summary>Sets residual to b − A x, and returns its norm.</summary>
    public virtual double Residual(double[] b, double[] x, double[] residual)
    {
        Apply(x, residual);
        Vectors.ScaleAndAdd(-1, residual, b, isComplex: false);
        return Vectors.Norm(residual);
    }
}
