namespace Orleans.Fv.Inversion;

/// <summary>The inverse C of the regulariser R, where the model norm is (m − reference)ᵀ R (m − reference).</summary>
internal interface IModelCovariance : IDisposable
{
    /// <summary>C·g, for a value in each free cell.</summary>
    double[] Multiply(double[] dual);
}
