using Orleans.Fv.Solvers;

namespace Orleans.Fv.Jobs;

/// <summary>Some data with their modelling errors. Both parts of a complex datum hold the size of its complex error.</summary>
/// <param name="Values">In the order of a unit's data.</param>
/// <param name="Errors">One for each value; NaN where none could be had.</param>
/// <param name="Solves">Those that gave the values.</param>
internal sealed record Estimate(double[] Values, double[] Errors, SolveRecord[] Solves)
{
    /// <summary>The <see cref="Physics.UnitSolution.TerrainData"/>, from the same meshes as the values.</summary>
    public double[]? TerrainData { get; init; }

    /// <summary>The part of each error that no mesh can lower; null without a time transform.</summary>
    public double[]? OfTransform { get; init; }

    /// <summary>The size of the largest mesh that refinement has solved on; zero without any.</summary>
    public int RefinedCells { get; init; }

    /// <summary>Whether the memory ended a refinement.</summary>
    public bool RanOutOfMemory { get; init; }
}
