using System.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>One right-hand side, and what becomes of its solution. Both arrays are lent: whoever keeps values copies them.</summary>
/// <param name="Label">Names it in records and errors.</param>
/// <param name="WriteSource">Fills a vector of zeros with the right-hand side. Several problems may do so at once.</param>
/// <param name="Accept">Receives the solution. Problems are accepted one at a time, though not always in order.</param>
internal sealed record Problem(string Label, Action<double[]> WriteSource, Action<double[]> Accept)
{
    /// <summary>The only places that the source is written to, if they are few. The rest of a large vector then stays untouched.</summary>
    public int[]? SourceIndices { get; init; }

    /// <summary>Fills a vector of zeros with a start for an iteration.</summary>
    public Action<double[]>? WriteGuess { get; init; }

    /// <summary>The data that will be read from the solution. A small residual alone does not make faint data right.</summary>
    public IReadOnlyList<Probe> Probes { get; init; } = [];

    public Tolerance Tolerance { get; init; } = Tolerance.Data;

    /// <summary>Whether an iteration from a guess may end before that, by the rule of <see cref="DraftStop"/>.</summary>
    public bool IsDraft { get; init; }
}

/// <summary>When an iteration may stop.</summary>
/// <param name="Residual">The most that ‖b − A x‖ / ‖b‖ may be.</param>
/// <param name="Change">The most that a probe may change, relatively, while the residual falls tenfold. Its error is then far less.</param>
internal readonly record struct Tolerance(double Residual, double Change)
{
    /// <summary>About the relative error that is left in a probe, which falls as the residual does.</summary>
    public double Error => Change / 10;

    /// <summary>For fields that give data.</summary>
    public static Tolerance Data => new(1e-6, 1e-3);

    /// <summary>For fields that only steer an inversion.</summary>
    public static Tolerance Sensitivity => new(1e-4, 1e-2);
}

/// <summary>A datum as a weighted sum of unknowns, less a known part that does not count towards its size.</summary>
internal readonly record struct Probe(SparseVector Weights, Complex Offset = default)
{
    // A probe near a zero of its field is measured against the terms that cancel in it.
    private const double CancellationFloor = 0.03;

    /// <summary>What its changes are measured against, if not its own size.</summary>
    public double? Size { get; init; }

    /// <summary>Whether its reading of a solution is as close as asked to that of one with ten times the residual.</summary>
    public bool HasSettled(Complex before, Complex reading, Tolerance tolerance, double[] solution, bool isComplex) =>
        (reading - before).Magnitude <= tolerance.Change * SizeOf(reading, solution, isComplex);

    public double SizeOf(Complex reading, double[] solution, bool isComplex)
    {
        if (Size is not null || Offset != Complex.Zero)
        {
            return Size ?? (reading - Offset).Magnitude;
        }

        var terms = Weights.Indices.Zip(Weights.Weights, (index, weight) =>
            Math.Abs(weight) * double.Hypot(solution[index], isComplex ? solution[(solution.Length / 2) + index] : 0));
        return Math.Max(reading.Magnitude, CancellationFloor * terms.Sum());
    }
}
