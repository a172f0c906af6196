using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The values on the four parallel edges of a box, for one box in each lane: their mean, their half differences along the next axis
/// and along the one after it, and their twist. Every integral over the box is a short sum of products of these.
/// </summary>
internal readonly record struct EdgeModes(Vector<double> Mean, Vector<double> Next, Vector<double> Last, Vector<double> Twist)
{
    /// <summary>
    /// The weight of a squared half difference: 1 by the corner rule, 1/3 exactly, and halfway in the blend of CellIntegrals.
    /// </summary>
    public const double Blend = 2.0 / 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe EdgeModes Load(double* values, nint next, nint last)
    {
        var (low, lowNext) = (Vector.Load(values), Vector.Load(values + next));
        var (high, highNext) = (Vector.Load(values + last), Vector.Load(values + next + last));
        var (lowSum, lowStep, highSum, highStep) = (lowNext + low, lowNext - low, highNext + high, highNext - high);
        return new(0.25 * (highSum + lowSum), 0.25 * (highStep + lowStep), 0.25 * (highSum - lowSum), 0.25 * (highStep - lowStep));
    }

    /// <summary>One row of T u, given the modes along this axis, the next and the last, and T's entries for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EdgeModes Mass(
        in EdgeModes own, in EdgeModes next, in EdgeModes last,
        Vector<double> diagonal, Vector<double> withNext, Vector<double> withLast) => new(
        (diagonal * own.Mean) + (withNext * next.Mean) + (withLast * last.Mean),
        Blend * ((diagonal * own.Next) + (withLast * last.Last)),
        Blend * ((diagonal * own.Last) + (withNext * next.Next)),
        Blend * Blend * diagonal * own.Twist);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Dot(in EdgeModes other) =>
        (Mean * other.Mean) + (Next * other.Next) + (Last * other.Last) + (Twist * other.Twist);

    /// <summary>The transpose of <see cref="Load"/>, times a factor, into four rows that lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Store(double* rows, nint stride, double factor)
    {
        var (low, lowStep, high, highStep) = (Mean - Last, Next - Twist, Mean + Last, Next + Twist);
        factor *= 0.25;
        (factor * (low - lowStep)).Store(rows);
        (factor * (low + lowStep)).Store(rows + stride);
        (factor * (high - highStep)).Store(rows + (2 * stride));
        (factor * (high + highStep)).Store(rows + (3 * stride));
    }
}
