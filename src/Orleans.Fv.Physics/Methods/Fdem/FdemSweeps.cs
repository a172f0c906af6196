using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Joins the units of a forward run that differ only in their frequency, so that a <see cref="Sweep"/> can serve them.</summary>
internal static class FdemSweeps
{
    // Frequencies that lie farther apart would all have to be solved, and are better solved side by side.
    private const double FewestInADecade = 2.5, FewestBesides = 5;

    // A unit is what a checkpoint stores.
    private const int MostFrequencies = 64;

    // Sources gain little from each other's solutions, so they part, which gives the threads and silos their work. They stay together
    // on a mesh whose factorisation they may share.
    private const int MostSources = 3, MostFactoredCells = 30_000;

    public static IEnumerable<SurveyUnit> Join(SurveyUnit[] units, PlanningContext context)
    {
        var isSolvedAtOnce = context is { GivenMesh: TensorMesh, Earth: { Bodies: [], Grid: null } earth } && earth.IsBlocky() &&
            context.Simulation.Solver is SolverType.Auto or SolverType.Layered;
        if (context.GivenMesh is null || context.GivesFields || isSolvedAtOnce)
        {
            return units;
        }

        var bands = units.GroupBy(unit => unit, new SameSensors())
            .Select(same => same.OrderBy(unit => unit.Parts[0].Frequency).ToArray())
            .SelectMany(same => EvenChunks(same, MostFrequencies).Where(IsDense)).ToArray();
        return units.Except(bands.SelectMany(band => band)).Concat(bands.SelectMany(band => BySources(band, context.Simulation)));
    }

    private static IEnumerable<T[]> EvenChunks<T>(T[] all, int most) =>
        all.Chunk((int)Math.Ceiling(all.Length / Math.Ceiling((double)all.Length / most)));

    private static bool IsDense(SurveyUnit[] band) =>
        band.Length >= FewestBesides + (FewestInADecade * Math.Log10(band[^1].Parts[0].Frequency / band[0].Parts[0].Frequency));

    private static IEnumerable<SurveyUnit> BySources(SurveyUnit[] band, Simulation simulation)
    {
        var shared = band[0].Parts[0].Arrangement;
        var name = Invariant($"{band[0].Parts[0].Frequency:G6} to {band[^1].Parts[0].Frequency:G6} Hz");
        var whole = new SurveyUnit(
            name, [.. band.Select(unit => unit.Parts[0] with { Arrangement = shared })], [.. band.SelectMany(unit => unit.DataIndices)]);
        var mayFactorise = simulation.Solver == SolverType.Direct || shared.Discretisation.Solvers is [SolverType.Direct] ||
            (simulation.Solver == SolverType.Auto && shared.Mesh.CellCount <= MostFactoredCells);
        int SourceOf(int datum) => shared.Readings[datum / 2 % shared.Readings.Length].Source;
        return from sources in EvenChunks([.. Enumerable.Range(0, shared.Sources.Length)], mayFactorise ? int.MaxValue : MostSources)
               let own = whole.Only([.. Enumerable.Range(0, whole.DataIndices.Length).Where(datum => sources.Contains(SourceOf(datum)))])
               select own.Named($"{name}, {own.Parts[0].Arrangement.SourceNames}");
    }

    /// <summary>A static unit, which has weights, is like no other.</summary>
    private sealed class SameSensors : IEqualityComparer<SurveyUnit>
    {
        public bool Equals(SurveyUnit? x, SurveyUnit? y) => x == y || (
            x is { Weights: null, Parts: [{ Arrangement: var one }] } && y is { Weights: null, Parts: [{ Arrangement: var other }] } &&
            one.Readings.SequenceEqual(other.Readings) && one.Sources.SequenceEqual(other.Sources) &&
            one.Receivers.SequenceEqual(other.Receivers));

        public int GetHashCode(SurveyUnit obj) => HashCode.Combine(obj.DataIndices.Length, obj.Parts[0].Arrangement.Sources[0]);
    }
}
