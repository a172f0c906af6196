using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster;

/// <summary>The terms on which a unit works, which stay the same throughout a run.</summary>
/// <param name="MemoryLimit">The bytes that it may use.</param>
/// <param name="PeakBytes">The bytes that it is expected to use.</param>
/// <param name="Rank">Its place among the run's units, the costliest first.</param>
[GenerateSerializer, Immutable, Alias("fv.terms")]
internal sealed record UnitTerms(long MemoryLimit, long PeakBytes, int Rank);

/// <summary>A unit's part of an answer.</summary>
[GenerateSerializer, Immutable, Alias("fv.answer")]
internal sealed record UnitAnswer
{
    /// <summary>Its data or J·v, in the order of its data indices.</summary>
    [Id(0)]
    public PackedVector? InDataSpace { get; init; }

    /// <summary>Its term of Jᵀ·w or JᵀWJ·v.</summary>
    [Id(1)]
    public PackedVector? InModelSpace { get; init; }

    [Id(2)]
    public UnitSolve[] Solves { get; init; } = [];

    [Id(3)]
    public Failure? Failure { get; init; }
}

/// <summary>A <see cref="SolveRecord"/> on its way between silos.</summary>
[GenerateSerializer, Immutable, Alias("fv.solve")]
internal sealed record UnitSolve(string Label, int Solver, int RightHandSides, int Iterations, double Residual, double Seconds)
{
    public static UnitSolve Of(SolveRecord solve) =>
        new(solve.Label, (int)solve.Solver, solve.RightHandSides, solve.Iterations, solve.Residual, solve.Seconds);

    public SolveRecord ToRecord() => new(Label, (SolverType)Solver, RightHandSides, Iterations, Residual, Seconds);
}
