using System.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Maxwell's equations at one frequency on one mesh, with the starting model painted on it.</summary>
internal interface IEdgeScheme
{
    ISensorPlacement Placement { get; }

    LinearSystem FreeSpace();

    /// <summary>The system for a model, or for the start, and what makes its derivative.</summary>
    (LinearSystem System, Func<IEdgeSensitivity> Differentiate) Assemble(ModelMap? map, double[]? model);
}

/// <summary>
/// The map from a change p of the cells' log conductivity to the source −iωμ₀ M(σ p) u of a field's change, and its transpose.
/// </summary>
internal interface IEdgeSensitivity
{
    /// <summary>What writes the source (its second argument) for a field (its first).</summary>
    Action<double[], double[]> Scattering(double[] change);

    /// <summary>Adds gain × the derivative of adjointᵀ source by each cell's p.</summary>
    void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary);
}
