using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Fields as a result. They follow the data in the job's vector, so they travel and are stored as data are.</summary>
internal static class FieldOutput
{
    /// <summary>The plan whose units give their fields as well.</summary>
    /// <exception cref="InputException">A unit has no fields, or they are too many.</exception>
    public static SimulationPlan AddTo(SimulationPlan plan)
    {
        var count = plan.Units.Sum(unit => unit.Fields?.Count ?? throw new InputException(
            $"output: the unit \"{unit.Name}\" has no fields to give. They exist for every method in its default " +
            "scheme, but not at 0 Hz or on the local meshes of airborne soundings. Remove 'fields'."));
        if (plan.DataCount + count > JobLimits.ResultValues)
        {
            throw new InputException(
                $"output: the fields are {count} numbers, and the limit is {JobLimits.ResultValues}. " +
                "Use fewer sources or frequencies, or a coarser mesh.");
        }

        var units = ImmutableArray.CreateBuilder<WorkUnit>();
        var next = plan.DataCount;
        foreach (var unit in plan.Units)
        {
            units.Add(new UnitWithFields(unit, next));
            next += (int)unit.Fields!.Count;
        }

        return plan with { Units = units.ToImmutable(), DataCount = next };
    }

    /// <summary>Any fields in the job's vector.</summary>
    public static ImmutableArray<FieldSet> Read(SimulationPlan plan, double[] values)
    {
        return [.. plan.Units.OfType<UnitWithFields>().SelectMany(FieldsOf)];

        IEnumerable<FieldSet> FieldsOf(UnitWithFields unit)
        {
            var first = unit.First;
            foreach (var snapshot in unit.Fields.Snapshots)
            {
                var count = (int)unit.Fields.CountOf(snapshot);
                yield return new(unit.Fields.Mesh, [.. unit.Fields.Sources], snapshot.Frequency, [.. values.AsSpan(first, count)])
                {
                    Time = snapshot.Time,
                };
                first += count;
            }
        }
    }
}
