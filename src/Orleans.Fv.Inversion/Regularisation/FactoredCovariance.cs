using CSparse.Double;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>Inverts the matrix of a <see cref="Regulariser"/> by a sparse factorisation.</summary>
internal sealed class FactoredCovariance(SparseMatrix matrix, SymbolicAnalysis analysis) : IModelCovariance
{
    private readonly LdlFactorization factors = LdlFactorization.Create(analysis, matrix.Values, null);

    public double[] Multiply(double[] dual)
    {
        double[] product = [.. dual];
        factors.Solve(product, 1);
        return product;
    }

    /// <summary>R·u, the inverse of <see cref="Multiply"/>.</summary>
    public double[] Regularise(double[] offset)
    {
        var dual = new double[offset.Length];
        matrix.Multiply(offset, dual);
        return dual;
    }

    public void Dispose() => factors.Dispose();
}
