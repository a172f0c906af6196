using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>A forecast paints a mesh, which takes too long for thousands of units. So a few of each kind stand for the others.</summary>
internal static class LikeUnits
{
    private const int MostForecastSingly = 256;
    private const int SamplesOfAKind = 4;

    // Units of a kind have cells, and data, within such a part of an octave.
    private const int StepsInAnOctave = 4;

    /// <summary>The allowance of each unit. One that is not asked gets the most memory that any sample of its kind needs.</summary>
    public static UnitAllowance[] Allowances(JobPlan plan, Func<int, UnitAllowance> ask)
    {
        int Cells(int unit) => plan.Units[unit].Mesh.CellCount;
        int[][] kinds = plan.Units.Length <= MostForecastSingly
            ? []
            : [.. Enumerable.Range(0, plan.Units.Length).GroupBy(unit => KindOf(plan, unit), (_, same) => same.ToArray())];
        var samples = Array.ConvertAll(kinds, kind => Spread(kind).Append(kind.MaxBy(Cells)).Distinct().ToArray());
        int[] asked = [.. Enumerable.Range(0, plan.UnitCount).Except(kinds.Zip(samples, Enumerable.Except).SelectMany(rest => rest))];
        var allowances = new UnitAllowance[plan.UnitCount];
        Workers.For(asked.Length, index => allowances[asked[index]] = ask(asked[index]));
        foreach (var (kind, sample) in kinds.Zip(samples))
        {
            var (limit, peak) = (sample.Max(one => allowances[one].MemoryLimit), sample.Max(one => allowances[one].Forecast.PeakBytes));
            foreach (var unit in kind.Except(sample))
            {
                // Neighbours in the plan have the same frequency and like ground.
                var nearest = sample.MinBy(one => Math.Abs(one - unit));
                var like = allowances[nearest].Forecast;
                allowances[unit] = new(limit, like with { PeakBytes = peak, Seconds = like.Seconds * Cells(unit) / Cells(nearest) });
            }
        }

        return allowances;
    }

    private static IEnumerable<int> Spread(int[] kind) =>
        Enumerable.Range(0, SamplesOfAKind).Select(sample => kind[((2 * sample) + 1) * kind.Length / (2 * SamplesOfAKind)]);

    private static (string Mesh, int Cells, int Data, int Sources, int Receivers) KindOf(JobPlan plan, int index)
    {
        var unit = plan.Units[index];
        static int Step(int count) => (int)(StepsInAnOctave * Math.Log2(count + 1));
        return (unit.Mesh.Kind, Step(unit.Mesh.CellCount), Step(unit.DataIndices.Length), unit.SourceCount, unit.ReceiverCount);
    }
}
