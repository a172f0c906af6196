using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Inversion.Tests;

/// <summary>Weighted means of exp(power × m) below a grid of stations, at three depths of investigation.</summary>
internal sealed class ToyOperator : IForwardOperator
{
    public static readonly Vector3D Body = new(15, -10, -45);

    private readonly Matrix<double> kernel;
    private readonly double power;

    public ToyOperator(double power = 1, double unit = 1)
    {
        this.power = power;
        double[] across = [45, 25, 15, 15, 15, 15, 15, 15, 25, 45], down = [40, 25, 15, 15, 10, 10, 10, 10, 20];
        Mesh = new(Scaled(-115, across), Scaled(-100, across[1..]), Scaled(-135, down));
        var plain = new TensorMesh([.. Mesh.Axes.Select(axis => new Axis([.. axis.Nodes.Select(node => node / unit)]))]);
        FreeCells = [.. Enumerable.Range(0, Mesh.CellCount).Where(cell => plain.CellCentre(cell).Z < 0 && cell % 37 != 5)];
        Centres = Array.ConvertAll(FreeCells, plain.CellCentre);
        kernel = Matrix<double>.Build.Dense(75, FreeCells.Length, (row, p) =>
        {
            var station = new Vector3D(20 * ((row % 5) - 2), 20 * ((row / 5 % 5) - 2), 8 << (row / 25));
            return plain.CellVolume(FreeCells[p]) / Math.Pow((Centres[p] - station).Length(), 4);
        }).NormalizeRows(1);

        Axis Scaled(double origin, double[] widths) => Axis.FromWidths(unit * origin, widths.Select(width => unit * width));
    }

    public TensorMesh Mesh { get; }

    public int[] FreeCells { get; }

    public Vector3D[] Centres { get; }

    /// <summary>Sees each model and its data, and may throw or spoil them.</summary>
    public Action<double[], double[]>? OnPredict { get; set; }

    /// <summary>The relative error of its drafts.</summary>
    public double DraftError { get; init; }

    public int Drafts { get; private set; }

    /// <summary>Data of a buried body in a background of −4, with uniform noise of the stated relative error.</summary>
    public InverseProblem Problem(double error = 0.01, double start = -4, double noise = 1)
    {
        var exact = Predict(Array.ConvertAll(Centres, at => (at - Body).Length() < 25 ? -4 + (2.5 / power) : -4));
        var deviations = Array.ConvertAll(exact, value => error * value);
        double[] observed = [.. Samples.Random(exact.Length, 3).Select((u, i) => exact[i] + (noise * Math.Sqrt(3) * u * deviations[i]))];
        return new(Mesh, FreeCells, Array.ConvertAll(FreeCells, _ => start), observed, deviations, new());
    }

    public double[] Predict(double[] model) => Apply(kernel, Array.ConvertAll(model, m => Math.Exp(power * m)));

    public Matrix<double> Jacobian(double[] model)
    {
        var slopes = Sloped(model, Array.ConvertAll(model, _ => 1.0));
        return kernel.MapIndexed((_, p, value) => value * slopes[p]);
    }

    public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation)
    {
        var data = Predict(model);
        OnPredict?.Invoke(model, data);
        return Task.FromResult(data);
    }

    public async Task<double[]> DraftAsync(double[] model, CancellationToken cancellation)
    {
        Drafts++;
        return Array.ConvertAll(await PredictAsync(model, cancellation), value => value * (1 + DraftError));
    }

    public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
        Task.FromResult(Apply(kernel, Sloped(model, modelVector)));

    public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
        Task.FromResult(Sloped(model, (Vector<double>.Build.Dense(dataVector) * kernel).ToArray()));

    public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
    {
        var image = await MultiplyAsync(model, modelVector, cancellation);
        return (image, await MultiplyTransposedAsync(model, [.. image.Zip(weights, (a, b) => a * b)], cancellation));
    }

    private static double[] Apply(Matrix<double> matrix, double[] vector) => (matrix * Vector<double>.Build.Dense(vector)).ToArray();

    private double[] Sloped(double[] model, double[] vector) => [.. model.Zip(vector, (m, value) => power * Math.Exp(power * m) * value)];
}
