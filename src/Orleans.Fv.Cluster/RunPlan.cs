using System.Collections.Immutable;
using Orleans.Fv.Cluster;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv;

/// <summary>How a job would be run, and what that would take: what <c>fv plan</c> shows. Times and sizes are forecasts.</summary>
public sealed record RunPlan
{
    internal RunPlan()
    {
    }

    /// <summary>The distinct meshes that are solved on.</summary>
    public ImmutableArray<Mesh> Meshes { get; internal init; } = [];

    /// <summary>The work units. A cluster may divide them further.</summary>
    public ImmutableArray<PlannedUnit> Units { get; internal init; } = [];

    /// <summary>What an inversion changes; null for any other job.</summary>
    public PlannedModel? Model { get; internal init; }

    /// <summary>The most memory that the run holds on one silo.</summary>
    public long PeakBytes { get; internal init; }

    /// <summary>The time of the whole run by the clock, if an inversion takes <see cref="Iterations"/>.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The iterations that are typical of such an inversion, or its limit if that is lower. Zero for any other job.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The time of one of them.</summary>
    public double IterationSeconds { get; internal init; }

    /// <summary>What the user should know about the job. Those about its files are in <see cref="JobFile.Warnings"/>.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>What each silo may use.</summary>
    internal SiloBudget Budget { get; init; } = null!;

    /// <summary>The memory with which no unit would have to wait for another.</summary>
    internal long UnhinderedBytes { get; init; }

    /// <summary>The part of <see cref="PeakBytes"/> that the job's rows take.</summary>
    internal long RowBytes { get; init; }

    /// <summary>Whether <see cref="Iterations"/> is the job's limit.</summary>
    internal bool IsAtLimit { get; init; }

    /// <summary>A design's candidates, and its blocks or scenarios; null for any other job.</summary>
    internal (int Candidates, int Parameters)? Design { get; init; }

    /// <summary>If silos were asked for: one silo, and then half as many as asked, as many, and twice as many.</summary>
    internal ImmutableArray<PlannedCluster> Clusters { get; init; } = [];

    /// <summary>Checks a job and plans it. This solves nothing, and starts no silo.</summary>
    /// <exception cref="InputException">The job cannot be run, or does not fit the memory.</exception>
    public static async Task<RunPlan> CreateAsync(Job job, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(job);
        return await RunPlanner.PlanAsync(job, options ?? new(), onChecked: null, cancellation).ConfigureAwait(false);
    }
}

/// <summary>A piece of a job that one silo does: usually one frequency, or the DC problem, with a batch of sources.</summary>
public sealed record PlannedUnit
{
    internal PlannedUnit(string name) => Name = name;

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>The index of its mesh in <see cref="RunPlan.Meshes"/>. Null for a unit that only scores a design's candidates.</summary>
    public int? Mesh { get; internal init; }

    /// <summary>Its solver. Null for a unit that only scores.</summary>
    public SolverType? Solver { get; internal init; }

    /// <summary>The right-hand sides that it solves for.</summary>
    public int Solves { get; internal init; }

    /// <summary>The most memory that it holds.</summary>
    public long PeakBytes { get; internal init; }

    /// <summary>Its time on one core of this machine, for one model.</summary>
    public double Seconds { get; internal init; }
}

/// <summary>The model that an inversion would find.</summary>
public sealed record PlannedModel
{
    internal PlannedModel(Mesh mesh) => Mesh = mesh;

    /// <summary>Its mesh.</summary>
    public Mesh Mesh { get; }

    /// <summary>The cells that may change.</summary>
    public ImmutableArray<int> FreeCells { get; internal init; } = [];

    /// <summary>The optimiser that has been chosen.</summary>
    public Optimiser Optimiser { get; internal init; }

    internal int Epochs { get; init; }
}

/// <summary>A job on so many silos.</summary>
/// <param name="Scaling">Its time there, and what limits that.</param>
/// <param name="UnitCount">Its units, once they are divided.</param>
/// <param name="Advice">Sentences on that limit.</param>
internal sealed record PlannedCluster(ScalingForecast Scaling, int UnitCount, string Advice);
