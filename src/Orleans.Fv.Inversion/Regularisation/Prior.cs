using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>The covariance that suits a problem's mesh, parameters and settings, for each of its steps.</summary>
/// <param name="problem">The problem.</param>
/// <param name="sensitivities">Those of the free cells, if they weight the regulariser.</param>
internal sealed class Prior(InverseProblem problem, double[]? sensitivities) : IModelCovariance
{
    // Horizontal and vertical values tend to change together, so anisotropy appears only where the data ask for it.
    private const double Correlation = 0.6;

    // Logical neighbours are smoothed, so structure follows the layers of a curvilinear mesh.
    private readonly TensorMesh? straight = problem.Mesh is CylindricalMesh rings
        ? new TensorMesh(rings.Radii, Axis.Uniform(0, rings.Radii.Widths[0], 1), rings.Elevations)
        : problem.Mesh.Straightened();

    private IModelCovariance? ofCells;

    private bool CountsCells => problem is { SmoothsByCell: true, Settings: { Weighting: Weighting.Auto, SmoothingLengths: null } };

    private bool IsSeparable => straight is not null && problem is
    {
        Start: null, Settings: { Style: ModelStyle.Smooth, Weighting: Weighting.Auto or Weighting.Depth, SmoothingLengths: null },
    };

    private Regulariser Regulariser => field ??= new(problem, straight, CountsCells, sensitivities);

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
            ofCells?.Dispose();
            ofCells = Regulariser.Factorise(offset[..problem.FreeCells.Length], state.Shaping?.Rounds);
        }

        var dual = Coupled(offset, ((FactoredCovariance)ofCells).Regularise, -Correlation);
        return (this, state with { Dual = problem.Components == 1 ? dual : dual.Over(1 - (Correlation * Correlation)) });
    }

    public double[] Multiply(double[] dual) => Coupled(dual, ofCells!.Multiply, Correlation);

    public void Dispose() => ofCells?.Dispose();

    private double[] Coupled(double[] vector, Func<double[], double[]> apply, double coupling)
    {
        if (problem.Components == 1)
        {
            return apply(vector);
        }

        var (horizontal, vertical) = (apply(vector[..(vector.Length / 2)]), apply(vector[(vector.Length / 2)..]));
        return [.. horizontal.Plus(coupling, vertical), .. vertical.Plus(coupling, horizontal)];
    }
}
