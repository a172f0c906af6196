using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Orleans.Fv.Inversion;

/// <summary>The model C (Aᵀ Data + Scale × g), with A = W J and g the current dual, and its image under A.</summary>
internal sealed record SubspaceVector(double[] Data, double Scale, double[] Image)
{
    /// <summary>This plus multiples of others. It is summed in place, since there may be a hundred of them.</summary>
    public SubspaceVector Plus(IEnumerable<(SubspaceVector Vector, double Factor)> terms)
    {
        var (data, scale, image) = (Data.ToArray(), Scale, Image.ToArray());
        foreach (var (vector, factor) in terms)
        {
            TensorPrimitives.MultiplyAdd<double>(vector.Data, factor, data, data);
            TensorPrimitives.MultiplyAdd<double>(vector.Image, factor, image, image);
            scale += factor * vector.Scale;
        }

        return new(data, scale, image);
    }

    public SubspaceVector Over(double divisor) => new(Data.Over(divisor), Scale / divisor, Image.Over(divisor));
}

/// <summary>The best model of a subspace.</summary>
/// <param name="Model">The model, less the reference and less the part of the current model that is free to stay.</param>
/// <param name="Residual">Its weighted residual, as the linearisation predicts it.</param>
/// <param name="Norm">Its model norm.</param>
/// <param name="TradeOff">The β for which it is best.</param>
internal sealed record SubspaceSolution(SubspaceVector Model, double[] Residual, double Norm, double TradeOff)
{
    public double Objective(double tradeOff) => Residual.Dot(Residual) + (tradeOff * Norm);
}

/// <summary>
/// Minimises ‖d − A x‖² + β xᵀ R x over a growing basis that is orthonormal under R, for any β. The basis starts with the
/// current model, so earlier steps need not be found again. It is held as vectors of the data's length.
/// </summary>
internal sealed class StepSubspace
{
    /// <summary>
    /// The part of the current model that the norm counts; the rest is free to stay. With all of it, steps can swing to and fro,
    /// because Gauss-Newton omits a curvature as large as β R. The fixed point is the minimiser for Pull × β.
    /// </summary>
    public const double Pull = 0.5;

    private readonly List<SubspaceVector> basis = [];
    private readonly List<double[]> normalRows = [];
    private readonly List<double> loads = [];
    private readonly double[] data;
    private readonly SubspaceVector zero;

    /// <param name="residual">The current model's weighted residual.</param>
    /// <param name="image">A x for the current model x.</param>
    /// <param name="norm">xᵀ R x.</param>
    public StepSubspace(double[] residual, double[] image, double norm)
    {
        data = residual.Plus(Pull, image);
        zero = new(new double[data.Length], 0, new double[data.Length]);
        Current = new(zero with { Scale = Pull, Image = image.Over(1 / Pull) }, residual, Pull * Pull * norm, 0);
        if (norm > 0)
        {
            Append(Current.Model.Over(Math.Sqrt(Current.Norm)));
        }
    }

    public SubspaceSolution Current { get; }

    public bool IsEmpty => basis.Count == 0;

    /// <summary>Adds a direction v, unless the basis holds it already.</summary>
    /// <param name="direction">v.</param>
    /// <param name="norm">vᵀ R v.</param>
    /// <param name="overlap">xᵀ R v for the current model x.</param>
    public bool TryAdd(SubspaceVector direction, double norm, double overlap)
    {
        const double LeastNewPart = 1e-8;
        double[] products = [.. basis.Select(vector => vector.Data.Dot(direction.Image) + (vector.Scale * overlap))];
        var restNorm = products.Aggregate(norm, (left, product) => left - (product * product));
        if (!(restNorm > LeastNewPart * norm))
        {
            return false;
        }

        Append(direction.Plus(basis.Zip(products, (vector, product) => (vector, -product))).Over(Math.Sqrt(restNorm)));
        return true;
    }

    /// <summary>The solution whose RMS is the goal, or as near to it as the least allowed trade-off permits.</summary>
    public SubspaceSolution Solve(double goal, double leastTradeOff)
    {
        var projected = Project();
        var tradeOff = projected.TradeOffFor(data.Dot(data) - (goal * goal * data.Length), leastTradeOff);
        var weights = projected.Solve(tradeOff);
        var model = Combine(weights);
        return new(model, data.Plus(-1, model.Image), weights * weights, tradeOff);
    }

    /// <summary>The change of the current model, damped to a part of its full length.</summary>
    public SubspaceVector Step(double tradeOff, double length) =>
        Combine(Project().Step(Vector<double>.Build.Dense(basis.Count, i => i == 0 ? Math.Sqrt(Current.Norm) : 0), tradeOff, length));

    private ProjectedProblem Project() => new(
        Matrix<double>.Build.Dense(basis.Count, basis.Count, (i, j) => normalRows[Math.Max(i, j)][Math.Min(i, j)]),
        Vector<double>.Build.Dense(basis.Count, i => loads[i]));

    private SubspaceVector Combine(Vector<double> weights) => zero.Plus(basis.Zip(weights));

    private void Append(SubspaceVector vector)
    {
        basis.Add(vector);
        loads.Add(vector.Image.Dot(data));
        normalRows.Add([.. basis.Select(other => other.Image.Dot(vector.Image))]);
    }
}
