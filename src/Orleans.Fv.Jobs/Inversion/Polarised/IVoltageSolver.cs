using Orleans.Fv.Inversion;

namespace Orleans.Fv.Jobs;

/// <summary>Solves the plain dc surveys that hold the rows of ip surveys. The values of other surveys may be missing.</summary>
internal interface IVoltageSolver
{
    /// <summary>Their operator on the meshes that steer.</summary>
    Task<IForwardOperator> SteeringAsync(CancellationToken cancellation);

    /// <summary>Their data for a model, with the ground around its free cells at a shift of the polarisation.</summary>
    Task<double[]> SolveAsync(double shift, double[] model, CancellationToken cancellation);

    /// <summary>The same on the finer meshes of the check; null if there are none, or they cannot be solved.</summary>
    Task<double[]?> CheckAsync(double shift, double[] model, CancellationToken cancellation);
}
