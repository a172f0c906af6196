using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>The covariance that suits a problem's mesh, parameters and settings, for each of its steps.</summary>
/// <param name="problem">The problem.</param>
/// <param name="sensitivities">Those of the free cells, if they weight the regulariser.</param>
internal sealed class Prior(InverseProblem problem, double[]? sensitivities) : IModelCovariance
{
    // Horizontal and vertical values tend to change together, so anisotropy appears only where the data ask for it.
    private const double Correlation = 0.6;

    // The variance of the centred nuisances' mean, as a part of what it would be if they were independent.
    private const double VarianceOfMean = 1e-3;

    // Beside that of ln σ. A faint start hardly shows in the data, so with equal variances the steps can stall before they use it.
    private const double VarianceOfChargeability = 9;

    // Logical neighbours are smoothed, so structure follows the layers of a curvilinear mesh.
    private readonly TensorMesh? straight = problem.Mesh is CylindricalMesh rings
        ? new TensorMesh(rings.Radii, Axis.Uniform(0, rings.Radii.Widths[0], 1), rings.Elevations)
        : problem.Mesh.Straightened();

    private readonly Matrix<double> correlations = Matrix<double>.Build.Dense(
        problem.Blocks, problem.Blocks, (one, other) => CorrelationOf(problem, one, other));

    private IModelCovariance? ofCells;

    // A style gives the chargeability edges of its own, which need not be those of the conductivity. Else that of the cells serves.
    private FactoredCovariance? ofChargeability;

    private bool CountsCells => problem is { SmoothsByCell: true, Settings: { Weighting: Weighting.Auto, SmoothingLengths: null } };

    private bool IsSeparable => straight is not null && problem is
    {
        Start: null, Settings: { Style: ModelStyle.Smooth, Weighting: Weighting.Auto or Weighting.Depth, SmoothingLengths: null },
    };

    private Regulariser Regulariser => field ??= new(
        problem.Settings.Style,
        problem.Mesh is ColumnMesh columns
            ? ColumnTies.Of(problem, columns, CountsCells, sensitivities)
            : MeshTies.Of(problem, straight, CountsCells, sensitivities));

    /// <summary>The covariance for a step, and the state with the dual that its model has under it.</summary>
    public (IModelCovariance Covariance, OptimiserState State) At(OptimiserState state)
    {
        if (IsSeparable)
        {
            ofCells ??= new SeparableCovariance(straight!, problem.FreeCells, CountsCells);
            return (this, state);
        }

        var offset = state.Model.Plus(-1, problem.Reference);
        if (ofCells is null || (state.Shaping is not null && problem.Settings.Style != ModelStyle.Smooth))
        {
            var cells = problem.FreeCells.Length;
            FactoredCovariance Of(int block) =>
                Regulariser.Factorise(offset[(block * cells)..((block + 1) * cells)], state.Shaping?.Rounds);
            Dispose();
            ofCells = Of(0);
            ofChargeability = problem is { HasChargeability: true, Settings.Style: not ModelStyle.Smooth }
                ? Of(problem.ConductivityBlocks)
                : null;
        }

        var dual = Coupled(offset, (own, block) => ((FactoredCovariance)own).Regularise(block), correlations.Inverse());
        return (this, state with { Dual = WithMeanScaled(dual, 1 / VarianceOfMean) });
    }

    public double[] Multiply(double[] dual) =>
        WithMeanScaled(Coupled(dual, (own, block) => own.Multiply(block), correlations), VarianceOfMean);

    public void Dispose()
    {
        ofCells?.Dispose();
        ofChargeability?.Dispose();
    }

    /// <summary>The covariance of a cell's values in two blocks. Each epoch is the one before with a change of the expected size.</summary>
    private static double CorrelationOf(InverseProblem problem, int one, int other)
    {
        const int OfChargeability = -1;
        (int Epoch, int Kind) Of(int block) => block < problem.ConductivityBlocks
            ? Math.DivRem(block, problem.Components)
            : (block - problem.ConductivityBlocks, OfChargeability);
        var (first, second) = (Of(one), Of(other));
        var ofKinds = (first.Kind, second.Kind) switch
        {
            (OfChargeability, OfChargeability) => VarianceOfChargeability,
            (OfChargeability, _) or (_, OfChargeability) => 0,
            _ => first.Kind == second.Kind ? 1 : Correlation,
        };
        return Math.Pow(1 - (problem.Settings.Change * problem.Settings.Change / 2), Math.Abs(first.Epoch - second.Epoch)) * ofKinds;
    }

    /// <summary>Scales the mean of the centred nuisances in place, and leaves their differences.</summary>
    private double[] WithMeanScaled(double[] vector, double factor)
    {
        var shift = (factor - 1) * problem.Centred.Select(place => vector[place]).DefaultIfEmpty().Average();
        Array.ForEach(problem.Centred, place => vector[place] += shift);
        return vector;
    }

    /// <summary>Applies a matrix of the cells to each block, and mixes the blocks. The nuisances stay as they are.</summary>
    private double[] Coupled(double[] vector, Func<IModelCovariance, double[], double[]> apply, Matrix<double> mixing)
    {
        var cells = problem.FreeCells.Length;
        if (vector.Length == cells)
        {
            return apply(ofCells!, vector);
        }

        double[] mixed = [.. new double[problem.CellParameters], .. vector[problem.CellParameters..]];
        for (var from = 0; from < mixing.ColumnCount; from++)
        {
            var own = from >= problem.ConductivityBlocks ? ofChargeability : null;
            var block = apply(own ?? ofCells!, vector[(from * cells)..((from + 1) * cells)]);
            for (var to = 0; to < mixing.RowCount; to++)
            {
                TensorPrimitives.MultiplyAdd(block, mixing[to, from], mixed.AsSpan(to * cells, cells), mixed.AsSpan(to * cells, cells));
            }
        }

        return mixed;
    }
}
