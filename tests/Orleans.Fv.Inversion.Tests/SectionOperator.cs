using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion.Tests;

/// <summary>Linear data of a section 32 m long and 16 m deep, in cells of 1 m: each is a weighted mean of the model.</summary>
internal sealed class SectionOperator(params Func<Vector3D, double>[] weights) : IForwardOperator
{
    private readonly Matrix<double> kernel =
        Matrix<double>.Build.Dense(weights.Length, Mesh.CellCount, (row, cell) => weights[row](Mesh.CellCentre(cell))).NormalizeRows(1);

    public static TensorMesh Mesh { get; } = new(Axis.Uniform(0, 32, 32), Axis.Uniform(0, 1, 1), Axis.Uniform(-16, 0, 16));

    /// <summary>From stations at the surface, with four depths of investigation.</summary>
    public static Func<Vector3D, double>[] Surface =>
        [.. from height in new[] { 1, 2, 4, 8 } from x in Enumerable.Range(0, 30) select Near(new(1.5 + x, 0.5, height))];

    /// <summary>Along straight rays between two boreholes.</summary>
    public static Func<Vector3D, double>[] Crosshole =>
        [.. from west in Enumerable.Range(0, 8) from east in Enumerable.Range(0, 8) select Ray(-1 - (2 * west), -1 - (2 * east))];

    public static Func<Vector3D, double> Near(Vector3D sensor) => at => Math.Pow((at - sensor).Length(), -3);

    /// <summary>A model with a value in a rectangle, and zero around it.</summary>
    public static double[] Block(double west, double east, double bottom, double top, double value) =>
        [.. Enumerable.Range(0, Mesh.CellCount).Select(Mesh.CellCentre)
            .Select(at => at.X > west && at.X < east && at.Z > bottom && at.Z < top ? value : 0)];

    /// <summary>The data of a model with Gaussian noise, to be inverted from zero.</summary>
    public InverseProblem Problem(double[] truth, double error)
    {
        var random = new Random(5);
        double[] observed = [.. Apply(truth).Select(value => Normal.Sample(random, value, error))];
        return new(Mesh, [.. Enumerable.Range(0, Mesh.CellCount)], new double[truth.Length], observed,
            [.. observed.Select(_ => 1.08 * error)], new());
    }

    public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) => Task.FromResult(Apply(model));

    public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
        Task.FromResult(Apply(modelVector));

    public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
        Task.FromResult((Vector<double>.Build.Dense(dataVector) * kernel).ToArray());

    public Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) =>
        throw new NotSupportedException();

    public double[] Apply(double[] model) => (kernel * Vector<double>.Build.Dense(model)).ToArray();

    private static Func<Vector3D, double> Ray(double west, double east) =>
        at => Math.Exp(-Math.Pow(at.Z - double.Lerp(west, east, at.X / 32), 2));
}
