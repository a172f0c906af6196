using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>The public optimisers on gravity, which is none of the product's methods.</summary>
[Quick]
public sealed class OwnOperatorTests
{
    private const double Width = 10, Error = 2e-4;

    private static readonly TensorMesh Section = new(Axis.Uniform(0, 120, 12), Axis.Uniform(-5, 5, 1), Axis.Uniform(-50, 0, 5));

    /// <summary>mGal for each kg/m³ of horizontal rods, at the surface and down two boreholes.</summary>
    private static readonly Matrix<double> Kernel = Matrix<double>.Build.Dense(22, Section.CellCount, (station, cell) =>
    {
        Vector3D at = station < 12 ? new(5 + (10 * station), 0, 1) : new(station % 2 == 0 ? 20 : 100, 0, -10 * ((station - 10) / 2));
        var offset = at - Section.CellCentre(cell);
        return 1e5 * 2 * 6.674e-11 * Width * Width * offset.Z / Math.Pow(offset.Length(), 2);
    });

    private static readonly Vector<double> Observed = Kernel * Vector<double>.Build.Dense(
        Section.CellCount, cell => Section.CellCentre(cell) is { X: > 40 and < 70, Z: > -30 and < -10 } ? 400 : 0);

    private static readonly FitProblem Problem = new(
        Section, [.. new double[Section.CellCount]], new([.. Observed], [.. Observed.Select(_ => Error)]), Scale: 300);

    [Theory]
    [InlineData(Optimiser.GaussNewton)]
    [InlineData(Optimiser.Lbfgs)]
    public async Task The_smoothest_model_is_that_of_dense_Tikhonov_regularisation(Optimiser optimiser)
    {
        const double Length = 30;
        var settings = new InversionSettings
        {
            Optimiser = optimiser,
            Target = 10,
            Iterations = 100,
            SeeksSmoothest = true,
            Weighting = Weighting.None,
            SmoothingLengths = new(Length, Length, Length),
        };

        var found = await (Problem with { Settings = settings }).SolveAsync(new Gravity(), null, Token);

        var (model, expected) = (Vector<double>.Build.DenseOfEnumerable(found.Model), Tikhonov(Length, found.Rms));
        Assert.Equal((StopReason.TargetReached, 0), (found.Stop, found.Warnings.Length));
        Assert.Equal(RmsOf(model), found.Rms, 1e-9);
        Assert.InRange(found.Rms, 9, 10);
        Assert.InRange((model - expected).L2Norm() / expected.L2Norm(), 0, 0.03);
    }

    [Theory]
    [InlineData(Optimiser.GaussNewton)]
    [InlineData(Optimiser.Lbfgs)]
    public async Task Bounds_hold_and_the_unit_of_the_model_does_not_matter(Optimiser optimiser)
    {
        const double Unit = 1 << 20;
        var free = Problem with { Settings = new() { Optimiser = optimiser, Target = 5 } };
        var heard = new Listener();

        var open = await free.SolveAsync(new Gravity(), null, Token);
        var bounded = await (free with { Bounds = new(0, 400) }).SolveAsync(new Gravity(), heard, Token);
        var tiny = await (free with { Bounds = new(0, 400 / Unit), Scale = 300 / Unit }).SolveAsync(new Gravity(Unit), null, Token);

        Assert.InRange(open.Model.Min(), double.MinValue, -5);
        Assert.Equal(StopReason.TargetReached, bounded.Stop);
        Assert.All(bounded.Model, density => Assert.InRange(density, 0, 400));
        Assert.Equal(bounded.Model, tiny.Model, (one, other) => Math.Abs(one - (Unit * other)) < 1e-6);
        Assert.Equal(bounded.Iterations, heard.Records);
    }

    [Fact]
    public async Task A_wrong_problem_is_refused_with_its_place()
    {
        static async Task<string> RefusalAsync(FitProblem problem) =>
            (await Assert.ThrowsAsync<InputException>(() => problem.SolveAsync(new Gravity(), null, Token))).Message;

        Assert.Contains("Start has 1 values. Give 60", await RefusalAsync(Problem with { Start = [1] }));
        Assert.Contains(
            "Reference is NaN at index 3", await RefusalAsync(Problem with { Reference = Problem.Start.SetItem(3, double.NaN) }));
        Assert.Contains("Start is 0 at index 0, outside the Bounds 1 to 2", await RefusalAsync(Problem with { Bounds = new(1, 2) }));
        Assert.Contains("FreeCells has 60", await RefusalAsync(Problem with { FreeCells = [60] }));
        Assert.Contains("Scale is 0", await RefusalAsync(Problem with { Scale = 0 }));
        Assert.Contains("are resistivities", await RefusalAsync(Problem with { Settings = new() { Bounds = new(1, 2) } }));
        Assert.Contains("observed value 1 has the error 0", await RefusalAsync(Problem with { Observed = new([1], [0]) }));
        Assert.Contains("PredictAsync gave 22 values. Give 1", await RefusalAsync(Problem with { Observed = new([1], [1]) }));
    }

    [Fact]
    public async Task A_wrong_operator_is_found_out()
    {
        static Task<FitResult> SolveAsync(Func<double[], double[]> spoil) =>
            (Problem with { Settings = new() { Iterations = 1 } }).SolveAsync(new Gravity { SpoilTransposed = spoil }, null, Token);

        var tooShort = await Assert.ThrowsAsync<InputException>(() => SolveAsync(product => product[1..]));
        var notFinite = await Assert.ThrowsAsync<ComputationException>(() => SolveAsync(product => [.. product[1..], double.NaN]));
        var doubled = await SolveAsync(product => [.. product.Select(value => 2 * value)]);

        Assert.Contains("MultiplyTransposedAsync gave 59 values. Give 60", tooShort.Message);
        Assert.Contains("MultiplyTransposedAsync gave NaN at index 59", notFinite.Message);
        Assert.Contains("differ by 50 %", doubled.Warnings[0]);
        Assert.Contains("short of its target", doubled.Warnings[1]);
    }

    [Fact]
    public async Task It_is_cancelled_even_if_the_operator_takes_no_notice()
    {
        using var stop = new CancellationTokenSource();
        var heard = new Listener(stop.Cancel);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Problem.SolveAsync(new Gravity(), heard, stop.Token));

        Assert.Single(heard.Records);
    }

    private static double RmsOf(Vector<double> model) => ((Kernel * model) - Observed).L2Norm() / Error / Math.Sqrt(Observed.Count);

    /// <summary>The model of least ∫ |∇m|² + m²/L² among those with an RMS.</summary>
    private static Vector<double> Tikhonov(double length, double rms)
    {
        var roughness = Matrix<double>.Build.Dense(Section.CellCount, Section.CellCount, (one, other) =>
            Math.Abs((Section.CellCentre(one) - Section.CellCentre(other)).Length() - Width) < 1e-9 ? -1 : 0);
        roughness.SetDiagonal(Math.Pow(Width / length, 2) - roughness.RowSums());
        var smoothed = roughness.Solve(Kernel.Transpose());
        Vector<double> At(double logTradeOff) =>
            smoothed * ((Kernel * smoothed) + (Math.Exp(logTradeOff) * Matrix<double>.Build.DenseIdentity(Observed.Count))).Solve(Observed);
        return At(MathNet.Numerics.RootFinding.Bisection.FindRoot(logTradeOff => RmsOf(At(logTradeOff)) - rms, -30, 0, 1e-6));
    }

    /// <summary>It ruins what it is given, as an operator may.</summary>
    private sealed class Gravity(double unit = 1) : IDataOperator
    {
        public Func<double[], double[]> SpoilTransposed { get; init; } = product => product;

        public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) => Task.FromResult(Apply(Kernel, model));

        public Task<double[]> MultiplyAsync(double[] model, double[] direction, CancellationToken cancellation) =>
            PredictAsync(direction, cancellation);

        public Task<double[]> MultiplyTransposedAsync(double[] model, double[] weights, CancellationToken cancellation) =>
            Task.FromResult(SpoilTransposed(Apply(Kernel.Transpose(), weights)));

        private double[] Apply(Matrix<double> matrix, double[] vector)
        {
            double[] product = [.. unit * (matrix * Vector<double>.Build.Dense(vector))];
            Array.Fill(vector, double.NaN);
            return product;
        }
    }

    private sealed class Listener(Action? then = null) : IProgress<IterationRecord>
    {
        public List<IterationRecord> Records { get; } = [];

        public void Report(IterationRecord value)
        {
            Records.Add(value);
            then?.Invoke();
        }
    }
}
