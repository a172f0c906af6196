using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The loops of a <see cref="NodalBand{TV, T}"/>. Each takes the four fields of a group through a run of nodes, whose length is a
/// multiple of two vectors. A network is its conductances along x, y and z, and its leaks. Every neighbour of a node can be read.
/// </summary>
/// <param name="row">From a node to the next along y.</param>
/// <param name="plane">From a node to the next along z.</param>
/// <param name="stride">From a field to the next, and from one array of the network to the next.</param>
internal readonly unsafe struct BandKernels<TV, T>(nint row, nint plane, nint stride)
    where TV : unmanaged, ISimd<TV, T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Sets the currents that leave the nodes, A u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(T* network, T* fields, T* currents, nint length)
    {
        nint north = row, up = plane, next = stride;
        for (nint n = 0; n < length; n += TV.Count)
        {
            T* x = network + n, y = x + next, z = y + next;
            TV toEast = TV.Load(x), toWest = TV.Load(x - 1), toNorth = TV.Load(y), toSouth = TV.Load(y - north);
            TV toAbove = TV.Load(z), toBelow = TV.Load(z - up), leak = TV.Load(z + next);
            for (nint at = n, end = n + (FieldGroup.Size * next); at < end; at += next)
            {
                var u = fields + at;
                var here = TV.Load(u);
                var sum = TV.MultiplyAdd(toEast, here - TV.Load(u + 1), leak * here);
                sum = TV.MultiplyAdd(toWest, here - TV.Load(u - 1), sum);
                sum = TV.MultiplyAdd(toNorth, here - TV.Load(u + north), sum);
                sum = TV.MultiplyAdd(toSouth, here - TV.Load(u - north), sum);
                sum = TV.MultiplyAdd(toAbove, here - TV.Load(u + up), sum);
                TV.MultiplyAdd(toBelow, here - TV.Load(u - up), sum).Store(currents + at);
            }
        }
    }

    /// <summary>Adds the scalar product of each of the four with a partner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDots(T* fields, T* partner, nint length, double* sums)
    {
        T* second = fields + stride, third = second + stride, fourth = third + stride;
        TV a = TV.Zero, b = TV.Zero, c = TV.Zero, d = TV.Zero, e = TV.Zero, f = TV.Zero, g = TV.Zero, h = TV.Zero;
        for (nint n = 0, m = TV.Count; n < length; n += 2 * TV.Count, m += 2 * TV.Count)
        {
            TV one = TV.Load(partner + n), other = TV.Load(partner + m);
            a = TV.MultiplyAdd(one, TV.Load(fields + n), a);
            b = TV.MultiplyAdd(one, TV.Load(second + n), b);
            c = TV.MultiplyAdd(one, TV.Load(third + n), c);
            d = TV.MultiplyAdd(one, TV.Load(fourth + n), d);
            e = TV.MultiplyAdd(other, TV.Load(fields + m), e);
            f = TV.MultiplyAdd(other, TV.Load(second + m), f);
            g = TV.MultiplyAdd(other, TV.Load(third + m), g);
            h = TV.MultiplyAdd(other, TV.Load(fourth + m), h);
        }

        sums[0] += double.CreateTruncating((a + e).Sum());
        sums[1] += double.CreateTruncating((b + f).Sum());
        sums[2] += double.CreateTruncating((c + g).Sum());
        sums[3] += double.CreateTruncating((d + h).Sum());
    }

    /// <summary>Sets the four to sums of some fields, each of which has four weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(T* fields, ReadOnlySpan<int> partners, T* weights, T* sums, nint length)
    {
        var next = stride;
        for (nint n = 0; n < length; n += 2 * TV.Count)
        {
            TV a = TV.Zero, b = TV.Zero, c = TV.Zero, d = TV.Zero, e = TV.Zero, f = TV.Zero, g = TV.Zero, h = TV.Zero;
            var own = weights;
            foreach (var partner in partners)
            {
                var values = fields + (partner * next) + n;
                TV one = TV.Load(values), other = TV.Load(values + TV.Count);
                AddScaled(TV.Broadcast(own[0]), one, other, ref a, ref e);
                AddScaled(TV.Broadcast(own[1]), one, other, ref b, ref f);
                AddScaled(TV.Broadcast(own[2]), one, other, ref c, ref g);
                AddScaled(TV.Broadcast(own[3]), one, other, ref d, ref h);
                own += FieldGroup.Size;
            }

            Store(a, e, sums + n);
            Store(b, f, sums + n + next);
            Store(c, g, sums + n + (2 * next));
            Store(d, h, sums + n + (3 * next));
        }
    }

    /// <summary>Adds to each conductance the derivative of wᵀ A u by it: the product of the drops across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(T* network, T* fields, T* others, nint length)
    {
        nint north = row, up = plane, next = stride;
        for (nint n = 0; n < length; n += TV.Count)
        {
            T* x = network + n, y = x + next, z = y + next;
            TV toEast = TV.Load(x), toNorth = TV.Load(y), toAbove = TV.Load(z), leak = TV.Load(z + next);
            for (nint at = n, end = n + (FieldGroup.Size * next); at < end; at += next)
            {
                T* u = fields + at, w = others + at;
                TV a = TV.Load(u), b = TV.Load(w);
                leak = TV.MultiplyAdd(a, b, leak);
                toEast = TV.MultiplyAdd(a - TV.Load(u + 1), b - TV.Load(w + 1), toEast);
                toNorth = TV.MultiplyAdd(a - TV.Load(u + north), b - TV.Load(w + north), toNorth);
                toAbove = TV.MultiplyAdd(a - TV.Load(u + up), b - TV.Load(w + up), toAbove);
            }

            toEast.Store(x);
            toNorth.Store(y);
            toAbove.Store(z);
            leak.Store(z + next);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(TV weight, TV one, TV other, ref TV first, ref TV second)
    {
        first = TV.MultiplyAdd(weight, one, first);
        second = TV.MultiplyAdd(weight, other, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(TV first, TV second, T* target)
    {
        first.Store(target);
        second.Store(target + TV.Count);
    }
}
