using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// A unit solved for one model: its data, and the products with its rows J of the Jacobian at that model.
/// The first product may take many solves. One thread uses it at a time.
/// </summary>
internal abstract class UnitSolution : IDisposable
{
    /// <summary>The predicted values, in the order of <see cref="WorkUnit.DataIndices"/>.</summary>
    public abstract double[] Data { get; }

    /// <summary>The data over uniform ground of 1 Ωm under the model's topography; null unless they are DC data on a draped mesh.</summary>
    public virtual double[]? TerrainData => null;

    /// <summary>The size of the error that a time transform makes in each value; null without one.</summary>
    public virtual double[]? TransformErrors => null;

    /// <summary>Whether an iteration was ended early, as <see cref="WorkUnit.Draft"/> allows.</summary>
    public virtual bool IsDraft => false;

    /// <summary>The memory held now.</summary>
    public abstract long Bytes { get; }

    /// <summary>J·v, for a vector of the model space.</summary>
    public abstract double[] Multiply(double[] modelVector);

    /// <summary>Jᵀ·w, for a vector as long as <see cref="Data"/>.</summary>
    public abstract double[] MultiplyTransposed(double[] dataVector);

    /// <summary>Jᵀ·w, packed at some places that include all that the unit sees.</summary>
    public virtual double[] MultiplyTransposed(double[] dataVector, IndexRuns places) =>
        places.Pack<double>(MultiplyTransposed(dataVector));

    /// <summary>The solves since the last call.</summary>
    public abstract SolveRecord[] TakeSolves();

    public abstract void Dispose();
}
