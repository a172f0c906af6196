using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>Loops over short runs of doubles, too short to repay a call.</summary>
internal static unsafe class Lines
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double* source, double* target, nint length)
    {
        nint i = 0;
        for (; i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            Vector.Load(source + i).Store(target + i);
        }

        for (; i < length; i++)
        {
            target[i] = source[i];
        }
    }

    /// <summary>target += factor source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double factor, double* source, double* target, nint length)
    {
        nint i = 0;
        for (var factors = Vector.Create(factor); i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            (Vector.Load(target + i) + (factors * Vector.Load(source + i))).Store(target + i);
        }

        for (; i < length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>target = factor source. They may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double factor, double* source, double* target, nint length)
    {
        nint i = 0;
        for (var factors = Vector.Create(factor); i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            (factors * Vector.Load(source + i)).Store(target + i);
        }

        for (; i < length; i++)
        {
            target[i] = factor * source[i];
        }
    }

    /// <summary>target[places[i]] −= source[i], for ascending places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractScattered(double* source, int* places, double* target, nint length)
    {
        nint i = 0;
        for (; i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            if (places[i + Vector<double>.Count - 1] - places[i] == Vector<double>.Count - 1)
            {
                (Vector.Load(target + places[i]) - Vector.Load(source + i)).Store(target + places[i]);
                continue;
            }

            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                target[places[i + lane]] -= source[i + lane];
            }
        }

        for (; i < length; i++)
        {
            target[places[i]] -= source[i];
        }
    }
}
