using Orleans.Fv.Inversion;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster;

/// <summary>The terms on which a unit works, which change only when silos join or leave.</summary>
/// <param name="Unit">Its index in the plan.</param>
/// <param name="MemoryLimit">The bytes that it may use.</param>
/// <param name="PeakBytes">The bytes that it is expected to use.</param>
/// <param name="Rank">Its place among the run's units, the costliest first.</param>
[GenerateSerializer, Immutable, Alias("fv.terms")]
internal sealed record UnitTerms(int Unit, long MemoryLimit, long PeakBytes, int Rank);

/// <summary>What a round asks of every unit.</summary>
[GenerateSerializer, Immutable, Alias("fv.question")]
internal abstract record Question
{
    /// <summary>The array from which a unit rebuilds whatever it has lost. Null stands for the job's own earth.</summary>
    public abstract ArrayHandle? Basis { get; }

    /// <summary>All the arrays that it names.</summary>
    public abstract ArrayHandle[] Arrays { get; }

    /// <summary>Whether each unit gives a value for each of its data.</summary>
    public virtual bool HasDataAnswer => false;

    /// <summary>The length of each unit's term in model space.</summary>
    public virtual int ModelAnswerCount => 0;
}

/// <summary>Asks for a unit's data; with a direction J·v; with a data vector Jᵀ·w; with both, J·v and Jᵀ·diag(w)·J·v.</summary>
/// <param name="Model">Null for the job's own earth.</param>
/// <param name="Direction">v.</param>
/// <param name="DataVector">w, for the whole job.</param>
[GenerateSerializer, Immutable, Alias("fv.solve-question")]
internal sealed record SolveQuestion(ArrayHandle? Model, ArrayHandle? Direction = null, ArrayHandle? DataVector = null) : Question
{
    /// <summary>Whether a <see cref="Physics.WorkUnit.Draft"/> of the data will do.</summary>
    [Id(0)]
    public bool IsDraft { get; init; }

    /// <summary>Products take whatever fields the unit has for their model.</summary>
    public bool NeedsFinishedFields => !IsDraft && Direction is null && DataVector is null;

    public override ArrayHandle? Basis => Model;

    public override ArrayHandle[] Arrays => [.. new[] { Model, Direction, DataVector }.OfType<ArrayHandle>()];

    public override bool HasDataAnswer => Direction is not null || DataVector is null;

    public override int ModelAnswerCount => DataVector is null ? 0 : Model!.Count;
}

/// <summary>Asks a design's scoring unit for its best candidate.</summary>
/// <param name="Table">The design's sensitivities.</param>
/// <param name="Chosen">The candidates that have been taken.</param>
/// <param name="PriceShare">The part of a shared price that counts against the first datum to need it.</param>
[GenerateSerializer, Immutable, Alias("fv.scoring-question")]
internal sealed record ScoringQuestion(ArrayHandle Table, int[] Chosen, double PriceShare) : Question
{
    public override ArrayHandle Basis => Table;

    public override ArrayHandle[] Arrays => [Table];
}

/// <summary>The arrays of a question, which are right wherever the units of a batch look. They never leave their silo.</summary>
[GenerateSerializer, Immutable, Alias("fv.operands")]
internal sealed record Operands(double[]? Basis, double[]? Direction = null, double[]? DataVector = null);

/// <summary>A unit's part of an answer. It never leaves its silo.</summary>
/// <param name="InDataSpace">Its data or J·v, in the order of its data indices.</param>
/// <param name="InModelSpace">Its term of Jᵀ·w or JᵀWJ·v.</param>
/// <param name="Solves">The solves that this took.</param>
/// <param name="Failure">Why there is no answer.</param>
[GenerateSerializer, Immutable, Alias("fv.answer")]
internal sealed record UnitAnswer(double[] InDataSpace, Patch? InModelSpace, UnitSolve[] Solves, Failure? Failure = null)
{
    /// <summary>All that a scoring unit answers.</summary>
    [Id(0)]
    public UnitOffer? Offer { get; init; }

    /// <summary>The <see cref="Physics.UnitSolution.TerrainData"/> that come with its data, or empty.</summary>
    [Id(1)]
    public double[] TerrainData { get; init; } = [];
}

/// <summary>An <see cref="Offer"/> on its way between silos.</summary>
[GenerateSerializer, Immutable, Alias("fv.offer")]
internal sealed record UnitOffer(int Candidate, double Merit)
{
    public static UnitOffer Of(Offer offer) => new(offer.Candidate, offer.Merit);

    public Offer ToOffer() => new(Candidate, Merit);
}

/// <summary>A <see cref="SolveRecord"/> on its way between silos.</summary>
[GenerateSerializer, Immutable, Alias("fv.solve")]
internal sealed record UnitSolve(string Label, int Solver, int RightHandSides, int Iterations, double Residual, double Seconds)
{
    public static UnitSolve Of(SolveRecord solve) =>
        new(solve.Label, (int)solve.Solver, solve.RightHandSides, solve.Iterations, solve.Residual, solve.Seconds);

    public SolveRecord ToRecord() => new(Label, (SolverType)Solver, RightHandSides, Iterations, Residual, Seconds);
}
