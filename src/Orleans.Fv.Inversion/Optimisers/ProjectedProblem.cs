using MathNet.Numerics.LinearAlgebra;

namespace Orleans.Fv.Inversion;

/// <summary>The small problem ‖d − B y‖² + β ‖y‖², diagonalised once so that any β and any damping are cheap.</summary>
internal sealed class ProjectedProblem
{
    private readonly Matrix<double> modes;
    private readonly Vector<double> values;
    private readonly Vector<double> loads;

    /// <param name="normal">BᵀB.</param>
    /// <param name="rightSide">Bᵀd.</param>
    public ProjectedProblem(Matrix<double> normal, Vector<double> rightSide)
    {
        var decomposition = normal.Evd(Symmetricity.Symmetric);
        modes = decomposition.EigenVectors;
        values = decomposition.EigenValues.Real().PointwiseMaximum(0);
        loads = rightSide * modes;
    }

    /// <summary>The β at which ‖d‖² − ‖d − B y‖² is a wanted amount, but no less than a floor.</summary>
    public double TradeOffFor(double explained, double floor) => Bisect(
        Math.Max(floor, 1e-12 * values.Maximum()),
        tradeOff => loads.PointwiseDivide(values + tradeOff).PointwisePower(2) * (values + (2 * tradeOff)) > explained);

    public Vector<double> Solve(double tradeOff) => modes * loads.PointwiseDivide(values + tradeOff);

    /// <summary>
    /// The Levenberg-Marquardt step from y₀ that is a given part as long as the full one. It drops the poorly determined
    /// directions first. The pull to the reference shrinks with it, so that a short step always lowers the misfit.
    /// </summary>
    public Vector<double> Step(Vector<double> from, double tradeOff, double length)
    {
        var start = from * modes;
        var radius = length * Damped(tradeOff, tradeOff).L2Norm();
        var damping = length == 1 ? tradeOff : Bisect(tradeOff, trial => Damped(length * tradeOff, trial).L2Norm() > radius);
        return modes * Damped(length * tradeOff, damping);

        Vector<double> Damped(double pull, double shift) =>
            (loads - start.PointwiseMultiply(values + pull)).PointwiseDivide(values + shift);
    }

    private double Bisect(double low, Func<double, bool> isTooSmall)
    {
        for (var high = 1e12 * Math.Max(low, values.Maximum()); high > low * (1 + 1e-9);)
        {
            var middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = isTooSmall(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }
}
