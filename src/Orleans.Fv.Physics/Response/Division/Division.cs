using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A unit as pieces that silos can solve side by side. They keep its meshes, so they give its answer.</summary>
/// <param name="Pieces">Without a joint they share out the unit's data indices. With one they fill slots beyond the job's vector.</param>
/// <param name="Joint">Makes the unit's values of those slots.</param>
internal sealed record Division(WorkUnit[] Pieces, Joint? Joint = null)
{
    /// <summary>The slots in order; none without a joint.</summary>
    public int[] Slots => field ??= Joint is null ? [] : [.. Pieces.SelectMany(piece => piece.DataIndices).Order()];
}

/// <summary>The last, cheap step of a unit whose every datum needs several pieces: a time transform, or an impedance.</summary>
/// <param name="Combine">The unit's values.</param>
/// <param name="Differentiate">For each of them, its derivatives by the pieces' values.</param>
internal sealed record Joint(Func<double[], double[]> Combine, Func<double[], Term[][]> Differentiate)
{
    /// <inheritdoc cref="UnitSolution.TransformErrors"/>
    public Func<double[], double[]?> TransformErrors { get; init; } = _ => null;
}

/// <summary>The work of a unit for one model, in cells times solves. It is rough, but quick, and the same on every silo.</summary>
/// <param name="Total">All of it.</param>
/// <param name="Repeated">The part that every piece would do again: setting up, and any factorisation.</param>
internal readonly record struct Work(double Total, double Repeated);
