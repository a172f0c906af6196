using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Jobs;

/// <summary>A job's work. One count runs over all its units: first those that solve, and then those that score a design.</summary>
/// <param name="solves">The units that give data, and perhaps fields.</param>
/// <param name="errors">What makes them give their modelling errors too, if they are to.</param>
internal sealed class JobPlan(SimulationPlan solves, ErrorOutput? errors = null)
{
    private readonly SimulationPlan whole = errors?.AddTo(solves) ?? solves;

    /// <summary>The units that solve, in the order in which their answers are added.</summary>
    public ImmutableArray<WorkUnit> Units => whole.Units;

    /// <summary>The length of the vector that those fill.</summary>
    public int DataCount => whole.DataCount;

    /// <summary>How many of its values are the surveys' data. Any fields and errors follow them.</summary>
    public int SurveyValueCount => solves.Units.OfType<UnitWithFields>().FirstOrDefault()?.First ?? solves.DataCount;

    /// <summary>The parameters of an inversion; null for any other job.</summary>
    public ModelSpace? Space => solves.Space;

    public ImmutableArray<string> Warnings => whole.Warnings;

    /// <inheritdoc cref="SimulationPlan.RowBytes"/>
    public long RowBytes => solves.RowBytes;

    /// <summary>Whether it is that of an inversion whose fit is checked on finer meshes.</summary>
    public bool ChecksFit { get; init; }

    /// <summary>What a design chooses from; null for any other job.</summary>
    public DesignSpace? Design { get; init; }

    public ImmutableArray<ScoringUnit> Scorers { get; init; } = [];

    /// <summary>The units of both kinds.</summary>
    public int UnitCount => Units.Length + Scorers.Length;

    /// <summary>The plan of some pieces of its units, which fill a longer vector. It gives no result.</summary>
    public JobPlan InPieces(WorkUnit[] pieces, int dataCount) =>
        new(whole with { Units = [.. pieces], DataCount = dataCount }) { ChecksFit = ChecksFit };

    /// <summary>The plan of those of its units that give any of some values. The other values stay zero.</summary>
    public JobPlan Giving(IReadOnlySet<int> values) => InPieces([.. Units.Where(unit => unit.DataIndices.Any(values.Contains))], DataCount);

    public bool Solves(int unit) => unit < Units.Length;

    public ScoringUnit Scorer(int unit) => Scorers[unit - Units.Length];

    public string NameOf(int unit) => Solves(unit) ? Units[unit].Name : Scorer(unit).Name;

    public UnitForecast Forecast(int unit, long memoryLimit) => Solves(unit) ? Units[unit].Forecast(memoryLimit) : Scorer(unit).Forecast;

    /// <param name="values">What the units gave. The result takes the array over.</param>
    /// <param name="terrainData">The units' <see cref="UnitSolution.TerrainData"/>, placed as their data are; or empty.</param>
    /// <param name="records">How each system was solved.</param>
    /// <param name="warnings">Those that arose after planning.</param>
    /// <param name="seconds">The time that the job ran.</param>
    public JobResult Result(
        double[] values, double[] terrainData, IEnumerable<SolveRecord> records, IEnumerable<string> warnings, double seconds)
    {
        var largest = Units.MaxBy(unit => unit.Mesh.CellCount)!.Mesh;
        var result = new JobResult(
            ImmutableCollectionsMarshal.AsImmutableArray(values.Length > SurveyValueCount ? values[..SurveyValueCount] : values),
            new(largest.Kind, largest.CellCount),
            [.. records],
            [.. Warnings, .. warnings],
            seconds)
        {
            SolvedMesh = largest,
            Fields = FieldOutput.Read(solves, values),
            TerrainFactors = [.. terrainData.Select(value => 1 / value)],
        };
        return errors?.AddTo(result, values) ?? result;
    }
}
