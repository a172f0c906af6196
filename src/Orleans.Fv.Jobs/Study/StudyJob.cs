using System.Collections.Immutable;
using Orleans.Fv.Jobs;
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
    internal override JobPlan Plan()
    {
        if (Cases.IsDefaultOrEmpty)
        {
            throw new InputException("The study has no case. Add at least one.");
        }

        var units = ImmutableArray.CreateBuilder<WorkUnit>();
        var warnings = new List<string>();
        var count = 0;
        foreach (var (name, target, background) in Cases)
        {
            // The background is solved on the target's meshes, whose errors then cancel in the difference.
            Add(name, target, meshedEarth: target);
            Add($"{name}, background", background, meshedEarth: target);
        }

        var rowBytes = RowMemory.Of(Simulation, plans: 2 * Cases.Length);
        return new(new SimulationPlan(units.ToImmutable(), count, Space: null, [.. warnings.Distinct()]) { RowBytes = rowBytes });

        void Add(string name, EarthModel earth, EarthModel meshedEarth)
        {
            var plan = SimulationPlan.Create(Simulation with { Earth = earth }, region: null, meshedEarth: meshedEarth);
            var total = 2L * Cases.Length * plan.DataCount;
            if (total > JobLimits.ResultValues)
            {
                throw new InputException(
                    $"The study has {total} values, and the limit is {JobLimits.ResultValues}. Use fewer cases or data.");
            }

            units.AddRange(plan.Units.Select(unit => new CaseUnit(unit, name, count)));
            warnings.AddRange(plan.Warnings);
            count += plan.DataCount;
        }
    }

    /// <summary>A unit of one case, whose data begin at a place in those of the study.</summary>
    private sealed class CaseUnit(WorkUnit unit, string name, int first) : WorkUnit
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
