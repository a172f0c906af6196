using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The frequencies of one arrangement, solved so that a basis of the first solutions serves the others.</summary>
internal sealed class Sweep
{
    private const int FewestFrequencies = 6;

    // A basis with room for fewer solutions of each source serves nothing, and one with more vectors is slow to factorise.
    private const int FewestSolutions = 3, MostVectors = 600;

    // The basis leaves the rest of the spare memory to a solver that may have to take over.
    private const double ShareOfSpareMemory = 0.6;

    // A dispersive or dielectric earth needs several systems to describe the rest. One that stores its matrix takes many fields.
    private const int SystemsWithDispersion = 4, FieldsOfAStencil = 3, FieldsOfAMatrix = 30;

    // The solutions that a source needs for each decade and each digit of the residual, and besides. The basis has room for more.
    private const double SolutionsOfADecadeAndDigit = 0.35, FurtherSolutions = 3, Room = 1.5;

    // For each byte of a field: the check of an answer, and its sum for each vector of the basis.
    private const double CheckSeconds = 6e-10, VectorSeconds = 1e-11;

    // The part of the iterations that a guess saves.
    private const double SavedByAGuess = 0.4;

    private readonly Experiment[] parts;
    private readonly int length;
    private readonly int capacity;
    private readonly int systems;
    private readonly long bytes;
    private readonly double shareOfTheTime;

    private Sweep(Experiment[] parts, LinearExperiment middle, long memoryLimit)
    {
        var (budget, sources) = (middle.Budget(memoryLimit), middle.Arrangement.Sources.Length);
        using var solver = budget.CreateSolver(new());
        var (_, time, solverBytes) = solver.Forecast(sources);
        (this.parts, length) = (parts, budget.System.Length);
        systems = middle.Arrangement.Stages > 0 || middle.Arrangement.Domain.Earth.IsDielectric() ? SystemsWithDispersion : 1;

        var (tolerance, fieldBytes) = (middle.Precision.Fields, sizeof(double) * (long)length);
        var decades = Math.Log10(parts.Max(part => part.Frequency) / parts.Min(part => part.Frequency));
        var solutions = Math.Min(parts.Length, FurtherSolutions - (SolutionsOfADecadeAndDigit * decades * Math.Log10(tolerance.Residual)));
        var otherFields = SweepSolver.WorkVectors + (systems * (budget.System is EdgeSystem ? FieldsOfAStencil : FieldsOfAMatrix));

        // What one frequency has freed is not reclaimed before the next has begun.
        var spareFields = (ShareOfSpareMemory * (memoryLimit - (2.0 * budget.PeakBytes(solverBytes))) / fieldBytes) - otherFields;
        var fields = (int)Math.Clamp(Math.Min(sources * Math.Min(parts.Length, Room * solutions), spareFields), 0, MostVectors / 2);
        (capacity, bytes) = (2 * fields, (fields + otherFields) * fieldBytes);

        var (alone, iterating) = (time.Setup + time.Seconds(sources, tolerance), time.Seconds(sources, tolerance) - (sources * time.Solve));
        var answering = sources * fieldBytes * (CheckSeconds + (VectorSeconds * Math.Min(capacity, 2 * sources * solutions)));
        var solving = (fields + 1 < sources * solutions ? 1 : solutions / parts.Length) * (alone - (SavedByAGuess * iterating));
        shareOfTheTime = fields < FewestSolutions * sources ? 1 : (answering + solving) / alone;
    }

    /// <summary>Null unless the parts are such frequencies, without sensitivities, and a basis fits and is expected to save time.</summary>
    public static Sweep? Of(Experiment[] parts, long memoryLimit) =>
        parts.Length >= FewestFrequencies &&
        parts[0].Arrangement is { Space: null, Sources: [not PlaneWave, ..], Discretisation: MaxwellDiscretisation } shared &&
        shared.Domain.Simulation.EdgeScheme != EdgeScheme.Potentials &&
        Array.TrueForAll(parts, part => part is LinearExperiment { StartsWarm: false } && part.Arrangement == shared) &&
        new Sweep(parts, (LinearExperiment)parts[parts.Length / 2], memoryLimit) is { shareOfTheTime: < 1 } sweep ? sweep : null;

    /// <summary>Amends the forecast for solving each frequency alone.</summary>
    public UnitForecast Amend(UnitForecast alone) =>
        alone with { PeakBytes = alone.PeakBytes + bytes, Seconds = shareOfTheTime * alone.Seconds };

    /// <param name="trial">What all parts are solved with.</param>
    /// <param name="keep">Is lent the field of each part and source.</param>
    public Findings[] Solve(Trial trial, Action<int, int, double[]>? keep)
    {
        using var solver = new SweepSolver(length, capacity, systems);
        var findings = new Findings[parts.Length];
        foreach (var index in WorstFirst())
        {
            findings[index] = parts[index].Solve(trial with
            {
                MemoryLimit = trial.MemoryLimit - bytes,
                Sweep = solver,
                Keep = keep is null ? null : (source, field) => keep(index, source, field),
            });
        }

        return findings;
    }

    /// <summary>
    /// The lowest frequency, and then always the one that the basis is expected to serve worst. An answer's residual goes roughly with
    /// its frequency f, and with the square of (f − g) / (f + g) for each frequency g that has been solved.
    /// </summary>
    private IEnumerable<int> WorstFirst()
    {
        var open = parts.Index().ToDictionary(part => part.Index, part => Math.Log(part.Item.Frequency));
        while (open.Count > 0)
        {
            var next = (open.Count == parts.Length ? open.MinBy(one => one.Value) : open.MaxBy(one => one.Value)).Key;
            open.Remove(next);
            yield return next;
            foreach (var other in open.Keys.ToArray())
            {
                var (f, g) = (parts[other].Frequency, parts[next].Frequency);
                open[other] += 2 * Math.Log(Math.Abs(f - g) / (f + g));
            }
        }
    }
}
