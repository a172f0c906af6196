using System.Diagnostics;
using System.Numerics.Tensors;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>A value as a sum over the modes of a system.</summary>
/// <param name="Reading">What is read.</param>
/// <param name="Mode">The part of a mode in it, given the eigenvalue.</param>
/// <param name="Kind">Values of one kind have one unit, and are measured against the largest of them.</param>
internal sealed record ModalValue(int Reading, Func<double, double> Mode, int Kind)
{
    /// <summary>Its factors on the readings of the steady u, and of the steady E.</summary>
    public (double OnPotential, double OnElectric) Steady { get; init; }
}

/// <summary>
/// Values for all times from one Lanczos recursion for each source (Druskin and Knizhnerman's spectral method). In conducting ground it
/// starts from the part of the current that is free of divergence, which takes one solve at a frequency that stands for DC.
/// Lossless ground has the frequency zero, and needs no solve.
/// </summary>
internal sealed record ModalExperiment(Arrangement Arrangement, double Frequency, ModalValue[] Values) : Experiment(Arrangement, Frequency)
{
    private const double Settled = 1e-3;

    // Rough costs: the vectors of a recursion with its coefficients, in complex fields; and its time.
    private const int RecursionFields = 4;
    private const double SolvesOfTime = 7;
    private const double LosslessSecondsPerCell = 2e-5;

    private static readonly Tolerance SteadyTolerance = new(1e-7, 0);

    public override int Width => 1;

    public override int RealCount => Values.Length;

    private bool IsLossless => Frequency == 0;

    public override (UnitForecast Forecast, long KeptBytes) Forecast(long memoryLimit)
    {
        var system = Arrangement.Discretisation.Create(Arrangement.Domain).Assemble(Frequency, ConductivityChange.None);
        var bytes = RecursionFields * sizeof(double) * (long)system.Length;
        if (IsLossless)
        {
            return (new(SolverType.Lanczos, SourceCount, 2 * bytes, LosslessSecondsPerCell * Arrangement.Mesh.CellCount * SourceCount), 0);
        }

        using var solver = new SystemSolver(system, Arrangement.Domain.Simulation.Solver, memoryLimit - bytes, new());
        var (type, time, solverBytes) = solver.Forecast(SourceCount);
        var seconds = PaintingSeconds + AssemblySeconds + time.Setup + (SolvesOfTime * time.Seconds(SourceCount, SteadyTolerance));
        return (new(type, SourceCount, bytes + solverBytes, seconds), 0);
    }

    public override IEnumerable<int> ReadingsOf(int value) => [Values[value].Reading];

    public override Experiment Only(int[] values) => this with { Values = Array.ConvertAll(values, value => Values[value]) };

    public override Findings Solve(Trial trial)
    {
        var (setup, scheme, data) = (trial.Setup, (IModalScheme)trial.Setup.Scheme, new double[Values.Length]);
        var system = scheme.Assemble(Frequency, ConductivityChange.None);
        using var solver = IsLossless ? null : new SystemSolver(system, Arrangement.Domain.Simulation.Solver, trial.MemoryLimit, new());
        foreach (var own in Enumerable.Range(0, Values.Length).GroupBy(value => Arrangement.Readings[Values[value].Reading].Source))
        {
            var (clock, name, half) = (Stopwatch.StartNew(), Arrangement.Sources[own.Key].Name, system.Length / 2);
            var (start, potential, electric) = (new double[half], new double[half], new double[half]);
            setup.Sources[own.Key].AddTo(start);
            var steady = solver?.Solve(
                [new($"{name} at DC", vector => start.CopyTo(vector, 0), Split) { Tolerance = SteadyTolerance }])[^1];
            scheme.AddConduction(electric, start);
            var wanted = own.Select(value => Values[value])
                .Select(value => (Arrangement.Readings[value.Reading].Receiver, value.Mode, value.Kind));
            var (sums, steps, change) = scheme.Recursion(setup.Receivers, IsLossless).Evaluate(start, [.. wanted], Settled);
            foreach (var (value, sum) in own.Zip(sums))
            {
                var (receiver, factors) = (setup.ReceiverOf(Values[value].Reading), Values[value].Steady);
                data[value] = sum + (factors.OnPotential * receiver.Dot(potential)) + (factors.OnElectric * receiver.Dot(electric));
            }

            var seconds = clock.Elapsed.TotalSeconds;
            var then = Invariant($"then {steps} Lanczos steps to a change of {change:0.0e0}");
            trial.Log.Add(steady is null
                ? new($"waves, {name}", SolverType.Lanczos, 1, steps, change, seconds)
                : steady with { Label = $"{steady.Label}, {then}", Seconds = seconds });

            // E = −iωμ₀ u, whose real part comes from the imaginary part of u.
            void Split(double[] field)
            {
                field.AsSpan(0, half).CopyTo(potential);
                TensorPrimitives.Multiply(field.AsSpan(half), MaxwellScheme.Induction(Frequency), electric);
            }
        }

        return new(data);
    }
}
