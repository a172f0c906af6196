using System.Collections.Immutable;
using Orleans.Fv.Formats;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>
/// Predicts the surveys' data for many earths, each with and without a target, as one batch. The result's data are those of each
/// case in turn: first with the target, then without.
/// </summary>
/// <param name="Simulation">The surveys and the settings. Its earth is not used.</param>
/// <param name="Cases">The earths.</param>
public sealed record StudyJob(Simulation Simulation, ImmutableArray<StudyCase> Cases) : Job(Simulation)
{
    internal override SimulationPlan Plan()
    {
        if (Cases.IsDefaultOrEmpty)
        {
            throw new InputException("The study has no case. Add at least one.");
        }

        // The background is solved on the target's meshes, whose errors then cancel in the difference.
        var parts = Cases.SelectMany(one => new[] { (one.Name, one.Target), ($"{one.Name}, background", one.Background) }, (one, part) =>
            (Name: part.Item1, Plan: SimulationPlan.Create(Simulation with { Earth = part.Item2 }, null, meshedEarth: one.Target)))
                .ToArray();
        var count = parts[0].Plan.DataCount;
        return (long)count * parts.Length <= Limits.ResultValues
            ? new(
                [.. parts.SelectMany((part, index) => part.Plan.Units.Select(unit => new ShiftedUnit(unit, part.Name, index * count)))],
                count * parts.Length,
                null,
                [.. parts.SelectMany(part => part.Plan.Warnings).Distinct()])
            : throw new InputException(
            $"The study has {(long)count * parts.Length} values, and the limit is {Limits.ResultValues}. Use fewer cases or data.");
    }

    private sealed class ShiftedUnit(WorkUnit unit, string name, int first) : WorkUnit
    {
        public override string Name => $"{name}: {unit.Name}";

        public override Meshes.Mesh Mesh => unit.Mesh;

        public override int[] DataIndices { get; } = Array.ConvertAll(unit.DataIndices, index => first + index);

        public override UnitForecast Forecast(long memoryLimit) => unit.Forecast(memoryLimit);

        public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
            unit.Solve(model, previous, memoryLimit);
    }
}

/// <summary>One earth of a study, with and without its target.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Target">The earth with the target.</param>
/// <param name="Background">The earth without it.</param>
public sealed record StudyCase(string Name, EarthModel Target, EarthModel Background);
