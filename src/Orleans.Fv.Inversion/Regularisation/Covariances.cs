using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>Chooses the covariance that suits a problem's mesh and parameters.</summary>
internal static class Covariances
{
    public static IModelCovariance For(InverseProblem problem)
    {
        // Logical neighbours are smoothed, so structure follows the layers of a curvilinear mesh.
        var straight = problem.Mesh is CylindricalMesh rings
            ? new TensorMesh(rings.Radii, Axis.Uniform(0, rings.Radii.Widths[0], 1), rings.Elevations)
            : problem.Mesh.Straightened();
        IModelCovariance ofCells = straight is null
            ? new FactoredCovariance(problem.Mesh, problem.FreeCells)
            : new SeparableCovariance(straight, problem.FreeCells, problem.SmoothsByCell);
        return problem.Components == 1 ? ofCells : new Correlated(ofCells);
    }

    /// <summary>Horizontal and vertical values tend to change together, so anisotropy appears only where the data ask for it.</summary>
    private sealed class Correlated(IModelCovariance ofCells) : IModelCovariance
    {
        private const double Correlation = 0.6;

        public double[] Multiply(double[] dual)
        {
            var (horizontal, vertical) = (ofCells.Multiply(dual[..(dual.Length / 2)]), ofCells.Multiply(dual[(dual.Length / 2)..]));
            return [.. horizontal.Plus(Correlation, vertical), .. vertical.Plus(Correlation, horizontal)];
        }

        public void Dispose() => ofCells.Dispose();
    }
}
