using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Memory that the short-lived arrays of a set-up use in turn, since fresh pages would cost more than the arithmetic.</summary>
/// <param name="largest">The finest grid on which arrays will lie.</param>
internal sealed class SlabScratch(SlabGrid largest) : IDisposable
{
    // It is as large as a vector of the edge iteration, which can then take over its pages.
    private readonly NativeBuffer<float> buffer = new((PotentialSystem.Arrays * largest.Length) + (6 * largest.Slab));
    private long used;

    /// <summary>Returns so many zeros, which last until <see cref="Reset"/>.</summary>
    public unsafe float* Take(long length)
    {
        buffer.Slice(used, checked((int)length)).Clear();
        used += length;
        return buffer.Pointer + used - length;
    }

    public void Reset() => used = 0;

    public void Dispose() => buffer.Dispose();
}
