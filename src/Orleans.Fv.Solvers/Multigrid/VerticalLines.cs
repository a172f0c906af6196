using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>The equations of one unknown at each node of a run.</summary>
internal interface IEquations<TField>
    where TField : struct, INumberKind
{
    /// <summary>The right-hand side less the left, given the indices of a real and an imaginary part.</summary>
    Lanes<TField> Defect(nint re, nint im);
}

/// <summary>Gauss-Seidel steps that solve each vertical line of a run exactly, one line in each lane.</summary>
internal static unsafe class VerticalLines
{
    [ThreadStatic]
    private static float[]? scratch;

    /// <summary>
    /// Replaces shunts by inverse pivots. A shunt is the diagonal without the links along z, or zero for an unknown that is fixed
    /// at zero. Eliminating in these terms subtracts nothing, so air beside rock loses no digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor<TPivot, TLink>(Run run, float* shunts, float* links)
        where TPivot : struct, INumberKind
        where TLink : struct, INumberKind
    {
        var (part, one) = (run.Grid.Length, Lanes<TPivot>.Broadcast(1));
        for (var column = run.Start; column < run.Start + run.Grid.Row; column += Vector<float>.Count)
        {
            Lanes<TPivot> passedOn = default;
            for (var n = column; n < run.End; n += run.Grid.Row)
            {
                var link = links is null ? default : Lanes<TLink>.Load(links, n, n + part);
                var own = Lanes<TPivot>.Load(shunts, n, n + part);
                var shunt = own + passedOn;
                var inverse = shunt.Plus(link, one).Reciprocal().Replaced(own.IsZero(), default);
                inverse.Store(shunts, n, n + part);
                passedOn = shunt.Times(inverse).Replaced(own.IsZero(), one).Times(link);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax<TEquations, TField, TPivot, TLink>(TEquations equations, Run run, float* field, float* pivots, float* links)
        where TEquations : struct, IEquations<TField>
        where TField : struct, INumberKind
        where TPivot : struct, INumberKind
        where TLink : struct, INumberKind
    {
        nint row = run.Grid.Row, part = run.Grid.Length, length = run.Grid.RunLength, start = run.Start, end = run.End;
        var steps = Scratch(row, length) - start;
        var other = length + row;
        for (var n = start; n < end; n += Vector<float>.Count)
        {
            equations.Defect(n, n + part)
                .Plus(Lanes<TLink>.Load(links - row, n, n + part), Lanes<TField>.Load(steps - row, n, n + other))
                .Times(Lanes<TPivot>.Load(pivots, n, n + part))
                .Store(steps, n, n + other);
        }

        for (var n = end - Vector<float>.Count; n >= start; n -= Vector<float>.Count)
        {
            var coupling = Lanes<TPivot>.Load(pivots, n, n + part).Times(Lanes<TLink>.Load(links, n, n + part));
            var step = Lanes<TField>.Load(steps, n, n + other).Plus(coupling, Lanes<TField>.Load(steps + row, n, n + other));
            step.Store(steps, n, n + other);
            (Lanes<TField>.Load(field, n, n + part) + step).Store(field, n, n + part);
        }
    }

    /// <summary>The same step for unknowns that have no link along z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RelaxPoints<TEquations, TField>(TEquations equations, Run run, float* field, float* pivots)
        where TEquations : struct, IEquations<TField>
        where TField : struct, INumberKind
    {
        for (nint n = run.Start, end = run.End, part = run.Grid.Length; n < end; n += Vector<float>.Count)
        {
            Lanes<TField>.Load(field, n, n + part).Plus(Lanes<TField>.Load(pivots, n, n + part), equations.Defect(n, n + part))
                .Store(field, n, n + part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteDefects<TEquations, TField>(TEquations equations, Run run, float* defects)
        where TEquations : struct, IEquations<TField>
        where TField : struct, INumberKind
    {
        for (nint n = run.Start, end = run.End, part = run.Grid.Length; n < end; n += Vector<float>.Count)
        {
            equations.Defect(n, n + part).Store(defects, n, n + part);
        }
    }

    /// <summary>Room for two runs on this thread, with a row of zeros before, between and after them.</summary>
    private static float* Scratch(nint row, nint length)
    {
        var needed = (int)((3 * row) + (2 * length) + 16);
        if (scratch is null || scratch.Length < needed)
        {
            scratch = GC.AllocateUninitializedArray<float>(needed, pinned: true);
        }

        var first = (float*)(((nint)Unsafe.AsPointer(ref scratch[0]) + 63) & -64);
        for (var gap = 0; gap < 3; gap++)
        {
            new Span<float>(first + (gap * (row + length)), (int)row).Clear();
        }

        return first + row;
    }
}
