using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Applies Cᵀ M(ν) C + M(iωμ₀σ − ω²μ₀ε₀ε) on a tensor mesh without a matrix, and without a boundary condition.
/// </summary>
internal sealed class EdgeStencil
{
    // A task finds the fluxes below its first level again.
    private const int LevelsPerTask = 16;

    private readonly TensorMesh mesh;

    /// <param name="mesh">The mesh.</param>
    /// <param name="coefficients">Its cells' properties.</param>
    /// <param name="hasCurl">False leaves the mass term alone.</param>
    public EdgeStencil(TensorMesh mesh, EdgeCoefficients coefficients, bool hasCurl = true)
    {
        (this.mesh, HasCurl) = (mesh, hasCurl);
        ImaginaryMass = EdgeMass(coefficients.Conductivity, coefficients.Induction);
        RealMass = coefficients.Permittivity is { } permittivity ? EdgeMass(permittivity, coefficients.Displacement) : null;
        Reluctivity = coefficients.Reluctivity is { } cells ? [.. Enumerable.Range(0, 3).Select(axis => FaceAverage(cells, axis))] : null;
    }

    public bool HasCurl { get; }

    /// <summary>The diagonal of M(ωμ₀σ), for the edges along each axis.</summary>
    public double[][] ImaginaryMass { get; }

    /// <summary>The diagonal of M(−ω²μ₀ε₀ε); null for zero.</summary>
    public double[][]? RealMass { get; }

    /// <summary>ν averaged to the faces across each axis; null for 1.</summary>
    public double[][]? Reluctivity { get; }

    public void Apply(double[] x, double[] product) => Workers.ForChunks(mesh.Nodes.Z, LevelsPerTask, (first, count) =>
    {
        using var levels = new StencilLevels(this, mesh, x, first);
        for (var k = first; k < first + count; k++)
        {
            levels.WriteProduct(k, product);
        }
    });

    /// <summary>‖b − A x‖, where A x is zero on the mesh's surface. The difference is written if a vector is given.</summary>
    public double Residual(double[] b, double[] x, double[]? residual) =>
        Residual(new EdgeField(b, CellRange.Whole(mesh)), x, residual);

    /// <summary>The same for a source that is zero outside its window. The norm alone does not read its other levels.</summary>
    public double Residual(EdgeField b, double[] x, double[]? residual) =>
        Math.Sqrt(Workers.SumChunks(mesh.Nodes.Z, LevelsPerTask, (first, count) =>
        {
            using var levels = new StencilLevels(this, mesh, x, first);
            var sum = 0.0;
            for (var k = first; k < first + count; k++)
            {
                sum += levels.SquaredResidual(k, b, residual);
            }

            return sum;
        }));

    private double[][] EdgeMass(AxisValues cells, double factor) => [.. Enumerable.Range(0, 3).Select(axis =>
    {
        var mass = LargeArray.AllocateUncleared(mesh.Edges(axis).Count);
        mesh.EdgeMass(axis, cells[axis], mass, factor);
        return mass;
    })];

    private double[] FaceAverage(AxisValues cells, int axis)
    {
        var (average, volumes) = (new double[mesh.Faces(axis).Count], new double[mesh.Faces(axis).Count]);
        mesh.FaceMass(axis, cells[axis], average);
        mesh.FaceMass(axis, [.. Enumerable.Repeat(1.0, mesh.CellCount)], volumes);
        TensorPrimitives.Divide(average, volumes, average);
        return average;
    }
}
